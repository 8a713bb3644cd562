"""From counts and a Dirichlet prior to log weights, and to ln p(s, x).

``prior`` is a table of p_0, alpha and beta. Each state's column holds a Dirichlet
distribution for its transitions, and one for its emissions in each context.
"""

import math
from typing import Any

from hmmseg.arrays import Array
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.random import log_gamma_variate, random_word
from hmmseg.kernels.common.special import digamma, exp, log, log_rising
from hmmseg.kernels.common.transfer import load_group, store_group, store_values
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    WIDTH,
    Cells,
    Lanes,
    any_lane,
    cells,
    gather,
    numbers,
    reinterpret,
    spread,
    where,
)

ROUNDING = 1e-9  # a hyperparameter this close to 1 counts as 1
TABULATED = 4 * WIDTH  # functions of alpha + n are looked up for whole n below this
_ROUNDER = 2.0**52  # adding it leaves a small whole number in the lowest bits


@inline
def _entries(index: int, shape: tuple[int, int, int, int]) -> range:
    """``shape`` is the rows, the states, the cells that a row takes, and the contexts."""
    rows, states, columns, contexts = shape
    part, column = divmod(index, columns)
    first, size = FIRST_TRANSITION, states
    if part:
        size = (rows - 1 - FIRST_TRANSITION - states) // contexts
        first += states + (part - 1) * size
    return range(first * columns + column, (first + size) * columns, columns)


@inline
def distribution(index: int, rows: int, states: int, contexts: int = 1) -> range:
    """The entries, in a flattened table, of one of the K (1 + C) distributions."""
    return _entries(index, (rows, states, states, contexts))


