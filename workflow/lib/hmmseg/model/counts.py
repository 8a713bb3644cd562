"""Transition and emission counts of labelled sequences."""

import numbers
from typing import Any, NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError
from hmmseg.limits import MAX_HYPERPARAMETER, MIN_HYPERPARAMETER
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.symbols import UNKNOWN_LABEL, Coding

_CHUNK = 2**18


class Counts(NamedTuple):
    transitions: Array  # n_ij, (K, K)
    emissions: Array  # m_il, (K, L), or (K, C L) with C contexts


def count_pair(symbols: Array, path: Array, states: int, alphabet_size: int) -> Counts:
    """Count an encoded pair. Symbol L and state K stand for unknown ones, and are left out."""
    rows, columns = states + 1, alphabet_size + 1
    transitions, emissions = np.zeros(rows * rows, np.intp), np.zeros(rows * columns, np.intp)
    for first in range(0, len(path), _CHUNK):
        source, emitted = path[first : first + _CHUNK + 1].astype(np.intp), symbols[first:][:_CHUNK]
        transitions += np.bincount(source[:-1] * rows + source[1:], minlength=rows * rows)
        emissions += np.bincount(source[:_CHUNK] * columns + emitted, minlength=rows * columns)
    return Counts(transitions.reshape(rows, rows)[:-1, :-1], emissions.reshape(rows, -1)[:-1, :-1])


def count_labelled(model: DirichletHMM, sequence: str, labels: str) -> Counts:
    """Count a pair in the model's terms, leaving out any label that is none of its states."""
    foreign = "".join(set(labels) - set(model.states))
    path = Coding(model.states, foreign).encode(labels, "state")
    return count_pair(model.encode(sequence), path, len(model.states), model.beta.shape[1])


def respelt(model: DirichletHMM, labels: str) -> str:
    """Labels spelt as the model spells its states. Each must be one, or the mark of an unknown."""
    codes = Coding(model.states, UNKNOWN_LABEL).encode(labels, "state")
    return Coding(model.states + UNKNOWN_LABEL).decode(codes)


def adapted_hyperparameters(model: DirichletHMM, counts: Counts, c: float) -> tuple[Array, Array]:
    """c alpha + n and c beta + m. An entry that training never saw stays zero."""
    return (
        np.where(model.alpha > 0, c * model.alpha + counts.transitions, 0.0),
        np.where(model.beta > 0, c * model.beta + counts.emissions, 0.0),
    )


def checked_c(c: Any, name: str = "c") -> float:
    is_number = isinstance(c, numbers.Real) and not isinstance(c, bool)
    if not (is_number and MIN_HYPERPARAMETER <= c <= MAX_HYPERPARAMETER):
        bounds = f"from {MIN_HYPERPARAMETER:g} to {MAX_HYPERPARAMETER:g}"
        raise InputError(f"{name} must be a positive number, {bounds}, not {c!r}")
    return float(c)
