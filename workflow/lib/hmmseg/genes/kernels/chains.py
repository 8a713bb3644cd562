"""Sums over all chains of candidates, in which neighbours overlap by a limited amount."""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.simd.standalone import inline, kernel

MOST_OVERLAP = 120
FAR = 240  # all gaps from here on are alike
_GAP_EDGES = [-90, -60, -40, -26, -17, -11, -8, -5, -4, -3, -1, 0, 2, 5, 8, 11, 14, 18, 24, 32]
_GAP_EDGES += [44, 60, 80, 110, 150, 190, FAR]
GAP_BINS = len(_GAP_EDGES) + 1
BIN_OF_GAP = np.searchsorted(_GAP_EDGES, np.arange(-MOST_OVERLAP, FAR + 1), "right")
ORIENTATIONS = 3  # the same strand, stop facing stop, start facing start
CLOSE = 30  # a gene that follows on the same strand within this gap is likely in an operon
_NEGLIGIBLE = -30.0

LINK = np.dtype(
    [("left", "i8"), ("right", "i8"), ("piece", "i4"), ("unit", "i4"), ("reverse", "i8")]
)


@inline
def _add_logs(a: float, b: float) -> float:
    high, low = max(a, b), min(a, b)
    return high + math.log(1.0 + math.exp(low - high)) if low - high > _NEGLIGIBLE else high


@inline
def _orientation(reverse_before: int, reverse: int) -> int:
    return 0 if reverse_before == reverse else 1 + reverse_before


@kernel
def sweep(
    links: Array,
    by_left: Array,
    by_right: Array,
    scores: Array,
    gap_scores: Array,
    before: Array,
    close: Array,
    totals: Array,
    after: Array,
    gap_counts: Array,
    terms: Array,
    kinds: Array,
) -> None:
    """One direction of forward-backward; the other is the same on mirrored links.

    ``before`` gets the log sum over the chains that may precede each candidate, ``close`` the
    share of that sum in which an operon continues, and ``totals`` each piece's log sum. Given
    ``after``, from the other direction, it adds the expected gaps to ``gap_counts``.
    """
    piece, passed = -1, 0
    far_forward = far_reverse = -math.inf
    for rank in range(len(by_left)):
        index = by_left[rank]
        link = links[index]
        if link.piece != piece:
            piece, passed = link.piece, rank
            far_forward = far_reverse = -math.inf
        while links[by_right[passed]].right <= link.left - FAR:
            other = by_right[passed]
            if links[other].reverse:
                far_reverse = _add_logs(far_reverse, before[other] + scores[other])
            else:
                far_forward = _add_logs(far_forward, before[other] + scores[other])
            passed += 1

        gaps = gap_scores[link.unit]
        for side in range(2):
            kinds[side] = _orientation(side, link.reverse) * GAP_BINS + GAP_BINS - 1
            terms[side] = (far_reverse if side else far_forward) + gaps[kinds[side]]
        count, top = 2, max(0.0, terms[0], terms[1])
        for near in range(passed, len(by_right)):
            other = by_right[near]
            earlier = links[other]
            gap = link.left - earlier.right
            if gap < -MOST_OVERLAP or earlier.right >= link.right or earlier.piece != piece:
                break
            if earlier.left < link.left:
                kind = _orientation(earlier.reverse, link.reverse) * GAP_BINS
                kinds[count] = kind + BIN_OF_GAP[gap + MOST_OVERLAP]
                terms[count] = before[other] + scores[other] + gaps[kinds[count]]
                top = max(top, terms[count])
                count += 1

        total, in_operon = math.exp(-top) if -top > _NEGLIGIBLE else 0.0, 0.0
        for term in range(count):
            terms[term] = math.exp(terms[term] - top) if terms[term] - top > _NEGLIGIBLE else 0.0
            total += terms[term]
            in_operon += terms[term] * (kinds[term] <= BIN_OF_GAP[CLOSE + MOST_OVERLAP])
        before[index], close[index] = top + math.log(total), in_operon / total
        if len(after):
            share = math.exp(top + scores[index] + after[index] - totals[piece])
            for term in range(count):
                gap_counts[link.unit, kinds[term]] += share * terms[term]
        else:
            totals[piece] = _add_logs(totals[piece], before[index] + scores[index])
