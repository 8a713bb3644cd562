"""Emissions with context, against urns and loops that look at the text itself."""

import itertools
import json
from collections import Counter

import numpy as np
import pytest
from scipy.special import digamma, logsumexp
from scipy.stats import dirichlet_multinomial

import hmmseg
import naive
from hmmseg.model import contexts, counts
from hmmseg.model.concentration import by_likelihood, by_moments
from hmmseg.model.hmm import ALL_FIELDS
from hmmseg.model.symbols import UNKNOWN_LABEL

pytestmark = pytest.mark.filterwarnings("ignore::hmmseg.InputWarning")
orders = pytest.mark.parametrize("order", [1, 2])
SEQUENCE = "abbab?abba"
PATHS = naive.all_paths(2, len(SEQUENCE))


def words(alphabet, order):
    """The contexts in the order of their blocks; None is the incomplete one."""
    return [*map("".join, itertools.product(alphabet, repeat=order)), None]


def columns(sequence, alphabet, order):
    known, found = words(alphabet, order), []
    for t, symbol in enumerate(sequence):
        before = sequence[max(t - order, 0) : t]
        context = known.index(before if before in known else None)
        unknown = len(known) * len(alphabet)
        found.append(context * len(alphabet) + alphabet.index(symbol) if symbol != "?" else unknown)
    return np.array(found)


def random_model(rng, order, floor=1.0):
    alpha, beta = (floor + 6 * rng.random((2, width)) for width in (2, 2 * (2**order + 1)))
    return hmmseg.Model("ab", "01", [0.4, 0.6], alpha, beta, unknown="?", order=order)


def urn_log_joint(model, sequence, path):
    total, drawn = np.log(model.initial[path[0]]), Counter()

    def draw(urn, balls, ball):
        chance = (balls[ball] + drawn[urn, ball]) / (balls.sum() + drawn[urn])
        drawn.update([(urn, ball), urn])
        return np.log(chance)

    for before, state in itertools.pairwise(path):
        total += draw(f"from {before}", model.alpha[before], state)
    blocks = model.beta.reshape(2, -1, 2)
    for column, state in zip(columns(sequence, "ab", model.order), path, strict=True):
        context, symbol = divmod(column, 2)
        if column < model.beta.shape[1]:
            total += draw(f"{state} in {context}", blocks[state, context], symbol)
    return total


def enumerated(model):
    return np.array([urn_log_joint(model, SEQUENCE, path) for path in PATHS])


def path_weights(model, transitions, emissions):
    emissions, x = np.column_stack([emissions, [1, 1]]), columns(SEQUENCE, "ab", model.order)
    return naive.log_weights(model.initial, transitions, emissions, x, PATHS)


def expected_counts(model, probability):
    """Of transitions, (2, 2), and of emissions, (2, C, 2), under a distribution on PATHS."""
    x, is_in = columns(SEQUENCE, "ab", model.order), np.eye(2)[PATHS]
    moves = np.einsum("p,pti,ptj->ij", probability, is_in[:, :-1], is_in[:, 1:])
    emitted = np.einsum("p,pti,tl->il", probability, is_in, np.eye(model.beta.shape[1] + 1)[x])
    return moves, emitted[:, :-1].reshape(2, -1, 2)


@pytest.mark.parametrize(("alphabet", "order"), [("ab", 1), ("acgt", 2), ("acgt", 3), ("a", 5)])
def test_encoding_is_the_same_across_chunks(rng, monkeypatch, alphabet, order):
    monkeypatch.setattr(contexts, "_CHUNK", 7)
    beta = np.ones((1, len(words(alphabet, order)) * len(alphabet)))
    model = hmmseg.Model(alphabet, "0", [1], [[1]], beta, unknown="?", order=order)
    for length in 1, 2, 7, 8, 200:
        sequence = "".join(rng.choice([*alphabet * 9, "?"], length))
        encoded = model.encode(sequence)
        np.testing.assert_array_equal(encoded, columns(sequence, alphabet, order))
        assert encoded.itemsize == (2 if order == 3 else 1)
        assert model.count_unknown(encoded) == sequence.count("?")


