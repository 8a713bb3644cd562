"""Reducing paths to their counts and a fingerprint, so that no path need be kept."""

from typing import Any

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.columns import rows_from
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.random import random_word
from hmmseg.kernels.common.special import as_real
from hmmseg.kernels.common.transfer import store_runs, store_values
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    LOCAL_CELLS,
    WIDTH,
    Cells,
    Lanes,
    cells,
    load_bytes,
    local_cells,
    numbers,
    reinterpret,
    spread,
    where,
)

_BYTES, _FULL_BYTE = 8, 255  # in a word; the most that one can count


@inline
def tally_group(rows: Array, paths: Array, counts: Array, fingerprints: Array, first: int) -> None:
    """Tally the paths of shape (n, WIDTH) into the results of runs ``first`` on.

    A fingerprint is Σ_t r_t s_t modulo 2^64 for fixed random r_t: two different paths share
    one with probability below 2^-58. ``counts`` is padded to whole groups, or empty.
    """
    fingerprint = spread(0)
    for t in range(len(rows)):
        fingerprint += load_bytes(paths, t) * random_word(np.uint64(0), t)
    store_values(fingerprint, fingerprints, first)
    store_counts(rows, paths, counts, first)


@inline
def _count(
    rows: Array, paths: Array, states: int, size: int, tables: Any, entry_step: int, lane_step: int
) -> None:
    """Fill ``tables``, in which entries and lanes lie these steps apart."""
    for cell in range(WIDTH * size):
        tables[cell] = 0.0
    octets, row_step = paths.flat, states * entry_step
    for lane in range(WIDTH):
        tables[lane * lane_step + octets[lane] * entry_step] += 1
        tables[lane * lane_step + octets[lane] * entry_step + rows[0] * row_step] += 1
    for t in range(np.uint64(1), np.uint64(len(rows))):
        emission = rows[t] * row_step
        for lane in range(WIDTH):
            at = np.uint64(t * np.uint64(WIDTH) + np.uint64(lane))
            state, previous = np.intp(octets[at]), np.intp(octets[at - np.uint64(WIDTH)])
            arrival = (FIRST_TRANSITION + state) * row_step + previous * entry_step
            tables[lane * lane_step + emission + state * entry_step] += 1
            tables[lane * lane_step + arrival] += 1


@inline
def _added(cell: Lanes, words: Lanes) -> Lanes:
    return reinterpret(reinterpret(cell) + words)


@inline
def _is_small(states: int, size: int) -> bool:
    return states <= _BYTES and size <= LOCAL_CELLS


@inline
def _count_in_bytes(rows: Array, paths: Array, states: int, size: int, table: Cells) -> None:
    """For a small table: a lane's word holds a whole row, with a byte for each state."""
    words, arrivals = local_cells(), local_cells()
    for entry in range(size):
        table[entry] = spread(0.0)
    previous = spread(1) << (load_bytes(paths, 0) << 3)
    for first in range(0, len(rows), _FULL_BYTE):
        for row in range(size // states):
            words[row] = spread(0.0)
        for j in range(_BYTES):
            arrivals[j] = spread(0.0)
        if first == 0:
            words[0] = words[rows[0]] = reinterpret(previous)
        for t in range(max(first, 1), min(first + _FULL_BYTE, len(rows))):
            state = load_bytes(paths, t)
            for j in range(_BYTES):
                arrivals[j] = where(state == j, _added(arrivals[j], previous), arrivals[j])
            previous = spread(1) << (state << 3)
            words[rows[t]] = _added(words[rows[t]], previous)
        for j in range(_BYTES):
            if j < states:
                words[FIRST_TRANSITION + j] = arrivals[j]
        for row in range(size // states):
            for i in range(states):
                table[row * states + i] += as_real((reinterpret(words[row]) >> 8 * i) & _FULL_BYTE)


@inline
def store_counts(rows: Array, paths: Array, counts: Array, first: int) -> None:
    """Count the paths into the tables of runs ``first`` on, unless ``counts`` is empty."""
    states, size = counts.shape[2], counts.shape[1] * counts.shape[2]
    if len(counts) and _is_small(states, size):
        table = local_cells()
        _count_in_bytes(rows, paths, states, size, table)
        store_runs(table, counts, rows_from(first, len(counts)))
    elif len(counts):
        _count(rows, paths, states, size, numbers(counts[first]), 1, size)


@inline
def count_paths(rows: Array, paths: Array, states: int, counts: Array) -> None:
    """Count the paths into a table on the lanes."""
    if _is_small(states, len(counts)):
        _count_in_bytes(rows, paths, states, len(counts), cells(counts, 0))
    else:
        _count(rows, paths, states, len(counts), numbers(counts), WIDTH, 1)


@inline
def _moves_are_possible(initial: Array, alpha: Array, path: Array) -> bool:
    """For up to eight states, as bits of one word, so that the loop vectorises; else False."""
    if len(alpha) > _BYTES:
        return False
    ruled_out = found = np.uint64(0)
    for i in range(len(alpha)):
        for j in range(len(alpha)):
            ruled_out |= np.uint64(alpha[i, j] == 0.0) << np.uint64(_BYTES * i + j)
    for t in range(len(path) - 1):
        found |= ruled_out >> np.uint64(_BYTES * path[t] + path[t + 1])
    return bool(initial[path[0]] > 0.0 and not found & np.uint64(1))


@kernel
def first_impossible(
    initial: Array, alpha: Array, beta: Array, symbols: Array, paths: Array
) -> int:
    """The first place, in the flattened paths, that the prior rules out; -1 if there is none."""
    states, columns = beta.shape
    moves, emits, octets = numbers(alpha), numbers(beta), paths.flat
    emits_all = True
    for entry in range(beta.size):
        emits_all &= emits[entry] > 0.0
    for run in range(len(paths)):
        if emits_all and _moves_are_possible(initial, alpha, paths[run]):  # the usual case
            continue
        previous = np.intp(0)
        for t in range(len(symbols)):
            state, symbol = np.intp(octets[np.uint64(run * len(symbols) + t)]), symbols[t]
            arrival = moves[previous * states + state] if t else initial[state]
            if arrival == 0.0 or (symbol < columns and emits[state * columns + symbol] == 0.0):
                return run * len(symbols) + t
            previous = state
    return -1


@kernel
def tally(rows: Array, paths: Array, counts: Array, fingerprints: Array, group: Array) -> None:
    for first in range(0, len(paths), WIDTH):
        for run in range(first, min(first + WIDTH, len(paths))):
            for t in range(len(rows)):
                group[t, np.uint64(run - first)] = paths[np.uint64(run), t]
        tally_group(rows, group, counts, fingerprints, first)
