"""Goodness, intervals, the algorithm study and the extensions."""

import math

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import entropy

import hmmseg
import naive
from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.goodness import goodness_of_paths, target_parameters
from hmmseg.evaluation.measures import accuracies, path_counts, relative_goodness
from hmmseg.kernels.common.layout import unpack
from hmmseg.methods.batch import Segmented
from hmmseg.records.classes import likeliest_classes
from hmmseg.records.record import Chain
from hmmseg.study.corpora.simulation import Lengths, simulate
from hmmseg.study.names import TRUE_PARAMETERS
from hmmseg.study.paper.algorithms import run_case
from hmmseg.study.paper.control import run_control
from hmmseg.study.paper.evidence import held_out_evidence
from hmmseg.study.paper.grid import choose_chain
from hmmseg.study.paper.notation import concentration_value

SMALL = hmmseg.Model("ab", "01", [0.5, 0.5], [[3, 1], [0, 2]], [[1, 4], [2, 2]])
FEW = Bootstrap(200)


def test_target_parameters_leave_unseen_entries_at_zero():
    (table,) = target_parameters(SMALL, Chain("x", "aabba", "00102"), [0.5])
    np.testing.assert_allclose(unpack(table).transitions, [[2.5 / 4, 1.5 / 4], [0, 1]])
    np.testing.assert_allclose(unpack(table).emissions, [[2.5 / 5.5, 3 / 5.5], [1 / 3, 2 / 3]])


def test_goodness_equals_enumeration(rng):
    model, paths = naive.random_model(rng, 3, 3, zeros=0), naive.all_paths(3, 6)
    x, (truth, guess) = rng.integers(3, size=6), rng.integers(len(paths), size=2)
    chain = Chain("x", naive.text(x, model.alphabet), naive.text(paths[truth], model.states))
    c_values = [1e6, 1, 0.005]
    found = goodness_of_paths(model, chain, [naive.text(paths[guess], model.states)], c_values)
    for c, row in zip(c_values, found, strict=True):
        moves, emitted = naive.count(paths[truth], x, 3, 3)
        means = (
            naive.normalised(c * model.alpha + moves),
            naive.normalised(c * model.beta + emitted),
        )
        weights = naive.log_weights(model.initial, *means, x, paths)
        goodness = np.exp((weights - logsumexp(weights)) / 6)
        np.testing.assert_allclose(row, [goodness.max(), goodness[guess]])


def test_goodness_with_contexts_on_either_engine(proteins, monkeypatch):
    model, chain = hmmseg.fit(proteins, order=1), proteins[0]
    (table,) = target_parameters(model, chain, [0.5])
    np.testing.assert_allclose(unpack(table).emissions.reshape(6, -1, 20).sum(axis=2), 1)
    paths = [chain.labels, model.segment(chain.sequence, "viterbi").path]
    usual = goodness_of_paths(model, chain, paths, [1e9, 0.5])
    assert usual[0, 2] == pytest.approx(usual[0, 0])
    monkeypatch.setattr("hmmseg.kernels.long.engine.is_long", lambda *sizes: True)
    np.testing.assert_allclose(goodness_of_paths(model, chain, paths, [1e9, 0.5]), usual)


def test_the_two_relative_measures():
    scores = np.array([[[0.8, 0.4, 0.8]], [[0.2, 0.2, 0.1]]])
    viterbi, sem = relative_goodness(scores, [1], ["viterbi", "sem"], FEW)
    assert (viterbi["sum_percent"], viterbi["mean_ratio"]) == (60, 0.75)
    assert (sem["sum_percent"], sem["mean_ratio"], sem["over_viterbi"]) == (90, 0.75, 30)


def test_intervals_cover_the_truth_at_about_their_rate(rng):
    hits, widths = [], []
    for seed in range(300):
        target, viterbi = rng.uniform(0.3, 0.9, 150), rng.uniform(0.5, 0.9, 150)
        sem = viterbi + rng.uniform(-0.03, 0.07, 150)
        scores = np.column_stack([target, target * viterbi, target * sem])[:, None]
        _, row = relative_goodness(scores, [1], ["viterbi", "sem"], Bootstrap(400, seed))
        truths = {"sum_percent": 72, "mean_ratio": 0.72, "over_viterbi": 2}
        hits.append(
            [row[f"{name}_low"] < value < row[f"{name}_high"] for name, value in truths.items()]
        )
        widths.append([row[f"{name}_high"] - row[f"{name}_low"] for name in truths])
    np.testing.assert_allclose(np.mean(hits, axis=0), 0.945, atol=0.035)
    alone, _, paired = np.mean(widths, axis=0)
    assert paired < alone / 3


def test_counts_of_paths():
    paths = {"sem": ["333", "331"], "vb": ["333", "111"]}
    rows = [{"method": m, "path": p, "capped": "2"} for m, found in paths.items() for p in found]
    counts = [(r["constant"], r["equals_sem"], r["capped"]) for r in path_counts(rows, FEW)]
    assert counts == [(1, 2, 4), (2, 1, 4)]


