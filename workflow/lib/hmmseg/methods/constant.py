"""The baseline: a path that stays in one state, whatever the sequence."""

from functools import lru_cache

import numpy as np

from hmmseg.arrays import Array, normalise_rows
from hmmseg.model.hmm import DirichletHMM

_DOUBLINGS = 20  # a million steps


def constant_path(model: DirichletHMM, symbols: Array, threads: int = 1) -> Array:
    """The path may be inadmissible."""
    return np.full(len(symbols), commonest_state(model), np.uint8)


@lru_cache(2)
def commonest_state(model: DirichletHMM) -> int:
    """The state in which a long path under the training transition estimates spends most time.

    That is the commonest state of the training labels, but for the effect of their ends, and any
    saved model has what it takes. A state that cannot come first is passed over, if another one
    can both come first and follow itself.
    """
    power, visits = normalise_rows(model.transitions), np.ones(len(model.states))
    for _ in range(_DOUBLINGS):
        visits, power = visits + visits @ power, power @ power
    can_begin = model.initial > 0
    if (can_begin & (model.alpha.diagonal() > 0)).any():
        visits *= can_begin
    return int((visits / visits.max()).round(6).argmax())