def test_counting_is_the_same_across_chunks(rng, monkeypatch):
    monkeypatch.setattr(counts, "_CHUNK", 7)
    for length in 1, 7, 8, 50:
        x, path = rng.integers(0, 3, (2, length), np.uint8)
        np.testing.assert_array_equal(counts.count_pair(x, path, 3, 3), naive.count(path, x, 3, 3))


@orders
def test_log_joint_is_the_urns_and_sums_to_one(rng, order):
    model = random_model(rng, order, floor=0.01)
    found = [model.log_joint(SEQUENCE, naive.text(path, "01")) for path in PATHS]
    np.testing.assert_allclose(found, enumerated(model), rtol=1e-12)
    pairs = itertools.product(words("ab", 4)[:-1], words("01", 4)[:-1])
    assert logsumexp([model.log_joint(*pair) for pair in pairs]) == pytest.approx(0, abs=1e-12)


@orders
def test_the_best_path_and_the_posterior_are_those_of_enumeration(rng, order):
    model = random_model(rng, order)
    joint, every = enumerated(model), [naive.text(path, "01") for path in PATHS]
    for found in model.segment(SEQUENCE, "sem", every), model.segment(SEQUENCE, "search", 100):
        assert found.log_joint == pytest.approx(joint.max())
        assert found.log_joint == pytest.approx(joint[every.index(found.path)])
    exact = naive.marginals_of(PATHS, joint, 2)
    np.testing.assert_allclose(model.posterior(SEQUENCE, max_iterations=1000), exact, atol=0.02)
    chosen = naive.indices(model.segment(SEQUENCE, "posterior").path, "01")
    assert (exact[np.arange(len(exact)), chosen] > 0.47).all()


@orders
def test_viterbi_and_marginal_use_the_point_estimates(rng, order):
    for _ in range(5):
        model = random_model(rng, order)
        weights = path_weights(model, model.transitions, model.emissions)
        assert model.segment(SEQUENCE, "viterbi").path == naive.text(PATHS[weights.argmax()], "01")
        likeliest = naive.marginals_of(PATHS, weights, 2).argmax(axis=1)
        assert model.segment(SEQUENCE, "marginal").path == naive.text(likeliest, "01")


@orders
@pytest.mark.parametrize("method", ["sem", "smm", "vb", "bem"])
def test_a_climb_is_the_one_over_enumerated_paths(rng, order, method):
    def weigh(posterior):
        if method in ("smm", "bem"):
            return naive.normalised(posterior - 1).reshape(2, -1)
        total = posterior.sum(axis=-1, keepdims=True)
        return np.exp(digamma(posterior) - digamma(total)).reshape(2, -1)

    for start in rng.integers(len(PATHS), size=10):
        model = random_model(rng, order)
        previous, best, iterations = None, start, 0
        probability = 1.0 * (np.arange(len(PATHS)) == start)
        while best != previous:
            moves, emitted = expected_counts(model, probability)
            posterior = model.alpha + moves, model.beta.reshape(emitted.shape) + emitted
            weights = path_weights(model, *map(weigh, posterior))
            previous, best, iterations = best, weights.argmax(), iterations + 1
            probability = np.exp(weights - logsumexp(weights))
            if method in ("sem", "smm"):
                probability = 1.0 * (np.arange(len(PATHS)) == best)
        found = model.segment(SEQUENCE, method, [naive.text(PATHS[start], "01")])
        assert (found.path, found.iterations) == (naive.text(PATHS[best], "01"), iterations)


@orders
def test_em_normalises_each_context(rng, order):
    model = random_model(rng, order)
    weights = path_weights(model, model.transitions, model.emissions)
    for _ in range(3):
        found = expected_counts(model, np.exp(weights - logsumexp(weights)))
        weights = path_weights(model, *(naive.normalised(part).reshape(2, -1) for part in found))
    runs = model.segment(SEQUENCE, "em", 1, max_iterations=3, tolerance=0).runs
    assert runs.objective[-1] == pytest.approx(logsumexp(weights))


def test_the_default_is_a_few_runs_of_which_one_is_from_the_viterbi_path(rng):
    model = random_model(rng, 1)
    found = model.segment(SEQUENCE, "sem").runs
    alone = model.segment(SEQUENCE, "sem", [model.segment(SEQUENCE, "viterbi").path]).runs
    assert len(found.objective) <= 3
    assert [column[0] for column in found] == [column[0] for column in alone]
    assert len(naive.random_model(rng).segment("abc").runs.objective) == 1000


