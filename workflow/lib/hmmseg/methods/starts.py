"""Initial paths: drawn from p(s | x) under the point estimates, or given by the user."""

import hashlib
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError, located, whole_number
from hmmseg.kernels.common.tally import first_impossible
from hmmseg.kernels.short.engine import Engine, Tallies
from hmmseg.limits import MAX_SEED, MAX_STARTS
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import SPECIALISE_FROM, engine_for, log_estimates

Drawn: TypeAlias = dict[bytes, Tallies]  # batches of starts for one sequence, by their keys
_BATCHES_KEPT = 16


def random_stream(seed: int, symbols: Array, purpose: str) -> np.random.Generator:
    """Random numbers that depend on the seed, the sequence and their purpose alone."""
    label = f"{whole_number('seed', seed, 0, MAX_SEED)} {purpose} ".encode()
    digest = hashlib.sha256(label + symbols.tobytes()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(digest)))


def random_keys(stream: np.random.Generator, count: int) -> Array:
    return stream.bit_generator.random_raw(count)


class DrawnStarts(NamedTuple):
    """A key for each start; its path is drawn when needed, counted and dropped."""

    log_weights: Array
    keys: Array
    drawn: Drawn | None = None  # for other methods that will take the same starts

    @property
    def size(self) -> int:
        return len(self.keys)

    def tally(self, engine: Engine, part: slice) -> Tallies:
        keys = self.keys[part]
        if self.drawn is None:
            return engine.sample(self.log_weights[None], keys)
        tallies = self.drawn.get(keys.tobytes()) or engine.sample(self.log_weights[None], keys)
        if len(self.drawn) < _BATCHES_KEPT:
            self.drawn[keys.tobytes()] = tallies
        return Tallies(*map(np.copy, tallies))


class GivenStarts(NamedTuple):
    paths: Array  # (starts, n)

    @property
    def size(self) -> int:
        return len(self.paths)

    def tally(self, engine: Engine, part: slice) -> Tallies:
        return engine.tally(np.ascontiguousarray(self.paths[part]))


Starts: TypeAlias = DrawnStarts | GivenStarts


def make_starts(
    model: DirichletHMM,
    symbols: Array,
    starts: int | Iterable[str],
    seed: int,
    drawn: Drawn | None = None,
) -> Starts:
    if isinstance(starts, str | bytes):
        raise InputError("starts must be a number or a list of paths, not a single string")
    if isinstance(starts, Iterable):
        return GivenStarts(_encoded_paths(model, symbols, starts))
    count = whole_number("starts", starts, 1, MAX_STARTS)
    keys = random_keys(random_stream(seed, symbols, "starts"), count)
    return DrawnStarts(log_estimates(model), keys, drawn)


def _encoded_paths(model: DirichletHMM, symbols: Array, starts: Iterable[str]) -> Array:
    given = list(starts)
    if not given:
        raise InputError("the list of starts is empty")
    paths = np.empty((len(given), len(symbols)), np.uint8)
    # A block at a time: fast, and the checks' own memory stays small.
    block = max(1, 2**19 // len(symbols))
    for first in range(0, len(given), block):
        texts, encoded = given[first : first + block], paths[first : first + block]
        try:
            if set(map(len, texts)) != {len(symbols)}:
                raise InputError("a start has the wrong length")
            encoded.ravel()[:] = model.encode_path("".join(texts), encoded.size)
            _check_admissible(model, symbols, encoded)
        except (InputError, TypeError):
            for number, text in enumerate(texts, first + 1):
                with located(f"start {number}"):
                    _check_admissible(model, symbols, model.encode_path(text, len(symbols))[None])
            raise
    return paths


def _check_admissible(model: DirichletHMM, symbols: Array, paths: Array) -> None:
    place = first_impossible(model.initial, model.alpha, model.beta, symbols, paths)
    if place < 0:
        return
    run, t = divmod(place, len(symbols))
    state = paths[run, t]
    if symbols[t] < model.beta.shape[1] and not model.beta[state, symbols[t]]:
        cause = f"emit {model.emission_name(symbols[t])}"
    else:
        cause = f"follow {model.states[paths[run, t - 1]]!r}" if t else "come first"
    problem = f"at position {t + 1}, state {model.states[state]!r} cannot {cause}"
    raise InputError(f"the path is inadmissible: {problem}")


def drawn_paths(model: DirichletHMM, symbols: Array, keys: Array) -> Array:
    """The starts that these keys stand for, written out: (keys, n)."""
    paths = np.empty((len(keys), len(symbols)), np.uint8)
    engine = engine_for(model, symbols, specialise=paths.size >= SPECIALISE_FROM)
    engine.sample(log_estimates(model)[None], keys, paths=paths)
    return paths
