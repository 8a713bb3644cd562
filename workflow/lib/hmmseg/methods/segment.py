"""Running any method on an encoded sequence."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from typing import Any, NamedTuple

import numpy as np

from hmmseg import limits, options
from hmmseg.arrays import Array
from hmmseg.errors import InputError, whole_number
from hmmseg.methods.first_paths import first_paths
from hmmseg.methods.gibbs.mixing import warn_unless_mixed
from hmmseg.methods.gibbs.posterior import most_correct_path
from hmmseg.methods.marginal import check_probabilities, fixed_marginals
from hmmseg.methods.problem import Problem
from hmmseg.methods.results import Alternative, Segmentation, Shortlist, best_run
from hmmseg.methods.starts import Drawn, GivenStarts, Starts, make_starts
from hmmseg.methods.table import METHODS
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import admits_all, engine_for, log_estimates, log_joint, no_admissible_path

_load = cache(resolve_name)
# Beyond these, many starts are no default: they would take hours.
_MANY_STARTS_LENGTH, _MANY_STARTS_LENGTH_TIMES_STATES = 10_000_000, 64_000_000


class Smoothed(NamedTuple):
    best: Segmentation
    probabilities: Array  # (n, K)
    disagreement: float | None = None  # between the chains of the posterior


@dataclass(frozen=True)
class Settings:
    """The arguments of ``Model.segment``, checked; None takes the method's default."""

    method: str = "sem"
    starts: int | Iterable[str] | None = None
    seed: int = 0
    max_iterations: int | None = None
    tolerance: float = options.EM_TOLERANCE
    threads: int = 1
    specialise: bool = False  # see Problem
    keep: int = 1

    def __post_init__(self) -> None:
        if not isinstance(self.method, str) or self.method not in METHODS:
            known = ", ".join(METHODS)
            raise InputError(f"there is no method {self.method!r}; choose from {known}")
        if self.starts is not None and not isinstance(self.starts, Iterable):
            whole_number("starts", self.starts, 1, limits.MAX_STARTS)
        if self.max_iterations is not None:
            whole_number("max_iterations", self.max_iterations, 1, limits.MAX_ITERATIONS)
        whole_number("keep", self.keep, 1, limits.MAX_STARTS)
        whole_number("seed", self.seed, 0, limits.MAX_SEED)
        whole_number("threads", self.threads, 1, limits.MAX_THREADS)
        tolerance: object = self.tolerance
        if not isinstance(tolerance, numbers.Real) or not float(tolerance) >= 0:
            raise InputError(f"tolerance must be a number, 0 or more, not {self.tolerance!r}")

    @property
    def iterations(self) -> int:
        return int(self.max_iterations or METHODS[self.method].iterations)


def segment(
    model: DirichletHMM, symbols: Array, settings: Settings, drawn: Drawn | None = None
) -> Segmentation:
    """Calls for one model and sequence can share their drawn starts through ``drawn``."""
    method = METHODS[settings.method]
    if method.samples:
        return posterior(model, symbols, settings)[0]
    if not method.starts:
        _check_unused_starts(model, symbols, settings)
        return _single_path(model, symbols, _run(settings, model, symbols, int(settings.threads)))
    problem = _problem(model, symbols, settings, drawn)
    runs, path = _run(settings, problem)
    best = best_run(runs.objective)
    value = log_joint(model, symbols, path) if method.ranks_by_likelihood else runs.objective[best]
    distinct, capped = len(set(runs.fingerprints.tolist())), int(np.count_nonzero(~runs.converged))
    others = tuple(
        Alternative(model.decode_path(other), log_joint(model, symbols, other))
        for other in problem.shortlist.after(path)
    )
    figures = float(value), int(runs.iterations[best]), distinct, capped
    return Segmentation(model.decode_path(path), *figures, runs, others)


def _run(settings: Settings, *arguments: object) -> Any:
    method = METHODS[settings.method]
    return _load(method.function)(*arguments, *(getattr(settings, o) for o in method.options))


def takes_one_run(model: DirichletHMM, length: int) -> bool:
    """Whether the default is to begin from the point estimates, rather than from many draws."""
    longest = min(_MANY_STARTS_LENGTH, _MANY_STARTS_LENGTH_TIMES_STATES // len(model.states))
    return model.order > 0 or length > longest


def smooth(model: DirichletHMM, symbols: Array, settings: Settings) -> Smoothed:
    """Run one of the methods that give each state's probability at each position."""
    if not METHODS[settings.method].samples:
        _check_unused_starts(model, symbols, settings)
        probabilities = fixed_marginals(model, symbols, int(settings.threads), settings.specialise)
        path = probabilities.argmax(axis=1).astype(np.uint8)
        return Smoothed(_single_path(model, symbols, path), probabilities)
    check_probabilities(len(symbols), len(model.states))
    probabilities, disagreement = _run(settings, _problem(model, symbols, settings))
    path = most_correct_path(model, symbols, probabilities)
    best = _single_path(model, symbols, path, settings.iterations)
    return Smoothed(best, probabilities, disagreement)


def posterior(
    model: DirichletHMM, symbols: Array, settings: Settings
) -> tuple[Segmentation, Array]:
    """The path with the most expected correct positions, and the (n, K) probabilities."""
    best, probabilities, disagreement = smooth(model, symbols, settings)
    warn_unless_mixed(disagreement)
    return best, probabilities


def _check_unused_starts(model: DirichletHMM, symbols: Array, settings: Settings) -> None:
    if isinstance(settings.starts, Iterable):
        make_starts(model, symbols, settings.starts, settings.seed)


def frequentist_path(model: DirichletHMM, symbols: Array, threads: int = 1) -> Array:
    path, log_weight = engine_for(model, symbols, threads=threads).best_path(log_estimates(model))
    if log_weight == -np.inf:
        raise no_admissible_path(model, symbols)
    return path


def _problem(
    model: DirichletHMM, symbols: Array, settings: Settings, drawn: Drawn | None = None
) -> Problem:
    running = settings.seed, int(settings.threads), settings.specialise, Shortlist(settings.keep)
    return Problem(model, symbols, _starts(model, symbols, settings, drawn), *running)


def _starts(model: DirichletHMM, symbols: Array, settings: Settings, drawn: Drawn | None) -> Starts:
    method, threads = METHODS[settings.method], int(settings.threads)
    few = settings.starts is None and not method.samples and takes_one_run(model, len(symbols))
    if few and model.order == 0:
        return GivenStarts(frequentist_path(model, symbols, threads)[None])
    if not isinstance(settings.starts, Iterable) and not admits_all(model):
        frequentist_path(model, symbols)  # raises if there is no path to begin from
    if few:
        return GivenStarts(first_paths(model, symbols, threads, settings.specialise))
    wanted = method.starts if settings.starts is None else settings.starts
    return make_starts(model, symbols, wanted, settings.seed, drawn)


def _single_path(model: DirichletHMM, symbols: Array, path: Array, passes: int = 1) -> Segmentation:
    return Segmentation(model.decode_path(path), log_joint(model, symbols, path), passes)
