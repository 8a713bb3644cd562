"""The methods, through the public interface, against the paper's text, enumeration and hmmlearn."""

import itertools
from functools import partial

import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM
from scipy.special import logsumexp

import hmmseg
import naive
from hmmseg.methods.starts import drawn_paths, make_starts
from hmmseg.methods.table import METHODS

FOUR = ["sem", "smm", "vb", "bem"]


def admissible_starts(model, sequence, count, seed=0):
    x = model.encode(sequence)
    return [
        model.decode_path(p) for p in drawn_paths(model, x, make_starts(model, x, count, seed).keys)
    ]


def test_the_joint_probability_sums_to_one(rng):
    model = naive.random_model(rng, 2, 2, zeros=0.0)
    words = [map("".join, itertools.product(s, repeat=4)) for s in (model.alphabet, model.states)]
    assert logsumexp(
        [model.log_joint(*pair) for pair in itertools.product(*words)]
    ) == pytest.approx(0, abs=1e-12)


def test_log_joint_equals_the_papers_formula(protein_model, proteins):
    for chain in proteins[:10]:
        x, path = protein_model.encode(chain.sequence), naive.indices(chain.labels, "123456")
        wanted = naive.gamma_log_joint(protein_model, x, path)
        assert protein_model.log_joint(chain.sequence, chain.labels) == pytest.approx(wanted)
    assert protein_model.log_joint("AA", "35") == -np.inf


def test_the_papers_values_for_case_2b(centre):
    flat = naive.normalised(1.0 * (centre.transitions > 0))
    assert (flat[2:5] > 0).sum(axis=1).tolist() == [4, 3, 2]
    n, values = 327, []
    for concentration in 20 * n, 2 * n, n, n / 2, n / 4, n / 8, 5:
        model = hmmseg.Model(*centre[:3], concentration * flat, np.full((6, 20), n))
        values.append(model.log_joint("A" * n, "34" + "5" * (n - 2)))
    published = [46.93, 76.51, 109.58, 140.77, 166.21, 205.37]
    np.testing.assert_allclose(np.array(values[1:]) - values[0], published, atol=0.01)


@pytest.mark.parametrize("method", FOUR)
@pytest.mark.parametrize("count", [1, 11])
def test_every_run_equals_the_papers_algorithm(rng, method, count):
    for _ in range(4):
        model = naive.random_model(rng, 3, 4, floor=1.0)
        sequence = naive.random_sequence(rng, model, 14)
        x, drawn = model.encode(sequence), admissible_starts(model, sequence, 40)
        assert model.segment(sequence, method, 40) == model.segment(sequence, method, drawn)
        tied = partial(naive.meets_a_tie, model, x, method=method)
        untied = (start for start in drawn if not tied(naive.indices(start, model.states)))
        starts = list(itertools.islice(untied, count))
        ends = [naive.climb(model, x, naive.indices(s, model.states), method) for s in starts]
        values = np.array([naive.gamma_log_joint(model, x, path) for path, _ in ends])
        best = model.segment(sequence, method, starts)
        np.testing.assert_allclose(best.runs.objective, values)
        assert best.runs.iterations.tolist() == [iterations for _, iterations in ends]
        assert best.distinct == len({tuple(path) for path, _ in ends})
        path, iterations = ends[values.round(8).argmax()]
        assert (best.path, best.iterations) == (naive.text(path, model.states), iterations)


def test_sem_never_lowers_the_joint_probability(protein_model, proteins):
    sequence = proteins[0].sequence
    starts = admissible_starts(protein_model, sequence, 30)
    values = [[protein_model.log_joint(sequence, start) for start in starts]]
    for cap in range(1, 8):
        values.append(
            protein_model.segment(sequence, starts=starts, max_iterations=cap).runs.objective
        )
    assert np.diff(values, axis=0).min() > -1e-9
    assert protein_model.segment(sequence, starts=starts, max_iterations=1).capped == 30


def test_em_never_lowers_the_likelihood(protein_model, proteins):
    values = [
        protein_model.segment(
            proteins[1].sequence, "em", 13, max_iterations=cap, tolerance=0
        ).runs.objective
        for cap in range(1, 25)
    ]
    assert np.shape(values) == (24, 14)
    assert np.diff(values, axis=0).min() > -1e-9


def test_viterbi_and_em_agree_with_hmmlearn(protein_model, proteins):
    model = protein_model
    for chain in proteins[:5]:
        x = model.encode(chain.sequence).astype(int)[:, None]
        peer = CategoricalHMM(6, n_features=20, n_iter=15, tol=-np.inf, params="te", init_params="")
        peer.startprob_, peer.transmat_ = model.initial, model.transitions.copy()
        peer.emissionprob_ = model.emissions.copy()
        assert model.segment(chain.sequence, "viterbi").path == model.decode_path(peer.predict(x))
        smoothing = hmmseg.forward_backward(
            model.initial, model.transitions, model.emissions, x[:, 0]
        )
        np.testing.assert_allclose(smoothing.marginals, peer.predict_proba(x), atol=1e-10)
        ours = model.segment(chain.sequence, "em", 3, max_iterations=15, tolerance=0)
        assert ours.runs.objective[-1] == pytest.approx(peer.fit(x).score(x), rel=1e-9)


