"""Empirical priors, and saved models."""

import json
import math

import numpy as np
import pytest
from scipy.stats import dirichlet_multinomial

import hmmseg
from hmmseg.model.concentration import by_likelihood
from hmmseg.model.hmm import FIELDS
from hmmseg.study.corpora.simulation import Lengths, simulate

pytestmark = pytest.mark.filterwarnings("ignore::hmmseg.InputWarning")


def test_the_moment_prior_of_a_small_example():
    model = hmmseg.fit([("aaab", "0001"), ("abbb", "0000"), ("ba", "10")])
    assert (model.alphabet, model.states) == ("ab", "01")
    np.testing.assert_allclose(model.initial, [2 / 3, 1 / 3])
    np.testing.assert_allclose(model.transitions, [[5 / 6, 1 / 6], [1, 0]])
    np.testing.assert_allclose(model.emissions, [[5 / 8, 3 / 8], [0, 1]])
    # State 0 stays in 2 of 3 steps, then in 3 of 3: each of two entries is 1/6 from its mean.
    mean, variance = np.array([6, 2]) / 8, 2 * (1 / 6) ** 2
    np.testing.assert_allclose(model.alpha[0], ((1 - mean @ mean) / variance - 1) * mean)
    mean = np.array([6, 4]) / 10
    variance = 2 * (3 * (3 / 8) ** 2 + 4 * (1 / 4 - 5 / 8) ** 2 + 1 * (3 / 8) ** 2) / 8
    np.testing.assert_allclose(model.beta[0], ((1 - mean @ mean) / variance - 1) * mean)
    assert model.alpha[1, 1] == model.beta[1, 0] == 0


def test_the_likelihood_estimate_is_scipys_maximum(rng):
    mean = np.array([0.6, 0.3, 0.1])
    counts = rng.multinomial(rng.integers(1, 40, 200), rng.dirichlet(12 * mean, 200))

    def log_likelihood(concentration):
        return dirichlet_multinomial.logpmf(counts, concentration * mean, counts.sum(axis=1)).sum()

    found = by_likelihood(counts, mean)
    rivals = [found * 0.999, found * 1.001, *np.geomspace(0.1, 1e5, 30)]
    assert log_likelihood(found) > max(map(log_likelihood, rivals))


def test_an_optimum_at_either_end_is_recognised():
    half = np.array([0.5, 0.5])
    assert by_likelihood(np.array([[5, 5]] * 9), half) == math.inf
    assert by_likelihood(np.array([[9, 0], [0, 9]] * 9), half) == 0


def test_likelihood_recovers_a_concentration_that_moments_miss(centre, rng):
    chains = simulate(centre, 80, 200, Lengths(141, 0.66, 30), 1500, rng).chains
    assert np.median(hmmseg.fit(chains, "likelihood").emission_concentrations) == pytest.approx(
        200, rel=0.15
    )
    assert np.median(hmmseg.fit(chains).emission_concentrations) < 50


@pytest.mark.parametrize("concentration", ["moments", "likelihood"])
@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ([("abab", "0110")], "state '0', '1' show no variation"),
        ([("abab", "0011"), ("bbba", "0001")], "never leaves state '1'"),
        ([("ab", "01"), ("bab", "001")], "must end there"),
    ],
)
def test_scant_training_gives_a_usable_model_and_a_warning(pairs, words, concentration):
    with pytest.warns(hmmseg.InputWarning, match=words):
        model = hmmseg.fit(pairs, concentration)
    assert math.isfinite(model.segment(pairs[0][0], starts=5).log_joint)


def test_unknown_residues_give_no_emission_evidence(proteins):
    first = proteins[0]
    masked = first._replace(sequence="XBZUO" + first.sequence[5:])
    with pytest.warns(hmmseg.InputWarning, match=r"5 position\(s\) in 1 sequence"):
        model = hmmseg.fit([masked, *proteins[1:]])
    assert len(model.alphabet) == 20
    np.testing.assert_array_equal(model.alpha, hmmseg.fit(proteins).alpha)
    filled = [model.log_joint(f"MK{residue}V", "3333") for residue in model.alphabet]
    assert model.log_joint("MKXV", "3333") == pytest.approx(np.logaddexp.reduce(filled))
    assert hmmseg.fit([("ACGTNNACGT", "0000011111")]).alphabet == "ACGT"


def test_a_saved_model_reloads_exactly(proteins, tmp_path):
    model = hmmseg.fit(proteins)
    model.save(tmp_path / "model.json")
    loaded = hmmseg.load(tmp_path / "model.json")
    for field in FIELDS:
        np.testing.assert_array_equal(getattr(loaded, field), getattr(model, field))


VERSION_1 = {
    "format": "hmmseg model",
    "format_version": 1,
    "alphabet": "AC",
    "states": "01",
    "unknown": "N",
    "initial": [1.0, 0.0],
    "alpha": [[3.0, 1.0], [0.0, 2.0]],
    "beta": [[1.0, 4.0], [2.0, 2.0]],
    "transitions": [[0.7, 0.3], [0.0, 1.0]],
    "emissions": [[0.1, 0.9], [0.5, 0.5]],
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_version_1_opens_whole(tmp_path, encoding):
    (tmp_path / "m.json").write_text(json.dumps(VERSION_1, indent=1), encoding, newline="\r\n")
    model = hmmseg.load(tmp_path / "m.json")
    assert {f: np.asarray(getattr(model, f)).tolist() for f in FIELDS}.items() <= VERSION_1.items()
    assert model.log_joint("CA", "01") == pytest.approx(math.log(4 / 5 * 1 / 4 * 1 / 2))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format_version": 3}, "newer hmmseg"),
        ({"format": "other"}, "not a saved model"),
        ({"alpha": None}, "'alpha' is missing"),
        ({"alfa": 1}, "'alfa' is not a field"),
        ({"alpha": [[3, True], [0, 2]]}, "true or false"),
        ({"alpha": [[3, "1"], [0, 2]]}, "only numbers"),
        ({"beta": [[1, -4], [2, 2]]}, r"beta\[0, 1\] is -4"),
        ({"beta": [[1, math.nan], [2, 2]]}, "nan"),
        ({"beta": [[1, 4], [2]]}, "different lengths"),
        ({"alpha": [[3, 1]]}, "shape"),
        ({"initial": [0.5, 0.1]}, "sum to 1"),
        ({"states": "00"}, "more than once"),
        ({"transitions": [[0.7, 0.3], [0.5, 0.5]]}, "must be zero"),
    ],
)
def test_a_damaged_model_is_refused(tmp_path, change, words):
    (tmp_path / "m.json").write_text(json.dumps(VERSION_1 | change))
    with pytest.raises(hmmseg.InputError, match=rf"m\.json: .*{words}"):
        hmmseg.load(tmp_path / "m.json")


def test_unsorted_symbols_take_their_numbers_along():
    model = hmmseg.Model("ba", "yx", [1, 0], [[1, 2], [3, 4]], [[5, 6], [7, 8]])
    assert (model.alphabet, model.states, model.initial.tolist()) == ("ab", "xy", [0, 1])
    assert (model.alpha.tolist(), model.beta.tolist()) == ([[4, 3], [2, 1]], [[8, 7], [6, 5]])
