"""Whether Gibbs chains have mixed: do they all spend their time in the same states?"""

from collections.abc import Iterable, Mapping

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import warn

# Chains that are stuck in two modes, half in each, reach 0.5; with one in ten apart, 0.3.
MAX_DISAGREEMENT = 0.3
_WATCHED_POSITIONS = 4096  # a mode is a set of parameters, so it shows all along a sequence
_REMEDY = (
    "Its probabilities may be far off. Run more sweeps (max_iterations, --max-iterations), "
    "or use a firmer prior (fit with a pseudocount, or with the concentration likelihood)"
)


class Visits:
    """How often each of a batch of chains is in each state at each watched position."""

    def __init__(self, chains: int, length: int, states: int) -> None:
        self.stride = -(-length // _WATCHED_POSITIONS)
        self.counts = np.zeros((chains, -(-length // self.stride), states), np.uint32)

    def add(self, paths: Array, chains: slice = slice(None)) -> None:
        self.counts[chains] += paths[:, :: self.stride, None] == np.arange(self.counts.shape[2])

    def moments(self) -> Array:
        """Over the chains: their number, the sum of their shares of time, and that of squares."""
        shares = self.counts / self.counts[0, 0].sum()
        return np.stack([(shares**power).sum(axis=0) for power in range(3)])


def disagreement(groups: Iterable[Array]) -> float:
    """The standard deviation between chains of the share of time in a state, at its largest.

    Each group of chains, given by its ``moments``, weighs the same. This is the numerator of
    R-hat; without the denominator, a state that hardly occurs raises no alarm.
    """
    _, mean, mean_square = np.mean([moments / moments[0] for moments in groups], axis=0)
    return float(np.sqrt(max((mean_square - mean**2).max(), 0.0)))


def has_mixed(value: float | None) -> bool:
    return value is None or value <= MAX_DISAGREEMENT


def warn_unless_mixed(value: float | None, place: str = "") -> None:
    if not has_mixed(value):
        figures = f"its chains disagree by {value:.2f}, above {MAX_DISAGREEMENT}"
        warn(f"the posterior has not mixed{place}: {figures}. {_REMEDY}")


def warn_of_unmixed_records(values: Mapping[str, float | None]) -> None:
    """One warning for all records, naming the worst."""
    if unmixed := {name: value for name, value in values.items() if value and not has_mixed(value)}:
        worst, *others = sorted(unmixed, key=unmixed.__getitem__, reverse=True)
        named = ", ".join([*map(repr, others[:3]), *["…"][: len(others) > 3]])
        more = f" (nor for {len(others):,} more: {named})" if others else ""
        warn_unless_mixed(unmixed[worst], f" for record {worst!r}{more}")
