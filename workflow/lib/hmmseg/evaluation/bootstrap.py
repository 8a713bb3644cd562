"""Paired bootstrap intervals: every statistic is taken from the same resamples of the chains."""

from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array

LEVEL = 0.95


class Bootstrap(NamedTuple):
    resamples: int = 2000
    seed: int = 0

    def means(self, values: Array) -> Array:
        """Means over the first axis: row 0 of the chains as they are, then one for each resample.

        Any function of such rows keeps that layout, and can go to ``estimate``.
        """
        random, chains = np.random.default_rng(self.seed), len(values)
        flat = values.reshape(chains, -1).astype(float)
        means = np.empty((self.resamples + 1, flat.shape[1]))
        means[0] = flat.mean(axis=0)
        for row in means[1:]:
            uses = np.bincount(random.integers(chains, size=chains), minlength=chains)
            # Not BLAS, whose sums can depend on the number of threads.
            row[:] = np.einsum("k,kv->v", uses / chains, flat)
        return means.reshape(-1, *values.shape[1:])


def estimate(name: str, statistic: Array) -> dict[str, float]:
    """The columns ``name``, ``name_low`` and ``name_high``: a value and its percentile interval."""
    low, high = np.quantile(statistic[1:], [(1 - LEVEL) / 2, (1 + LEVEL) / 2])
    values = {name: statistic[0], f"{name}_low": low, f"{name}_high": high}
    return {column: round(float(value), 8) + 0.0 for column, value in values.items()}
