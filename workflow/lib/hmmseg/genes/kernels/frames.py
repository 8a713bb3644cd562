"""The scan for candidates: each start of each open reading frame, with a first coding score."""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels.bases import GC_OF_TRIPLET, NO_CODON, at
from hmmseg.kernels.simd.standalone import inline, kernel

# ``begin`` and ``stop`` index the triplets. The candidates of a frame are neighbours, shortest
# first, and share ``stop``: the stop codon, or the place after the last codon at an edge.
CANDIDATE = np.dtype(
    [
        ("begin", "i8"),
        ("stop", "i8"),
        ("piece", "i4"),
        ("known", "i4"),  # codons without an unknown base
        ("strong", "i4"),  # G and C
        ("longer", "i4"),  # starts of the frame before this one
        ("spare", "i4"),  # bases back to the first of those
        ("room", "i4"),  # bases back to the frame's previous stop, or the edge
        ("coding", "f4"),  # the log ratio under the table for its GC
        ("no_start", "?"),
        ("no_stop", "?"),
        ("reaches_edge", "?"),  # no stop lies before it in its frame
    ],
    align=True,
)
OTHER, START, STOP = 0, 1, 2
GC_LEVELS = np.linspace(0.2, 0.77, 20)
_GC_LOWEST, _GC_STEP, _GC_TOP = GC_LEVELS[0], GC_LEVELS[1] - GC_LEVELS[0], len(GC_LEVELS) - 1
_GC_PRIOR_BASES = 200  # how firmly a frame's GC is drawn to that of its genome
_HOPELESS = 25.0  # a later start that loses this much of the frame's best log ratio


@kernel
def scan(
    triplets: Array,
    pieces: Array,
    roles: Array,
    tables: Array,
    least: int,
    least_partial: int,
    found: Array,
) -> int:
    """Fill ``found``, and return how many there are, or -1 if it is too small."""
    count = 0
    for number in range(len(pieces)):
        piece = pieces[number]
        for frame in range(6):
            low = piece.begin if frame < 3 else len(triplets) - piece.end
            stop = low + piece.end - piece.begin - frame % 3
            no_stop = True
            while stop - 3 >= low:
                place, strong = stop - 3, 0
                while place >= low and roles[triplets[at(place)]] != STOP:
                    strong += GC_OF_TRIPLET[triplets[at(place)]]
                    place -= 3
                bases, reaches_edge = stop - place - 3, place < low
                if bases + 3 >= (least_partial if no_stop or reaches_edge else least):
                    if count + bases // 3 > len(found):
                        return -1
                    gc = (strong + _GC_PRIOR_BASES * piece.gc) / (bases + _GC_PRIOR_BASES)
                    level = min(max(int((gc - _GC_LOWEST) / _GC_STEP + 0.5), 0), _GC_TOP)
                    end = stop if no_stop else stop + 3
                    count = _add_starts(
                        triplets,
                        roles,
                        tables[level],
                        (place + 3, stop, end - (least_partial if no_stop else least)),
                        (number, no_stop, reaches_edge, end - place - 3 >= least_partial),
                        found,
                        count,
                    )
                stop, no_stop = place, False
    return count


@inline
def _add_starts(
    triplets: Array,
    roles: Array,
    table: Array,
    places: tuple[int, int, int],
    facts: tuple[int, bool, bool, bool],
    found: Array,
    first: int,
) -> int:
    opening, stop, latest = places
    piece, no_stop, reaches_edge, may_be_partial = facts
    count, total, best, known, strong = first, 0.0, 0.0, 0, 0
    following = np.uint8(NO_CODON)
    for place in range(stop - 3, opening - 1, -3):
        codon = triplets[at(place)]
        total += table[codon, following]
        known += codon != NO_CODON
        strong += GC_OF_TRIPLET[codon]
        following = codon
        # Written before it is known to be a start, as a branch here could not be predicted.
        new = found[at(count)]
        new.begin, new.coding, new.known, new.strong = place, total, known, strong
        count += (roles[codon] == START) & (place <= latest)
    starts = count
    if reaches_edge and may_be_partial and (count == first or found[count - 1].begin != opening):
        count += 1
    top = first
    for index in range(first, count):
        if found[index].coding > best:
            best, top = found[index].coding, index
    kept, earliest = first, found[max(count - 1, 0)].begin
    for index in range(first, count):
        old, new = found[index], found[kept]
        if index >= top or old.coding > best - _HOPELESS:
            new.begin, new.coding, new.known, new.strong = (
                old.begin,
                old.coding,
                old.known,
                old.strong,
            )
            new.stop, new.piece, new.longer = stop, piece, count - 1 - index
            new.spare, new.room = new.begin - earliest, new.begin - opening
            new.no_start, new.no_stop, new.reaches_edge = index >= starts, no_stop, reaches_edge
            kept += 1
    return kept
