"""Forward-backward on the graph of candidates, and the weights' gradient, against enumeration."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.special import logsumexp

from hmmseg.genes.finder.graph import GAPS, Graph
from hmmseg.genes.kernels import chains
from hmmseg.genes.learning import examples, weights


def random_links(rng, pieces, each, span):
    links = np.zeros(pieces * each, chains.LINK)
    links["piece"] = np.repeat(np.arange(pieces), each)
    links["unit"] = links["piece"] // 2
    # On a coarse grid, so that ends coincide and gaps fall on the limits.
    links["left"] = links["piece"] * (span + 400) + 30 * rng.integers(0, span // 30, len(links))
    links["right"] = links["left"] + 30 * rng.integers(1, 13, len(links))
    links["reverse"] = rng.integers(0, 2, len(links))
    return links


def kind_of_gap(first, second):
    strands = first["reverse"], second["reverse"]
    orientation = {(0, 1): 1, (1, 0): 2}.get(strands, 0)
    gap = min(second["left"] - first["right"], chains.FAR)
    return orientation * chains.GAP_BINS + chains.BIN_OF_GAP[gap + chains.MOST_OVERLAP]


def enumerate_chains(links, members):
    members = sorted(members, key=lambda index: links[index]["left"])
    for size in range(len(members) + 1):
        for chain in combinations(members, size):
            pairs = [(links[a], links[b]) for a, b in pairwise(chain)]
            if all(
                a["left"] < b["left"] and a["right"] < b["right"]
                and a["right"] - b["left"] <= chains.MOST_OVERLAP
                for a, b in pairs
            ):  # fmt: skip
                yield list(chain), [kind_of_gap(a, b) for a, b in pairs]


@pytest.mark.parametrize("seed", range(15))
def test_forward_backward_agrees_with_enumeration(seed):
    rng = np.random.default_rng(seed)
    links = random_links(rng, 3, 9, span=[300, 900, 3000][seed % 3])
    scores = rng.normal(0, 3, len(links)) + 65 * (seed >= 9)  # the last ones force rescaling
    scores += 320 * (seed >= 12) * (links["right"] - links["left"] > chains.MOST_OVERLAP)
    gap_scores = rng.normal(0, 1, (2, GAPS))
    found = Graph(links, 3).posterior(scores, gap_scores)

    chances, counts = np.zeros(len(links)), np.zeros((2, GAPS))
    close = np.zeros((2, len(links)))
    for piece in range(3):
        every = list(enumerate_chains(links, np.flatnonzero(links["piece"] == piece)))
        logs = [scores[chain].sum() + gap_scores[piece // 2, kinds].sum() for chain, kinds in every]
        assert found.totals[piece] == pytest.approx(logsumexp(logs))
        for (chain, kinds), chance in zip(every, np.exp(logs - logsumexp(logs)), strict=True):
            chances[chain] += chance
            np.add.at(counts[piece // 2], kinds, chance)
            for (a, b), kind in zip(pairwise(chain), kinds, strict=True):
                if kind <= chains.BIN_OF_GAP[chains.CLOSE + chains.MOST_OVERLAP]:
                    close[[1, 0], [a, b]] += chance
    np.testing.assert_allclose(found.chances, chances, atol=1e-10)
    np.testing.assert_allclose(found.gap_counts, counts, atol=1e-5)
    np.testing.assert_allclose(found.close * chances, close, atol=1e-10)


def test_a_long_chain_of_sure_genes_stays_in_range():
    links = np.zeros(5000, chains.LINK)
    links["left"] = 400 * np.arange(5000)
    links["right"] = links["left"] + 390
    found = Graph(links, 1).posterior(np.full(5000, 70.0), np.zeros((1, GAPS)))
    assert found.totals[0] == pytest.approx(5000 * 70)
    np.testing.assert_allclose(found.chances, 1, atol=1e-6)


def test_the_gradient_of_the_weights_is_that_of_the_likelihood():
    rng = np.random.default_rng(1)
    links = random_links(rng, 2, 7, span=1500)
    labels = rng.choice([examples.FALSE, examples.UNJUDGED, examples.TRUE], len(links))
    features, ratios = rng.normal(size=(len(links), 3)), rng.normal(size=(1, GAPS))
    batch = weights.Batch([weights.Stretch(links, features, labels, ratios)], np.zeros(3), 1)
    values = [rng.normal(size=(4, 5)), rng.normal(size=5), rng.normal(size=GAPS + 1)]

    def loss(hidden, output, gaps):
        scores = np.maximum(features @ hidden[:-1] + hidden[-1], 0) @ output
        gap_scores, total = gaps[:-1] + gaps[-1] * ratios[0], 0
        for piece in range(2):
            every = list(enumerate_chains(links, np.flatnonzero(links["piece"] == piece)))
            for sign, own in (1, scores), (-1, scores + weights.CLAMP[labels]):
                total += sign * logsumexp([own[c].sum() + gap_scores[k].sum() for c, k in every])
        return total

    steps = [1e-5 * rng.normal(size=value.shape) for value in values]
    above, below = (
        loss(*(value + sign * step for value, step in zip(values, steps, strict=True)))
        for sign in (1, -1)
    )
    gradients = batch.gradients(*values)
    slope = sum((gradient * step).sum() for gradient, step in zip(gradients, steps, strict=True))
    assert slope == pytest.approx((above - below) / 2, rel=1e-3)
