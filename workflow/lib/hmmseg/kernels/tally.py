"""Reducing paths to their counts and a fingerprint, so that no path need be kept."""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline, kernel
from hmmseg.kernels.lanes import WIDTH, load_bytes, spread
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
    if len(counts):
        _count(rows, paths, counts[first : first + WIDTH])


@inline
def _count(rows: Array, paths: Array, counts: Array) -> None:
    # Flat, unsigned indices spare numba's test for negative ones.
    tables, states, one = counts.flat, np.uint64(counts.shape[2]), np.uint64(1)
    size = np.uint64(counts.shape[1]) * states
    for entry in range(np.uint64(counts.size)):
        tables[entry] = 0.0
    for t in range(np.uint64(len(rows))):
        emission = rows[t] * states
        for lane in range(np.uint64(WIDTH)):
            state = arrival = np.uint64(paths[t, lane])
            if t > 0:
                arrival = (np.uint64(FIRST_TRANSITION) + state) * states + paths[t - one, lane]
            tables[lane * size + emission + state] += 1.0
            tables[lane * size + arrival] += 1.0


@kernel
def tally(rows: Array, paths: Array, counts: Array, fingerprints: Array, group: Array) -> None:
    for first in range(0, len(paths), WIDTH):
        for run in range(first, min(first + WIDTH, len(paths))):
            for t in range(len(rows)):
                group[t, run - first] = paths[run, t]
        tally_group(rows, group, counts, fingerprints, first)