@kernel
def tabulate_digamma(prior: Array, digammas: Array) -> None:
    """ψ(alpha + n) for each entry and n below TABULATED."""
    for cell in range(digammas.size):
        numbers(digammas)[cell] = cell % TABULATED + numbers(prior)[cell // TABULATED]
    for cell in range(len(digammas)):
        cells(digammas, 0)[cell] = digamma(cells(digammas, 0)[cell])


@inline
def _are_tabulated(count: Lanes) -> bool:
    rounded = (count + _ROUNDER) - _ROUNDER
    return not any_lane(where(rounded == count, count, math.inf) > TABULATED - 1.0)


@inline
def _look_up(values: Array, entry: int, count: Lanes) -> Lanes:
    return gather(values, (reinterpret(count + _ROUNDER) & (TABULATED - 1)) + entry * TABULATED)


@inline
def _digamma_weights(hyperparameter: Any, entries: range, table: Cells, digammas: Array) -> None:
    """ln u_ij = ψ(alpha_ij + n_ij) - ψ(|alpha_i| + n_i), and ln h_il likewise."""
    total = spread(0.0)
    for entry in entries:
        total += table[entry] + hyperparameter[entry]
    digamma_total = digamma(total)
    for entry in entries:
        possible, count = spread(hyperparameter[entry]) > 0.0, table[entry]
        if not any_lane(possible):
            table[entry] = spread(-math.inf)
            continue
        if len(digammas) and _are_tabulated(count):
            value = _look_up(digammas, entry, count)
        else:
            value = digamma(count + hyperparameter[entry])
        table[entry] = where(possible, value - digamma_total, -math.inf)


@inline
def _mode_weights(hyperparameter: Any, entries: range, table: Cells) -> None:
    """ln p_ij = ln((alpha_ij + n_ij - 1) / (|alpha_i| + n_i - K_i)), and ln q_il likewise."""
    total = size = spread(0.0)
    for entry in entries:
        possible, excess = spread(hyperparameter[entry]) > 0.0, spread(hyperparameter[entry] - 1.0)
        table[entry] += where(excess > ROUNDING, excess, where(excess < -ROUNDING, excess, 0.0))
        total += where(possible, table[entry], 0.0)
        size += where(possible, 1.0, spread(0.0))
    centre = 1.0 / size  # a flat posterior has every point for a mode
    for entry in entries:
        possible = spread(hyperparameter[entry]) > 0.0
        if any_lane(possible):
            share = where(total > 0.0, table[entry] / total, centre)
            table[entry] = where(possible, log(share), -math.inf)
        else:
            table[entry] = spread(-math.inf)


@inline
def _drawn_weights(prior: Array, entries: range, table: Cells, key: Lanes) -> None:
    """ln of a draw from Dir(alpha_i + n_i): gamma variates, divided by their sum."""
    hyperparameter = prior.flat
    largest, total = spread(-1e308), spread(0.0)
    for entry in entries:
        if hyperparameter[entry] > 0.0:
            shape = table[entry] + hyperparameter[entry]
            table[entry] = log_gamma_variate(shape, random_word(key, entry))
            largest = where(table[entry] > largest, table[entry], largest)
        else:
            table[entry] = spread(-math.inf)
    for entry in entries:
        table[entry] -= largest
        total += exp(table[entry])
    log_total = where(total > 0.0, log(total), 0.0)
    for entry in entries:
        table[entry] -= log_total


@inline
def _fixed_weights(prior: Array, table: Cells, columns: int) -> None:
    rows, states = prior.shape
    for column in range(columns):
        table[column], table[(rows - 1) * columns + column] = spread(-math.inf), spread(0.0)
    for state in range(states):
        if columns == states:
            table[state] = spread(math.log(prior[0, state]))
        else:  # the lanes lie across the states
            numbers(table)[state] = math.log(prior[0, state])


@inline
def weigh_table(
    hyperparameter: Any,
    prior: Array,
    shape: tuple[int, int, int, int],
    use_mode: bool,
    table: Cells,
    digammas: Array,
) -> None:
    """Turn counts into log weights. ``digammas`` is from ``tabulate_digamma``, or empty.

    ``hyperparameter`` points to the prior: a number, or a vector, for each cell of the table.
    """
    _, _, columns, contexts = shape
    for index in range((1 + contexts) * columns):
        if use_mode:
            _mode_weights(hyperparameter, _entries(index, shape), table)
        else:
            _digamma_weights(hyperparameter, _entries(index, shape), table, digammas)
    _fixed_weights(prior, table, columns)


@kernel
def weigh(
    prior: Array,
    counts: Array,
    use_mode: bool,
    log_weights: Array,
    memory: Array,
    contexts: int = 1,
) -> None:
    rows, states = prior.shape
    shape = rows, states, states, contexts
    for first in range(0, len(counts), WIDTH):
        load_group(counts, first, memory)
        weigh_table(numbers(prior), prior, shape, use_mode, cells(memory, 0), memory[:0])
        store_group(memory, log_weights, first)


@inline
def draw_table(prior: Array, contexts: int, key: Lanes, table: Cells) -> None:
    """Turn counts into log weights drawn from their posterior."""
    rows, states = prior.shape
    for index in range((1 + contexts) * states):
        _drawn_weights(prior, distribution(index, rows, states, contexts), table, key)
    _fixed_weights(prior, table, states)


@kernel
def draw_parameters(
    prior: Array, counts: Array, keys: Array, log_weights: Array, memory: Array, contexts: int = 1
) -> None:
    """One draw from each run's posterior; ``keys`` is an aligned array of 64-bit words."""
    for first in range(0, len(counts), WIDTH):
        load_group(counts, first, memory)
        draw_table(prior, contexts, reinterpret(cells(keys, first // WIDTH)[0]), cells(memory, 0))
        store_group(memory, log_weights, first)


@kernel
def log_joint(
    prior: Array, counts: Array, results: Array, memory: Array, contexts: int = 1
) -> None:
    """ln p(s) + ln p(x | s), equations 2.2 and 2.4, from the counts of each path.

    ``memory`` holds a table. Given room for TABULATED more numbers an entry, the terms for
    small counts are computed only once.
    """
    rows, states = prior.shape
    memory, risings = memory[: prior.size], memory[prior.size :]
    for cell in range(risings.size):
        numbers(risings)[cell] = cell % TABULATED
    for cell in range(len(risings)):
        base = numbers(prior)[cell * WIDTH // TABULATED]
        cells(risings, 0)[cell] = log_rising(base, cells(risings, 0)[cell])
    table, hyperparameter = cells(memory, 0), prior.flat
    for first in range(0, len(counts), WIDTH):
        load_group(counts, first, memory)
        value = spread(0.0)
        for state in range(states):
            value = where(table[state] > 0.0, math.log(prior[0, state]), value)
        for index in range((1 + contexts) * states):
            concentration, total = 0.0, spread(0.0)
            for entry in distribution(index, rows, states, contexts):
                if hyperparameter[entry] > 0.0:
                    if len(risings) and _are_tabulated(table[entry]):
                        value += _look_up(risings, entry, table[entry])
                    elif any_lane(table[entry] > 0.0):
                        value += log_rising(hyperparameter[entry], table[entry])
                    concentration += hyperparameter[entry]
                    total += table[entry]
                else:
                    value = where(table[entry] > 0.0, -math.inf, value)
            if concentration > 0.0:
                value -= log_rising(concentration, total)
        store_values(value, results, first)
