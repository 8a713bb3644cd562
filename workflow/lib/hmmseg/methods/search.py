"""A search for the maximum of ln p(s, x) that goes on where the paper's algorithms stop.

1. Run each applicable algorithm, so that the result is never below any of them.
2. Anneal a population of walkers: each redraws its path under its own sEM weights, raised
   to a growing power, and the worst are now and then replaced by the best.
3. From where the walkers and the algorithms ended, disturb the counts and climb with sEM,
   accepting a loss ever more rarely.
4. Change positions and parts of runs of the best path, until no such move raises ln p(s, x).

Steps 2 and 3 grow with the number of starts, as step 1 does.
"""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hmmseg.arrays import Array, normalise_rows
from hmmseg.kernels.common.layout import unpack
from hmmseg.kernels.short.engine import Engine
from hmmseg.kernels.simd.lanes import WIDTH
from hmmseg.kernels.simd.threads import in_threads
from hmmseg.methods.climb import Summits, climb, climb_from_starts, why_not_applicable
from hmmseg.methods.local_moves import improve
from hmmseg.methods.problem import Problem
from hmmseg.methods.results import Outcome, Runs, best_run, combine
from hmmseg.methods.starts import random_keys, random_stream
from hmmseg.methods.table import ALGORITHMS
from hmmseg.model.joint import log_estimates

_WALKERS = 64
_LONG_SEQUENCE = 2000  # beyond it, no more walkers than starts
_STARTS_PER_STEP, _FEWEST_STEPS = 12, 40
_STARTS_PER_ROUND, _FEWEST_ROUNDS = 200, 12
_FIRST_POWER, _LAST_POWER = 1.2, 3.0
_SELECT_EVERY, _REPLACED_SHARE = 10, 1 / 8
_FIRST_TEMPERATURE = 1.0  # nats


class _Walkers(NamedTuple):
    counts: Array
    steps: int
    stream: np.random.Generator


