from pathlib import Path

from hmmseg.corpora import pdb
from hmmseg.corpora.chains import save_chains
from hmmseg.corpora.download import verify
from hmmseg.corpora.records import Chain
from hmmseg.corpora.sources import SOURCES
from hmmseg.corpora.states import SCHEMES
from hmmseg.tsv import write_rows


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
