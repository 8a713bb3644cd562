"""The posterior is right, or says that it may not be."""

import warnings

import numpy as np
import pytest
from scipy.special import softmax

import hmmseg
import naive
from hmmseg.cli.main import main
from hmmseg.methods.batch import segment_all
from hmmseg.methods.gibbs.enumeration import exact_marginals
from hmmseg.methods.gibbs.mixing import MAX_DISAGREEMENT, Visits, disagreement
from hmmseg.methods.gibbs.posterior import run_chains
from hmmseg.methods.problem import Problem
from hmmseg.methods.segment import Settings
from hmmseg.methods.starts import make_starts

pytestmark = pytest.mark.filterwarnings("error::hmmseg.InputWarning")


def exact(model, sequence):
    states = len(model.states)
    paths = naive.all_paths(states, len(sequence))
    weights = softmax(naive.urn_log_joint(model, naive.indices(sequence, model.alphabet), paths))
    return np.column_stack([weights @ (paths == state) for state in range(states)])


def problem(model, sequence, starts=32, threads=1):
    symbols = model.encode(sequence)
    return Problem(model, symbols, make_starts(model, symbols, starts, 0), threads=threads)


def small_case(rng, concentration):
    states, length = [(2, 11), (3, 7), (4, 5)][rng.integers(3)]
    model = naive.random_model(rng, states, rng.integers(2, 5), zeros=rng.choice([0, 0.3]))
    skew = rng.choice([1, 4])
    alpha, beta = (concentration * naive.normalised(p**skew) for p in (model.alpha, model.beta))
    model = hmmseg.Model(model.alphabet, model.states, model.initial, alpha, beta)
    return model, naive.random_sequence(rng, model, length)


def sticky(concentration):
    alpha, beta = np.array([[0.95, 0.05], [0.05, 0.95]]), np.array([[0.7, 0.3], [0.3, 0.7]])
    return hmmseg.Model("ab", "PQ", [0.5, 0.5], concentration * alpha, concentration * beta)


@pytest.mark.parametrize("concentration", [0.01, 0.1, 1, 5, 50])
def test_the_posterior_is_close_or_warns(rng, concentration):
    for _ in range(8):
        model, sequence = small_case(rng, concentration)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            error = abs(model.posterior(sequence) - exact(model, sequence)).max()
        assert error < 0.06 or caught
        assert concentration < 5 or not caught


def test_the_sum_over_paths_is_exact(rng, monkeypatch):
    monkeypatch.setattr("hmmseg.methods.gibbs.enumeration._BATCH_ENTRIES", 2000)
    for concentration in 1e-6, 0.1, 5, 1e4:
        model, sequence = small_case(rng, concentration)
        found = exact_marginals(problem(model, sequence))
        np.testing.assert_allclose(found, exact(model, sequence), atol=1e-9)


def test_tempering_frees_chains_that_are_stuck():
    model, sequence = sticky(0.05), "ababababab"
    wanted = exact(model, sequence)
    plain, tempered = (run_chains(problem(model, sequence), 800, each) for each in (False, True))
    assert abs(plain.probabilities - wanted).max() > 0.1
    assert plain.disagreement > MAX_DISAGREEMENT > tempered.disagreement
    assert abs(tempered.probabilities - wanted).max() < 0.04


def test_tempering_leaves_the_posterior_as_it_is(rng):
    model, sequence = small_case(rng, 2)
    found = run_chains(problem(model, sequence), 800, tempered=True).probabilities
    np.testing.assert_allclose(found, exact(model, sequence), atol=0.02)


@pytest.mark.parametrize("little_work", [0, 1e9])
def test_a_sequence_too_long_to_sum_is_tempered(monkeypatch, little_work):
    monkeypatch.setattr("hmmseg.methods.gibbs.enumeration._MOST_WORK", 1)
    monkeypatch.setattr("hmmseg.methods.gibbs.posterior._LITTLE_WORK", little_work)
    model, sequence = sticky(0.05), "ababababab"
    np.testing.assert_allclose(model.posterior(sequence), exact(model, sequence), atol=0.06)


def test_chains_that_all_start_in_one_mode_are_found_out():
    with pytest.warns(hmmseg.InputWarning, match="has not mixed.*max_iterations"):
        sticky(1e-4).posterior("ab" * 6, ["P" * 12] * 32, max_iterations=100)


def test_threads_change_nothing():
    one, two = (run_chains(problem(sticky(1), "abba", 37, n), 20, tempered=True) for n in (1, 2))
    np.testing.assert_array_equal(one.probabilities, two.probabilities)
    assert one.disagreement == two.disagreement


def test_disagreement_is_the_largest_deviation_between_chains(rng):
    groups, shares = [], []
    for chains in 16, 8:
        paths, visits = rng.integers(3, size=(10, chains, 5), dtype=np.uint8), Visits(chains, 5, 3)
        for sweep in paths:
            visits.add(sweep)
        groups.append(visits.moments())
        shares += [np.eye(3)[paths].mean(axis=0)] * (16 // chains)
    assert disagreement(groups) == pytest.approx(np.concatenate(shares).std(axis=0).max())


def test_proteins_are_silent_and_report_the_diagnostic(protein_model, proteins):
    sequences = [chain.sequence for chain in proteins[:6]]
    for result in segment_all(protein_model, sequences, Settings("posterior")):
        assert 0 < result.disagreement <= MAX_DISAGREEMENT


def test_segment_warns_too():
    with pytest.warns(hmmseg.InputWarning, match="has not mixed"):
        sticky(1e-4).segment("ab" * 6, "posterior", max_iterations=100)


def test_the_command_warns_once_and_names_the_records(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    sticky(1e-4).save("model.json")
    (tmp_path / "in.fa").write_text(">x\nabababab\n>y\naabbaabb\n")
    assert main(["posterior", "model.json", "in.fa", "--max-iterations", "100", "-o", "o"]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert all(words in line for words in ("has not mixed", "'x'", "'y'", "--max-iterations"))


def test_the_shared_faint_model(shared):
    model = hmmseg.load(shared / "cases/faint-model.json")
    np.testing.assert_allclose(model.posterior("abababab"), exact(model, "abababab"), atol=0.06)
