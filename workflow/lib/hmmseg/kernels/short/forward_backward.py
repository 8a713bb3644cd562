"""Forward-backward on lanes. Weights need not be stochastic.

The recursions use plain numbers, rescaled by a power of two every few positions. A forward
value below 1e-308 is lost, but what it would have added to the likelihood is at most
1e-308 times its backward value. So a pass whose backward values stay below 1e250 is exact;
any other reports NaN, and the caller repeats it with ``log_domain``. A floor keeps a backward
value from being lost too, which would hide a state that is negligible at both ends but not between.
"""

import math

from hmmseg.arrays import Array
from hmmseg.kernels.common.edges import EdgeGraph
from hmmseg.kernels.common.graph import (
    Graph,
    connects,
    per_state,
    per_transition,
    state_count,
    unroll_loops_above,
)
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.special import LN2, binary_exponent, exp, log, power_of_two
from hmmseg.kernels.common.transfer import (
    copy_transitions,
    group_size,
    load_group,
    store_group,
    store_values,
)
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    FLUSH_SUBNORMALS,
    WIDTH,
    Cells,
    Lanes,
    cells,
    lane_of,
    multiply_add,
    spread,
    swap_float_mode,
    where,
)

RESCALE_EVERY = 16
LARGEST_SAFE_BACKWARD, BACKWARD_FLOOR = 1e250, 1e-300


@inline
def exponentiate(weights: Array) -> None:
    table = cells(weights, 0)
    for entry in range(len(weights)):
        table[entry] = exp(table[entry])


@inline
def load_exponentials(log_weights: Array, first: int, weights: Array) -> None:
    load_group(log_weights, first, weights)
    exponentiate(weights)


@inline
def total_of(graph: Graph | EdgeGraph, values: Cells) -> Lanes:
    total = spread(0.0)
    for i in range(state_count(graph)):
        total += values[i]
    unroll_loops_above(graph)
    return total


@inline
def _scale(graph: Graph, values: Cells, factor: Lanes, results: Cells) -> None:
    for i in range(state_count(graph)):
        results[i] = values[i] * factor
    unroll_loops_above(graph)


@inline
def lift_and_scale(graph: Graph | EdgeGraph, values: Cells, floor: Lanes, factor: Lanes) -> None:
    for i in range(state_count(graph)):
        values[i] = (values[i] + floor) * factor
    unroll_loops_above(graph)


@inline
def _forward_step(graph: Graph, forward: Cells, transitions: Cells, emissions: Cells) -> None:
    """forward_t(j) = Σ_i forward_(t-1)(i) p_ij q_j(x_t)."""
    states = state_count(graph)
    following = per_state(graph)
    for j in range(states):
        arriving = spread(-0.0)  # x + -0.0 is x, so the compiler drops the first addition
        for i in range(states):
            if connects(graph, i, j):
                arriving = multiply_add(forward[i], transitions[j * states + i], arriving)
        following[j] = arriving * emissions[j]
    for j in range(states):
        forward[j] = following[j]
    unroll_loops_above(graph)


