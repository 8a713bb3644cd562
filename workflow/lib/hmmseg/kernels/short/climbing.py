"""An iteration of sEM, sMM, VB or BEM for many runs, eight at a time on the lanes."""

import math
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.columns import picked, rows_from
from hmmseg.kernels.common.dirichlet import weigh_table
from hmmseg.kernels.common.graph import Graph, state_count
from hmmseg.kernels.common.tally import count_paths
from hmmseg.kernels.common.transfer import load_runs, store_lane, store_runs
from hmmseg.kernels.short.forward_backward import expected_counts, exponentiate
from hmmseg.kernels.short.viterbi import best_paths
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    FLUSH_SUBNORMALS,
    WIDTH,
    cells,
    lane_of,
    numbers,
    spread,
    swap_float_mode,
)

NONE = -1


class Ledger(NamedTuple):
    """Where each run stands, and the different paths at which runs have ended: the summits.

    A run that ends with neither a summit nor a leader is one that plain numbers cannot follow.
    """

    tables: Array  # for each run, the counts of its path, or the log weights that gave it
    fingerprints: Array  # of each run's path
    iterations: Array
    converged: Array
    summits: Array  # at which each run ended
    leaders: Array  # for each run, another that reached the same path and goes on for both
    queue: Array  # begins with the runs that go on
    arrivals: Array  # by hashed fingerprint, the last run to have gone on from such a path
    places: Array  # a hash table of the first run to have ended at each summit
    summit_weights: Array
    summit_counts: Array


class Memory(NamedTuple):
    weights: Array
    counts: Array
    digammas: Array
    origins: Array
    paths: Array
    trellis: Array
    scales: Array


def new_ledger(fingerprints: Array, shape: tuple[int, ...]) -> Ledger:
    runs = len(fingerprints)
    tables, summit_weights, summit_counts = np.empty((3, runs, *shape))
    progress = fingerprints.copy(), np.zeros(runs, int), np.zeros(runs, bool)
    summits, leaders = np.full((2, runs), NONE)
    arrivals, places = np.full((2, 4 << runs.bit_length()), NONE)
    links = summits, leaders, np.arange(runs), arrivals, places
    return Ledger(tables, *progress, *links, summit_weights, summit_counts)


def last_leaders(ledger: Ledger) -> Array:
    """For each run, the one that took it to its end: itself, unless it followed another."""
    ends = np.where(ledger.leaders == NONE, np.arange(len(ledger.leaders)), ledger.leaders)
    while not np.array_equal(further := ends[ends], ends):
        ends = further
    return ends


@inline
def _slot(fingerprint: np.uint64, slots: Array) -> int:
    return int(fingerprint >> np.uint64(33)) & (len(slots) - 1)


@inline
def _place(ledger: Ledger, fingerprint: np.uint64) -> int:
    """Where the summit with this fingerprint is noted, or would be."""
    places = ledger.places
    slot = _slot(fingerprint, places)
    while places[slot] != NONE and ledger.fingerprints[places[slot]] != fingerprint:
        slot = (slot + 1) & (len(places) - 1)
    return slot


@inline
def _finds_leader(ledger: Ledger, run: int) -> bool:
    """Runs that have reached the same path have the same future, so go on as one."""
    slot = _slot(ledger.fingerprints[run], ledger.arrivals)
    other = ledger.arrivals[slot]
    if (
        other != NONE
        and other != run
        and ledger.fingerprints[other] == ledger.fingerprints[run]
        and ledger.iterations[other] == ledger.iterations[run]
        and ledger.summits[other] == NONE
    ):
        ledger.leaders[run] = other
        return True
    ledger.arrivals[slot] = run
    return False


@kernel
def iterate(
    graph: Graph,
    rows: Array,
    prior: Array,
    contexts: int,
    use_mode: bool,
    expected: bool,
    iteration: int,
    last: bool,
    sources: Array,
    runs: Array,
    going: int,
    found: int,
    ledger: Ledger,
    memory: Memory,
) -> tuple[int, int]:
    """Take some ``runs`` of the queue one iteration on, from their tables in ``sources``.

    So far in this iteration ``going`` runs go on, and in all ``found`` summits are known.
    Returns both numbers as they are afterwards.
    """
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    states, weights, counts = state_count(graph), memory.weights, memory.counts
    for first in range(0, len(runs), WIDTH):
        size = min(WIDTH, len(runs) - first)
        smooths = expected and iteration > 1
        group = picked(runs, rows_from(first, len(runs)))
        load_runs(sources, group, cells(counts if smooths else weights, 0))
        safety = spread(0.0)
        if smooths:
            exponentiate(counts)
            trellis, scales = memory.trellis, memory.scales
            safety = expected_counts(graph, rows, counts, weights, trellis, scales, False)
        table, shape = cells(weights, 0), (len(prior), states, states, contexts)
        weigh_table(numbers(prior), prior, shape, use_mode, table, memory.digammas)
        fingerprints = best_paths(graph, rows, weights, memory.origins, memory.paths)

        # sEM and sMM go on from the counts, and the others need them only at a new summit.
        counted, waiting, known = False, going, found
        for lane in range(size):
            if math.isnan(lane_of(safety, lane)):
                continue
            run, fingerprint = group[lane], lane_of(fingerprints, lane)
            ledger.converged[run] = fingerprint == ledger.fingerprints[run]
            ledger.fingerprints[run], ledger.iterations[run] = fingerprint, iteration
            if ledger.converged[run] or last:
                place = _place(ledger, fingerprint)
                if ledger.places[place] != NONE:
                    ledger.summits[run] = ledger.summits[ledger.places[place]]
                    continue
                ledger.places[place], ledger.summits[run] = run, found
                found += 1
                counted = True
            elif expected or not _finds_leader(ledger, run):
                ledger.queue[going] = run
                going += 1
                counted |= not expected
        if counted:
            count_paths(rows, memory.paths, states, counts)
        if going > waiting:
            store_runs(cells(weights if expected else counts, 0), ledger.tables, group)
        for lane in range(size):
            if ledger.summits[group[lane]] == known:
                store_lane(weights, lane, ledger.summit_weights, known)
                store_lane(counts, lane, ledger.summit_counts, known)
                known += 1
    swap_float_mode(float_mode)
    return going, found
