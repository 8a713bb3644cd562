"""Paired bootstrap intervals: every statistic is taken from the same resamples of the chains."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array

LEVEL = 0.95
_MOST_KEPT = 4_000_000  # numbers, as every statistic asks for the same resamples again


class Bootstrap(NamedTuple):
    resamples: int = 2000
    seed: int = 0

    def means(self, values: Array) -> Array:
        """Means over the first axis: row 0 of the chains as they are, then one for each resample.

        Any function of such rows keeps that layout, and can go to ``estimate``.
        """
        chains = len(values)
        flat = values.reshape(chains, -1).astype(float)
        means = np.empty((self.resamples + 1, flat.shape[1]))
        means[0] = flat.mean(axis=0)
        draw = _kept_shares if self.resamples * chains <= _MOST_KEPT else _shares
        for row, shares in zip(means[1:], draw(self, chains), strict=True):
            # Not BLAS, whose sums can depend on the number of threads.
            row[:] = np.einsum("k,kv->v", shares, flat)
        return means.reshape(-1, *values.shape[1:])


def _shares(bootstrap: Bootstrap, chains: int) -> Iterator[Array]:
    """For each resample, the share that each chain has in it."""
    random = np.random.default_rng(bootstrap.seed)
    for _ in range(bootstrap.resamples):
        yield np.bincount(random.integers(chains, size=chains), minlength=chains) / chains


@lru_cache(1)
def _kept_shares(bootstrap: Bootstrap, chains: int) -> list[Array]:
    return list(_shares(bootstrap, chains))


def estimate(name: str, statistic: Array) -> dict[str, float]:
    """The columns ``name``, ``name_low`` and ``name_high``: a value and its percentile interval."""
    low, high = np.quantile(statistic[1:], [(1 - LEVEL) / 2, (1 + LEVEL) / 2])
    values = {name: statistic[0], f"{name}_low": low, f"{name}_high": high}
    return {column: round(float(value), 8) + 0.0 for column, value in values.items()}
