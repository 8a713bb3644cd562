"""The compiled climbs against the plain loop, which takes one run and one kernel at a time."""

import math

import numpy as np
import pytest

import hmmseg
import naive
from hmmseg.kernels.common.layout import pack, unpack
from hmmseg.kernels.common.tally import first_impossible
from hmmseg.kernels.short import workspace
from hmmseg.kernels.short.climbing import NONE
from hmmseg.kernels.short.engine import Engine, Tallies
from hmmseg.methods.climb import ALGORITHMS, climb, climb_stepwise
from hmmseg.model.joint import log_estimates, prior_table

methods = pytest.mark.parametrize("method", ALGORITHMS)


def setting(rng, states, length, runs):
    model = naive.random_model(rng, states, 3, floor=1.0)
    x = rng.integers(4, size=length, dtype=np.uint8)  # 3 is unknown
    engine, keys = Engine(prior_table(model), x), rng.integers(2**64, size=runs, dtype=np.uint64)
    return engine, engine.sample(log_estimates(model)[None], keys)


def assert_same_ends(found, wanted):
    np.testing.assert_array_equal(found.counts[found.summits], wanted.counts[wanted.summits])
    for name in "iterations", "converged", "fingerprints":
        np.testing.assert_array_equal(getattr(found, name), getattr(wanted, name))


@methods
@pytest.mark.parametrize("cap", [1, 3, 100])
@pytest.mark.parametrize(("states", "length", "runs"), [(3, 8, 150), (4, 150, 70), (9, 20, 9)])
def test_many_runs_end_as_each_does_alone(rng, monkeypatch, method, cap, states, length, runs):
    monkeypatch.setattr(workspace, "_CALL_WORK", 10_000)
    engine, starts = setting(rng, states, length, runs)
    found = engine.climb(starts, *ALGORITHMS[method], cap)
    assert_same_ends(found, climb_stepwise(engine, starts, ALGORITHMS[method], cap))
    assert len(found.counts) == len(set(found.fingerprints))
    decoded = engine.decode(found.log_weights).fingerprints
    np.testing.assert_array_equal(decoded[found.summits], found.fingerprints)


@methods
@pytest.mark.parametrize("work", [1, 10**8])
@pytest.mark.parametrize("states", [1, 2, 8, 9, 17])
def test_lanes_across_states_end_as_the_plain_loop(rng, monkeypatch, method, work, states):
    monkeypatch.setattr(workspace, "_CALL_WORK", work)
    for length, cap in (1, 100), (17, 100), (90, 2), (90, 100):
        engine, start = setting(rng, states, length, 1)
        found = engine.climb_alone(start, *ALGORITHMS[method], cap)
        wanted = climb_stepwise(engine, start, ALGORITHMS[method], cap)
        np.testing.assert_array_equal(found.path, engine.best_path(wanted.log_weights[0])[0])
        np.testing.assert_array_equal(found.tallies.counts, wanted.counts)
        assert (found.iterations, found.converged) == (wanted.iterations[0], wanted.converged[0])


@pytest.mark.parametrize("runs", [1, 3])
def test_a_run_that_underflows_is_repeated_in_logarithms(runs):
    # State 1 falls far behind, and only it can emit the last symbol.
    beta = [[1e9, 0], [1e9 * math.exp(-9), 1e9]]
    model = hmmseg.Model("ab", "01", [0.5, 0.5], 2 * np.eye(2), beta)
    sequence, path = "a" * 100 + "b", "1" * 101
    engine = Engine(prior_table(model), model.encode(sequence))
    counts, _ = engine.tally(np.ones((runs, 101), np.uint8))
    starts = Tallies(counts, np.zeros(runs, np.uint64))  # so that the first path is a new one
    assert engine.climb_alone(Tallies(*(part[:1] for part in starts)), True, False, 9) is None
    assert (engine.climb(starts, True, False, 9).summits == NONE).all()
    found = climb(engine, starts, ALGORITHMS["vb"], 9).runs
    assert found.iterations.tolist() == [2] * runs
    np.testing.assert_allclose(found.objective, model.log_joint(sequence, path))


@methods
def test_a_few_starts_end_as_they_do_among_many(rng, method):
    model = naive.random_model(rng, 4, floor=1.0)
    sequence = naive.random_sequence(rng, model, 60)
    few, many = (model.segment(sequence, method, starts) for starts in (4, 9))
    for found, wanted in zip(few.runs, many.runs, strict=True):
        np.testing.assert_array_equal(found, wanted[:4])
    assert model.log_joint(sequence, few.path) == pytest.approx(few.runs.objective.max())


