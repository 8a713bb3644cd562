"""The exact posterior of a very short sequence, as a sum over all its paths."""

import math

import numpy as np

from hmmseg.arrays import Array, normalise_rows
from hmmseg.methods.problem import Problem

_MOST_WORK = 1e8  # paths × (positions + entries of a table): about a second
_BATCH_ENTRIES = 2**18


def is_enumerable(problem: Problem) -> bool:
    length, states = len(problem.symbols), len(problem.model.states)
    return length * math.log(states) <= math.log(_MOST_WORK / (length + problem.prior.size))


def exact_marginals(problem: Problem) -> Array:
    """(n, K): Σ p(s, x) over the paths with s_t = i, divided by the sum over all."""
    length, states = len(problem.symbols), len(problem.model.states)
    engine, batch = problem.engine(), 1 + _BATCH_ENTRIES // problem.prior.size
    total, log_unit = np.zeros((length, states)), -np.inf
    for first in range(0, states**length, batch):
        numbers = np.arange(first, min(first + batch, states**length))
        paths = (numbers[:, None] // states ** np.arange(length) % states).astype(np.uint8)
        log_joints = engine.log_joint(engine.tally(paths).counts)
        if (largest := log_joints.max()) == -np.inf:
            continue
        if largest > log_unit:
            total, log_unit = total * np.exp(log_unit - largest), largest
        weights = np.exp(log_joints - log_unit)
        for position, column in enumerate(paths.T):
            total[position] += np.bincount(column, weights, states)
    return normalise_rows(total)
