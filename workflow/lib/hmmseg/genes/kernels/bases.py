"""From letters to one array of triplets that holds both strands of every record."""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.simd.standalone import inline, kernel

NO_BASE = 4  # A, C, G and T are 0 to 3
NO_CODON = 64  # a triplet is 16 × first + 4 × second + third
SYMBOLS = 65
LEAST_RUN = 10  # unknown bases in a row that no gene crosses

BASE_OF_LETTER = np.full(256, NO_BASE, np.uint8)
BASE_OF_LETTER[list(b"ACGTUacgtu")] = [0, 1, 2, 3, 3] * 2
_OPPOSITE_OF_LETTER = np.array([3, 2, 1, 0, NO_BASE], np.uint8)[BASE_OF_LETTER]
GC_OF_TRIPLET = np.array(
    [sum((t >> shift) & 3 in (1, 2) for shift in (0, 2, 4)) for t in range(64)] + [0], np.uint8
)


@inline
def at(index: int) -> int:
    """An index known not to be negative, which spares numba's test for that."""
    return np.uint64(index)  # type: ignore[return-value]


@kernel
def orient(text: Array, bounds: Array, flipped: Array, digests: Array) -> None:
    """Mark the records whose other strand sorts first, and digest that strand if asked."""
    for record in range(len(flipped)):
        first, last = bounds[record], bounds[record + 1] - 1
        flip = False
        for step in range(last - first + 1):
            given, other = (
                BASE_OF_LETTER[text[first + step]],
                _OPPOSITE_OF_LETTER[text[last - step]],
            )
            if given != other:
                flip = other < given
                break
        flipped[record] = flip
        if len(digests):
            digest = np.uint64(0xCBF29CE484222325)
            for step in range(last - first + 1):
                if flip:
                    base = _OPPOSITE_OF_LETTER[text[at(last - step)]]
                else:
                    base = BASE_OF_LETTER[text[at(first + step)]]
                digest = (digest ^ np.uint64(base)) * np.uint64(0x100000001B3)
            digests[record] = digest


@kernel
def copy_bases(text: Array, records: Array, bases: Array) -> None:
    """Write each record at its ``origin``, with ``wrap`` bases of its other end on each side."""
    for record in records:
        first, origin, length = record.source, record.origin, record.length
        if record.flipped:
            for step in range(length):
                bases[at(origin + step)] = _OPPOSITE_OF_LETTER[text[at(first + length - 1 - step)]]
        else:
            for step in range(length):
                bases[at(origin + step)] = BASE_OF_LETTER[text[at(first + step)]]
        for step in range(record.wrap):
            bases[origin + length + step] = bases[origin + step]
            bases[origin - 1 - step] = bases[origin + length - 1 - step]


@kernel
def read_triplets(bases: Array, forward: Array, backward: Array) -> None:
    """The triplet that begins at each base, on each strand in its own direction."""
    count = len(bases) - 2
    for place in range(count):
        a, b, c = bases[place], bases[place + 1], bases[place + 2]
        forward[place] = NO_CODON if (a | b | c) & NO_BASE else 16 * a + 4 * b + c
    for place in range(count):
        t = forward[at(count - 1 - place)]
        backward[place] = t if t == NO_CODON else 63 - (((t & 3) << 4) | (t & 12) | (t >> 4))


@kernel
def find_pieces(bases: Array, found: Array) -> int:
    """The stretches between runs of unknown bases: begin, end, known bases, and G or C."""
    count, place = 0, 0
    while place < len(bases):
        if bases[place] == NO_BASE:
            place += 1
            continue
        begin, strong = place, 0
        while bases[at(place)] != NO_BASE:  # the array ends in unknown bases
            strong += (bases[at(place)] + 1) >> 1 & 1
            place += 1
        if count == 0 or begin - found[count - 1, 1] >= LEAST_RUN:
            found[count, 0], found[count, 2], found[count, 3] = begin, 0, 0
            count += 1
        found[count - 1, 1] = place
        found[count - 1, 2] += place - begin
        found[count - 1, 3] += strong
    return count
