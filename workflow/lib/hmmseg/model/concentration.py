"""Estimating the concentration of one Dirichlet row: N_i or M_i.

``counts`` has a row for each training pair that used the state, and a column for each
possible entry; ``mean`` is the prior mean p*. A result of 0 or infinity means that no
positive finite concentration fits.

Where several contexts share the concentration, ``mean`` has a row for each, and ``contexts``
says to which one each row of ``counts`` belongs.
"""

import math

import numpy as np

from hmmseg.arrays import Array

SMALLEST, LARGEST = 0.01, 1e6


def by_moments(counts: Array, mean: Array, contexts: Array | None = None) -> float:
    """Match the prior's summed variance to the weighted empirical one (equation 3.8)."""
    variance = spread = 0.0
    everything = counts.sum()
    for rows, shares in _by_context(counts, mean, contexts):
        totals = rows.sum(axis=1, keepdims=True)
        pooled = rows.sum(axis=0) / totals.sum()
        variance += float((totals / everything * (rows / totals - pooled) ** 2).sum())
        spread += float(totals.sum() / everything * (1 - (shares**2).sum()))
    if variance == 0:
        return math.inf
    return max(spread / variance - 1, 0.0)


def by_likelihood(counts: Array, mean: Array, contexts: Array | None = None) -> float:
    """Maximise the Dirichlet-multinomial likelihood, with the mean held at p*."""
    from scipy.optimize import minimize_scalar  # slow to import, and needed only here

    # Γ(a + n) / Γ(a) = a (a + 1) … (a + n - 1), so only how many counts exceed each k matters.
    by_context = [
        list(map(_factors, [*rows.T, rows.sum(axis=1)], [*shares, 1.0]))
        for rows, shares in _by_context(counts, mean, contexts)
    ]
    factors = [np.hstack(column) for column in zip(*by_context, strict=True)]
    signs = [1] * counts.shape[1] + [-1]

    def loss(log_concentration: float) -> float:
        concentration = math.exp(log_concentration)
        return -sum(
            sign * float((pairs * np.log(share + k / concentration)).sum())
            for sign, (share, k, pairs) in zip(signs, factors, strict=True)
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


def _by_context(counts: Array, mean: Array, contexts: Array | None) -> list[tuple[Array, Array]]:
    if contexts is None:
        return [(counts, mean)]
    order = contexts.argsort(kind="stable")
    used, firsts = np.unique(contexts[order], return_index=True)
    return list(zip(np.split(counts[order], firsts[1:]), mean[used], strict=True))


def _factors(counts: Array, share: float) -> Array:
    """A column for each k: the share, k, and the number of counts above k."""
    above = len(counts) - np.bincount(counts).cumsum()[:-1]
    return np.array([np.full(len(above), share), np.arange(len(above)), above])


ESTIMATORS = {"moments": by_moments, "likelihood": by_likelihood}
