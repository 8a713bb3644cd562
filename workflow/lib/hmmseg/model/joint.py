"""ln p(s, x) with the parameters integrated out, and the model as the kernels see it."""

import numpy as np

from hmmseg.arrays import Array, logarithm
from hmmseg.errors import InputError
from hmmseg.kernels.engine import Engine
from hmmseg.kernels.layout import pack
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.symbols import PSEUDOCOUNT_ADVICE


def prior_table(model: DirichletHMM) -> Array:
    return pack(model.initial, model.alpha, model.beta)


def log_estimates(model: DirichletHMM) -> Array:
    return logarithm(pack(model.initial, model.transitions, model.emissions))


def engine_for(model: DirichletHMM, symbols: Array, specialise: bool = False) -> Engine:
    return Engine(prior_table(model), symbols, specialise, model.contexts)


def log_joint(model: DirichletHMM, symbols: Array, path: Array) -> float:
    """-inf for an inadmissible pair."""
    engine = engine_for(model, symbols)
    return float(engine.log_joint(engine.tally(path[None]).counts)[0])


def no_admissible_path(model: DirichletHMM, symbols: Array) -> InputError:
    """The error for a sequence that has none, with the position where the last path ends."""
    emitters = [_as_bits(column) for column in model.beta.T] + [-1]
    successors = [_as_bits(row) for row in model.alpha]
    reachable, position = _as_bits(model.initial), 0
    for position, symbol in enumerate(map(int, symbols), 1):
        here, reachable = reachable & emitters[symbol], 0
        if not emitters[symbol]:
            cause = f"no state can emit {model.emission_name(symbol)}"
            return InputError(f"position {position}: {cause}; {PSEUDOCOUNT_ADVICE}")
        if not here:
            break
        for state, following in enumerate(successors):
            if here >> state & 1:
                reachable |= following
    return InputError(
        "each symbol is possible, but there is no admissible path: "
        f"the possible transitions and emissions give out at position {position}; "
        f"{PSEUDOCOUNT_ADVICE}"
    )


def _as_bits(weights: Array) -> int:
    return sum(1 << state for state in np.flatnonzero(weights).tolist())
