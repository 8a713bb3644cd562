"""What training never saw: pseudocounts, rounding at 1, and ambiguous bases."""

import json
import math

import numpy as np
import pytest

import hmmseg
from hmmseg.methods.batch import usable_sequences

pytestmark = pytest.mark.filterwarnings("ignore::hmmseg.InputWarning")
SMALL = [("aab", "001"), ("ab", "01")]
RELEASED = """{
  "format": "hmmseg model",
  "format_version": 1,
  "alphabet": "ACGT",
  "states": "xy",
  "unknown": "N",
  "initial": [0.25, 0.75],
  "alpha": [
    [3.0, 1.0],
    [1.0, 2.0]
  ],
  "beta": [
    [1.0, 4.0, 4.0, 1.0],
    [3.0, 2.0, 2.0, 3.0]
  ],
  "transitions": [
    [0.7, 0.3],
    [0.4, 0.6]
  ],
  "emissions": [
    [0.1, 0.4, 0.3, 0.2],
    [0.25, 0.25, 0.25, 0.25]
  ]
}
"""


@pytest.fixture
def released(tmp_path):
    (tmp_path / "old.json").write_text(RELEASED)
    return hmmseg.load(tmp_path / "old.json")


def test_version_1_is_saved_again_byte_for_byte(released, tmp_path):
    assert (released.order, released.labelling) == (0, None)
    released.save(tmp_path / "new.json")
    assert (tmp_path / "new.json").read_text() == RELEASED


def test_a_pseudocount_is_added_to_every_count():
    model = hmmseg.fit(SMALL, pseudocount=0.5)
    np.testing.assert_allclose(model.initial, [2.5 / 3, 0.5 / 3])
    np.testing.assert_allclose(model.transitions, [[1.5 / 4, 2.5 / 4], [0.5, 0.5]])
    np.testing.assert_allclose(model.emissions, [[3.5 / 4, 0.5 / 4], [0.5 / 3, 2.5 / 3]])
    np.testing.assert_allclose(model.beta[0] / model.beta[0].sum(), [4.5 / 5, 0.5 / 5])


@pytest.mark.parametrize("method", ["viterbi", "sem", "marginal", "posterior"])
@pytest.mark.parametrize(
    ("pairs", "sequence"),
    [
        (SMALL, "aba"),  # a transition
        (SMALL, "b"),  # a first state
        ([("aabc", "001\ufffd")], "ac"),  # an emission
        ([("MKVLAGIEDM", "0011001100")], "MKW"),  # a residue
    ],
)
def test_the_refusal_names_the_pseudocount_which_cures_it(pairs, sequence, method):
    with pytest.raises(hmmseg.InputError, match="--pseudocount"):
        hmmseg.fit(pairs).segment(sequence, method)
    assert math.isfinite(hmmseg.fit(pairs, pseudocount=1).segment(sequence, method).log_joint)


@pytest.mark.parametrize("pseudocount", [-1, math.nan, math.inf, 1e-200, 10**400, "1", True, None])
def test_a_senseless_pseudocount_is_refused(pseudocount):
    with pytest.raises(hmmseg.InputError, match="pseudocount must be"):
        hmmseg.fit(SMALL, pseudocount=pseudocount)


@pytest.mark.parametrize("starts", [1, 20])
@pytest.mark.parametrize("method", ["smm", "bem"])
def test_one_up_to_rounding_counts_as_one(rng, method, starts):
    def runs(error):
        alpha, beta = (1 + error * rng.choice([-1, 1, 2], (3, size)) for size in (3, 2))
        model = hmmseg.Model("ab", "012", [0.2, 0.3, 0.5], alpha, beta)
        return model.segment("aab", method, starts).runs

    exact, rounded = runs(0), runs(2**-52)
    np.testing.assert_array_equal(exact.fingerprints, rounded.fingerprints)
    np.testing.assert_allclose(exact.objective, rounded.objective)
    with pytest.raises(hmmseg.InputError, match=r"at least 1, but .* is 0\.99999"):
        runs(1e-7)


def test_iupac_codes_are_unknown_bases_for_a_released_model(released):
    masked = released.segment("ACGT" + "N" * 11 + "GC")
    with pytest.warns(hmmseg.InputWarning, match=r"11 position\(s\).*N, B, D, H"):
        assert released.segment("ACGTRYSWKMbdhvnGC") == masked
    with pytest.warns(hmmseg.InputWarning, match=r"1 position\(s\).*\(N, R\)"):
        usable_sequences(released, {"one": "ACrT", "two": "ACGT"}, "file", skip_bad=False)
    with pytest.raises(hmmseg.InputError, match="'E' is not among"):
        released.segment("ACE")


def test_iupac_codes_are_refused_where_nothing_is_unknown(tmp_path):
    (tmp_path / "m.json").write_text(json.dumps(json.loads(RELEASED) | {"unknown": ""}))
    with pytest.raises(hmmseg.InputError, match="'R' is not among"):
        hmmseg.load(tmp_path / "m.json").segment("ACR")


@pytest.mark.parametrize("order", [0, 1])
def test_iupac_codes_are_not_learned(order):
    with pytest.warns(hmmseg.InputWarning, match=r"2 position\(s\).*\(N, R, Y\)"):
        model = hmmseg.fit([("ACGTRyACGT", "0011001100")], order=order)
    assert (model.alphabet, model.unknown) == ("ACGT", "N")
    masked = hmmseg.fit([("ACGTNNACGT", "0011001100")], order=order)
    np.testing.assert_array_equal(model.beta, masked.beta)
    assert hmmseg.fit([("ACGTRY", "001100")], unknown="").alphabet == "ACGRTY"
