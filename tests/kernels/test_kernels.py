"""Each kernel against its naive twin, and against all paths of short sequences."""

import math

import numba
import numpy as np
import pytest
from scipy import special as scipy_special
from scipy import stats

import naive
from hmmseg.kernels.common import special
from hmmseg.kernels.common.layout import pack, unpack
from hmmseg.kernels.short.engine import Engine, best_path
from hmmseg.kernels.simd.lanes import lane_of, spread
from hmmseg.model.joint import log_estimates, prior_table

RUN_COUNTS = [1, 7, 8, 9, 21]


def setting(rng, length, runs, states=4, symbols=3):
    """An engine, a sequence, and log weights for each run that are not stochastic."""
    model = naive.random_model(rng, states, symbols)
    x = rng.integers(symbols, size=length)
    prior = prior_table(model)
    tables = naive.ln((prior > 0) * rng.random((runs, *prior.shape)) / max(states, symbols))
    tables[:, -1] = 0
    return model, Engine(prior, x), x, tables


def keys(rng, count):
    return rng.integers(2**64, size=count, dtype=np.uint64)


def assert_counts(table, expected, **tolerance):
    for found, wanted in zip(unpack(table)[1:], expected, strict=True):
        np.testing.assert_allclose(found, wanted, **tolerance)


@numba.njit
def special_values(x, count):
    lanes = spread(x)
    return (
        lane_of(special.log(lanes), 0),
        lane_of(special.exp(0.0 - lanes), 1),
        lane_of(special.digamma(lanes), 2),
        lane_of(special.log_rising(x, spread(count)), 7),
    )


def test_special_functions_match_scipy(rng):
    for x in 10 ** rng.uniform(-8, 9, 2000):
        count = int(rng.integers(40))
        log, exp, digamma, rising = special_values(x, float(count))
        assert log == pytest.approx(math.log(x), rel=1e-14, abs=1e-15)
        assert exp == pytest.approx(math.exp(-x), rel=1e-14, abs=1e-300)
        assert digamma == pytest.approx(scipy_special.digamma(x), rel=1e-14, abs=1e-14)
        assert rising == pytest.approx(np.log(x + np.arange(count)).sum(), rel=1e-13, abs=1e-13)


