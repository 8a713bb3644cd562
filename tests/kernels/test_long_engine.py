"""The engine for long sequences against the naive twins, and against one plain pass."""

import os
import subprocess
import sys
import threading
from concurrent.futures import CancelledError

import numpy as np
import pytest

import hmmseg
import naive
from hmmseg.kernels.common.edges import list_edges
from hmmseg.kernels.common.layout import pack, unpack
from hmmseg.kernels.long import decoder, smoother, stretches
from hmmseg.kernels.long.blocks import BLOCK
from hmmseg.kernels.long.engine import LongEngine
from hmmseg.kernels.short.engine import Engine, best_path
from hmmseg.kernels.simd.threads import check_wanted, in_threads
from hmmseg.methods.climb import ALGORITHMS, climb_stepwise
from hmmseg.model.joint import log_estimates, prior_table

KEYS = np.array([3, 2**64 - 1], np.uint64)


def random_table(rng, states, symbols=4):
    return np.exp(log_estimates(naive.random_model(rng, states, symbols)))


def cycles(rng):
    """A background state and two cycles of three, which are slow to forget their phase."""
    transitions = np.zeros((7, 7))
    transitions[[0, 1, 2, 3, 4, 5, 6], [0, 2, 3, 1, 5, 6, 4]] = 1
    transitions[[0, 0, 3, 6], [1, 4, 0, 0]] = 0.003
    emissions = naive.normalised(2 + rng.random((7, 4)))
    return pack(np.full(7, 1 / 7), naive.normalised(transitions), emissions)


def never_mixing(rng):
    return pack(np.full(3, 1 / 3), np.eye(3), naive.normalised(40 + rng.random((3, 4))))


def periodic(rng):
    emissions = naive.normalised(40 + rng.random((3, 4)))
    return pack(np.array([0.2, 0.3, 0.5]), np.roll(np.eye(3), 1, axis=1), emissions)


def one_way(rng):
    """Plain numbers lose its first states."""
    transitions = naive.normalised(np.eye(3) + 0.01 * np.eye(3, k=1))
    return pack(np.array([1.0, 0, 0]), transitions, naive.normalised(rng.random((3, 4)) ** 3))


def full_of_ties(rng):
    """ln 0.1 + ln 0.4 and 2 ln 0.2 differ by their rounding alone."""
    emissions = np.array([[0.4, 0.1, 0.2, 0.3], [0.2, 0.2, 0.4, 0.2], [0.1, 0.4, 0.3, 0.2]])
    return pack(np.full(3, 1 / 3), 0.2 + 0.4 * np.eye(3), emissions)


def with_a_first_state(rng):
    """No edge enters the last state, and the others are impossible wherever they cannot emit."""
    transitions = np.array([[0.9, 0.1, 0, 0], [0.1, 0.8, 0.1, 0], [0.5, 0, 0, 0], [1, 0, 0, 0]])
    emissions = naive.normalised(rng.random((4, 4)) * (np.eye(4, k=-1) == 0))
    return pack(np.full(4, 0.25), transitions, emissions)


def dense(rng):
    return random_table(rng, 11)


MODELS = [cycles, never_mixing, periodic, one_way, full_of_ties, with_a_first_state, dense]


