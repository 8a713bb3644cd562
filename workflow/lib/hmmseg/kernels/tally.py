"""Reducing paths to their counts and a fingerprint, so that no path need be kept."""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline, kernel
from hmmseg.kernels.lanes import WIDTH
from hmmseg.kernels.layout import FIRST_TRANSITION
from hmmseg.kernels.random import random_word


@inline
def tally_group(rows: Array, paths: Array, counts: Array, fingerprints: Array, first: int) -> None:
    """Count the paths of shape (n, WIDTH) into the zeroed results of runs ``first`` on.

    A fingerprint is Σ_t r_t s_t modulo 2^64 for fixed random r_t: two different paths share
    one with probability below 2^-58. The results must be padded to whole groups.
    """
    start = np.uint64(first)  # unsigned indices spare numba's test for negative ones
    for lane in range(WIDTH):
        counts[first + lane, 0, paths[0, lane]] = 1.0
    for t in range(np.uint64(len(rows))):
        multiplier, row = random_word(np.uint64(0), t), rows[t]
        for lane in range(np.uint64(WIDTH)):
            state = paths[t, lane]
            counts[start + lane, row, state] += 1.0
            fingerprints[start + lane] += multiplier * state
    for t in range(np.uint64(len(rows) - 1)):
        for lane in range(np.uint64(WIDTH)):
            row = np.uint64(FIRST_TRANSITION) + paths[t + np.uint64(1), lane]
            counts[start + lane, row, paths[t, lane]] += 1.0


@kernel
def tally(rows: Array, paths: Array, counts: Array, fingerprints: Array, group: Array) -> None:
    for first in range(0, len(paths), WIDTH):
        for run in range(first, min(first + WIDTH, len(paths))):
            for t in range(len(rows)):
                group[t, run - first] = paths[run, t]
        tally_group(rows, group, counts, fingerprints, first)
