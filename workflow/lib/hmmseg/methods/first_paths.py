"""Where runs begin under a model with contexts, if the user names no starts.

From the Viterbi path alone, a sequence whose composition is unlike that of training may go wholly
to the least particular state, and the other states then have nothing to adapt to.
"""

import numpy as np

from hmmseg.arrays import Array, logarithm
from hmmseg.kernels.common.layout import pack
from hmmseg.kernels.common.scaling import scale_emissions
from hmmseg.methods.climb import climb
from hmmseg.methods.results import best_run
from hmmseg.methods.table import ALGORITHMS
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import admits_all, engine_for, log_estimates

_SAMPLE_PIECES, _PIECE_LENGTH, _SAMPLE_ITERATIONS = 8, 12_500, 8
_SCALING_STEPS = 20


def first_paths(
    model: DirichletHMM, symbols: Array, threads: int = 1, specialise: bool = False
) -> Array:
    """The best paths under ``guesses``; for a long sequence, one, after a trial on a sample.

    The sequence must have an admissible path.
    """
    tables = guesses(model, symbols)
    if len(symbols) > 2 * _SAMPLE_PIECES * _PIECE_LENGTH:
        # Only under such a model can pieces be joined at will.
        sample = _sample(symbols)
        if int(symbols[0]) == model.boundary:
            sample[::_PIECE_LENGTH] = model.boundary
        tables = [_adapted(model, sample, tables)] if admits_all(model) else tables[:1]
    return engine_for(model, symbols, specialise, threads=threads).best_paths(np.array(tables))


def guesses(model: DirichletHMM, symbols: Array) -> list[Array]:
    """Three tables of log weights, with the same possible entries.

    The point estimates; these with their emissions softened and shifted to the composition of the
    sequence; and these again, with each state's mean over the sequence taken off, so that no state
    gains by composition alone.
    """
    seen = _frequencies(model, symbols)
    softened = np.sqrt(model.emissions.T, order="C")
    shares = model.initial + 1e-6  # of the states, in a model with contexts
    by_context = softened.reshape(*seen.shape, -1)
    scale_emissions(by_context, shares, seen, _SCALING_STEPS, np.empty_like(shares))
    shifted = softened.T
    means = (np.log(np.where(shifted > 0, shifted, 1.0)) * seen.ravel()).sum(axis=1)
    centred = shifted * np.exp(-means)[:, None]
    others = (pack(model.initial, model.transitions, each) for each in (shifted, centred))
    return [log_estimates(model), *map(logarithm, others)]


def _frequencies(model: DirichletHMM, symbols: Array) -> Array:
    """(C, L): each symbol in each context, summing to 1 over all."""
    columns, step = model.beta.shape[1], 2**20  # bincount widens what it counts to 8 bytes
    counts = np.ones(columns)
    for start in range(0, len(symbols), step):
        counts += np.bincount(symbols[start : start + step], minlength=columns + 1)[:columns]
    return np.asarray(counts / counts.sum()).reshape(model.contexts, -1)


def _sample(symbols: Array) -> Array:
    middles = (np.arange(_SAMPLE_PIECES) + 0.5) * len(symbols) / _SAMPLE_PIECES
    starts = (middles - _PIECE_LENGTH / 2).astype(int)
    return np.concatenate([symbols[start : start + _PIECE_LENGTH] for start in starts])


def _adapted(model: DirichletHMM, sample: Array, tables: list[Array]) -> Array:
    """The log weights at which the best of the runs of VB from these tables ends."""
    engine = engine_for(model, sample)
    starts = engine.decode(np.array(tables))
    summits = climb(engine, starts, ALGORITHMS["vb"], _SAMPLE_ITERATIONS)
    return np.asarray(summits.log_weights[summits.rows[best_run(summits.runs.objective)]])
