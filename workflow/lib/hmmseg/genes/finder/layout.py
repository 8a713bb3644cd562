"""Records laid end to end, in an order and on strands that depend only on their content."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels import bases as kernels

MARGIN = 96  # unknown bases around each record, so that no window reaches the next
MOST_WRAP = 100_000  # bases of a circle that are repeated on each side; few genes are longer

_RECORD = np.dtype([(name, "i8") for name in ("source", "origin", "length", "wrap", "flipped")])
_PIECE = np.dtype([("begin", "i8"), ("end", "i8"), ("record", "i8"), ("unit", "i8"), ("gc", "f8")])


@dataclass(frozen=True)
class Layout:
    """Sequences as the kernels read them.

    Attributes:
        triplets: The triplet at each place of all records, then of their reverse complement.
        records: Where each record lies in the first half of ``triplets``.
        given: For each of ``records``, its number in the input.
        pieces: The stretches between runs of unknown bases, with the GC of their unit.
        spans: The first and last place of each unit: a set of records that is adapted to as one.
        sizes: The known bases of each unit.
        gc: The share of G and C in each unit.
        piece_counts: The known bases of each piece, and its G and C.
    """

    triplets: Array
    records: Array
    given: Array
    pieces: Array
    spans: Array
    sizes: Array
    gc: Array
    piece_counts: Array

    def locate(self, links: Array) -> tuple[Array, Array, Array, Array]:
        """The record, start, end and strand that some candidates have in the input."""
        laid = self.pieces["record"][links["piece"]]
        records = self.records[laid]
        flipped, length = records["flipped"] == 1, links["right"] - links["left"]
        start = links["left"] - records["origin"]
        start = np.where(flipped, records["length"] - start - length, start) % records["length"]
        return self.given[laid], start, start + length, np.where(links["reverse"] == flipped, 1, -1)


def lay_out(sequences: Sequence[bytes], circular: Array, meta: bool) -> Layout:
    """Encode the records: as one unit, or with ``meta`` as a unit each."""
    count = len(sequences)
    lengths = np.fromiter(map(len, sequences), np.int64, count)
    text, bounds = np.frombuffer(b"".join(sequences), np.uint8), np.append(0, np.cumsum(lengths))
    flipped, ordered = np.empty(count, np.bool_), count > 1 and not meta
    digests = np.empty(count if ordered else 0, np.uint64)
    kernels.orient(text, bounds, flipped, digests)
    given = np.lexsort((circular, digests, -lengths)) if ordered else np.arange(count)

    records = np.empty(count, _RECORD)
    records["source"], records["length"] = bounds[given], lengths[given]
    records["flipped"] = flipped[given]
    records["wrap"] = wraps = np.minimum(lengths, MOST_WRAP)[given] * circular[given]
    ends = np.cumsum(MARGIN + records["length"] + 2 * wraps)
    records["origin"] = ends - wraps - records["length"]
    size = int(ends[-1]) + MARGIN
    bases = np.full(size, kernels.NO_BASE, np.uint8)
    kernels.copy_bases(text, records, bases)
    triplets = np.full(2 * size, kernels.NO_CODON, np.uint8)
    kernels.read_triplets(bases, triplets[:size], triplets[size:])

    found = np.empty((size // kernels.LEAST_RUN + 1, 4), np.int64)
    found = found[: kernels.find_pieces(bases, found)].copy()
    pieces = np.empty(len(found), _PIECE)
    pieces["begin"], pieces["end"] = found[:, 0], found[:, 1]
    pieces["record"] = np.searchsorted(ends, found[:, 0], "right")
    pieces["unit"] = pieces["record"] if meta else 0
    spans = np.column_stack([records["origin"], ends - wraps])
    if not meta:
        spans = np.array([[spans[0, 0], spans[-1, 1]]])
    known, strong = (np.bincount(pieces["unit"], found[:, c], len(spans)) for c in (2, 3))
    gc = (strong + 1) / (known + 2)
    pieces["gc"] = gc[pieces["unit"]]
    repeated = np.bincount(np.arange(count) * meta, 2 * wraps)
    sizes = np.maximum(known - repeated, known / 3)
    return Layout(triplets, records, given, pieces, spans, sizes, gc, found[:, 2:])
