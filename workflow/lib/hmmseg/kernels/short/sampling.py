"""Exact draws from p(s | x) on lanes: filter forward, then sample backward."""

from hmmseg.arrays import Array
from hmmseg.kernels.common.graph import Graph, connects, per_state, state_count, unroll_loops_above
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.random import uniform
from hmmseg.kernels.common.tally import tally_group
from hmmseg.kernels.common.transfer import group_size
from hmmseg.kernels.short.forward_backward import forward_pass, load_exponentials
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    FLUSH_SUBNORMALS,
    WIDTH,
    Cells,
    Lanes,
    cells,
    multiply_add,
    reinterpret,
    spread,
    store_bytes,
    swap_float_mode,
    where,
)


@inline
def _previous_state(
    graph: Graph, forward: Cells, transitions: Cells, following: Lanes, last: bool, draw: Lanes
) -> Lanes:
    """Draw i with weight forward_t(i) p_ij, j being the following state, if there is one."""
    states = state_count(graph)
    cumulative, total = per_state(graph), spread(0.0)
    for i in range(states):
        transition = spread(1.0 if last else 0.0)
        for j in range(states):
            if connects(graph, i, j):
                transition = where(following == j, transitions[j * states + i], transition)
        total = multiply_add(forward[i], transition, total)
        cumulative[i] = total
    threshold, state = draw * total, spread(0)
    for i in range(states - 1):
        state = where(cumulative[i] > threshold, state, i + 1)
    unroll_loops_above(graph)
    return state


@inline
def draw_paths(graph: Graph, key: Lanes, weights: Array, trellis: Array, paths: Array) -> None:
    """After a forward pass."""
    states = state_count(graph)
    transitions, state = cells(weights, FIRST_TRANSITION * states), spread(states)
    for t in range(len(paths) - 1, -1, -1):
        forward, last = cells(trellis, t * states), t == len(paths) - 1
        state = _previous_state(graph, forward, transitions, state, last, uniform(key, t))
        store_bytes(paths, t, state)


@kernel
def sample(
    graph: Graph,
    rows: Array,
    log_weights: Array,
    keys: Array,
    counts: Array,
    fingerprints: Array,
    kept: Array,
    weights: Array,
    trellis: Array,
    scales: Array,
    paths: Array,
) -> None:
    """Tally one path for each key, and copy it to ``kept`` unless that is empty.

    ``keys`` is an aligned array of 64-bit words. There is a table for each key, or one
    group of tables that all groups share.
    """
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    for group in range(len(keys)):
        first = group * WIDTH
        if first < len(log_weights):
            load_exponentials(log_weights, first, weights)
            forward_pass(graph, rows, weights, trellis, scales)
        draw_paths(graph, reinterpret(cells(keys, group)[0]), weights, trellis, paths)
        tally_group(rows, paths, counts, fingerprints, first)
        for lane in range(group_size(kept, first)):
            for t in range(len(rows)):
                kept[first + lane, t] = paths[t, lane]
    swap_float_mode(float_mode)