def test_the_prior_of_a_small_example():
    model = hmmseg.fit([("aaba", "0001"), ("baa", "000")], order=1)
    counted = [[[2, 1], [1, 0], [4, 2]], [[1, 0]] * 3]  # after a, after b, and overall
    mean = naive.normalised(np.array(counted) + 0.001).reshape(2, -1)
    np.testing.assert_allclose(model.emissions, mean)
    np.testing.assert_allclose(model.beta, model.emission_concentrations[:, None] * mean)
    np.testing.assert_allclose(model.initial, [6 / 7, 1 / 7])
    assert (model.alpha > 0).tolist() == [[True, True], [False, False]]


def test_contexts_share_one_concentration(rng):
    means, which = rng.dirichlet([3, 3, 3], 4), rng.integers(0, 3, 600)
    drawn = rng.multinomial(2000, [rng.dirichlet(12 * mean) for mean in means[which]])

    def log_likelihood(concentration):
        return dirichlet_multinomial.logpmf(drawn, concentration * means[which], 2000).sum()

    found = by_likelihood(drawn, means, which)
    assert log_likelihood(found) > max(map(log_likelihood, [found * 0.999, found * 1.001]))
    assert by_moments(drawn, means, which) == pytest.approx(12, rel=0.15)


def test_unknown_labels_count_in_nothing():
    gapped = [("abbabab", f"001{UNKNOWN_LABEL}110"), ("bba", UNKNOWN_LABEL * 3)]
    model = hmmseg.fit(gapped)
    assert (model.states, model.initial.tolist()) == ("01", [1, 0])
    np.testing.assert_allclose(model.transitions, [[1 / 2, 1 / 2], [1 / 2, 1 / 2]])
    np.testing.assert_allclose(model.emissions, [[1 / 3, 2 / 3], [1 / 3, 2 / 3]])
    with pytest.raises(hmmseg.InputError, match="known label"):
        hmmseg.fit(gapped[1:])


@pytest.mark.parametrize(
    ("order", "words"),
    [(7, "at most 6"), (10**30, "whole number"), (-1, "whole number"), (1.5, "whole number")],
)
def test_an_absurd_order_is_refused(order, words):
    with pytest.raises(hmmseg.InputError, match=f"order.*{words}"):
        hmmseg.fit([("ACGT", "0011")], order=order)


def test_unsorted_symbols_take_their_contexts_along(rng):
    model = random_model(rng, 2)
    beta = np.hstack([model.beta[:, 7::-1], model.beta[:, :7:-1]])
    swapped = hmmseg.Model("ba", "01", model.initial, model.alpha, beta, order=2)
    np.testing.assert_array_equal(swapped.beta, model.beta)


@pytest.mark.parametrize(
    ("order", "labelling", "version"),
    [(0, None, 1), (2, None, 2), (0, {"labels": "six", "min_helix": 5, "on": [True]}, 2)],
)
def test_the_saved_version_is_the_lowest_that_fits(tmp_path, order, labelling, version):
    model = hmmseg.fit([("ACGTTA", "001100")], order=order, labelling=labelling)
    model.save(tmp_path / "m.json")
    assert json.loads((tmp_path / "m.json").read_text())["format_version"] == version
    loaded = hmmseg.load(tmp_path / "m.json")
    assert (loaded.order, loaded.labelling) == (order, labelling)
    for field in ALL_FIELDS:
        np.testing.assert_array_equal(getattr(loaded, field), getattr(model, field))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"order": 2}, "shape"),
        ({"order": None}, "'order' is missing"),
        ({"order": True}, "whole number"),
        ({"labelling": "genes"}, "mapping"),
        ({"format_version": 1}, "not a field of a model of version 1"),
        ({"format_version": [2]}, "format version"),
        ({"emissions": [[1 / 6] * 6] * 2}, "in context 0, must sum to 1"),
    ],
)
def test_a_damaged_version_2_is_refused(rng, tmp_path, change, words):
    file = tmp_path / "m.json"
    random_model(rng, 1).save(file)
    file.write_text(json.dumps(json.loads(file.read_text()) | change))
    with pytest.raises(hmmseg.InputError, match=words):
        hmmseg.load(file)
