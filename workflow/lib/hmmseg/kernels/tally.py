"""Reducing paths to their counts and a fingerprint, so that no path need be kept."""

from typing import Any

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline, kernel
from hmmseg.kernels.lanes import WIDTH, load_bytes, numbers, spread
from hmmseg.kernels.layout import FIRST_TRANSITION
from hmmseg.kernels.random import random_word
from hmmseg.kernels.transfer import store_values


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
    rows: Array, paths: Array, states: int, tables: Any, entry_step: int, lane_step: int
) -> None:
    """Add to ``tables``, in which entries and lanes lie these steps apart."""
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
def store_counts(rows: Array, paths: Array, counts: Array, first: int) -> None:
    """Count the paths into the tables of runs ``first`` on, unless ``counts`` is empty."""
    if len(counts):
        size, tables = counts.shape[1] * counts.shape[2], numbers(counts[first])
        for entry in range(WIDTH * size):
            tables[entry] = 0.0
        _count(rows, paths, counts.shape[2], tables, 1, size)


@inline
def count_paths(rows: Array, paths: Array, states: int, counts: Array) -> None:
    """Count the paths into a table on the lanes."""
    for entry in range(counts.size):
        numbers(counts)[entry] = 0.0
    _count(rows, paths, states, numbers(counts), WIDTH, 1)


@kernel
def first_impossible(
    initial: Array, alpha: Array, beta: Array, symbols: Array, paths: Array
) -> int:
    """The first place, in the flattened paths, that the prior rules out; -1 if there is none."""
    states, columns = beta.shape
    moves, emits, octets = numbers(alpha), numbers(beta), paths.flat
    for run in range(len(paths)):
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
