"""Running any method on an encoded sequence."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hmmseg import limits, options
from hmmseg.arrays import Array
from hmmseg.errors import InputError, whole_number
from hmmseg.methods.climb import climb_from_starts
from hmmseg.methods.em import em_from_starts
from hmmseg.methods.first_paths import first_paths
from hmmseg.methods.gibbs.mixing import warn_unless_mixed
from hmmseg.methods.gibbs.posterior import gibbs, most_correct_path
from hmmseg.methods.marginal import check_probabilities, fixed_marginals, likeliest_states
from hmmseg.methods.problem import Problem
from hmmseg.methods.results import Segmentation, best_run
from hmmseg.methods.search import search
from hmmseg.methods.starts import DrawnStarts, GivenStarts, make_starts
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import admits_all, engine_for, log_estimates, log_joint, no_admissible_path

_DEFAULT_ITERATIONS = {"em": options.EM_ITERATIONS, "posterior": options.GIBBS_SWEEPS}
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

    def __post_init__(self) -> None:
        if not isinstance(self.method, str) or self.method not in options.METHODS:
            known = ", ".join(options.METHODS)
            raise InputError(f"there is no method {self.method!r}; choose from {known}")
        if self.starts is not None and not isinstance(self.starts, Iterable):
            whole_number("starts", self.starts, 1, limits.MAX_STARTS)
        if self.max_iterations is not None:
            whole_number("max_iterations", self.max_iterations, 1, limits.MAX_ITERATIONS)
        whole_number("seed", self.seed, 0, limits.MAX_SEED)
        whole_number("threads", self.threads, 1, limits.MAX_THREADS)
        tolerance: object = self.tolerance
        if not isinstance(tolerance, numbers.Real) or not float(tolerance) >= 0:
            raise InputError(f"tolerance must be a number, 0 or more, not {self.tolerance!r}")

    @property
    def iterations(self) -> int:
        default = _DEFAULT_ITERATIONS.get(self.method, options.CLIMB_ITERATIONS)
        return int(self.max_iterations or default)


def segment(model: DirichletHMM, symbols: Array, settings: Settings) -> Segmentation:
    threads = int(settings.threads)
    if settings.method == "posterior":
        return posterior(model, symbols, settings)[0]
    if settings.method in ("viterbi", "marginal"):
        _check_unused_starts(model, symbols, settings)
        find = frequentist_path if settings.method == "viterbi" else likeliest_states
        return _single_path(model, symbols, find(model, symbols, threads), iterations=1)

    if settings.starts is None and takes_one_run(model, len(symbols)):
        start = GivenStarts(_default_paths(model, symbols, threads, settings.specialise))
        problem = Problem(model, symbols, start, settings.seed, threads, settings.specialise)
    else:
        problem = _problem(model, symbols, settings, options.STARTS)
    if settings.method == "em":
        runs, path = em_from_starts(problem, settings.tolerance, settings.iterations)
    elif settings.method == "search":
        runs, path = search(problem, settings.iterations)
    else:
        runs, path = climb_from_starts(problem, settings.method, settings.iterations)
    best = best_run(runs.objective)
    value = log_joint(model, symbols, path) if settings.method == "em" else runs.objective[best]
    return Segmentation(
        path=model.decode_path(path),
        log_joint=float(value),
        iterations=int(runs.iterations[best]),
        distinct=len(set(runs.fingerprints.tolist())),
        capped=int(np.count_nonzero(~runs.converged)),
        runs=runs,
    )


def takes_one_run(model: DirichletHMM, length: int) -> bool:
    """Whether the default is to begin from the point estimates, rather than from many draws."""
    longest = min(_MANY_STARTS_LENGTH, _MANY_STARTS_LENGTH_TIMES_STATES // len(model.states))
    return model.order > 0 or length > longest


def smooth(model: DirichletHMM, symbols: Array, settings: Settings) -> Smoothed:
    """Run one of the methods that give each state's probability at each position."""
    if settings.method == "marginal":
        _check_unused_starts(model, symbols, settings)
        probabilities = fixed_marginals(model, symbols, int(settings.threads), settings.specialise)
        path = probabilities.argmax(axis=1).astype(np.uint8)
        return Smoothed(_single_path(model, symbols, path, iterations=1), probabilities)
    check_probabilities(len(symbols), len(model.states))
    problem = _problem(model, symbols, settings, options.GIBBS_CHAINS)
    probabilities, disagreement = gibbs(problem, settings.iterations)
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


def _default_paths(model: DirichletHMM, symbols: Array, threads: int, specialise: bool) -> Array:
    if model.order == 0:
        return frequentist_path(model, symbols, threads)[None]
    _check_has_a_path(model, symbols)
    return first_paths(model, symbols, threads, specialise)


def _check_has_a_path(model: DirichletHMM, symbols: Array) -> None:
    if not admits_all(model):
        frequentist_path(model, symbols)


def _problem(model: DirichletHMM, symbols: Array, settings: Settings, default: int) -> Problem:
    wanted = default if settings.starts is None else settings.starts
    starts = make_starts(model, symbols, wanted, settings.seed)
    if isinstance(starts, DrawnStarts):
        _check_has_a_path(model, symbols)
    return Problem(
        model, symbols, starts, settings.seed, int(settings.threads), settings.specialise
    )


def _single_path(model: DirichletHMM, symbols: Array, path: Array, iterations: int) -> Segmentation:
    return Segmentation(model.decode_path(path), log_joint(model, symbols, path), iterations)
