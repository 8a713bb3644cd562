"""Transition and emission counts of labelled sequences."""

from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.symbols import Coding


class Counts(NamedTuple):
    transitions: Array  # n_ij, (K, K)
    emissions: Array  # m_il, (K, L)


def count_pair(symbols: Array, path: Array, states: int, alphabet_size: int) -> Counts:
    """Count an encoded pair. Symbol L and state K stand for unknown ones, and are left out."""
    rows, columns = states + 1, alphabet_size + 1
    source = path.astype(np.intp)
    transitions = np.bincount(source[:-1] * rows + source[1:], minlength=rows * rows)
    emissions = np.bincount(source * columns + symbols, minlength=rows * columns)
    return Counts(transitions.reshape(rows, rows)[:-1, :-1], emissions.reshape(rows, -1)[:-1, :-1])


def count_labelled(model: DirichletHMM, sequence: str, labels: str) -> Counts:
    """Count a pair in the model's terms, leaving out any label that is none of its states."""
    foreign = "".join(set(labels) - set(model.states))
    path = Coding(model.states, foreign).encode(labels, "state")
    return count_pair(model.encode(sequence), path, len(model.states), len(model.alphabet))
