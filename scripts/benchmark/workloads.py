"""The models, simulated chains and starts that every engine gets."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hmmseg.api import Model
from hmmseg.arrays import Array, normalise_rows
from hmmseg.methods.starts import drawn_paths, random_keys, random_stream
from hmmseg.model.counts import count_pair
from hmmseg.options import CLIMB_ITERATIONS, GIBBS_SWEEPS
from hmmseg.study.corpora.simulation import Centre, Lengths, read_centre, simulate

ROOT = Path(__file__).resolve().parents[2]
MODELS = ("sparse 6", "dense 2", "dense 20")
_EM_ITERATIONS = 30  # about what EM takes on real chains
_LONG, _LONG_ITERATIONS = 10_000, 5  # positions, and the cap on many starts beyond them


def _centre(name: str) -> Centre:
    six = read_centre(ROOT / "data/published/model-2014.tsv")
    if name == "sparse 6":
        return six
    states, random = int(name.split()[1]), np.random.default_rng(0)
    transitions = normalise_rows(
        random.uniform(0.5, 1, (states, states)) + 4 * states * np.eye(states)
    )
    emissions = random.dirichlet(np.full(len(six.alphabet), 5.0), states)
    names = "abcdefghijklmnopqrst"[:states]
    return Centre(six.alphabet, names, np.full(states, 1 / states), transitions, emissions)


@dataclass(frozen=True)
class Workload:
    name: str
    length: int
    starts: int

    @cached_property
    def model(self) -> Model:
        """Every possible entry exceeds 1, so that all algorithms apply."""
        centre = _centre(self.name)
        alpha = 60 * centre.transitions + (centre.transitions > 0)
        return Model(*centre[:3], alpha, 30 * centre.emissions + 1)

    @cached_property
    def sequence(self) -> str:
        lengths, random = Lengths(self.length, 0, self.length), np.random.default_rng(0)
        return simulate(_centre(self.name), 100, 200, lengths, 1, random).chains[0].sequence

    @cached_property
    def symbols(self) -> Array:
        return self.model.encode(self.sequence)

    @cached_property
    def paths(self) -> Array:
        keys = random_keys(random_stream(0, self.symbols, "starts"), self.starts)
        return drawn_paths(self.model, self.symbols, keys)

    def counts(self, starts: int) -> tuple[Array, Array]:
        """The transition and emission counts of the first starts."""
        pairs = [count_pair(self.symbols, p, *self.model.beta.shape) for p in self.paths[:starts]]
        return np.array([p[0] for p in pairs], float), np.array([p[1] for p in pairs], float)

    def weight_of(self, path: Array) -> Array:
        """The path's log weight under the point estimates, which tied Viterbi paths share."""
        moves = self.model.transitions[path[:-1], path[1:]]
        weights = self.model.initial[path[:1]], moves, self.model.emissions[path, self.symbols]
        return np.array([np.log(np.concatenate(weights)).sum()])

    def max_iterations(self, method: str) -> int:
        if self.length > _LONG and self.starts > 1:
            return _LONG_ITERATIONS
        return {"em": _EM_ITERATIONS, "posterior": GIBBS_SWEEPS}.get(method, CLIMB_ITERATIONS)


class Job(NamedTuple):
    """An engine made ready for the first ``starts`` starts; only ``run`` is timed."""

    starts: int
    run: Callable[[], object]
    objectives: Callable[[], Array]  # of the last run, one for each start
