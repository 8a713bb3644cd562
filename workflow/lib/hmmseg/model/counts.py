"""Transition and emission counts of labelled sequences."""

from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array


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
