"""The paper's goodness of a path: p(v | x, θ)^(1/n), with θ from the chain's true labels."""

from collections.abc import Sequence

import numpy as np

from hmmseg.arrays import Array, logarithm, normalise_rows
from hmmseg.errors import located
from hmmseg.kernels.common.layout import FIRST_TRANSITION, pack
from hmmseg.kernels.long.engine import LongEngine, is_long
from hmmseg.kernels.short.engine import Engine
from hmmseg.model.counts import count_labelled
from hmmseg.model.hmm import DirichletHMM
from hmmseg.records.record import Chain


def target_parameters(model: DirichletHMM, chain: Chain, c_values: Sequence[float]) -> Array:
    """θ^c of equation 5.6, a table for each c. An entry that training never saw stays zero."""
    counts = count_labelled(model, chain.sequence, chain.labels)

    def table(c: float) -> Array:
        alpha = np.where(model.alpha > 0, c * model.alpha + counts.transitions, 0.0)
        beta = np.where(model.beta > 0, c * model.beta + counts.emissions, 0.0)
        return pack(model.initial, normalise_rows(alpha), normalise_rows(beta, model.contexts))

    return np.array([table(c) for c in c_values])


def goodness_under(
    model: DirichletHMM, parameters: Array, sequence: str, paths: Sequence[str]
) -> Array:
    """(tables, 1 + paths): the goodness of each table's own Viterbi path, then of each path."""
    symbols = model.encode(sequence)
    long = is_long(len(symbols), len(model.states), len(parameters))
    engine = (LongEngine if long else Engine)(parameters.max(axis=0), symbols, long, model.contexts)
    encoded = [model.encode_path(path, len(sequence)) for path in paths]
    log_weights = logarithm(parameters)
    values = np.empty((len(parameters), 1 + len(paths)))
    values[:, 0] = [engine.best_path(table)[1] for table in log_weights]
    for column, path in enumerate(encoded, 1):
        transitions = log_weights[:, FIRST_TRANSITION + path[1:], path[:-1]].sum(axis=1)
        emissions = log_weights[:, engine.rows, path].sum(axis=1)
        values[:, column] = log_weights[:, 0, path[0]] + transitions + emissions
    log_likelihoods = engine.expect(log_weights).log_likelihoods
    return np.asarray(np.exp((values - log_likelihoods[:, None]) / len(sequence)))


def goodness_of_paths(
    model: DirichletHMM, chain: Chain, paths: Sequence[str], c_values: Sequence[float]
) -> Array:
    """(c, 1 + paths): the goodness of the target Viterbi path, then of each path."""
    with located(f"record {chain.id!r}"):
        parameters = target_parameters(model, chain, c_values)
        return goodness_under(model, parameters, chain.sequence, paths)
