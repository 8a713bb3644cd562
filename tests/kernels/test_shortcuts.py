"""What saves time on the lanes must change no result."""

import os
import warnings

import numpy as np
import pytest

import hmmseg
import naive
from hmmseg.kernels.common.layout import pack, unpack
from hmmseg.kernels.common.tally import first_impossible
from hmmseg.kernels.short import workspace
from hmmseg.kernels.short.engine import Engine
from hmmseg.kernels.simd.threads import in_threads
from hmmseg.methods.gibbs.samplers import Chains
from hmmseg.methods.problem import Problem
from hmmseg.methods.starts import make_starts
from hmmseg.model.joint import log_estimates, prior_table


@pytest.mark.parametrize("length", [1, 2, 255, 256, 511, 700])
@pytest.mark.parametrize(("states", "symbols"), [(1, 1), (3, 4), (8, 54), (8, 55), (9, 2)])
def test_counts_equal_their_twin_however_full_a_byte_gets(rng, length, states, symbols):
    prior = pack(np.ones(states), np.ones((states, states)), np.ones((states, symbols)))
    paths = rng.integers(states, size=(11, length), dtype=np.uint8)
    paths[0], paths[1] = 0, states - 1
    for x in rng.integers(symbols + 1, size=length), np.zeros(length, int):
        for path, counts in zip(paths, Engine(prior, x).tally(paths).counts, strict=True):
            wanted = pack(np.eye(states)[path[0]], *naive.count(path, x, states, symbols + 1))
            np.testing.assert_array_equal(counts, wanted[:-1])


def test_tables_may_lie_in_memory_in_any_order(rng):
    model = naive.random_model(rng, 3, 3)
    engine = Engine(prior_table(model), rng.integers(3, size=20))
    counts = rng.random((22, *engine.prior.shape))[::2]
    wanted = engine.weigh(counts.copy(), False)
    for tables in counts, np.asfortranarray(counts):
        np.testing.assert_array_equal(engine.weigh(tables, False), wanted)


def test_em_that_skips_unused_transitions_gives_the_same_bits(protein_model, proteins):
    x, prior = protein_model.encode(proteins[0].sequence[:40]), prior_table(protein_model)
    keys = np.arange(60, dtype=np.uint64)
    counts = Engine(prior, x).sample(log_estimates(protein_model)[None], keys).counts
    rare = (protein_model.transitions > 0) & (protein_model.transitions < 0.03)
    assert len(np.unique(unpack(counts).transitions[:, rare] > 0, axis=0)) > 3
    skipping, plain = (Engine(prior, x, each).baum_welch(counts, 0.01, 40) for each in (1, 0))
    alone = Engine(prior, x).baum_welch(counts[37:38], 0.01, 40)
    for found, wanted, one in zip(skipping, plain, alone, strict=True):
        np.testing.assert_array_equal(found, wanted)
        np.testing.assert_array_equal(found[37:38], one)


@pytest.mark.parametrize("states", [3, 8, 9])
def test_impossible_moves_are_found_where_all_emissions_are_possible(rng, states):
    alpha, initial = 1.0 - np.eye(states)[::-1], np.append(0.0, np.ones(states - 1))
    x, beta = np.zeros(70, np.uint8), np.ones((states, 2))
    paths = np.full((3, 70), states - 1, np.uint8)
    assert first_impossible(initial, alpha, beta, x, paths) == -1
    for position in 0, 1, 33, 69:
        wrong = paths.copy()
        wrong[1, position] = 0
        assert first_impossible(initial, alpha, beta, x, wrong) == 70 + position


def test_a_few_best_paths_on_the_lanes_are_those_found_alone(rng):
    model = naive.random_model(rng, 9, zeros=0.6)
    engine = Engine(prior_table(model), rng.integers(3, size=80), specialise=True)
    tables = log_estimates(model) * rng.uniform(0.2, 2, (3, *engine.prior.shape))
    assert engine.is_specialised
    wanted = [engine.best_path(table)[0] for table in tables]
    np.testing.assert_array_equal(engine.best_paths(tables), wanted)


def chains_after(model, sequence, stops):
    symbols = model.encode(sequence)
    problem = Problem(model, symbols, make_starts(model, symbols, 11, 0))
    chains = Chains(problem, slice(0, 16), stops[-1], tempered=False)
    for stop in stops:
        chains.advance(stop)
    return chains.marginals, chains.visits.counts


def nearly_lost():
    """State 1 falls about as far behind as plain numbers can follow, and alone emits b."""
    beta = [[1e9, 0], [2, 1040]]
    return hmmseg.Model("ab", "01", [0.5, 0.5], 2 * np.eye(2), beta), "a" * 500 + "b"


@pytest.mark.parametrize("underflows", [False, True])
def test_compiled_sweeps_are_those_of_the_plain_loop(rng, monkeypatch, underflows):
    model = naive.random_model(rng, 4)
    case = nearly_lost() if underflows else (model, naive.random_sequence(rng, model, 50))
    sweep, cut_short = Engine.sweep, []

    def noted(engine, counts, keys, *others):
        made = sweep(engine, counts, keys, *others)
        cut_short.append(0 < made < len(keys))
        return made

    monkeypatch.setattr(Engine, "sweep", noted)
    compiled = chains_after(*case, [40])
    assert any(cut_short) == underflows
    monkeypatch.setattr(workspace, "_CALL_WORK", 1)
    in_pieces = chains_after(*case, [3, 25, 40])
    monkeypatch.setattr(Engine, "sweep", lambda *_: 0)
    marginals, visits = chains_after(*case, [40])
    np.testing.assert_allclose(marginals.sum(axis=1), 11 * 30)
    for found in compiled, in_pieces:
        np.testing.assert_allclose(found[0], marginals, rtol=1e-13)
        np.testing.assert_array_equal(found[1], visits)


def test_threads_work_in_a_forked_process():
    assert list(in_threads(abs, [-1, -2, -3], 2)) == [1, 2, 3]
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        child = os.fork()
    if not child:
        os._exit(sum(in_threads(abs, [-1, -2, -3], 2)))
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 6