def search(problem: Problem, max_iterations: int) -> Outcome:
    """Steps 1 and 2 do not depend on each other, so two threads take them side by side."""
    side_by_side = 1 if problem.is_long else min(problem.threads, 2)
    each = replace(problem, threads=problem.threads // side_by_side)

    def step(method: str | None) -> Any:
        return climb_from_starts(each, method, max_iterations) if method else _annealed(each)

    methods = [method for method in ALGORITHMS if not why_not_applicable(problem.model, method)]
    # The longest go first, so that the threads end together.
    *outcomes, walkers = [*in_threads(step, [None, *methods[::-1]], side_by_side)][::-1]
    found = np.array([outcome.path for outcome in outcomes])
    beyond = _wander(problem, walkers, found, max_iterations)
    return _polished(problem, combine([*outcomes, beyond]))


def escape(problem: Problem, found: Array, max_iterations: int) -> Outcome:
    """Steps 2 to 4. The iterations are the steps and rounds of the walkers."""
    return _polished(problem, _wander(problem, _annealed(problem), found, max_iterations))


def _polished(problem: Problem, outcome: Outcome) -> Outcome:
    """With one more run, which goes on from the best, if local moves improve on that."""
    engine, (runs, path) = problem.engine(), outcome
    (counts,) = engine.tally(path[None]).counts
    better = improve(problem.prior, problem.model.contexts, problem.symbols, path, counts)
    if np.array_equal(better, path):
        return outcome
    tallies, best = engine.tally(better[None]), [best_run(runs.objective)]
    progress = runs.iterations[best], np.array([True])
    last = Runs(engine.log_joint(tallies.counts), *progress, tallies.fingerprints)
    return combine([outcome, Outcome(last, better)])


def _annealed(problem: Problem) -> _Walkers:
    starts, walkers = problem.starts.size, _WALKERS
    steps = max(_FEWEST_STEPS, starts // _STARTS_PER_STEP)
    if len(problem.symbols) > _LONG_SEQUENCE:
        walkers = min(walkers, starts + -starts % WIDTH)
    engine, stream = problem.engine(), random_stream(problem.seed, problem.symbols, "search")
    spaced = problem.starts.tally(engine, slice(0, starts, -(-starts // walkers))).counts
    counts = _anneal(engine, np.resize(spaced, (walkers, *spaced.shape[1:])), steps, stream)
    return _Walkers(counts, steps, stream)


def _wander(problem: Problem, begun: _Walkers, found: Array, max_iterations: int) -> Outcome:
    (annealed, steps, stream), walkers = begun, len(begun.counts)
    rounds = max(_FEWEST_ROUNDS, problem.starts.size // _STARTS_PER_ROUND)
    threads = min(problem.threads // problem.threads_in_a_pass, walkers // WIDTH)
    engine, *_ = engines = [problem.engine() for _ in range(threads)]
    frequentist, _ = engine.best_path(log_estimates(problem.model))
    known = engine.tally(np.vstack([found, frequentist])).counts
    counts = np.concatenate([known, annealed[: walkers - len(known)]])

    values, record, winner = np.full(walkers, -np.inf), -np.inf, None
    for round_number in range(rounds + 1):
        summits = _climb(engines, _disturb(engine, counts, round_number, stream), max_iterations)
        problem.shortlist.offer(summits.runs, partial(summits.path, engine))
        reached = summits.runs.objective
        if reached.max() > record:
            record, winner = reached.max(), (summits, best_run(reached))
        temperature = _FIRST_TEMPERATURE * (1 - round_number / rounds)
        accepted = reached > values - temperature * stream.standard_exponential(walkers)
        counts[accepted], values[accepted] = summits.counts[accepted], reached[accepted]

    assert winner is not None
    summits, walker = winner
    run = Runs(*(column[walker : walker + 1] for column in summits.runs))
    path = summits.path(engine, walker)
    return Outcome(run._replace(iterations=np.array([steps + rounds])), path)


def _climb(engines: list[Engine], log_weights: Array, max_iterations: int) -> Summits:
    """sEM from the best path under each table, with a thread for each engine."""

    def run(share: tuple[Engine, Array]) -> tuple[Array, ...]:
        engine, tables = share
        runs, rows, *ends = climb(engine, engine.decode(tables), ALGORITHMS["sem"], max_iterations)
        return *runs, *(table[rows] for table in ends)

    shares = zip(engines, np.array_split(log_weights, len(engines)), strict=True)
    columns = zip(*in_threads(run, shares, len(engines)), strict=True)
    *runs, weights, counts = map(np.concatenate, columns)
    return Summits(Runs(*runs), np.arange(len(counts)), weights, counts)


def _anneal(engine: Engine, counts: Array, steps: int, stream: np.random.Generator) -> Array:
    """The walkers' final counts, best first."""
    replaced = int(len(counts) * _REPLACED_SHARE)
    for step, power in enumerate(np.geomspace(_FIRST_POWER, _LAST_POWER, steps), 1):
        log_weights = power * engine.weigh(counts, use_mode=False)
        counts = engine.sample(log_weights, random_keys(stream, len(counts))).counts
        if step % _SELECT_EVERY == 0 or step == steps:
            counts = counts[np.argsort(-engine.log_joint(counts), kind="stable")]
            counts[-replaced:] = counts[:replaced]
    return counts


def _disturb(
    engine: Engine, counts: Array, round_number: int, stream: np.random.Generator
) -> Array:
    """Log weights near each walker's. Round 0 disturbs nothing; then the moves take turns."""
    if round_number % 3 == 1:
        return engine.draw_parameters(counts, random_keys(stream, len(counts)))
    if round_number:
        move = _move_letters if round_number % 3 == 2 else _invite_entries
        counts = move(engine, counts, stream)
    return engine.weigh(counts, use_mode=False)


def _move_letters(engine: Engine, counts: Array, stream: np.random.Generator) -> Array:
    """Deal the occurrences of a few letters out afresh, mostly to one state each."""
    moved = counts.copy()
    by_letter = unpack(moved).emissions.swapaxes(1, 2)
    possible = unpack(engine.prior).emissions.T > 0
    shares = normalise_rows(stream.random(by_letter.shape) ** 8 * possible)
    walkers, letters, _ = by_letter.shape
    draws = stream.random((walkers, letters, 1))
    chosen = draws < stream.uniform(0.5, 4, (walkers, 1, 1)) / letters
    by_letter[:] = np.where(chosen, by_letter.sum(axis=2, keepdims=True) * shares, by_letter)
    return moved


def _invite_entries(engine: Engine, counts: Array, stream: np.random.Generator) -> Array:
    """Forget some counts and lend others, for sEM never tries an unused entry with a tiny prior."""
    kept, lent = stream.random((2, len(counts), 1, 1))
    loans = stream.standard_exponential(counts.shape) * (stream.random(counts.shape) < lent)
    return np.asarray(counts * kept + 2 * loans * (engine.prior > 0))