def with_unknown(rng, length):
    """Symbol 4 is unknown: here and there, and in a run of a fifth of the sequence."""
    x = rng.choice(5, length, p=[0.3, 0.2, 0.2, 0.29, 0.01])
    x[length // 2 : length // 2 + length // 5] = 4
    return x


@pytest.fixture
def short_stretches(monkeypatch):
    """Many groups of lanes, and many pieces, on a short sequence."""
    monkeypatch.setattr(stretches, "_MOST_BLOCKS", 2)
    monkeypatch.setattr(smoother, "_BLOCKS_IN_A_PIECE", 11)
    monkeypatch.setattr(smoother, "_WORK_IN_A_PIECE", 1)


def assert_equals_twins(table, x, specialise=False):
    engine, log_weights = LongEngine(table, x, specialise), naive.ln(table)
    initial, transitions, emissions = unpack(log_weights)
    twin_weights = initial, transitions, np.column_stack([emissions, np.zeros(len(initial))])
    path, twin = naive.viterbi(*twin_weights, x), naive.forward_backward(*twin_weights, x)

    assert np.array_equal(engine.best_path(log_weights)[0], path)
    counted = naive.count(path, x, len(initial), 5)
    (counts,), (fingerprint,) = engine.decode(log_weights[None])
    assert np.array_equal(counts, pack(np.eye(len(initial))[path[0]], *counted)[:-1])
    assert fingerprint == Engine(table, x).tally(path.astype(np.uint8)[None]).fingerprints[0]

    marginals = np.ones((len(x), len(initial)))
    (counts,), (log_likelihood,) = engine.expect(log_weights[None], marginals)
    assert log_likelihood == pytest.approx(twin.log_likelihood, rel=1e-11, abs=1e-12)
    np.testing.assert_allclose(marginals - 1, twin.marginals, atol=1e-8)
    wanted = pack(np.zeros(len(initial)), twin.transitions, twin.emissions)[:-1]
    np.testing.assert_allclose(counts, wanted, rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("length", [1, 2, 17, BLOCK, BLOCK + 1, BLOCK + 2, 3 * BLOCK + 17])
@pytest.mark.parametrize("states", [1, 3, 8, 9])
def test_each_length_around_a_block_equals_the_twins(rng, states, length):
    assert_equals_twins(random_table(rng, states), with_unknown(rng, length))


@pytest.mark.parametrize("model", MODELS)
def test_joined_stretches_equal_the_twins(rng, short_stretches, model):
    assert_equals_twins(model(rng), with_unknown(rng, 9000))


@pytest.mark.parametrize("model", MODELS)
def test_guessed_forward_vectors_are_confirmed_or_replaced(rng, monkeypatch, model):
    monkeypatch.setattr(smoother, "_RUN_UP", 2)
    monkeypatch.setattr(smoother, "_SHORTEST_TO_GUESS", 3)
    assert_equals_twins(model(rng), with_unknown(rng, 7000))


def test_the_largest_model_equals_the_twins(rng):
    assert_equals_twins(random_table(rng, 64), with_unknown(rng, 600))


def test_kernels_for_fixed_edges_equal_the_twins_and_the_general_ones(rng, short_stretches):
    table, x = cycles(rng), with_unknown(rng, 9000)
    assert_equals_twins(table, x, specialise=True)
    assert_same_bits(table, LongEngine(table, x, True), LongEngine(table, x, False))


def assert_same_bits(table, *engines):
    tables = naive.ln(table)[None]
    results = []
    for engine in engines:
        marginals = np.zeros((len(engine.rows), engine.states))
        drawn = engine.sample(tables, KEYS, marginals=marginals)
        results.append([*engine.decode(tables), *engine.expect(tables), *drawn, marginals])
    for left, right in zip(*results, strict=True):
        assert np.array_equal(left, right)


@pytest.mark.parametrize("model", MODELS)
def test_threads_change_no_bit(rng, short_stretches, model):
    table, x = model(rng), with_unknown(rng, 20_000)
    assert_same_bits(table, LongEngine(table, x), LongEngine(table, x, threads=3))


@pytest.mark.parametrize("model", MODELS)
def test_ties_and_rounding_fall_as_in_one_plain_pass(rng, model):
    """Whatever was decoded before, and for weights above 1 too."""
    table, x = model(rng), with_unknown(rng, 300_000)
    engine, rows = LongEngine(table, x), Engine(table, x).rows
    for log_weights in naive.ln(table), naive.ln(table) * 1.01, naive.ln(table * 2.1):
        path, log_weight = best_path(rows, log_weights)
        found, found_weight = engine.best_path(log_weights)
        assert np.array_equal(found, path)
        assert found_weight == log_weight


def test_a_weight_halfway_between_two_scores_is_rounded_as_in_one_plain_pass(rng):
    table, x = full_of_ties(rng), with_unknown(rng, 100_000)
    for bits in range(36, 41):  # half the spacing of scores from 2^17 down to 2^13
        log_weights = np.round(naive.ln(table) * 2**bits) / 2**bits
        path, log_weight = best_path(Engine(table, x).rows, log_weights)
        found, found_weight = LongEngine(table, x).best_path(log_weights)
        assert np.array_equal(found, path)
        assert found_weight == log_weight


@pytest.mark.parametrize("model", MODELS)
def test_draws_are_those_of_the_engine_for_short_sequences(rng, short_stretches, model):
    table, x = model(rng), with_unknown(rng, 9000)
    for tables in naive.ln(table)[None], naive.ln([table, table**1.1]):
        paths = np.empty((2, len(KEYS), len(x)), np.uint8)
        wanted = Engine(table, x).sample(tables, KEYS, paths=paths[0])
        found = LongEngine(table, x).sample(tables, KEYS, paths=paths[1])
        assert np.array_equal(*paths)
        assert np.array_equal(found.counts, wanted.counts)


@pytest.mark.parametrize("model", MODELS)
def test_the_settled_part_of_an_opening_begins_the_whole_path(rng, monkeypatch, model):
    monkeypatch.setattr(decoder, "_TO_JOIN", 2)
    table, x = model(rng), with_unknown(rng, 9000)
    rows, edges = LongEngine(table, x).rows, list_edges(unpack(table).transitions > 0, False)
    whole, settled = best_path(Engine(table, x).rows, naive.ln(table))[0], []
    for length in range(300, 9000, 437):
        cut = stretches.Stretches(length, len(edges.sources), 1)
        opening = decoder.Decoder(rows[:length], edges, cut, opening=True).decode(naive.ln(table))
        assert np.array_equal(opening.path[: opening.settled], whole[: opening.settled])
        settled.append(opening.settled)
    if model not in (cycles, one_way):  # which may or may not forget soon enough
        assert any(settled) == (model not in (never_mixing, periodic))


@pytest.mark.parametrize("cap", [2, 3, 100])
@pytest.mark.parametrize("method", ["vb", "bem"])
def test_a_climb_that_looks_at_openings_ends_as_one_that_does_not(rng, monkeypatch, method, cap):
    monkeypatch.setattr(decoder, "_TO_JOIN", 2)
    monkeypatch.setattr("hmmseg.kernels.long.engine._SHORTEST_OPENING", 1000)
    model = hmmseg.Model("abcd", "PQ", [0.5, 0.5], 2 + 60 * np.eye(2), [[9, 7, 5, 3], [3, 5, 7, 9]])
    patches = np.repeat(rng.integers(2, size=600), 50)
    x = np.where(patches, 3, 0) ^ rng.choice(4, len(patches), p=[0.5, 0.2, 0.2, 0.1])
    answers, look = [], LongEngine.surely_differ
    engine = LongEngine(prior_table(model), x)
    starts = engine.sample(log_estimates(model)[None], KEYS)
    ends = []
    for looking in lambda *given: answers.append(look(*given)) or answers[-1], lambda *_: False:
        monkeypatch.setattr(LongEngine, "surely_differ", looking)
        ends.append(climb_stepwise(engine, starts, ALGORITHMS[method], cap))
    assert any(answers) == (cap > 2)
    for found, wanted in zip(*ends, strict=True):
        assert np.array_equal(found, wanted)


def test_em_equals_its_twin(rng):
    table, x = random_table(rng, 3), rng.integers(4, size=700)
    found = LongEngine(table, x).baum_welch(table[None], 0.01, 8)
    value, iterations, parameters = naive.em(table[0], unpack(table)[1:], x, 0.01, 8)
    assert found.log_likelihoods[0] == pytest.approx(value)
    assert found.iterations[0] == iterations
    for part, wanted in zip(unpack(found.parameters[0])[1:], parameters, strict=True):
        np.testing.assert_allclose(part, wanted, atol=1e-9)


def test_a_state_that_is_negligible_at_both_ends_is_not_lost():
    table = pack(np.full(2, 0.5), np.eye(2), np.array([[0.9, 0.1, 0, 0], [0.1, 0.9, 0, 0]]))
    assert_equals_twins(table, np.repeat([0, 1, 0], [500, 1500, 500]))


def test_weights_too_small_for_plain_numbers(rng, short_stretches):
    table = random_table(rng, 3)
    unpack(table).emissions[:, 0] *= 1e-200
    assert_equals_twins(table, with_unknown(rng, 3000))


def test_a_model_that_mixes_needs_neither_fallback(rng, monkeypatch):
    table, x = cycles(rng), with_unknown(rng, 200_000)
    monkeypatch.delattr(smoother, "InLogs")
    monkeypatch.delattr(stretches.Stretches, "walk")
    counts = LongEngine(table, x).expect(naive.ln(table)[None]).counts
    assert unpack(counts[0]).transitions.sum() == pytest.approx(len(x) - 1, rel=1e-12)


@pytest.mark.parametrize("position", [0, 1, BLOCK, 5000, 8999])
def test_an_impossible_sequence_has_no_weight(rng, short_stretches, position):
    table, x = cycles(rng), rng.integers(3, size=9000)
    unpack(table).emissions[:, 3], x[position] = 0, 3
    engine, marginals = LongEngine(table, x), np.zeros((len(x), 7))
    assert engine.best_path(naive.ln(table))[1] == -np.inf
    counts, log_likelihoods = engine.expect(naive.ln(table)[None], marginals)
    assert log_likelihoods[0] == -np.inf
    assert not counts.any()
    assert not marginals.any()


def test_a_model_without_edges_has_paths_of_one_position_only(rng):
    table = pack(np.full(2, 0.5), np.zeros((2, 2)), naive.normalised(rng.random((2, 4))))
    assert_equals_twins(table, np.array([1]))
    engine = LongEngine(table, rng.integers(4, size=600))
    assert engine.best_path(naive.ln(table))[1] == -np.inf
    assert engine.expect(naive.ln(table)[None]).log_likelihoods[0] == -np.inf


def test_threads_stop_when_their_caller_leaves():
    began, fates = threading.Event(), []

    def work(item):
        if item == 0:
            assert began.wait(10)
            raise KeyboardInterrupt
        began.set()
        try:
            for _ in range(1000):
                list(in_threads(lambda _: check_wanted(), [0], 2))
                threading.Event().wait(0.01)
        except CancelledError:
            fates.append("stopped")

    with pytest.raises(KeyboardInterrupt):
        list(in_threads(work, [0, 1], 2))
    assert fates == ["stopped"]


@pytest.mark.slow
def test_a_cpu_without_wide_vectors():
    chosen = "joined_stretches or ties_and_rounding or draws_are"
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        __file__,
        "-k",
        chosen,
    ]
    generic = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    done = subprocess.run(command, env=generic, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
