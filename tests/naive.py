"""Independent answers: enumeration of all paths, and a plain twin of each kernel and method.

Nothing here imports the code under test, except to build a model from arrays.
"""

import itertools
from typing import NamedTuple

import numpy as np
from scipy.special import digamma, gammaln, logsumexp

import hmmseg

LETTERS = "abcdefghijklmnopqrstuvwxyz"


def ln(values):
    with np.errstate(divide="ignore"):
        return np.log(values)


def normalised(rows):
    totals = rows.sum(axis=-1, keepdims=True)
    return rows / np.where(totals > 0, totals, 1)


def random_model(rng, states=3, symbols=3, scale=5.0, floor=0.0, zeros=0.25):
    """State 0 can begin, stay and emit anything, so every sequence has an admissible path."""
    alpha = (floor + scale * rng.random((states, states))) * (rng.random((states, states)) > zeros)
    beta = (floor + scale * rng.random((states, symbols))) * (rng.random((states, symbols)) > zeros)
    alpha[0, 0] = floor + scale * rng.random()
    beta[0] = floor + scale * rng.random(symbols)
    initial = rng.random(states) * (rng.random(states) > zeros)
    initial[0] += 0.1
    names = "".join(chr(ord("0") + state) for state in range(states))
    return hmmseg.Model(LETTERS[:symbols], names, normalised(initial), alpha, beta)


def random_sequence(rng, model, length):
    return "".join(rng.choice(list(model.alphabet), length))


def indices(text, symbols):
    return np.array([symbols.index(character) for character in text])


def text(path, symbols):
    return "".join(symbols[index] for index in path)


def all_paths(states, length):
    return np.array(list(itertools.product(range(states), repeat=length)))


def count(path, x, states, symbols):
    transitions, emissions = np.zeros((states, states)), np.zeros((states, symbols))
    np.add.at(transitions, (path[:-1], path[1:]), 1)
    np.add.at(emissions, (path, x), 1)
    return transitions, emissions


def log_weights(initial, transitions, emissions, x, paths):
    """The log weight of each path under fixed parameters."""
    steps = ln(transitions)[paths[:, :-1], paths[:, 1:]].sum(axis=1)
    return ln(initial)[paths[:, 0]] + steps + ln(emissions)[paths, x].sum(axis=1)


def urn_log_joint(model, x, paths):
    """ln p(s, x) of each path, by drawing from Polya urns. Symbol L is unknown."""
    every = np.arange(len(paths))
    alpha, beta = (np.tile(prior, (len(paths), 1, 1)) for prior in (model.alpha, model.beta))
    total = ln(model.initial)[paths[:, 0]]

    def draw(urns, urn, ball):
        chance = normalised(urns[every, urn])[every, ball]
        urns[every, urn, ball] += 1
        return ln(chance)

    for t, symbol in enumerate(x):
        if t:
            total = total + draw(alpha, paths[:, t - 1], paths[:, t])
        if symbol < len(model.alphabet):
            total = total + draw(beta, paths[:, t], symbol)
    return total


def gamma_log_joint(model, x, path):
    """The paper's equations 2.2 and 2.4, for an admissible path."""
    total = np.log(model.initial[path[0]])
    for prior, counts in zip(
        (model.alpha, model.beta), count(path, x, *model.beta.shape), strict=True
    ):
        for row, seen in zip(prior, counts, strict=True):
            if row.any():
                total += gammaln(row.sum()) - gammaln(row.sum() + seen.sum())
                total += (gammaln(row[row > 0] + seen[row > 0]) - gammaln(row[row > 0])).sum()
    return total


def marginals_of(paths, log_weight, states):
    probability = np.exp(log_weight - logsumexp(log_weight))
    return np.einsum("p,ptk->tk", probability, np.eye(states)[paths])


def viterbi(log_initial, log_transitions, log_emissions, x, nudge=0.0):
    """A tiny ``nudge`` settles ties, one way or the other by its sign."""
    score, origins = log_initial + log_emissions[:, x[0]], []
    for t, symbol in enumerate(x[1:]):
        candidates = (score + nudge * np.sin(t) * np.arange(len(score)))[:, None] + log_transitions
        origins.append(candidates.argmax(axis=0))
        score = candidates.max(axis=0) + log_emissions[:, symbol]
    path = [score.argmax()]
    for origin in reversed(origins):
        path.append(origin[path[-1]])
    return np.array(path[::-1])


class Smoothed(NamedTuple):
    log_likelihood: float
    marginals: np.ndarray
    transitions: np.ndarray
    emissions: np.ndarray


def forward_backward(log_initial, log_transitions, log_emissions, x):
    emitted = log_emissions[:, x].T
    forward, backward = np.zeros_like(emitted), np.zeros_like(emitted)
    forward[0] = log_initial + emitted[0]
    for t in range(1, len(x)):
        forward[t] = np.logaddexp.reduce(forward[t - 1, :, None] + log_transitions) + emitted[t]
    for t in range(len(x) - 1, 0, -1):
        backward[t - 1] = np.logaddexp.reduce(log_transitions + emitted[t] + backward[t], axis=1)
    total = np.logaddexp.reduce(forward[-1])
    marginals = np.exp(forward + backward - total)
    pairs = forward[:-1, :, None] + log_transitions + (emitted + backward)[1:, None, :]
    emissions = marginals.T @ np.eye(log_emissions.shape[1])[x]
    return Smoothed(total, marginals, np.exp(pairs - total).sum(axis=0), emissions)


def digamma_weights(prior, counts):
    with np.errstate(all="ignore"):
        values = digamma(prior + counts) - digamma((prior + counts).sum(axis=1, keepdims=True))
    return np.where(prior > 0, values, -np.inf)


def mode_weights(prior, counts):
    return ln(normalised(np.where(prior > 0, prior + counts - 1, 0)))


def climb(model, x, path, method, nudge=0.0, max_iterations=100):
    """One run of sEM, sMM, VB or BEM, as section 4 of the paper states it."""
    weigh = digamma_weights if method in ("sem", "vb") else mode_weights
    counts = count(path, x, *model.beta.shape)
    for iteration in range(1, max_iterations + 1):
        weights = ln(model.initial), weigh(model.alpha, counts[0]), weigh(model.beta, counts[1])
        previous, path = path, viterbi(*weights, x, nudge)
        if (path == previous).all():
            return path, iteration
        if method in ("sem", "smm"):
            counts = count(path, x, *model.beta.shape)
        else:
            counts = forward_backward(*weights, x)[2:]
    return path, max_iterations


def meets_a_tie(model, x, path, method):
    """Paths with the same counts in another order tie, and then rounding picks the winner."""
    return any(
        not np.array_equal(
            *(climb(model, x, path, method, nudge, cap)[0] for nudge in (-1e-9, 1e-9))
        )
        for cap in range(1, 8)
    )


def em(initial, counts, x, tolerance, max_iterations):
    """The final log-likelihood, the number of updates and the parameters."""
    previous = -np.inf
    for iteration in range(max_iterations + 1):
        parameters = [normalised(part) for part in counts]
        value, _, *counts = forward_backward(ln(initial), *map(ln, parameters), x)
        if value - previous < tolerance:
            return value, iteration, parameters
        previous = value
    return value, max_iterations, parameters
