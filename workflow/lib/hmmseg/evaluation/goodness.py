"""The paper's goodness of a path: p(v | x, θ)^(1/n), with θ from the chain's true labels."""

from collections.abc import Sequence
from contextlib import nullcontext

import numpy as np

from hmmseg.arrays import Array, logarithm, normalise_rows
from hmmseg.errors import located
from hmmseg.kernels.common.layout import FIRST_TRANSITION, emission_rows, pack
from hmmseg.model.counts import adapted_hyperparameters, count_labelled
from hmmseg.model.hmm import DirichletHMM
from hmmseg.records.record import Chain


def target_parameters(model: DirichletHMM, chain: Chain, c_values: Sequence[float]) -> Array:
    """θ^c of equation 5.6, a table for each c. An entry that training never saw stays zero."""
    counts = count_labelled(model, chain.sequence, chain.labels)

    def table(c: float) -> Array:
        alpha, beta = adapted_hyperparameters(model, counts, c)
        return pack(model.initial, normalise_rows(alpha), normalise_rows(beta, model.contexts))

    return np.array([table(c) for c in c_values])


def _targets(model: DirichletHMM, parameters: Array, sequence: str) -> Array:
    # Imported here, as numba is slow to load.
    from hmmseg.kernels.long.engine import LongEngine, is_long
    from hmmseg.kernels.short.engine import Engine
    from hmmseg.model.joint import no_admissible_path

    symbols, log_weights = model.encode(sequence), logarithm(parameters)
    long = is_long(len(symbols), len(model.states), len(parameters))
    engine = (LongEngine if long else Engine)(parameters.max(axis=0), symbols, long, model.contexts)
    best = [engine.best_path(table)[1] for table in log_weights]
    if -np.inf in best:
        raise no_admissible_path(model, symbols)
    return np.column_stack([best, engine.expect(log_weights).log_likelihoods])


def goodness_under(
    model: DirichletHMM,
    parameters: Array,
    sequence: str,
    paths: Sequence[str],
    targets: Array | None = None,
) -> Array:
    """(tables, 1 + paths): the goodness of each table's own Viterbi path, then of each path."""
    rows = emission_rows(model.encode(sequence), len(model.states))
    encoded = [model.encode_path(path, len(sequence)) for path in paths]
    log_weights = logarithm(parameters)
    values = np.empty((len(parameters), 1 + len(paths)))
    targets = _targets(model, parameters, sequence) if targets is None else targets
    values[:, 0], log_likelihoods = targets.T
    for column, path in enumerate(encoded, 1):
        transitions = log_weights[:, FIRST_TRANSITION + path[1:], path[:-1]].sum(axis=1)
        emissions = log_weights[:, rows, path].sum(axis=1)
        values[:, column] = log_weights[:, 0, path[0]] + transitions + emissions
    return np.asarray(np.exp((values - log_likelihoods[:, None]) / len(sequence)))


def goodness_of_paths(
    model: DirichletHMM, chain: Chain, paths: Sequence[str], c_values: Sequence[float]
) -> Array:
    """(c, 1 + paths): the goodness of the target path, then of each path; 0 if it is impossible."""
    return goodness_and_targets(model, chain, paths, c_values)[0]


def goodness_and_targets(
    model: DirichletHMM,
    chain: Chain,
    paths: Sequence[str],
    c_values: Sequence[float],
    targets: Array | None = None,
) -> tuple[Array, Array]:
    """The goodness; and (c, 2): the target path's log weight and the log-likelihood under each θ^c.

    Those targets depend on no method. Given back for other paths, they spare all compiled code.
    """
    with located(f"record {chain.id!r}") if chain.id else nullcontext():
        parameters = target_parameters(model, chain, c_values)
        targets = _targets(model, parameters, chain.sequence) if targets is None else targets
        return goodness_under(model, parameters, chain.sequence, paths, targets), targets
