"""The graph of candidates, and forward-backward on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels.chains import GAP_BINS, ORIENTATIONS, sweep

GAPS = ORIENTATIONS * GAP_BINS


@dataclass(frozen=True)
class Posterior:
    """What forward-backward gives.

    Attributes:
        chances: The probability of each candidate.
        close: Given the candidate, the chance that an operon continues on its left, and right.
        gap_counts: The expected number of each kind of gap, in each unit.
        totals: The log sum over all chains, in each piece.
    """

    chances: Array
    close: Array
    gap_counts: Array
    totals: Array


class Graph:
    """Candidates as intervals (``LINK``); a later piece lies to the right of an earlier one."""

    def __init__(self, links: Array, pieces: int) -> None:
        self.links, self.pieces = links, pieces

    @cached_property
    def _directions(self) -> list[tuple[Array, Array, Array]]:
        links = self.links
        by_left, by_right = _order(links["left"]), _order(links["right"])
        mirrored = np.take(links, np.arange(len(links)))
        mirrored["left"], mirrored["right"] = -links["right"], -links["left"]
        mirrored["reverse"] = 1 - links["reverse"]
        return [(links, by_left, by_right), (mirrored, by_right[::-1].copy(), by_left[::-1].copy())]

    def posterior(self, scores: Array, gap_scores: Array) -> Posterior:
        """Sum over all chains; a chain's log weight is its candidates' and its gaps' scores."""
        count = len(self.links)
        before, after, close = np.empty(count), np.empty(count), np.empty((2, count))
        totals, counts = np.zeros(self.pieces), np.zeros(gap_scores.shape)
        work = np.empty(count + 2), np.empty(count + 2, np.int64)
        forward, backward = self._directions
        sweep(*backward, scores, gap_scores, after, close[1], totals, after[:0], counts, *work)
        sweep(*forward, scores, gap_scores, before, close[0], totals, after, counts, *work)
        logs = before + scores + after - totals[self.links["piece"]]
        return Posterior(np.exp(np.clip(logs, -60, 0)), close, counts, totals)


def _order(places: Array) -> Array:
    """A stable argsort, through a plain sort, which numpy runs on vectors."""
    bits = len(places).bit_length()
    return np.sort(places << bits | np.arange(len(places))) & ((1 << bits) - 1)
