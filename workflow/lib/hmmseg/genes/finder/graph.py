"""The graph of candidates, and forward-backward on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels.chains import END, GAP_BINS, MOST_SCORE, ORIENTATIONS, sweep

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
    def _orders(self) -> tuple[Array, Array]:
        return _order(self.links["left"]), _order(self.links["right"])

    def posterior(self, scores: Array, gap_scores: Array, count_gaps: bool = True) -> Posterior:
        """Sum over all chains; a chain's log weight is its candidates' and its gaps' scores."""
        count, scores = len(self.links), np.clip(scores, -MOST_SCORE, MOST_SCORE)
        before, after, close = np.empty(count), np.empty(count), np.empty((2, count))
        totals, counts = np.zeros(self.pieces), np.zeros(gap_scores.shape)
        graph, odds = (self.links, *self._orders), (np.exp(scores), np.exp(gap_scores))
        work = counts, np.empty(count, END), np.empty(count, np.int64)
        sweep(*graph, True, *odds, after, close[1], totals, after[:0], *work)
        sweep(*graph, False, *odds, before, close[0], totals, after[: count * count_gaps], *work)
        logs = before + scores + after - totals[self.links["piece"]]
        return Posterior(np.exp(np.clip(logs, -60, 0)), close, counts, totals)


def _order(places: Array) -> Array:
    """A stable argsort, through a plain sort, which numpy runs on vectors."""
    bits = len(places).bit_length()
    return np.sort(places << bits | np.arange(len(places))) & ((1 << bits) - 1)
