"""ln p(s, x) with the parameters integrated out, and the model as the kernels see it."""

from functools import lru_cache, reduce
from operator import or_

import numpy as np

from hmmseg.arrays import Array, logarithm
from hmmseg.errors import InputError
from hmmseg.kernels.common.layout import pack
from hmmseg.kernels.long.engine import LongEngine, is_long
from hmmseg.kernels.short.engine import Engine
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joined import JoinedEngine
from hmmseg.model.symbols import PSEUDOCOUNT_ADVICE

# Positions times runs from which kernels are compiled for the model's own transitions.
# Either way the results are the same.
SPECIALISE_FROM = 20_000
_MODELS_KEPT = 2  # with what is worked out from them, as every record asks for it again


def prior_table(model: DirichletHMM) -> Array:
    return pack(model.initial, model.alpha, model.beta)


def log_estimates(model: DirichletHMM) -> Array:
    return _log_estimates(model).copy()


@lru_cache(_MODELS_KEPT)
def _log_estimates(model: DirichletHMM) -> Array:
    return logarithm(pack(model.initial, model.transitions, model.emissions))


def engine_for(
    model: DirichletHMM, symbols: Array, specialise: bool = False, runs: int = 1, threads: int = 1
) -> Engine:
    """The engine that suits this sequence and this many runs."""

    def engine_with(prior: Array) -> Engine:
        if is_long(len(symbols), len(model.states), runs):
            fixed = specialise or len(symbols) >= SPECIALISE_FROM
            return LongEngine(prior, symbols, fixed, model.contexts, threads)
        return Engine(prior, symbols, specialise, model.contexts)

    if int(symbols[0]) == model.boundary:
        return JoinedEngine(prior_table(model), symbols, model.contexts, engine_with)
    return engine_with(prior_table(model))


def log_joint(model: DirichletHMM, symbols: Array, path: Array) -> float:
    """-inf for an inadmissible pair."""
    engine = engine_for(model, symbols)
    return float(engine.log_joint(engine.tally(path[None]).counts)[0])


@lru_cache(_MODELS_KEPT)
def admits_all(model: DirichletHMM) -> bool:
    """Whether some state can begin, stay and emit anything, so that every sequence has a path."""
    stays = (model.initial > 0) & (model.alpha.diagonal() > 0)
    return bool((stays & (model.beta > 0).all(axis=1)).any())


def no_admissible_path(model: DirichletHMM, symbols: Array) -> InputError:
    """The error for a sequence that has none, with the position where the last path ends."""
    emitters = [_as_bits(column) for column in model.beta.T] + [-1]
    successors = [_as_bits(row) for row in model.alpha]

    @lru_cache(2**16)
    def following(here: int) -> int:
        return reduce(or_, (bits for state, bits in enumerate(successors) if here >> state & 1), 0)

    reachable, position = _as_bits(model.initial), 0
    for position, symbol in enumerate(np.ascontiguousarray(symbols).data, 1):
        here = reachable & emitters[symbol]
        if not emitters[symbol]:
            cause = f"no state can emit {model.emission_name(symbol)}"
            return InputError(f"position {position}: {cause}; {PSEUDOCOUNT_ADVICE}")
        if not here:
            break
        reachable = following(here)
    return InputError(
        "each symbol is possible, but there is no admissible path: "
        f"the possible transitions and emissions give out at position {position}; "
        f"{PSEUDOCOUNT_ADVICE}"
    )


def _as_bits(weights: Array) -> int:
    return sum(1 << state for state in np.flatnonzero(weights).tolist())
