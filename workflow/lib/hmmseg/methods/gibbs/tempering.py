"""Parallel tempering: a way between the modes that faint priors create.

A path that first uses a transition or an emission pays about its hyperparameter, so small
ones hold a chain where it is. Each chain gets companions under priors whose small entries
are lifted, rung by rung. They move freely, and hand their paths down by Metropolis
exchanges, which leave the chain's own posterior exact.
"""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.short.engine import Engine
from hmmseg.methods.starts import random_keys

_FIRM = 8.0  # the least hyperparameter on the top rung
_STEP, _MOST_RUNGS = 2.5, 8  # the factor by which a rung lifts the smallest one, if rungs suffice


def lifts(prior: Array) -> Array:
    """What each rung adds to the prior's table. A firm prior has no rungs."""
    faint = (prior > 0) & (prior < _FIRM)
    faint[[0, -1]] = False  # the first state and the unknown symbol have no Dirichlet
    gaps = np.log(_FIRM / np.where(faint, prior, _FIRM))
    rungs = min(math.ceil(gaps.max() / math.log(_STEP)), _MOST_RUNGS)
    return prior * np.expm1(np.linspace(0, 1, rungs + 1)[1:, None, None] * gaps)


class Ladder:
    """The companions of a batch of chains. Rung 0 is the chains themselves."""

    def __init__(self, engine: Engine, counts: Array, stream: np.random.Generator) -> None:
        self._engine, self._stream = engine, stream
        # Adding to the counts is adding to the prior, so one engine serves every rung.
        self._lifts = np.concatenate([np.zeros_like(counts[:1]), lifts(engine.prior)])[:, None]
        self._counts = np.repeat(counts[None], len(self._lifts), axis=0)

    def exchange(self, counts: Array, sweep: int) -> Array:
        """Sweep the companions, let neighbours trade paths, and return the chains' counts."""
        self._counts[0] = counts
        lifted = (self._counts[1:] + self._lifts[1:]).reshape(-1, *counts.shape[1:])
        log_weights = self._engine.draw_parameters(lifted, random_keys(self._stream, len(lifted)))
        drawn = self._engine.sample(log_weights, random_keys(self._stream, len(lifted))).counts
        self._counts[1:] = drawn.reshape(-1, *counts.shape)
        # Even and odd pairs in turn, so that a path keeps its direction along the ladder.
        lower = np.arange(sweep % 2, len(self._lifts) - 1, 2)
        if len(lower):
            self._trade(lower, lower + 1)
        return np.array(self._counts[0])

    def _trade(self, lower: Array, upper: Array) -> None:
        low, high = self._counts[lower], self._counts[upper]
        below, above = self._lifts[lower], self._lifts[upper]
        tables = np.stack([low + above, high + below, low + below, high + above])
        # Each is ln p(s, x) under a rung's prior, but for a constant of the rung, which cancels.
        values = self._engine.log_joint(tables.reshape(-1, *tables.shape[-2:]))
        raised, lowered, *as_they_are = values.reshape(tables.shape[:3])
        log_ratio = raised + lowered - sum(as_they_are)
        traded = (-self._stream.exponential(size=log_ratio.shape) < log_ratio)[..., None, None]
        self._counts[lower] = np.where(traded, high, low)
        self._counts[upper] = np.where(traded, low, high)
