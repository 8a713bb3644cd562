"""The leads over both baselines, and the sentences that follow from them."""

import numpy as np
import pandas as pd
import pytest

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.study.paper import opening
from hmmseg.study.paper.answers import Firmness
from hmmseg.study.paper.baselines import leads_where_changing
from hmmseg.study.paper.findings import mixing_note

FEW = Bootstrap(200)


def test_leads_on_the_chains_whose_path_changes():
    chains = {  # target, sem, viterbi, constant
        "33": [1.0, 0.1, 0.9, 0.1],
        "31": [0.8, 0.7, 0.3, 0.5],
        "32": [0.7, 0.4, 0.5, 0.2],
        "13": [0.5, 0.3, 0.3, 0.1],
    }
    values = np.tile(list(chains.values()), (10, 1))
    scores = dict(zip(["target", "sem", "viterbi", "constant"], values.T[..., None], strict=True))
    (row,) = leads_where_changing("sem", list(chains) * 10, scores, ["1"], FEW)
    wanted = {"chains": 30, "sum_percent": 70, "over_viterbi": 15, "over_constant": 30}
    assert row.items() >= (wanted | {"ahead": 10, "behind": 10}).items()
    assert row["over_viterbi_low"] < 15 < row["over_viterbi_high"]
    for paths in ["33"] * 40, ["33"] * 39 + ["13"]:
        (few,) = leads_where_changing("sem", paths, scores, ["1"], FEW)
        assert (few.keys(), few["over_constant_low"]) == (row.keys(), None)


def test_choosing_chains_by_their_paths_makes_no_lead_out_of_noise(rng):
    leads = []
    for _ in range(40):
        scores = {name: rng.uniform(0.3, 0.9, (200, 1)) for name in ("sem", "viterbi", "constant")}
        scores["target"] = np.ones((200, 1))
        leads += leads_where_changing("sem", rng.choice(["33", "31"], 200), scores, ["1"], FEW)
    assert len(opening.clear_wins(pd.DataFrame(leads))) <= 2


@pytest.mark.parametrize(
    ("leads", "words"),
    [
        ([6.56, 12.15], "6.6 to 12.2 points above"),
        ([-3.0, -1.0], "1.0 to 3.0 points below"),
        ([-0.44, 0.36], "from 0.4 points below to 0.4 above"),
        ([-0.01, 0.5], "up to 0.5 points above"),
        ([-0.01, 0.02], "within 0.1 points of"),
    ],
)
def test_a_range_of_leads_in_words(leads, words):
    assert opening.margin(pd.Series(leads)) == words


def results(over_viterbi, over_constant):
    goodness = pd.DataFrame({"c": [1, 0.005], "method": "sem", "over_viterbi_paper": [1, 22.9]})
    for name, lead in ("over_viterbi", over_viterbi), ("over_constant", over_constant):
        for end, shift in ("", 0), ("_low", -1), ("_high", 1):
            goodness[name + end] = [shift, lead + shift]
    counts = pd.DataFrame(
        [{"method": "sem", "constant_percent": 92, "chains": 50, "impossible": 3}]
    )
    return goodness, counts


@pytest.mark.parametrize(
    ("leads", "failing", "said", "not_said"),
    [
        ((12, -0.4), 0, ["reproduce, but", "0.4 points below a constant", "none of 2"], "at most"),
        ((12, 5), 0, ["results reproduce.", "in 1 of 2 comparisons, by at most 5.0"], "as well"),
        ((-3, 5), 11, ["do not reproduce", "3.0 points below the ordinary", "none of"], "as well"),
    ],
)
def test_the_answer_follows_the_results(leads, failing, said, not_said):
    sentences = opening.paper_answer(*results(*leads), Firmness(10, failing, 6, 0, 0, 0, {}, {}))
    text = " ".join(sentences)
    assert len(sentences) == 4
    assert [words for words in [*said, "92%", "22.9"] if words not in text] == []
    assert not_said not in text


def test_simulated_chains_get_no_verdict_on_the_paper():
    assert "paper" not in " ".join(opening.paper_answer(*results(12, 0), None))


def test_impossible_paths_are_told():
    assert "rules out 3 of its 50 paths" in opening.extra_answers(*results(1, 1), ["sem"])["sem"]


def test_unmixed_samplers_are_told_only_if_there_are_any():
    accuracy = pd.DataFrame({"method": ["sem", "posterior", "posterior-likelihood"]})
    assert mixing_note(accuracy.assign(unmixed_percent=[np.nan, 0, 0])) == ""
    assert "17.0%" in mixing_note(accuracy.assign(unmixed_percent=[np.nan, 17, 0]))
