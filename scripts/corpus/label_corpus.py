from pathlib import Path

from hmmseg.records.structure import relabel
from hmmseg.study.corpora.chains import load_chains, save_chains


def main(chains: Path, corpus: Path, labels: str, min_helix: int, min_strand: int) -> None:
    found = load_chains(chains)
    if (min_helix, min_strand) != (1, 1):
        found = [c._replace(labels=relabel(c.labels, labels, min_helix, min_strand)) for c in found]
    save_chains(corpus, found)
