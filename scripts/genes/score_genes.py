from pathlib import Path

from hmmseg.evaluation.measures import by_method
from hmmseg.formats.gff3 import parse_gff3
from hmmseg.genes.from_paths.calls import call_genes
from hmmseg.io.files import read_text
from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.genomes.pieces import RIVAL, score_calls


def main(
    test: Path, true_genes: Path, paths: Path, pyrodigal: Path, scores: Path, whole: bool
) -> None:
    chains, spans = load_chains(test), read_rows(true_genes)
    sequences = {chain.id: chain.sequence for chain in chains}
    rows = []
    for method, found in by_method(read_rows(paths)).items():
        by_id = dict(zip(sequences, found, strict=True))
        # A piece must learn nothing from the other pieces.
        groups = [by_id] if whole else [{name: path} for name, path in by_id.items()]
        calls = [gene for group in groups for gene in call_genes(sequences, group)]
        rows.append({"method": method} | score_calls(chains, spans, calls, found))
    calls = parse_gff3(read_text(pyrodigal).split("\n")).coding
    rows.append({"method": RIVAL} | score_calls(chains, spans, calls))
    place = {"genome": scores.parent.parent.name, "size": scores.parent.name}
    write_rows(scores, [place | row for row in rows])