def test_accuracy_by_state_and_by_class():
    chains = [Chain("a", "AAAA", "3112"), Chain("b", "A", "3")]
    rows = accuracies(chains, "123456", {"sem": ["3452", "2"], "classes": ["CHHH", "C"]}, FEW)
    assert [(r.get("state_accuracy"), r["class_accuracy"]) for r in rows] == [
        (40, 40),
        (40, 80),
        (None, 80),
    ]
    result = Segmented(None, 0, np.array([[0.2, 0.1, 0.3, 0.2, 0.1, 0.1], [0, 0.6, 0.4, 0, 0, 0]]))
    assert likeliest_classes("123456", result) == {"classes": "HE"}
    assert likeliest_classes("abcdef", result) == {}


@pytest.mark.parametrize(
    ("text", "value"), [("20n", 200), ("n/8", 1.25), ("N1+1", 5), ("M1/4", 5), ("1e6", 1e6)]
)
def test_the_papers_notation(text, value):
    assert concentration_value(text, {"n": 10, "N1": 4, "M1": 20}) == value


def test_the_chain_has_all_states_and_is_not_in_training():
    corpus = [
        Chain("trained", "AAA", "123"),
        Chain("poor", "AAA", "122"),
        Chain("far", "A" * 9, "123333333"),
        Chain("near", "AAAA", "1233"),
    ]
    assert choose_chain(corpus, {"trained"}, 3, None).id == "near"
    assert choose_chain(corpus, {"trained"}, 3, "poor").id == "poor"


@pytest.mark.parametrize("case", ["1a", "1b", "2a", "2b"])
def test_a_case_of_the_algorithm_study(protein_model, proteins, case):
    chain = choose_chain(proteins, set(), 90, None)
    x, truth = protein_model.encode(chain.sequence), naive.indices(chain.labels, "123456")
    matrices = (
        naive.count(truth, x, 6, 20)
        if case[0] == "1"
        else (protein_model.alpha, protein_model.beta)
    )
    matrices = [naive.normalised(1.0 * (m > 0) if case[1] == "b" else m) for m in matrices]
    rows = list(
        run_case(case, [["N1+1", "M1+1"], ["N1/2", "20n"]], chain, protein_model, 21, 100, 0)
    )
    assert [row["method"] for row in rows if row["log_joint"] is None] == ["smm", "bem"]

    transition, emission = (1 / matrix[matrix > 0].min() + 1 for matrix in matrices)
    model = hmmseg.Model(
        protein_model.alphabet,
        "123456",
        protein_model.initial,
        transition * matrices[0],
        emission * matrices[1],
    )
    *papers, search = rows[:7]
    best = max(papers, key=lambda row: row["log_joint"])
    assert search["log_joint"] >= best["log_joint"]
    assert (rows[7]["method"], rows[7]["path"]) == ("constant", "3" * len(x))
    assert rows[7]["log_joint"] == pytest.approx(model.log_joint(chain.sequence, rows[7]["path"]))
    for row in rows[:7]:
        path = naive.indices(row["path"], "123456")
        emitted = naive.count(path, x, 6, 20)[1].ravel()
        assert row["log_joint"] == pytest.approx(naive.gamma_log_joint(model, x, path))
        assert row["differences"] == sum(
            a != b for a, b in zip(row["path"], best["path"], strict=True)
        )
        assert row["blocks"] == 1 + np.count_nonzero(np.diff(path))
        assert (row["zeros"], row["entropy"]) == (
            (emitted == 0).sum(),
            pytest.approx(entropy(emitted)),
        )


def test_held_out_evidence():
    chains = [Chain("a", "ba", "01"), Chain("impossible", "ba", "10"), Chain("foreign", "a", "2")]
    model = hmmseg.Model(
        "ab", "01", SMALL.initial, SMALL.alpha, SMALL.beta, emissions=[[0.5, 0.5], [0.1, 0.9]]
    )
    fixed, prior = held_out_evidence({"moments": model}, chains, FEW)
    assert fixed["log_joint"] == pytest.approx(math.log(0.5 * 0.5 * 0.25 * 0.1))
    assert prior["over_fixed"] == pytest.approx(math.log(0.8 * 0.5 / (0.5 * 0.1)))
    assert (prior["chains"], prior["impossible"]) == (1, 2)


def test_the_control_knows_the_right_answer_at_both_ends(centre, rng):
    truths = {}
    for level in math.inf, 5:
        corpus = simulate(centre, level, level, Lengths(141, 0.3, 30), 660, rng)
        rows = run_control(centre, corpus, 600, 16, FEW).goodness
        truths[level] = {row["method"]: row for row in rows if row["criterion"] == TRUE_PARAMETERS}
    assert 99.5 < truths[math.inf]["viterbi"]["sum_percent"] <= 100
    assert truths[math.inf]["sem"]["over_viterbi_high"] < 0 < truths[5]["sem"]["over_viterbi_low"]
    assert truths[math.inf]["viterbi"]["over_constant_low"] > 0
