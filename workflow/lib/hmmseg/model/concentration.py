"""Estimating the concentration of one Dirichlet row: N_i or M_i.

``counts`` has a row for each training pair that used the state, and a column for each
possible entry; ``mean`` is the prior mean p*. A result of 0 or infinity means that no
positive finite concentration fits.
"""

import math

import numpy as np

from hmmseg.arrays import Array

SMALLEST, LARGEST = 0.01, 1e6


def by_moments(counts: Array, mean: Array) -> float:
    """Match the prior's summed variance to the weighted empirical one (equation 3.8)."""
    totals = counts.sum(axis=1, keepdims=True)
    pooled = counts.sum(axis=0) / totals.sum()
    variance = float((totals / totals.sum() * (counts / totals - pooled) ** 2).sum())
    if variance == 0:
        return math.inf
    return max(float(1 - (mean**2).sum()) / variance - 1, 0.0)


def by_likelihood(counts: Array, mean: Array) -> float:
    """Maximise the Dirichlet-multinomial likelihood, with the mean held at p*."""
    from scipy.optimize import minimize_scalar  # slow to import, and needed only here

    # Γ(a + n) / Γ(a) = a (a + 1) … (a + n - 1), so only how many counts exceed each k matters.
    shares, signs = [*mean, 1.0], [1] * len(mean) + [-1]
    exceeding = [_exceeding(column) for column in [*counts.T, counts.sum(axis=1)]]

    def loss(log_concentration: float) -> float:
        concentration = math.exp(log_concentration)
        return -sum(
            sign * float((pairs * np.log(share + np.arange(len(pairs)) / concentration)).sum())
            for sign, share, pairs in zip(signs, shares, exceeding, strict=True)
        )

    # The likelihood can have two peaks, so a grid comes before the local search.
    grid = np.linspace(math.log(SMALLEST), math.log(LARGEST), 49)
    losses = np.array([loss(point) for point in grid])
    best = int(losses.argmin())
    if losses[-1] <= losses[best] + 1e-9:
        return math.inf
    bounds = grid[max(best - 1, 0)], grid[best + 1]
    found = minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": 1e-8})
    return 0.0 if losses[0] <= found.fun else math.exp(found.x)


def _exceeding(counts: Array) -> Array:
    """Element k is the number of counts above k."""
    return np.asarray(len(counts) - np.bincount(counts).cumsum()[:-1])


ESTIMATORS = {"moments": by_moments, "likelihood": by_likelihood}
