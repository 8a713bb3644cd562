"""The paper's quantities in the public library: adapted models, goodness and alternatives."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.special import logsumexp

import hmmseg
import naive
from hmmseg.evaluation.goodness import goodness_and_targets, goodness_of_paths
from hmmseg.methods.batch import segment_all, segment_by_each
from hmmseg.methods.segment import Settings
from hmmseg.methods.starts import drawn_paths, make_starts
from hmmseg.methods.table import METHODS
from hmmseg.records.record import Chain

SMALL = hmmseg.Model("ab", "PQ", [1, 0], [[2, 2], [0, 2]], [[2, 1], [1, 3]])


@pytest.mark.parametrize("c", [1e6, 1, 0.005])
def test_goodness_and_adapted_equal_enumeration(rng, c):
    paths = naive.all_paths(3, 4)
    for _ in range(3):
        model = naive.random_model(rng, 3, 3)
        x, truth = rng.integers(3, size=4), rng.integers(3, size=4)
        sequence, labels = naive.text(x, model.alphabet), naive.text(truth, model.states)
        pairs = zip((model.alpha, model.beta), naive.count(truth, x, 3, 3), strict=True)
        alpha, beta = ((c * prior + counts) * (prior > 0) for prior, counts in pairs)
        adapted = model.adapted(sequence, labels, c)
        np.testing.assert_allclose(adapted.alpha, alpha)
        np.testing.assert_allclose(adapted.emissions, naive.normalised(beta))
        weights = naive.log_weights(model.initial, *map(naive.normalised, (alpha, beta)), x, paths)
        found = [model.goodness(sequence, labels, naive.text(p, model.states), c) for p in paths]
        np.testing.assert_allclose(found, np.exp((weights - logsumexp(weights)) / 4))
        target = adapted.segment(sequence, "viterbi").path
        assert model.goodness(sequence, labels, target, c) == pytest.approx(max(found))


@pytest.mark.filterwarnings("ignore::hmmseg.InputWarning")
def test_adapting_keeps_all_else_and_skips_unknown_labels():
    model = hmmseg.fit(
        [("abab", "PPQQ"), ("bbaa", "QPPP")], order=1, unknown="?", labelling={"a": 1}
    )
    adapted = model.adapted("ab?ab", "pQQ\ufffdP")
    assert (adapted.order, adapted.unknown, adapted.labelling) == (1, "?", {"a": 1})
    np.testing.assert_allclose(adapted.alpha - model.alpha, [[0, 1], [0, 1]], atol=1e-9)
    assert (adapted.beta - model.beta).sum() == pytest.approx(3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("ab", "P", "PP"), "labels must be a string of 2 states, not 1"),
        (("ab", None, "PP"), "labels must be a string"),
        (("ab", "PZ", "PP"), "labels: position 2: state 'Z'"),
        (("ab", "PP", "PZ"), "^position 2: state 'Z'"),
        (("ab", "PP", "P"), "the path has length 1"),
        (("az", "PP", "PP"), "symbol 'z'"),
        *((("ab", "PP", "PP", c), "c must be a positive") for c in (0, -1, np.nan, "1", True)),
    ],
)
def test_bad_arguments_are_refused(arguments, words):
    with pytest.raises(hmmseg.InputError, match=words):
        SMALL.goodness(*arguments)


def test_a_sequence_without_a_path_has_no_goodness():
    model = hmmseg.Model("ab", "P", [1], [[1]], [[1, 0]])
    with pytest.raises(hmmseg.InputError, match="no state can emit 'b'"):
        model.goodness("ab", "PP", "PP")


def test_known_targets_give_the_same_bits_without_numba():
    given = SMALL, Chain("x", "abba", "PPQQ")
    (_, targets), paths = goodness_and_targets(*given, [], [1, 0.1]), ["PPPQ", "QQQQ"]
    found, _ = goodness_and_targets(*given, paths, [1, 0.1], targets)
    assert np.array_equal(found, goodness_of_paths(*given, paths, [1, 0.1]))
    program = "import sys, hmmseg.evaluation.goodness, hmmseg.methods.table; print(*sys.modules)"
    assert b"numba" not in subprocess.check_output([sys.executable, "-c", program])


@pytest.mark.parametrize(("method", "count"), [("sem", 3), ("sem", 30), ("vb", 30)])
def test_alternatives_are_the_best_different_ends_of_the_starts(rng, method, count):
    model = naive.random_model(rng, 3, 5, scale=0.5, zeros=0)
    x = model.encode(sequence := naive.random_sequence(rng, model, 25))
    starts = map(model.decode_path, drawn_paths(model, x, make_starts(model, x, count, 0).keys))
    ends = {(end := model.segment(sequence, method, [s])).path: end.log_joint for s in starts}
    assert len(ends) > 2
    for keep in 1, 2, 99:
        best = model.segment(sequence, method, count, keep=keep)
        assert best.alternatives[0] == (best.path, best.log_joint)
        assert len(dict(best.alternatives)) == min(keep, best.distinct)
        wanted = sorted(ends.values(), reverse=True)[:keep]
        assert [each.log_joint for each in best.alternatives] == pytest.approx(wanted)
        assert [ends[each.path] for each in best.alternatives] == pytest.approx(wanted)


@pytest.mark.parametrize("method", METHODS)
def test_keeping_changes_no_result_and_threads_no_alternative(rng, method):
    model = naive.random_model(rng, 3, 5, scale=0.5, floor=1, zeros=0)
    arguments = naive.random_sequence(rng, model, 25), method, 40
    plain, one = (model.segment(*arguments, keep=keep) for keep in (1, 4))
    assert one.alternatives == model.segment(*arguments, keep=4, threads=3).alternatives
    assert one.alternatives[:1] == plain.alternatives
    assert len(dict(one.alternatives)) == len(one.alternatives) >= min(4, one.distinct)
    for path, value in one.alternatives:
        assert value == pytest.approx(model.log_joint(arguments[0], path))


def test_shared_starts_give_what_each_method_gives_alone(rng):
    model = naive.random_model(rng, 3, 5, scale=0.5)
    sequences = [naive.random_sequence(rng, model, 30) for _ in range(3)] + ["?"]
    settings = [Settings(m, 20) for m in ("sem", "em", "vb", "viterbi")] + [Settings("sem", 20, 1)]
    alone = zip(*(segment_all(model, sequences, each) for each in settings), strict=True)
    assert repr(list(segment_by_each(model, sequences, settings))) == repr(list(map(list, alone)))


@pytest.mark.filterwarnings("ignore::hmmseg.InputWarning")
@pytest.mark.parametrize(
    ("labels", "state"),
    [
        (["PQQQQQQP", "QQQQQQPQ"], "Q"),
        (["QPPPPPPQ", "PPPPPPQP"], "P"),
        (["PPPPPPQQ", "PPPPPPPQ"], "P"),  # a long path would end in Q, which cannot come first
        (["SQQQPQQQ", "SQQQQQPP"], "Q"),  # S comes first, but cannot stay
    ],
)
def test_the_constant_path_is_in_the_commonest_training_state(labels, state):
    model = hmmseg.fit([("abababab", each) for each in labels])
    assert model.segment("aab", "constant").path == 3 * state


def test_the_constant_path_of_proteins_is_coil(protein_model):
    assert protein_model.segment("AAAA", "constant").path == "3333"
