"""Maximum-likelihood EM on lanes. A lane takes the next start as soon as its run ends."""

import math

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline, kernel
from hmmseg.kernels.forward_backward import expected_counts
from hmmseg.kernels.graph import Graph, per_state, state_count, unroll_loops_above
from hmmseg.kernels.lanes import (
    FLUSH_SUBNORMALS,
    WIDTH,
    Cells,
    cells,
    lane_of,
    spread,
    swap_float_mode,
    where,
)
from hmmseg.kernels.layout import FIRST_TRANSITION
from hmmseg.kernels.transfer import load_lane, store_lane

IDLE = -1


@inline
def _add_row(graph: Graph, counts: Cells, totals: Cells) -> None:
    for i in range(state_count(graph)):
        totals[i] += counts[i]
    unroll_loops_above(graph)


@inline
def _scale_row(graph: Graph, counts: Cells, factors: Cells, weights: Cells) -> None:
    for i in range(state_count(graph)):
        weights[i] = counts[i] * factors[i]
    unroll_loops_above(graph)


@inline
def _maximise(graph: Graph, counts: Array, weights: Array, first: int, size: int) -> None:
    """p_ij = xi_ij / Σ_j xi_ij, or q_il likewise, for ``size`` rows. No counts, no weights."""
    states, totals = state_count(graph), per_state(graph)
    for i in range(states):
        totals[i] = spread(0.0)
    for row in range(first, first + size):
        _add_row(graph, cells(counts, row * states), totals)
    for i in range(states):
        totals[i] = where(totals[i] > 0.0, 1.0 / totals[i], 0.0)
    for row in range(first, first + size):
        _scale_row(graph, cells(counts, row * states), totals, cells(weights, row * states))


@kernel
def baum_welch(
    graph: Graph,
    rows: Array,
    initial: Array,
    tolerance: float,
    max_iterations: int,
    tables: Array,
    log_likelihoods: Array,
    iterations: Array,
    converged: Array,
    lane_runs: Array,
    weights: Array,
    counts: Array,
    trellis: Array,
    scales: Array,
    contexts: int = 1,
    started: int = 0,
    passes: int = -1,
) -> int:
    """Turn each table of starting counts into the parameters at which its run ends.

    A run that plain numbers cannot follow keeps its counts and gets a NaN log-likelihood.
    If ``passes`` are used up first, call again with the number of runs ``started``, the result.
    """
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    states, table_rows = state_count(graph), tables.shape[1]
    first_emission = FIRST_TRANSITION + states
    symbols = (table_rows - 1 - first_emission) // contexts
    for state in range(states):
        cells(weights, 0)[state] = spread(initial[state])
        cells(weights, (table_rows - 1) * states)[state] = spread(1.0)
    finished = started
    for lane in range(WIDTH):
        finished -= lane_runs[lane] != IDLE
    while finished < len(tables) and passes != 0:
        passes -= 1
        for lane in range(WIDTH):
            if lane_runs[lane] == IDLE and started < len(tables):
                load_lane(tables, started, counts, lane)
                lane_runs[lane], log_likelihoods[started] = started, -math.inf
                started += 1
        for block in range(1 + contexts):
            first = first_emission + (block - 1) * symbols if block else FIRST_TRANSITION
            _maximise(graph, counts, weights, first, symbols if block else states)
        values = expected_counts(graph, rows, weights, counts, trellis, scales, False)
        for lane in range(WIDTH):
            run, value = lane_runs[lane], lane_of(values, lane)
            if run == IDLE:
                continue
            converged[run] = value - log_likelihoods[run] < tolerance
            log_likelihoods[run] = value
            if converged[run] or iterations[run] == max_iterations:
                if not math.isnan(value):
                    store_lane(weights, lane, tables, run)
            elif not math.isnan(value):
                iterations[run] += 1
                continue
            lane_runs[lane] = IDLE
            finished += 1
    swap_float_mode(float_mode)
    return started
