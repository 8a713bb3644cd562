"""Maximum-likelihood EM on lanes. A lane takes the next start as soon as its run ends."""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.graph import (
    MAX_FIXED_STATES,
    FixedGraph,
    Graph,
    connects,
    per_state,
    state_count,
    thinned,
)
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.transfer import load_lane, store_lane
from hmmseg.kernels.short.forward_backward import expected_counts
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    FLUSH_SUBNORMALS,
    WIDTH,
    Cells,
    any_lane,
    cells,
    lane_of,
    spread,
    swap_float_mode,
    where,
)

IDLE = -1
_RARE = 0.03  # of a state's transitions; to test the others too costs more than it saves


def graph_for_em(alpha: Array) -> FixedGraph:
    return FixedGraph(alpha > 0, (alpha > 0) & (alpha < _RARE * alpha.sum(axis=1, keepdims=True)))


def order_of_runs(counts: Array) -> Array:
    """Starts that lack the same transitions should share the lanes, which then skip those."""
    used = counts[:, FIRST_TRANSITION : FIRST_TRANSITION + counts.shape[2]] > 0
    return np.lexsort(np.packbits(used.reshape(len(counts), -1)[:, :64], axis=1).T)


@inline
def _normalise(graph: Graph, counts: Cells, weights: Cells, rows: range) -> None:
    """Have each state's column of these rows sum to 1. One with no counts stays zero."""
    states, factors = state_count(graph), per_state(graph)
    for i in range(states):
        factors[i] = spread(0.0)
    for row in rows:
        for i in range(states):
            factors[i] += counts[row * states + i]
    for i in range(states):
        factors[i] = where(factors[i] > 0.0, 1.0 / factors[i], 0.0)
    for row in rows:
        for i in range(states):
            weights[row * states + i] = counts[row * states + i] * factors[i]


@inline
def _maximise(graph: Graph, counts: Cells, weights: Cells, rows: int, contexts: int) -> None:
    """p_ij = xi_ij / Σ_j xi_ij, and q_il likewise in each context."""
    first, size = FIRST_TRANSITION, state_count(graph)
    symbols = (rows - 1 - first - size) // contexts
    for _ in range(1 + contexts):
        _normalise(graph, counts, weights, range(first, first + size))
        first, size = first + size, symbols


@inline
def _in_use(graph: Graph, weights: Cells) -> np.uint64:
    """The bits for ``thinned``. EM never takes up a transition that its start lacks."""
    states, used = state_count(graph), np.uint64(0)
    for i in range(states if states <= MAX_FIXED_STATES else 0):
        for j in range(states):
            if connects(graph, i, j):
                taken = any_lane(weights[(FIRST_TRANSITION + j) * states + i] > 0.0)
                used |= np.uint64(taken) << np.uint64(i * states + j)
    return used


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
    order: Array | None = None,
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
                run = started if order is None else order[started]
                load_lane(tables, run, counts, lane)
                lane_runs[lane], log_likelihoods[run] = run, -math.inf
                started += 1
        _maximise(graph, cells(counts, 0), cells(weights, 0), table_rows, contexts)
        used = thinned(graph, _in_use(graph, cells(weights, 0)))
        values = expected_counts(used, rows, weights, counts, trellis, scales, False)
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
