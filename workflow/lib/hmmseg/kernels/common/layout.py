"""One table layout for priors, counts and weights.

A table has a column for each of the K states, and these rows:

    0                   the first state
    1 + j               a transition to state j
    1 + K + l           the emission of symbol l
    1 + K + L           an unknown symbol, whose weight is always 1

With C contexts, "symbol l" is a symbol in its context, and the emission rows fall into C equal
blocks. Only the steps that normalise need to know.

Kernels take a stack of tables, one for each run, and a sequence as its row numbers.
"""

from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array

FIRST_TRANSITION = 1


class Parts(NamedTuple):
    initial: Array  # (..., K)
    transitions: Array  # (..., K, K), from the row's state to the column's
    emissions: Array  # (..., K, L)


def pack(initial: Array, transitions: Array, emissions: Array, unknown: float = 1.0) -> Array:
    first_emission = FIRST_TRANSITION + len(initial)
    table = np.empty((first_emission + emissions.shape[1] + 1, len(initial)))
    table[0], table[-1] = initial, unknown
    table[FIRST_TRANSITION:first_emission], table[first_emission:-1] = transitions.T, emissions.T
    return table


def unpack(tables: Array) -> Parts:
    """Views of the parts of a table, or of a stack of them."""
    first_emission = FIRST_TRANSITION + tables.shape[-1]
    return Parts(
        tables[..., 0, :],
        tables[..., FIRST_TRANSITION:first_emission, :].swapaxes(-1, -2),
        tables[..., first_emission:-1, :].swapaxes(-1, -2),
    )


def emission_rows(symbols: Array, states: int) -> Array:
    """The row of each symbol of a sequence; symbol L is the unknown one."""
    return symbols.astype(np.uint32) + (FIRST_TRANSITION + int(states))
