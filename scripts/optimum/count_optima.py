"""How often each method finds the MAP path of small random problems, whose paths can all be listed.

usage: envs/run python scripts/optimum/count_optima.py [PROBLEMS]

It prints the table of docs/method.md. The models and sequences are simulated.
"""

import itertools
import sys
from collections import Counter

import numpy as np
from scipy.special import gammaln

import hmmseg
from hmmseg.arrays import Array
from hmmseg.methods.table import ALGORITHMS, METHODS

STATES, SYMBOLS, LENGTH = "012", "abcd", 10
RANGES = (0.01, 0.1), (0.1, 1.0), (1.0, 2.0), (2.0, 20.0)  # of the hyperparameters
STARTS = 10, 1000
COMPARED = (*ALGORITHMS, "search")
PATHS = np.array(list(itertools.product(range(len(STATES)), repeat=LENGTH)))


def log_evidence(prior: Array, rows: Array, columns: Array) -> Array:
    """For each path, the Dirichlet-multinomial probability of its events, by SciPy's ln Γ."""
    cells = rows * prior.shape[1] + columns + prior.size * np.arange(len(rows))[:, None]
    counts = np.bincount(cells.ravel(), minlength=len(rows) * prior.size).reshape(-1, *prior.shape)

    def log_rising(bases: Array, steps: Array) -> Array:
        table = gammaln(bases.reshape(-1, 1) + np.arange(LENGTH + 1)) - gammaln(
            bases.reshape(-1, 1)
        )
        return np.asarray(table[np.arange(bases.size), steps.reshape(len(rows), -1)].sum(axis=1))

    return np.asarray(log_rising(prior, counts) - log_rising(prior.sum(axis=1), counts.sum(axis=2)))


def optimum(model: hmmseg.Model, symbols: Array) -> float:
    moves = log_evidence(model.alpha, PATHS[:, :-1], PATHS[:, 1:])
    emissions = log_evidence(model.beta, PATHS, symbols)
    return float((np.log(model.initial)[PATHS[:, 0]] + moves + emissions).max())


def successes(low: float, high: float, problems: int) -> Counter[tuple[int, str]]:
    random, found = np.random.default_rng(0), Counter[tuple[int, str]]()
    for _ in range(problems):
        alpha, beta = (random.uniform(low, high, (len(STATES), len(n))) for n in (STATES, SYMBOLS))
        model = hmmseg.Model(SYMBOLS, STATES, random.dirichlet(np.ones(len(STATES))), alpha, beta)
        symbols = random.integers(len(SYMBOLS), size=LENGTH)
        sequence, best = "".join(SYMBOLS[symbol] for symbol in symbols), optimum(model, symbols)
        for starts, method in itertools.product(STARTS, COMPARED):
            if low >= 1 or method not in ALGORITHMS or not ALGORITHMS[method].use_mode:
                found[starts, method] += (
                    model.segment(sequence, method, starts).log_joint > best - 1e-8
                )
    return found


def main(problems: int = 200) -> None:
    print("| Hyperparameters | Starts |", " | ".join(METHODS[m].title for m in COMPARED), "|")
    print("|---" * (2 + len(COMPARED)) + "|")
    for low, high in RANGES:
        found = successes(low, high, problems)
        for starts in STARTS:
            cells = [
                f"{100 * found[starts, m] / problems:.1f}" if (starts, m) in found else "na"
                for m in COMPARED
            ]
            print(f"| {low:g} to {high:g} | {starts:,} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
