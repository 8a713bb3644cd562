"""What a segmentation returns, and how the best of many runs is chosen."""

import threading
from collections.abc import Callable, Iterable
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


class Alternative(NamedTuple):
    """One of the different paths at which the runs of a method ended.

    Attributes:
        path: A string with a state for each position.
        log_joint: ln p(path, sequence), with the matrices integrated out.
    """

    path: str
    log_joint: float


@dataclass(frozen=True)
class Segmentation:
    """What ``Model.segment`` returns: the best path that it found, and how it got there.

    Attributes:
        path: A string with a state for each position.
        log_joint: ln p(path, sequence), with the matrices integrated out. It is -inf if the
            model rules the path out, as can happen with ``marginal`` and ``constant``.
        iterations: How many Viterbi passes the winning run made, the last of which only confirmed
            its path. For ``em`` it counts updates of the matrices, and for ``posterior`` sweeps.
        distinct: How many different paths the runs ended at.
        capped: How many runs were stopped by ``max_iterations``.
        runs: For the methods that run from many starts, arrays with an element for each run:
            ``objective``, ``iterations``, ``converged`` and ``fingerprints``. Otherwise None.
        runners_up: The ``alternatives`` after the first.
    """

    path: str
    log_joint: float
    iterations: int = 1
    distinct: int = 1
    capped: int = 0
    runs: Runs | None = field(default=None, repr=False, compare=False)
    runners_up: tuple[Alternative, ...] = field(default=(), repr=False)

    @property
    def alternatives(self) -> tuple[Alternative, ...]:
        """Up to ``keep`` different paths, best first, each with ``path`` and ``log_joint``.

        The first is the result itself. ``em`` ranks them by the likelihood that their runs reached.
        """
        return Alternative(self.path, self.log_joint), *self.runners_up


class Shortlist:
    """The best different outputs of all runs, in whatever order threads offer them."""

    def __init__(self, size: int = 1) -> None:
        self._size = size
        self._ranks: list[tuple[float, int]] = []  # minus the objective, and the fingerprint
        self._paths: dict[int, Array] = {}  # by fingerprint, best first
        self._lock = threading.Lock()

    def offer(self, runs: Runs, path_of: Callable[[int], Array]) -> None:
        if self._size == 1:
            return
        losses, marks = (-runs.objective.round(8)).tolist(), runs.fingerprints.tolist()
        run_of = {mark: run for run, mark in enumerate(marks)}
        with self._lock:
            best: dict[int, float] = {}
            for loss, mark in sorted([*self._ranks, *zip(losses, marks, strict=True)]):
                best.setdefault(mark, loss)
            self._ranks = [(loss, mark) for mark, loss in best.items()][: self._size]
            self._paths = {
                mark: self._paths[mark] if mark in self._paths else path_of(run_of[mark])
                for _, mark in self._ranks
            }

    def after(self, winner: Array) -> list[Array]:
        others = [path for path in self._paths.values() if not np.array_equal(path, winner)]
        return others[: self._size - 1]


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
