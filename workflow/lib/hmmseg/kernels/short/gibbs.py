"""Sweeps of the Gibbs sampler for up to eight chains, one in each lane."""

import math

from hmmseg.arrays import Array
from hmmseg.kernels.common.dirichlet import draw_table
from hmmseg.kernels.common.graph import Graph, state_count
from hmmseg.kernels.common.tally import count_paths
from hmmseg.kernels.common.transfer import load_group, store_group
from hmmseg.kernels.short.forward_backward import (
    add_marginals,
    backward_pass,
    exponentiate,
    forward_pass,
)
from hmmseg.kernels.short.sampling import draw_paths
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import FLUSH_SUBNORMALS, cells, lane_of, reinterpret, swap_float_mode


@inline
def _add_visits(paths: Array, stride: int, visits: Array) -> None:
    for chain in range(visits.shape[0]):
        for watched in range(visits.shape[1]):
            visits[chain, watched, paths[watched * stride, chain]] += 1


@kernel
def sweep(
    graph: Graph,
    rows: Array,
    prior: Array,
    contexts: int,
    keys: Array,
    chains: Array,
    marginals: Array,
    stride: int,
    visits: Array,
    weights: Array,
    counts: Array,
    trellis: Array,
    scales: Array,
    paths: Array,
) -> int:
    """Draw parameters given the counts in ``chains``, then a path given those, and so on.

    ``keys`` has two vectors of words for each sweep. Unless they are empty, ``marginals`` gains
    gamma_t(i), and ``visits``, (chains, positions, K), the states at every ``stride``-th position.
    Returns the number of sweeps made: it stops before one that plain numbers cannot follow.
    """
    for made in range(len(keys) // 2):
        load_group(chains, 0, weights)
        draw_table(prior, contexts, reinterpret(cells(keys, 2 * made)[0]), cells(weights, 0))
        float_mode = swap_float_mode(FLUSH_SUBNORMALS)
        exponentiate(weights)
        forward_pass(graph, rows, weights, trellis, scales)
        draw_paths(graph, reinterpret(cells(keys, 2 * made + 1)[0]), weights, trellis, paths)
        safety = backward_pass(graph, rows, weights, counts, trellis, scales, marginals.size > 0)
        swap_float_mode(float_mode)
        for chain in range(len(chains)):
            if math.isnan(lane_of(safety, chain)):
                return made
        add_marginals(trellis, safety, len(chains), marginals)
        _add_visits(paths, stride, visits)
        count_paths(rows, paths, state_count(graph), counts)
        store_group(counts, chains, 0)
    return len(keys) // 2