@inline
def forward_pass(graph: Graph, rows: Array, weights: Array, trellis: Array, scales: Array) -> Lanes:
    """Fill the trellis with the scaled forward values; return the log-likelihood."""
    states = state_count(graph)
    forward, transitions = per_state(graph), per_transition(graph)
    copy_transitions(graph, cells(weights, FIRST_TRANSITION * states), transitions)
    for j in range(states):
        forward[j] = cells(weights, 0)[j] * cells(weights, rows[0] * states)[j]
    _scale(graph, forward, spread(1.0), cells(trellis, 0))
    exponents = spread(0.0)
    for t in range(1, len(rows)):
        _forward_step(graph, forward, transitions, cells(weights, rows[t] * states))
        if t % RESCALE_EVERY == 0:
            exponent = binary_exponent(total_of(graph, forward))
            exponents += exponent
            factor = power_of_two(0.0 - exponent)
            cells(scales, 0)[t // RESCALE_EVERY] = factor
            _scale(graph, forward, factor, forward)
        _scale(graph, forward, spread(1.0), cells(trellis, t * states))
    return multiply_add(exponents, LN2, log(total_of(graph, forward)))


@inline
def _count_emission(forward: Cells, i: int, backward: Lanes, counts: Cells, keep: bool) -> None:
    """gamma_t(i) = forward_t(i) backward_t(i); with ``keep`` it replaces the forward value."""
    here = forward[i]
    counts[i] = multiply_add(here, backward, counts[i])
    if keep:
        forward[i] = here * backward


@inline
def _backward_step(
    graph: Graph,
    forward: Cells,
    backward: Cells,
    transitions: Cells,
    emissions: Cells,
    flow: Cells,
    counts: Cells,
    keep: bool,
) -> None:
    """backward_(t-1)(i) = Σ_j p_ij q_j(x_t) backward_t(j), with the counts of this step.

    ``flow`` gains xi_ij / p_ij, and ``counts`` gamma_(t-1)(i).
    """
    states = state_count(graph)
    onward = per_state(graph)
    for j in range(states):
        onward[j] = emissions[j] * backward[j]
    for i in range(states):
        leaving, here = spread(-0.0), forward[i]
        for j in range(states):
            if connects(graph, i, j):
                edge = j * states + i
                leaving = multiply_add(transitions[edge], onward[j], leaving)
                flow[edge] = multiply_add(here, onward[j], flow[edge])
        backward[i] = leaving
        _count_emission(forward, i, leaving, counts, keep)
    unroll_loops_above(graph)


@inline
def _clear(graph: Graph, flow: Cells) -> None:
    for edge in range(state_count(graph) * state_count(graph)):
        flow[edge] = spread(0.0)
    unroll_loops_above(graph)


@inline
def _count_transitions(graph: Graph, flow: Cells, transitions: Cells, counts: Cells) -> None:
    for edge in range(state_count(graph) * state_count(graph)):
        counts[edge] = flow[edge] * transitions[edge]
    unroll_loops_above(graph)


@inline
def backward_pass(
    graph: Graph,
    rows: Array,
    weights: Array,
    counts: Array,
    trellis: Array,
    scales: Array,
    keep_marginals: bool,
) -> Lanes:
    """Fill ``counts`` with xi_ij and Σ_t gamma_t(i) [x_t = l]; return 0, or NaN if unsafe."""
    states = state_count(graph)
    transitions = cells(weights, FIRST_TRANSITION * states)
    backward, flow = per_state(graph), per_transition(graph)
    _clear(graph, flow)
    for entry in range(len(counts)):
        cells(counts, 0)[entry] = spread(0.0)
    last = cells(trellis, (len(rows) - 1) * states)
    ending = total_of(graph, last)
    for i in range(states):
        backward[i] = 1.0 / ending
        _count_emission(
            last, i, backward[i], cells(counts, rows[len(rows) - 1] * states), keep_marginals
        )
    bound = ending + 1.0 / ending  # a sum rather than a maximum, so that NaN survives
    for t in range(len(rows) - 1, 0, -1):
        if t % RESCALE_EVERY == 0:
            lift_and_scale(graph, backward, BACKWARD_FLOOR, cells(scales, 0)[t // RESCALE_EVERY])
            bound += total_of(graph, backward)
        previous = cells(trellis, (t - 1) * states)
        emissions, emitted = cells(weights, rows[t] * states), cells(counts, rows[t - 1] * states)
        _backward_step(
            graph, previous, backward, transitions, emissions, flow, emitted, keep_marginals
        )
    _count_transitions(graph, flow, transitions, cells(counts, FIRST_TRANSITION * states))
    return where(bound + total_of(graph, backward) < LARGEST_SAFE_BACKWARD, 0.0, spread(math.nan))


@inline
def expected_counts(
    graph: Graph,
    rows: Array,
    weights: Array,
    counts: Array,
    trellis: Array,
    scales: Array,
    keep_marginals: bool,
) -> Lanes:
    """Both passes. Returns the log-likelihood, or NaN."""
    log_likelihood = forward_pass(graph, rows, weights, trellis, scales)
    return log_likelihood + backward_pass(
        graph, rows, weights, counts, trellis, scales, keep_marginals
    )


@inline
def add_marginals(trellis: Array, safety: Lanes, lanes: int, marginals: Array) -> None:
    """Add the gamma_t(i) that the first ``lanes`` lanes kept, but for those whose safety is NaN."""
    total = marginals.flat
    for cell in range(marginals.size):
        gamma = where(safety == safety, cells(trellis, 0)[cell], 0.0)
        for lane in range(WIDTH):
            total[cell] += lane_of(gamma, lane) if lane < lanes else 0.0


@kernel
def expect(
    graph: Graph,
    rows: Array,
    log_weights: Array,
    expected: Array,
    log_likelihoods: Array,
    marginals: Array,
    weights: Array,
    counts: Array,
    trellis: Array,
    scales: Array,
) -> None:
    """Each run's expected counts. Unless ``marginals`` is empty, add each gamma_t(i) to it."""
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    for first in range(0, len(log_weights), WIDTH):
        load_exponentials(log_weights, first, weights)
        values = expected_counts(graph, rows, weights, counts, trellis, scales, marginals.size > 0)
        store_values(values, log_likelihoods, first)
        store_group(counts, expected, first)
        add_marginals(trellis, values, group_size(log_weights, first), marginals)
    swap_float_mode(float_mode)
