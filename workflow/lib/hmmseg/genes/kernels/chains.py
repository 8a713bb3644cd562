"""Sums over all chains of candidates, in which neighbours overlap by a limited amount."""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels.bases import at
from hmmseg.kernels.simd.standalone import inline, kernel

MOST_OVERLAP = 120
FAR = 240  # all gaps from here on are alike
_GAP_EDGES = [-90, -60, -40, -26, -17, -11, -8, -5, -4, -3, -1, 0, 2, 5, 8, 11, 14, 18, 24, 32]
_GAP_EDGES += [44, 60, 80, 110, 150, 190, FAR]
GAP_BINS = len(_GAP_EDGES) + 1
BIN_OF_GAP = np.searchsorted(_GAP_EDGES, np.arange(-MOST_OVERLAP, FAR + 1), "right")
ORIENTATIONS = 3  # the same strand, stop facing stop, start facing start
CLOSE = 30  # a gene that follows on the same strand within this gap is likely in an operon
MOST_SCORE = 400.0  # keeps the sums in range, as only long candidates come near it
_LARGE = 1e30  # sums are scaled down when they pass this

LINK = np.dtype(
    [("left", "i8"), ("right", "i8"), ("piece", "i4"), ("unit", "i4"), ("reverse", "i8")]
)
# A candidate in the order of right ends, with the sum over the chains that end in it.
END = np.dtype([("left", "i8"), ("right", "i8"), ("reverse", "i8"), ("weight", "f8")])


@inline
def _kind(reverse_before: int, reverse: int, gap: int) -> int:
    orientation = (reverse_before ^ reverse) << reverse_before
    return at(orientation * GAP_BINS + BIN_OF_GAP[at(gap + MOST_OVERLAP)])


@kernel
def sweep(
    links: Array,
    by_left: Array,
    by_right: Array,
    mirrored: bool,
    odds: Array,
    gap_odds: Array,
    before: Array,
    close: Array,
    totals: Array,
    after: Array,
    gap_counts: Array,
    ends: Array,
    ranks: Array,
) -> None:
    """One direction of forward-backward; the other is the same seen in a mirror.

    ``before`` gets the log sum over the chains that may precede each candidate, ``close`` the
    share of that sum in which an operon continues, and ``totals`` each piece's log sum. Given
    ``after``, from the other direction, it adds the expected gaps to ``gap_counts``.
    """
    count = len(links)
    for rank in range(count):
        index = by_left[count - 1 - rank] if mirrored else by_right[rank]
        link, end = links[at(index)], ends[rank]
        end.left, end.right = (-link.right, -link.left) if mirrored else (link.left, link.right)
        end.reverse, end.weight, ranks[at(index)] = link.reverse ^ mirrored, 0.0, rank
    piece = passed = reached = written = -1
    scale = empty = far_forward = far_reverse = whole = 0.0
    for rank in range(count):
        index = at(by_right[count - 1 - rank] if mirrored else by_left[rank])
        own, unit = ends[at(ranks[index])], links[index].unit
        if links[index].piece != piece:
            if piece >= 0:
                totals[piece] = scale + math.log(whole)
            piece, passed, reached = links[index].piece, rank, rank
            scale, empty, far_forward, far_reverse, whole = 0.0, 1.0, 0.0, 0.0, 1.0
        while ends[at(passed)].right <= own.left - FAR:
            end = ends[at(passed)]
            far_forward += end.weight * (1 - end.reverse)
            far_reverse += end.weight * end.reverse
            passed += 1
        limit = min(own.left + MOST_OVERLAP, own.right - 1)
        reached = passed
        far_kinds = _kind(0, own.reverse, FAR), _kind(1, own.reverse, FAR)
        forward = far_forward * gap_odds[unit, far_kinds[0]]
        reverse = far_reverse * gap_odds[unit, far_kinds[1]]
        total, in_operon = empty + forward + reverse, 0.0
        while ends[at(reached)].right <= limit:  # ends at the candidate itself, at the latest
            end = ends[at(reached)]
            kind = _kind(end.reverse, own.reverse, own.left - end.right)
            term = end.weight * (end.left < own.left) * gap_odds[at(unit), kind]
            total += term
            in_operon += term * (kind <= BIN_OF_GAP[CLOSE + MOST_OVERLAP])
            reached += 1
        total = max(total, 1e-300)
        before[index], close[index] = scale + math.log(total), in_operon / total
        if len(after):
            share = odds[index] * math.exp(min(scale + after[index] - totals[piece], 600.0))
            gap_counts[unit, far_kinds[0]] += share * forward
            gap_counts[unit, far_kinds[1]] += share * reverse
            for near in range(passed, reached if share * total > 1e-7 else passed):
                end = ends[at(near)]
                kind = _kind(end.reverse, own.reverse, own.left - end.right)
                term = end.weight * (end.left < own.left) * gap_odds[at(unit), kind]
                gap_counts[at(unit), kind] += share * term

        own.weight, written = total * odds[index], max(written, ranks[index])
        whole += own.weight
        if whole > _LARGE:
            shrink = 1 / whole
            for near in range(passed, written + 1):
                ends[near].weight *= shrink
            scale, whole, empty = scale + math.log(whole), 1.0, empty * shrink * (empty > 1e-150)
            far_forward, far_reverse = far_forward * shrink, far_reverse * shrink
    if count:
        totals[piece] = scale + math.log(whole)