def test_runs_that_are_known_are_not_repeated(rng):
    engine, starts = setting(rng, 3, 30, 12)
    whole = engine.climb(starts, True, False, 100)
    some = whole._replace(summits=np.where(np.arange(12) % 3, whole.summits, NONE))
    mended = climb_stepwise(engine, starts, ALGORITHMS["vb"], 100, some)
    assert_same_ends(mended, whole)
    assert len(mended.counts) == len(whole.counts) + 4


def test_tables_give_the_same_bits(rng):
    engine, _ = setting(rng, 3, 5, 1)
    counts = (engine.prior > 0) * rng.integers(33, size=(80, *engine.prior.shape)).astype(float)
    counts[::20] *= 0.5
    alone = [engine.log_joint(table[None])[0] for table in counts]
    np.testing.assert_array_equal(engine.log_joint(counts), alone)
    ends = engine.climb(Tallies(counts, np.zeros(80, np.uint64)), False, False, 1)
    first = np.unique(ends.summits, return_index=True)[1]
    np.testing.assert_array_equal(ends.log_weights, engine.weigh(counts[first], False))


@pytest.mark.parametrize("states", [1, 8, 11])
def test_a_single_draw_is_that_of_the_lanes(rng, states):
    model = naive.random_model(rng, states)
    engine = Engine(prior_table(model), rng.integers(4, size=70))
    keys, table = rng.integers(2**64, size=5, dtype=np.uint64), log_estimates(model)[None]
    together, alone = np.empty((2, 5, 70), np.uint8)
    tallies = engine.sample(table, keys, paths=together)
    for run in range(5):
        found = engine.sample(table, keys[run : run + 1], paths=alone[run : run + 1])
        np.testing.assert_array_equal(found.counts[0], tallies.counts[run])
    np.testing.assert_array_equal(alone, together)


@pytest.mark.parametrize("states", [9, 16, 17])
def test_the_best_path_among_many_states_is_its_twins(rng, states):
    model, x = naive.random_model(rng, states), rng.integers(3, size=60)
    engine, table = Engine(prior_table(model), x), log_estimates(model)
    path, log_weight = engine.best_path(table)
    np.testing.assert_array_equal(path, naive.viterbi(*unpack(table), x))
    weights = model.initial, model.transitions, model.emissions
    assert log_weight == pytest.approx(naive.log_weights(*weights, x, path[None])[0])
    assert not engine.best_path(np.zeros_like(table))[0].any()  # the lowest state wins ties
    unpack(table).emissions[:, x[30]] = -np.inf
    assert engine.best_path(table)[1] == -np.inf


def test_results_do_not_depend_on_where_calls_end(rng, monkeypatch):
    engine, starts = setting(rng, 3, 30, 21)
    tables, keys = engine.weigh(starts.counts, False), np.arange(21, dtype=np.uint64)

    def results():
        paths, marginals = np.empty((21, 30), np.uint8), np.zeros((30, 3))
        drawn = *engine.sample(tables, keys, paths=paths), *engine.sample(tables[:1], keys)
        passes = *engine.decode(tables), *engine.expect(tables, marginals)
        return *drawn, *passes, *engine.baum_welch(starts.counts, 0.01, 50), paths, marginals

    whole = results()
    monkeypatch.setattr(workspace, "_CALL_WORK", 1)
    for found, wanted in zip(results(), whole, strict=True):
        np.testing.assert_array_equal(found, wanted)


def test_the_first_impossible_place_is_where_the_weight_ends(rng):
    model, x = naive.random_model(rng, 3, 3, zeros=0.4), rng.integers(4, size=4, dtype=np.uint8)
    prior, paths = (model.initial, model.alpha, model.beta), naive.all_paths(3, 4).astype(np.uint8)
    weights = *prior[:2], pack(*prior)[4:].T
    ended = [naive.log_weights(*weights, x[:t], paths[:, :t]) == -np.inf for t in range(1, 5)]
    for path, flags in zip(paths, np.transpose(ended), strict=True):
        assert first_impossible(*prior, x, path[None]) == (flags.argmax() if flags.any() else -1)
    assert 0 < ended[-1].sum() < len(paths)
