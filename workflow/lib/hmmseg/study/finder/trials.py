"""The trials: which pieces of a genome a finder is given, and what is annotated on each.

Positions count from 0 and leave the end out. A strand is 1 or -1.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.io.tsv import read_rows, write_rows

SHORTEST_GENE = 90  # bases; shorter calls and shorter annotated genes are not scored
GENE, VERIFIED, UNSCORED = "gene", "verified", "unscored"
PLACE = ["genome", "piece", "start", "end", "strand"]
CALL_COLUMNS = [*PLACE, "code", "probability", "start_probability"]


class Piece(NamedTuple):
    record: int
    start: int
    end: int

    @property
    def name(self) -> str:
        return f"{self.record + 1}:{self.start + 1}-{self.end}"


def choose_pieces(
    lengths: Sequence[int], all_records: bool = False, length: int | None = None, most: int = 1
) -> list[Piece]:
    """All records, the longest, or up to ``most`` evenly spaced contigs of the longest."""
    records = [Piece(record, 0, size) for record, size in enumerate(lengths)]
    if all_records:
        return records
    longest = max(records, key=lambda piece: piece.end)
    if length is None:
        return [longest]
    tiles = longest.end // length
    count = min(most, tiles)
    starts = ((2 * k + 1) * tiles // (2 * count) * length for k in range(count))
    return [Piece(longest.record, start, start + length) for start in starts]


def truth_of(piece: Piece, known: Mapping[str, Array]) -> Iterator[dict[str, Any]]:
    """The intervals of each kind that reach into the piece, in its own positions.

    A gene is cut to its whole codons there. If too little is left, it is an unscored stretch.
    """
    size = piece.end - piece.start
    for kind, rows in known.items():
        near = (rows["start"] < piece.end) & (rows["end"] > piece.start)
        rows = np.unique(rows[near & (rows["record"] == piece.record)])
        for start, end, strand in rows[["start", "end", "strand"]].tolist():
            start, end = start - piece.start, end - piece.start
            start = start % 3 if start < 0 else start
            end = size - (size - end) % 3 if end > size else end
            short = kind == GENE and end - start < SHORTEST_GENE
            if start < end:
                place = {"piece": piece.name, "start": start, "end": end, "strand": strand}
                yield place | {"kind": UNSCORED if short else kind}


def call_each_genome(
    pieces: Path, calls: Path, finder: Callable[[list[bytes], int], Iterable[Sequence[Any]]]
) -> None:
    """Give ``finder`` each genome's pieces and true code, and save its calls.

    A call is the index of its piece, followed by the ``CALL_COLUMNS`` from ``start`` on.
    """
    rows = []
    for genome, group in groupby(read_rows(pieces), lambda row: row["genome"]):
        own = list(group)
        for at, *call in finder([row["sequence"].encode() for row in own], int(own[0]["code"])):
            rows.append(dict(zip(CALL_COLUMNS, [genome, own[at]["piece"], *call], strict=False)))
    write_rows(calls, rows, CALL_COLUMNS)
