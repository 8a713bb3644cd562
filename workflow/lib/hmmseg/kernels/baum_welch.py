"""Maximum-likelihood EM on lanes. A lane takes the next start as soon as its run ends."""

import math

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline, kernel
from hmmseg.kernels.dirichlet import distribution
from hmmseg.kernels.forward_backward import expected_counts
from hmmseg.kernels.graph import Graph, state_count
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
from hmmseg.kernels.transfer import load_lane, store_lane

IDLE = -1


@inline
def _maximise(counts: Cells, weights: Cells, rows: int, states: int, contexts: int) -> None:
    """p_ij = xi_ij / Σ_j xi_ij, and q_il likewise. A row with no counts stays zero."""
    for index in range((1 + contexts) * states):
        total, entries = spread(0.0), distribution(index, rows, states, contexts)
        for entry in entries:
            total += counts[entry]
        inverse = where(total > 0.0, 1.0 / total, 0.0)
        for entry in entries:
            weights[entry] = counts[entry] * inverse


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
        _maximise(cells(counts, 0), cells(weights, 0), table_rows, states, contexts)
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
