"""Simulated chains from the paper's hierarchical model: each has matrices of its own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array, normalise_rows
from hmmseg.io.files import FilePath
from hmmseg.io.tsv import read_rows
from hmmseg.model.symbols import Coding
from hmmseg.records.record import Chain


class Centre(NamedTuple):
    """The HMM around which the chains' matrices vary."""

    alphabet: str
    states: str
    initial: Array
    transitions: Array
    emissions: Array


class Lengths(NamedTuple):
    """A log-normal distribution, with shorter draws raised to the minimum."""

    median: float
    sigma: float
    minimum: int


class Simulation(NamedTuple):
    chains: list[Chain]
    transitions: Array  # each chain's own, (chains, K, K)
    emissions: Array  # (chains, K, L)


def read_centre(path: FilePath) -> Centre:
    """Read a published model; its figures are rounded, so the rows are renormalised."""
    rows = read_rows(path)
    states = "".join(list(rows[0])[2:])

    def matrix(kind: str) -> Array:
        values = [[float(row[state]) for state in states] for row in rows if row["kind"] == kind]
        return np.array(values).T

    alphabet = "".join(row["outcome"] for row in rows if row["kind"] == "emission")
    parts = matrix("initial")[:, 0], matrix("transition"), matrix("emission")
    return Centre(alphabet, states, *map(normalise_rows, parts))


def simulate(
    centre: Centre,
    transition_concentration: float | Sequence[float],
    emission_concentration: float | Sequence[float],
    lengths: Lengths,
    count: int,
    random: np.random.Generator,
) -> Simulation:
    """An infinite concentration gives every chain the centre's own row."""
    sizes = random.lognormal(np.log(lengths.median), lengths.sigma, count).round().astype(int)
    sizes = np.maximum(sizes, lengths.minimum)
    transitions = _draw_matrices(centre.transitions, transition_concentration, count, random)
    emissions = _draw_matrices(centre.emissions, emission_concentration, count, random)
    next_state, next_symbol = transitions.cumsum(axis=2), emissions.cumsum(axis=2)

    # All chains advance together; those that have reached their length drop out.
    ends = sizes.cumsum()
    path, symbols = np.empty(ends[-1], np.uint8), np.empty(ends[-1], np.uint8)
    going, state = np.arange(count), _choose(np.tile(centre.initial.cumsum(), (count, 1)), random)
    for t in range(sizes.max()):
        alive = sizes[going] > t
        going, state = going[alive], state[alive]
        place = ends[going] - sizes[going] + t
        path[place], symbols[place] = state, _choose(next_symbol[going, state], random)
        state = _choose(next_state[going, state], random)

    sequence, labels = Coding(centre.alphabet).decode(symbols), Coding(centre.states).decode(path)
    chains = [
        Chain(f"simulated-{number:05d}", sequence[end - size : end], labels[end - size : end])
        for number, (end, size) in enumerate(zip(ends, sizes, strict=True), 1)
    ]
    return Simulation(chains, transitions, emissions)


def _draw_matrices(
    mean: Array, concentration: float | Sequence[float], count: int, random: np.random.Generator
) -> Array:
    matrices = np.tile(mean, (count, 1, 1))
    for state, strength in enumerate(np.broadcast_to(concentration, len(mean))):
        if np.isfinite(strength):
            possible = mean[state] > 0
            matrices[:, state, possible] = random.dirichlet(strength * mean[state, possible], count)
    return matrices


def _choose(cumulative: Array, random: np.random.Generator) -> Array:
    threshold = random.random((len(cumulative), 1)) * cumulative[:, -1:]
    return np.asarray((cumulative[:, :-1] <= threshold).sum(axis=1))