def test_em_returns_the_path_of_its_likeliest_run(rng):
    model = naive.random_model(rng, 2, 3, zeros=0.0)
    sequence = naive.random_sequence(rng, model, 30)
    x, starts = model.encode(sequence), admissible_starts(model, sequence, 6)
    counts = [naive.count(naive.indices(start, model.states), x, 2, 3) for start in starts]
    runs = [
        naive.em(model.initial, c, x, 0.01, 1000)
        for c in [*counts, (model.transitions, model.emissions)]
    ]
    _, iterations, parameters = max(runs, key=lambda run: run[0])
    path = naive.viterbi(*map(naive.ln, [model.initial, *parameters]), x)
    best = model.segment(sequence, "em", starts)
    assert (best.path, best.iterations) == (naive.text(path, model.states), iterations)


def test_plain_functions_take_weights_that_are_not_stochastic(rng):
    weights = 5 * rng.random(3), 40 * rng.random((3, 3)), 9 * rng.random((3, 2))
    weights[1][0, 1] = 0
    x, paths = rng.integers(2, size=6), naive.all_paths(3, 6)
    exact = naive.log_weights(*weights, x, paths)
    assert hmmseg.viterbi(*weights, x).log_weight == pytest.approx(exact.max())
    assert hmmseg.forward_backward(*weights, x).log_likelihood == pytest.approx(logsumexp(exact))
    drawn = hmmseg.sample_paths(*weights, x, count=20_000)
    np.testing.assert_allclose(
        np.eye(3)[drawn].mean(axis=0), naive.marginals_of(paths, exact, 3), atol=0.015
    )


@pytest.mark.parametrize("method", METHODS)
def test_threads_never_change_a_result(protein_model, proteins, method):
    model = hmmseg.Model(
        protein_model.alphabet,
        "123456",
        protein_model.initial,
        10 * protein_model.alpha + (protein_model.alpha > 0),
        protein_model.beta + 1,
    )
    results = [model.segment(proteins[2].sequence, method, 45, 7, threads=n) for n in (1, 2, 5)]
    assert results[0] == results[1] == results[2]
    assert results[0].log_joint == pytest.approx(
        model.log_joint(proteins[2].sequence, results[0].path)
    )


def test_the_seed_changes_the_starts(protein_model, proteins):
    first, second = (
        admissible_starts(protein_model, proteins[0].sequence, 3, seed) for seed in (0, 1)
    )
    assert not set(first) & set(second)


def test_search_finds_the_true_optimum(rng):
    paths, found, harder = naive.all_paths(3, 8), 0, 0
    for instance in range(200):
        model = naive.random_model(rng, 3, 3, scale=[0.05, 0.5, 2, 8][instance % 4])
        sequence = naive.random_sequence(rng, model, 8)
        optimum = naive.urn_log_joint(model, model.encode(sequence), paths).max()
        value = model.segment(sequence, "search", 20).log_joint
        assert value <= optimum + 1e-9
        found += value > optimum - 1e-9
        harder += model.segment(sequence, "sem", 20).log_joint < optimum - 1e-9
    assert found >= 198
    assert harder >= 10


def test_search_is_never_below_the_four(centre, proteins):
    flat = naive.normalised(1.0 * (centre.transitions > 0))
    model, gains = hmmseg.Model(*centre[:3], 3000 * flat, np.full((6, 20), 1.05)), []
    for chain in proteins[:4]:
        best = max(model.segment(chain.sequence, method, 60).log_joint for method in FOUR)
        gains.append(model.segment(chain.sequence, "search", 60).log_joint - best)
    assert min(gains) > -1e-9
    assert max(gains) > 1


@pytest.mark.parametrize("scale", [0.7, 5.0])
def test_posterior_equals_enumeration(rng, scale):
    model = naive.random_model(rng, 3, 3, scale=scale, floor=0.2)
    sequence, paths = naive.random_sequence(rng, model, 7), naive.all_paths(3, 7)
    joint = naive.urn_log_joint(model, model.encode(sequence), paths)
    exact = naive.marginals_of(paths, joint, 3)
    estimate = model.posterior(sequence, 64, max_iterations=1000)
    np.testing.assert_allclose(estimate, exact, atol=0.012)
    best = model.segment(sequence, "posterior", 64, max_iterations=1000)
    correct = estimate[np.arange(7), paths].sum(axis=1)
    assert best.path == naive.text(
        paths[np.where(joint > -np.inf, correct, -1).argmax()], model.states
    )


def test_the_posterior_path_is_admissible_where_the_likeliest_states_are_not():
    # State a is likeliest first, and d second, but d never follows a.
    alpha = np.array([[1, 1, 0, 0], [0, 0, 0, 1], [0, 0, 0, 1], [0, 0, 0, 1]])
    model = hmmseg.Model("x", "abcd", [0.4, 0.35, 0.25, 0], alpha, np.ones((4, 1)))
    assert model.posterior("xx").argmax(axis=1).tolist() == [0, 3]
    assert model.segment("xx", "posterior").path == "bd"