@pytest.mark.parametrize("runs", RUN_COUNTS)
@pytest.mark.parametrize("length", [1, 2, 17, 70])
def test_viterbi_and_forward_backward_equal_their_twins(rng, length, runs):
    model, engine, x, tables = setting(rng, length, runs)
    decoded, expected = engine.decode(tables), engine.expect(tables)
    for run, table in enumerate(tables):
        path, twin = naive.viterbi(*unpack(table), x), naive.forward_backward(*unpack(table), x)
        weights = [np.exp(part) for part in unpack(table)]
        found, log_weight = best_path(engine.rows, table)
        assert log_weight == pytest.approx(naive.log_weights(*weights, x, path[None])[0])
        assert log_weight == pytest.approx(naive.log_weights(*weights, x, found[None])[0])
        assert_counts(decoded.counts[run], naive.count(path, x, *model.beta.shape))
        assert decoded.fingerprints[run] == engine.tally(found[None]).fingerprints[0]
        assert expected.log_likelihoods[run] == pytest.approx(twin.log_likelihood, rel=1e-12)
        assert_counts(expected.counts[run], twin[2:], rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("runs", RUN_COUNTS)
def test_kernels_equal_enumeration(rng, runs):
    model, engine, x, tables = setting(rng, 6, runs, states=3)
    paths, marginals, wanted = naive.all_paths(3, 6), np.zeros((6, 3)), np.zeros((6, 3))
    decoded, expected = engine.decode(tables), engine.expect(tables, marginals)
    for run, table in enumerate(tables):
        weights = naive.log_weights(*map(np.exp, unpack(table)), x, paths)
        assert expected.log_likelihoods[run] == pytest.approx(scipy_special.logsumexp(weights))
        assert_counts(decoded.counts[run], naive.count(paths[weights.argmax()], x, 3, 3))
        wanted += naive.marginals_of(paths, weights, 3)
    np.testing.assert_allclose(marginals, wanted, atol=1e-12)
    joint = engine.log_joint(engine.tally(paths.astype(np.uint8)).counts)
    np.testing.assert_allclose(joint, naive.urn_log_joint(model, x, paths), rtol=1e-12)


def test_lowest_state_wins_ties():
    flat = pack(np.ones(3), np.ones((3, 3)), np.ones((3, 2)))
    engine = Engine(flat, np.array([0, 1, 1, 0]))
    assert best_path(engine.rows, np.log(flat))[0].tolist() == [0, 0, 0, 0]
    assert unpack(engine.decode(np.log(flat)[None]).counts[0]).transitions[0, 0] == 3


def test_different_paths_have_different_fingerprints():
    engine = Engine(pack(np.ones(3), np.ones((3, 3)), np.ones((3, 1))), np.zeros(9, int))
    fingerprints = engine.tally(naive.all_paths(3, 9).astype(np.uint8)).fingerprints
    assert len(set(fingerprints.tolist())) == 3**9


@pytest.mark.parametrize("runs", RUN_COUNTS)
@pytest.mark.parametrize("whole", [True, False])
def test_weights_equal_their_twins(rng, runs, whole):
    model = naive.random_model(rng, 4, 5, floor=1.0)
    prior = prior_table(model)
    counts = (prior > 0) * rng.uniform(0, 30, (runs, *prior.shape))
    counts = counts.round() if whole else counts
    engine = Engine(prior, np.zeros(200, int))
    for use_mode, twin in [(False, naive.digamma_weights), (True, naive.mode_weights)]:
        for found, seen in zip(engine.weigh(counts, use_mode), counts, strict=True):
            wanted = map(twin, (model.alpha, model.beta), unpack(seen)[1:])
            assert_counts(found, list(wanted), rtol=1e-12, atol=1e-13)


@pytest.mark.parametrize("runs", RUN_COUNTS)
def test_em_equals_its_twin_although_lanes_are_refilled(rng, runs):
    model, engine, x, tables = setting(rng, 25, runs, states=3)
    found = engine.baum_welch(np.exp(tables), tolerance=0.01, max_iterations=12)
    for run, table in enumerate(np.exp(tables)):
        value, iterations, parameters = naive.em(model.initial, unpack(table)[1:], x, 0.01, 12)
        assert found.log_likelihoods[run] == pytest.approx(value, rel=1e-10)
        assert found.iterations[run] == iterations
        assert_counts(found.parameters[run], parameters, atol=1e-9)


@pytest.mark.parametrize("extreme", [False, True])
def test_sampled_paths_follow_the_posterior(rng, extreme):
    _, engine, x, (table,) = setting(rng, 4, 1, states=3)
    paths = naive.all_paths(3, 4)
    weights = naive.log_weights(*map(np.exp, unpack(table)), x, paths)
    if extreme:  # the same posterior, from numbers that underflow on the lanes
        unpack(table).emissions[:] -= 400
    drawn = np.empty((6001, 4), np.uint8)
    engine.sample(table[None], keys(rng, len(drawn)), paths=drawn)
    seen = np.bincount(drawn @ 3 ** np.arange(3, -1, -1), minlength=81)
    expected = len(drawn) * scipy_special.softmax(weights)
    assert not seen[expected == 0].any()
    rare = expected < 5
    pooled = [np.append(v[~rare], v[rare].sum() + 1e-9) for v in (seen, expected)]
    assert stats.chisquare(*pooled).pvalue > 0.001


def test_a_draw_depends_on_its_key_alone(rng):
    _, engine, _, tables = setting(rng, 40, 1)
    chosen = keys(rng, 21)
    together = engine.sample(tables, chosen).fingerprints
    alone = [engine.sample(tables, chosen[at : at + 1]).fingerprints[0] for at in range(21)]
    assert together.tolist() == alone
    assert len(set(alone)) > 15


@pytest.mark.parametrize("shapes", [(0.05, 0.3), (1.0, 2.5), (400.0, 3.0)])
def test_drawn_parameters_follow_the_dirichlet(rng, shapes):
    prior = pack(np.ones(1), np.ones((1, 1)), np.array([shapes]))
    counts = np.zeros((5003, *prior.shape))
    drawn = Engine(prior, np.zeros(1, int)).draw_parameters(counts, keys(rng, len(counts)))
    first = np.exp(unpack(drawn).emissions[:, 0, 0])
    assert stats.kstest(first, stats.beta(*shapes).cdf).pvalue > 0.001


def test_a_path_that_underflows_and_later_wins_is_not_lost():
    # State 1 falls 900 nats behind, and only it can emit the last symbol.
    weights = np.array([0.5, 0.5]), np.eye(2), np.array([[1.0, 0.0], [math.exp(-9), 0.5]])
    x, table = np.array([0] * 100 + [1]), pack(*weights)
    found = Engine(table, x).expect(naive.ln(table)[None])
    assert found.log_likelihoods[0] == pytest.approx(-900 + 2 * math.log(0.5))
    assert_counts(
        found.counts[0], naive.forward_backward(*map(naive.ln, weights), x)[2:], atol=1e-9
    )
    estimates = Engine(table, x).baum_welch(table[None], 0.01, 50)
    twin = naive.em(weights[0], weights[1:], x, 0.01, 50)
    assert estimates.log_likelihoods[0] == pytest.approx(twin[0])


def test_specialised_kernels_give_the_same_bits(rng, protein_model):
    prior, x = prior_table(protein_model), rng.integers(21, size=333)
    results = []
    for specialise in False, True:
        engine = Engine(prior, x, specialise)
        drawn = engine.sample(log_estimates(protein_model)[None], np.arange(19, dtype=np.uint64))
        weights = engine.weigh(drawn.counts, use_mode=False)
        estimates = engine.baum_welch(drawn.counts, 0.01, 100)
        results.append([*drawn, *engine.decode(weights), *engine.expect(weights), *estimates])
    for general, specialised in zip(*results, strict=True):
        np.testing.assert_array_equal(general, specialised)


def test_kernels_restore_subnormal_arithmetic(rng):
    _, engine, _, tables = setting(rng, 30, 3)
    engine.expect(tables)
    engine.baum_welch(np.exp(tables), 0.01, 5)
    assert np.float64(1e-300) * 1e-10 > 0
