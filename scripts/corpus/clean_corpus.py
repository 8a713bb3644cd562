from pathlib import Path

from hmmseg.io.tsv import write_rows
from hmmseg.records.record import Chain
from hmmseg.records.structure import SCHEMES
from hmmseg.study.corpora import pdb
from hmmseg.study.corpora.chains import save_chains
from hmmseg.study.corpora.download import verify
from hmmseg.study.corpora.sources import SOURCES


def main(
    sources: list[Path],
    corpus: Path,
    summary: Path,
    removed: Path,
    labels: str,
    near_duplicate_share: float | None,
    unresolved: str,
) -> None:
    raw: list[Chain] = []
    removals: list[pdb.Removal] = []
    for source in sources:
        # A file may have been put there by hand.
        verify(source.read_bytes(), SOURCES[source.name].sha256, str(source))
        raw += (
            pdb.read_flip(source, removals, unresolved == "drop")
            if source.suffix == ".zip"
            else pdb.read_bamboo(source)
        )
    kept = list(pdb.clean(raw, removals, near_duplicate_share))
    save_chains(corpus, (c._replace(labels=SCHEMES[labels](c.labels)) for c in kept))
    write_rows(removed, [removal._asdict() for removal in removals])
    write_rows(summary, pdb.summary(kept, removals))
