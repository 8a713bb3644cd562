"""From counts and a Dirichlet prior to log weights, and to ln p(s, x).

``prior`` is a table of p_0, alpha and beta. Each state's column holds a Dirichlet
distribution for its transitions, and one for its emissions in each context.
"""

import math

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline, kernel
from hmmseg.kernels.lanes import WIDTH, Cells, Lanes, any_lane, cells, reinterpret, spread, where
from hmmseg.kernels.layout import FIRST_TRANSITION
from hmmseg.kernels.random import log_gamma_variate, random_word
from hmmseg.kernels.special import digamma, exp, log, log_rising
from hmmseg.kernels.transfer import load_group, store_group, store_values

ROUNDING = 1e-9  # a hyperparameter this close to 1 counts as 1


@inline
def distribution(index: int, rows: int, states: int, contexts: int = 1) -> range:
    """The entries, in a flattened table, of one of the K (1 + C) distributions."""
    first_emission = FIRST_TRANSITION + states
    if index < states:
        return range(FIRST_TRANSITION * states + index, first_emission * states, states)
    context, state = divmod(index - states, states)
    symbols = (rows - 1 - first_emission) // contexts
    first = first_emission + context * symbols
    return range(first * states + state, (first + symbols) * states, states)


@inline
def _digamma_weights(prior: Array, entries: range, table: Cells) -> None:
    """ln u_ij = ψ(alpha_ij + n_ij) - ψ(|alpha_i| + n_i), and ln h_il likewise."""
    hyperparameter = prior.flat
    total = spread(0.0)
    for entry in entries:
        total += table[entry] + hyperparameter[entry]
    digamma_total = digamma(total)
    for entry in entries:
        if hyperparameter[entry] > 0.0:
            table[entry] = digamma(table[entry] + hyperparameter[entry]) - digamma_total
        else:
            table[entry] = spread(-math.inf)


@inline
def _mode_weights(prior: Array, entries: range, table: Cells) -> None:
    """ln p_ij = ln((alpha_ij + n_ij - 1) / (|alpha_i| + n_i - K_i)), and ln q_il likewise."""
    hyperparameter = prior.flat
    total, possible = spread(0.0), 0
    for entry in entries:
        if hyperparameter[entry] > 0.0:
            excess = hyperparameter[entry] - 1.0
            table[entry] += excess if abs(excess) > ROUNDING else 0.0
            total += table[entry]
            possible += 1
    for entry in entries:
        if hyperparameter[entry] > 0.0:
            # A flat posterior has every point for a mode; take the centre.
            table[entry] = log(where(total > 0.0, table[entry] / total, 1.0 / possible))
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
def _fixed_weights(prior: Array, table: Cells) -> None:
    rows, states = prior.shape
    for state in range(states):
        table[state] = spread(math.log(prior[0, state]))
        table[(rows - 1) * states + state] = spread(0.0)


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
    table = cells(memory, 0)
    for first in range(0, len(counts), WIDTH):
        load_group(counts, first, memory)
        for index in range((1 + contexts) * states):
            if use_mode:
                _mode_weights(prior, distribution(index, rows, states, contexts), table)
            else:
                _digamma_weights(prior, distribution(index, rows, states, contexts), table)
        _fixed_weights(prior, table)
        store_group(memory, log_weights, first)


@kernel
def draw_parameters(
    prior: Array, counts: Array, keys: Array, log_weights: Array, memory: Array, contexts: int = 1
) -> None:
    """One draw from each run's posterior; ``keys`` is an aligned array of 64-bit words."""
    rows, states = prior.shape
    table = cells(memory, 0)
    for first in range(0, len(counts), WIDTH):
        load_group(counts, first, memory)
        key = reinterpret(cells(keys, first // WIDTH)[0])
        for index in range((1 + contexts) * states):
            _drawn_weights(prior, distribution(index, rows, states, contexts), table, key)
        _fixed_weights(prior, table)
        store_group(memory, log_weights, first)


@kernel
def log_joint(
    prior: Array, counts: Array, results: Array, memory: Array, contexts: int = 1
) -> None:
    """ln p(s) + ln p(x | s), equations 2.2 and 2.4, from the counts of each path."""
    rows, states = prior.shape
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
                    if any_lane(table[entry] > 0.0):
                        value += log_rising(hyperparameter[entry], table[entry])
                    concentration += hyperparameter[entry]
                    total += table[entry]
                else:
                    value = where(table[entry] > 0.0, -math.inf, value)
            if concentration > 0.0:
                value -= log_rising(concentration, total)
        store_values(value, results, first)
