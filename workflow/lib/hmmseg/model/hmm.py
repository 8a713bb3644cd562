"""An HMM with Dirichlet priors on the rows of its matrices: the data, checked once."""

from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from hmmseg import limits
from hmmseg.arrays import Array, checked_weights, normalise_rows
from hmmseg.errors import InputError
from hmmseg.model.symbols import Coding, residue_kind

FIELDS = ("alphabet", "states", "unknown", "initial", "alpha", "beta", "transitions", "emissions")
_SUM_TOLERANCE = 1e-6


class DirichletHMM:
    """Immutable. ``alphabet`` and ``states`` are sorted, and the arrays along with them.

    Args:
        alphabet: The L symbols, one character each.
        states: The K states, one character each.
        initial: p_0, (K,).
        alpha: Transition hyperparameters, (K, K). Zero means impossible.
        beta: Emission hyperparameters, (K, L). Zero means impossible.
        transitions: Point estimates, for the frequentist path and for drawing starts.
            By default the prior mean.
        emissions: Likewise.
        unknown: Symbols that carry no evidence. By default N for DNA, and B, O, U, X and Z
            for protein, unless they are in the alphabet.
    """

    def __init__(
        self,
        alphabet: str,
        states: str,
        initial: ArrayLike,
        alpha: ArrayLike,
        beta: ArrayLike,
        *,
        transitions: ArrayLike | None = None,
        emissions: ArrayLike | None = None,
        unknown: str | None = None,
    ) -> None:
        self.alphabet = sorted_symbols("alphabet", alphabet, limits.MAX_SYMBOLS)
        self.states = sorted_symbols("states", states, limits.MAX_STATES)
        self.unknown = _unknown_symbols(unknown, self.alphabet)
        rows = [states.index(state) for state in self.states]
        columns = [alphabet.index(symbol) for symbol in self.alphabet]

        initial = checked_weights("initial", initial, (len(rows),))
        if abs(initial.sum() - 1) > _SUM_TOLERANCE:
            raise InputError(f"initial must sum to 1, not {initial.sum():.7g}")
        alpha = _hyperparameters("alpha", alpha, (len(rows), len(rows)))
        beta = _hyperparameters("beta", beta, (len(rows), len(columns)))
        transitions = _estimates("transitions", transitions, alpha)
        emissions = _estimates("emissions", emissions, beta)

        self.initial = _reordered(initial, rows)
        self.alpha = _reordered(alpha, rows, rows)
        self.beta = _reordered(beta, rows, columns)
        self.transitions = _reordered(transitions, rows, rows)
        self.emissions = _reordered(emissions, rows, columns)

    def __setattr__(self, name: str, value: object) -> None:
        if name in FIELDS and name in vars(self):
            raise AttributeError(f"a model cannot be changed; build a new one with another {name}")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} with states {self.states!r}, alphabet {self.alphabet!r}>"

    @classmethod
    def copy_of(cls, model: "DirichletHMM") -> Self:
        return cls(**{name: getattr(model, name) for name in FIELDS})

    @property
    def transition_concentrations(self) -> Array:
        """N_i."""
        return np.asarray(self.alpha.sum(axis=1))

    @property
    def emission_concentrations(self) -> Array:
        """M_i."""
        return np.asarray(self.beta.sum(axis=1))

    def encode(self, sequence: str) -> Array:
        """Indices into the alphabet; L for an unknown symbol."""
        if not isinstance(sequence, str):
            raise InputError(f"a sequence must be a string, not {type(sequence).__name__}")
        check_length(len(sequence), len(self.states))
        return self._symbol_coding.encode(sequence, "symbol")

    def encode_path(self, path: str, length: int) -> Array:
        if not isinstance(path, str):
            raise InputError(f"a path must be a string of states, not {type(path).__name__}")
        if len(path) != length:
            raise InputError(f"the path has length {len(path):,}, but the sequence {length:,}")
        return self._state_coding.encode(path, "state")

    def decode_path(self, path: Array) -> str:
        return self._state_coding.decode(path)

    def count_unknown(self, symbols: Array) -> int:
        return int(np.count_nonzero(symbols == len(self.alphabet)))

    @cached_property
    def _symbol_coding(self) -> Coding:
        return Coding(self.alphabet, self.unknown)

    @cached_property
    def _state_coding(self) -> Coding:
        return Coding(self.states)


def check_length(length: int, states: int) -> None:
    limit = min(limits.MAX_LENGTH, limits.MAX_LENGTH_TIMES_STATES // states)
    if length == 0:
        raise InputError("the sequence is empty")
    if length > limit:
        raise InputError(f"{length:,} positions exceed the limit of {limit:,} for {states} states")


def sorted_symbols(name: str, symbols: object, limit: int) -> str:
    if not isinstance(symbols, str) or not symbols:
        raise InputError(f"{name} must be a string with one character for each, not {symbols!r}")
    if len(symbols) > limit:
        raise InputError(f"{name}: {len(symbols):,} exceed the limit of {limit}")
    for symbol in symbols:
        if symbols.count(symbol) > 1:
            raise InputError(f"{name}: {symbol!r} appears more than once")
        if "\ud800" <= symbol <= "\udfff":
            raise InputError(f"{name}: {symbol!r} is not a character")
    return "".join(sorted(symbols))


def _unknown_symbols(unknown: str | None, alphabet: str) -> str:
    if unknown is None:
        _, usual = residue_kind(dict.fromkeys(alphabet, 1))
        return "".join(symbol for symbol in usual if symbol not in alphabet.upper())
    if unknown == "":
        return ""
    unknown = sorted_symbols("unknown", unknown, limits.MAX_SYMBOLS)
    if both := set(unknown) & set(alphabet):
        raise InputError(f"{min(both)!r} cannot be both unknown and in the alphabet")
    return unknown


def _hyperparameters(name: str, values: ArrayLike, shape: tuple[int, int]) -> Array:
    checked = checked_weights(name, values, shape)
    least, most = limits.MIN_HYPERPARAMETER, limits.MAX_HYPERPARAMETER
    for place in np.argwhere((checked > most) | ((checked > 0) & (checked < least)))[:1].tolist():
        raise InputError(f"{name}{place} must be 0, or lie between {least:g} and {most:g}")
    return checked


def _estimates(name: str, values: ArrayLike | None, prior: Array) -> Array:
    if values is None:
        return normalise_rows(prior)
    estimates = checked_weights(name, values, prior.shape)
    for place in np.argwhere((estimates > 0) != (prior > 0))[:1].tolist():
        raise InputError(f"{name}{place} must be zero if its hyperparameter is, and only then")
    totals = estimates.sum(axis=1)
    for row in np.flatnonzero((totals > 0) & (abs(totals - 1) > _SUM_TOLERANCE))[:1]:
        raise InputError(f"{name}[{row}] must sum to 1, not {totals[row]:.7g}")
    return estimates


def _reordered(values: Array, *orders: list[int]) -> Array:
    result = values[np.ix_(*orders)]
    result.flags.writeable = False
    return result
