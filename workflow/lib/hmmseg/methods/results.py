"""What a segmentation returns, and how the best of many runs is chosen."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array


class Runs(NamedTuple):
    """One element for each start."""

    objective: Array  # ln p(s, x) of the run's output; for EM, its final log-likelihood
    iterations: Array
    converged: Array  # False where the run stopped at max_iterations
    fingerprints: Array  # equal for equal outputs


class Outcome(NamedTuple):
    """Runs, and the encoded path of the best one."""

    runs: Runs
    path: Array


@dataclass(frozen=True)
class Segmentation:
    """The best path found.

    Attributes:
        path: A string of states.
        log_joint: ln p(path, x), with the parameters integrated out.
        iterations: Of the winning run: Viterbi passes, the confirming one included. For
            ``em``, updates of the parameters; for ``posterior``, Gibbs sweeps.
        distinct: How many different outputs the starts gave.
        capped: How many runs stopped at ``max_iterations``.
        runs: The figures of every run, for the methods that have runs.
    """

    path: str
    log_joint: float
    iterations: int = 1
    distinct: int = 1
    capped: int = 0
    runs: Runs | None = field(default=None, repr=False, compare=False)


def best_run(objective: Array) -> int:
    """The earliest of the best. Rounding keeps a tie from being settled by rounding error."""
    return int(objective.round(8).argmax()) if len(objective) > 1 else 0


def combine(outcomes: Iterable[Outcome]) -> Outcome:
    """Join outcomes in order, holding on to no path but the best so far."""
    parts, path, record = [], np.empty(0), -np.inf
    for outcome in outcomes:
        parts.append(outcome.runs)
        top = outcome.runs.objective.max()
        if len(parts) == 1 or best_run(np.array([record, top])) == 1:
            path, record = outcome.path, top
    joined = Runs(*map(np.concatenate, zip(*parts, strict=True))) if len(parts) != 1 else parts[0]
    return Outcome(joined, path)
