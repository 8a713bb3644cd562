"""A verdict follows the data."""

import pandas as pd
import pytest

from hmmseg.study.paper.claims import FAILS, HOLDS, INCONCLUSIVE, UNTESTED, judge

SPLITS = ["similar", "arbitrary", "longest"]
BAYESIAN = "method in ['sem', 'vb']"


def agreeing_results():
    """Made-up results under which every claim holds."""
    sums = {"viterbi": 100, "sem": 103, "vb": 104, "em": 60}
    goodness = pd.DataFrame(
        {"split": split, "c": c, "method": method, "sum_percent": float(value)}
        | {
            f"over_{rival}{end}": value - sums[rival] + shift
            for rival in ("viterbi", "sem")
            for end, shift in [("", 0.0), ("_low", -0.5), ("_high", 0.5)]
        }
        for split in SPLITS
        for c in (1e6, 1.0, 0.005)
        for method, value in sums.items()
    )
    shares = {"constant_percent": 80, "constant_percent_low": 75, "constant_percent_high": 85}
    counts = pd.DataFrame(
        {"split": s, "method": m, **shares} for s in SPLITS for m in ("sem", "vb")
    )
    concentrations = pd.DataFrame(
        {"split": SPLITS, "state": "1", "N": [9, 11, 20], "M": [5, 5, 10]}
    )
    cases = pd.DataFrame(
        {"case": "1a", "N": str(size), "M": "n", "N_value": size, "M_value": 1, "method": method}
        | {"log_joint": value, "distinct": 100 // size, "iterations": 3}
        for size in (1, 2, 4)
        for method, value in {"sem": -1, "smm": -1, "vb": -2, "bem": -2}.items()
    )
    return {
        "goodness": goodness,
        "counts": counts,
        "concentrations": concentrations,
        "cases": cases,
    }


def test_every_claim_can_hold():
    assert [claim.verdict for claim in judge(**agreeing_results())] == [HOLDS] * 16


@pytest.mark.parametrize(
    ("frame", "where", "change", "claim", "verdict"),
    [
        (
            "goodness",
            f"split == 'similar' and c == 1 and {BAYESIAN}",
            {"over_viterbi_low": -2, "over_viterbi_high": -1},
            "similar lengths, c = 1",
            FAILS,
        ),
        (
            "goodness",
            "split == 'longest' and c == 0.005 and method == 'vb'",
            {"over_viterbi_low": -1},
            "longest chains, c = 0.005",
            INCONCLUSIVE,
        ),
        (
            "goodness",
            "c == 1 and method == 'em'",
            {"over_sem_low": -6, "over_sem_high": -4},
            "far worse",
            FAILS,
        ),
        ("goodness", "c == 1 and method == 'em'", {"over_sem_high": -4}, "far worse", INCONCLUSIVE),
        (
            "goodness",
            "split == 'similar' and method == 'vb'",
            {"over_sem_low": 8, "over_sem_high": 9},
            "above sEM: similar",
            FAILS,
        ),
        (
            "goodness",
            "split == 'similar' and method == 'vb'",
            {"over_sem_low": -1},
            "above sEM: similar",
            INCONCLUSIVE,
        ),
        ("goodness", "c == 1e6", {"sum_percent": 99.9}, "scores 100", FAILS),
        (
            "counts",
            "split == 'longest'",
            {"constant_percent_low": 9, "constant_percent_high": 30},
            "never change",
            FAILS,
        ),
        (
            "counts",
            "split == 'longest'",
            {"constant_percent_low": 45},
            "never change",
            INCONCLUSIVE,
        ),
        ("concentrations", "split == 'longest'", {"N": 11, "M": 6}, "double", FAILS),
        ("cases", "method == 'vb'", {"log_joint": 0}, "most often", FAILS),
        ("cases", "method == 'vb'", {"log_joint": -1}, "most often", INCONCLUSIVE),
        ("cases", "N == '4'", {"distinct": 999}, "outputs grow", FAILS),
        ("cases", "N != '4'", {"iterations": 10}, "10 iterations", FAILS),
    ],
)
def test_one_change_flips_one_verdict(frame, where, change, claim, verdict):
    results = agreeing_results()
    results[frame].loc[results[frame].query(where).index, list(change)] = list(change.values())
    (flipped,) = [found for found in judge(**results) if found.verdict != HOLDS]
    assert claim in flipped.claim
    assert flipped.verdict == verdict


def test_a_claim_without_data_gets_no_verdict():
    results = agreeing_results()
    results["goodness"] = results["goodness"].query("c == 1")
    untested = [claim for claim in judge(**results) if claim.verdict == UNTESTED]
    assert [claim.figure for claim in untested] == ["the settings of this run leave it out"] * 7


@pytest.mark.parametrize(("others", "left"), [(["longest"], 12), (SPLITS, 3)])
def test_claims_are_made_only_of_the_papers_splits_that_ran(others, left):
    results = agreeing_results()
    for name in "goodness", "counts", "concentrations":
        results[name] = results[name].replace({split: f"my {split}" for split in others})
    results["counts"].loc[results["counts"].split.str.startswith("my"), "constant_percent_low"] = 0
    claims = judge(**results)
    assert [claim.verdict for claim in claims] == [HOLDS] * left
    assert not any("longest" in claim.claim for claim in claims)
