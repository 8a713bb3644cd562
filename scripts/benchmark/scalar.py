"""sEM, sMM and BEM as one would write them in plain numba: one start at a time."""

import math

import numpy as np
from numba import njit

from hmmseg.arrays import Array, logarithm
from workloads import Job, Workload


@njit
def _digamma(x: float) -> float:
    value = 0.0
    while x < 10:
        value -= 1 / x
        x += 1
    f = 1 / (x * x)
    series = 1 / 12 - f * (
        1 / 120 - f * (1 / 252 - f * (1 / 240 - f * (1 / 132 - f * 691 / 32760)))
    )
    return value + math.log(x) - 0.5 / x - f * series


@njit
def _log_weights(prior: Array, counts: Array, use_mode: bool) -> Array:
    weights = np.full(prior.shape, -np.inf)
    for i in range(len(prior)):
        total = 0.0
        for j in range(prior.shape[1]):
            if prior[i, j] > 0:
                total += prior[i, j] + counts[i, j] - use_mode
        normaliser = math.log(total) if use_mode else _digamma(total)
        for j in range(prior.shape[1]):
            if prior[i, j] > 0:
                value = prior[i, j] + counts[i, j]
                weights[i, j] = (math.log(value - 1) if use_mode else _digamma(value)) - normaliser
    return weights


@njit
def _viterbi(initial: Array, transitions: Array, emissions: Array, x: Array) -> Array:
    states = len(initial)
    scores, origins = np.empty((len(x), states)), np.empty((len(x), states), np.uint8)
    scores[0] = initial + emissions[:, x[0]]
    for t in range(1, len(x)):
        for j in range(states):
            best, origin = -np.inf, 0
            for i in range(states):
                if scores[t - 1, i] + transitions[i, j] > best:
                    best, origin = scores[t - 1, i] + transitions[i, j], i
            scores[t, j], origins[t, j] = best + emissions[j, x[t]], origin
    path = np.empty(len(x), np.uint8)
    path[-1] = scores[-1].argmax()
    for t in range(len(x) - 1, 0, -1):
        path[t - 1] = origins[t, path[t]]
    return path


@njit
def _count(path: Array, x: Array, states: int, symbols: int) -> tuple[Array, Array]:
    moves, emitted = np.zeros((states, states)), np.zeros((states, symbols))
    for t in range(len(x)):
        emitted[path[t], x[t]] += 1
        if t:
            moves[path[t - 1], path[t]] += 1
    return moves, emitted


@njit
def _expect(initial: Array, transitions: Array, emissions: Array, x: Array) -> tuple[Array, Array]:
    states = len(initial)
    forward, scales = np.zeros((len(x), states)), np.zeros(len(x))
    for t in range(len(x)):
        for j in range(states):
            arriving = 0.0 if t else initial[j]
            for i in range(states if t else 0):
                arriving += forward[t - 1, i] * transitions[i, j]
            forward[t, j] = arriving * emissions[j, x[t]]
            scales[t] += forward[t, j]
        for j in range(states):
            forward[t, j] /= scales[t]
    moves, emitted = np.zeros(transitions.shape), np.zeros(emissions.shape)
    backward, onward = np.ones(states), np.empty(states)
    for t in range(len(x) - 1, -1, -1):
        for j in range(states):
            emitted[j, x[t]] += forward[t, j] * backward[j]
            onward[j] = emissions[j, x[t]] * backward[j] / scales[t]
        for i in range(states if t else 0):
            leaving = 0.0
            for j in range(states):
                leaving += transitions[i, j] * onward[j]
                moves[i, j] += forward[t - 1, i] * transitions[i, j] * onward[j]
            backward[i] = leaving
    return moves, emitted


@njit
def _log_evidence(prior: Array, counts: Array) -> float:
    value = 0.0
    for i in range(len(prior)):
        value += math.lgamma(prior[i].sum()) - math.lgamma(prior[i].sum() + counts[i].sum())
        for j in range(prior.shape[1]):
            if counts[i, j] > 0:
                value += math.lgamma(prior[i, j] + counts[i, j]) - math.lgamma(prior[i, j])
    return value


@njit
def _climb(
    initial: Array,
    alpha: Array,
    beta: Array,
    x: Array,
    path: Array,
    mode: bool,
    soft: bool,
    cap: int,
) -> float:
    moves, emitted = _count(path, x, *beta.shape)
    for iteration in range(1, cap + 1):
        transitions, emissions = _log_weights(alpha, moves, mode), _log_weights(beta, emitted, mode)
        previous, path = path, _viterbi(initial, transitions, emissions, x)
        if iteration == cap or np.array_equal(previous, path):
            break
        if soft:
            moves, emitted = _expect(np.exp(initial), np.exp(transitions), np.exp(emissions), x)
        else:
            moves, emitted = _count(path, x, *beta.shape)
    moves, emitted = _count(path, x, *beta.shape)
    return float(initial[path[0]] + _log_evidence(alpha, moves) + _log_evidence(beta, emitted))


def climb(work: Workload, method: str, starts: int) -> Job:
    model, values = work.model, np.empty(starts)
    problem = logarithm(model.initial), model.alpha, model.beta, work.symbols
    choices = method != "sem", method == "bem", work.max_iterations(method)

    def run() -> None:
        values[:] = [_climb(*problem, path, *choices) for path in work.paths[:starts]]

    return Job(starts, run, lambda: values)
