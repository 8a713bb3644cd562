"""An HMM with Dirichlet priors on the rows of its matrices: the data, checked once."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from hmmseg import limits
from hmmseg.arrays import Array, checked_weights, normalise_rows
from hmmseg.errors import InputError
from hmmseg.model.contexts import (
    checked_order,
    column_name,
    column_order,
    context_count,
    in_context,
)
from hmmseg.model.symbols import Coding, residue_kind, unseen_residues, with_ambiguous_bases

FIELDS = ("alphabet", "states", "unknown", "initial", "alpha", "beta", "transitions", "emissions")
ALL_FIELDS = (*FIELDS[:3], "order", "labelling", *FIELDS[3:])  # FIELDS are those of version 1
_SUM_TOLERANCE = 1e-6


class Joined(str):
    """Records that share their matrices, as one sequence with a boundary before each."""

    parts: tuple[str, ...]

    @classmethod
    def of(cls, sequences: Iterable[str]) -> Self:
        parts = tuple(sequences)
        joined = cls(" " + " ".join(parts))
        joined.parts = parts
        return joined


class DirichletHMM:
    """An HMM with a Dirichlet prior on each row of its transition and emission matrices.

    Use ``fit`` to learn one from labelled sequences, or build one from arrays. Each argument is
    also an attribute, which cannot be changed. ``alphabet`` and ``states`` are sorted, and the
    rows and columns of the arrays along with them.

    Args:
        alphabet: The L symbols, as a string with one character for each.
        states: The K states, likewise.
        initial: The K probabilities of the first state.
        alpha: The hyperparameters of the transitions, of shape (K, K), from the row's state to the
            column's. Zero means impossible.
        beta: The hyperparameters of the emissions, of shape (K, L). With an ``order``, a row has a
            block of L for each context. Zero means impossible.
        transitions: Point estimates, for the frequentist path and for drawing starts. By default
            they are the prior's mean.
        emissions: Point estimates, likewise.
        unknown: Symbols that carry no evidence. By default these are N and the other IUPAC codes
            for DNA, and B, O, U, X and Z for protein, unless they are in the alphabet.
        order: On how many previous symbols, its context, an emission depends.
        labelling: A note of how the training labels were made, as a mapping of JSON values.

    Raises:
        InputError: An array has the wrong shape or a negative or infinite entry, probabilities do
            not sum to 1, a character is repeated, or there are over 64 states or 255 symbols.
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
        order: int = 0,
        labelling: Mapping[str, Any] | None = None,
    ) -> None:
        self.alphabet = sorted_symbols("alphabet", alphabet, limits.MAX_SYMBOLS)
        self.states = sorted_symbols("states", states, limits.MAX_STATES)
        self.unknown = _unknown_symbols(unknown, self.alphabet)
        self.order = checked_order(order, len(self.alphabet))
        self._labelling = _as_json(labelling)
        rows = [states.index(state) for state in self.states]
        columns = column_order([alphabet.index(symbol) for symbol in self.alphabet], self.order)

        initial = checked_weights("initial", initial, (len(rows),))
        if abs(initial.sum() - 1) > _SUM_TOLERANCE:
            raise InputError(f"initial must sum to 1, not {initial.sum():.7g}")
        alpha = _hyperparameters("alpha", alpha, (len(rows), len(rows)))
        beta = _hyperparameters("beta", beta, (len(rows), len(columns)))
        transitions = _estimates("transitions", transitions, alpha)
        emissions = _estimates("emissions", emissions, beta, self.contexts)

        self.initial = _reordered(initial, rows)
        self.alpha = _reordered(alpha, rows, rows)
        self.beta = _reordered(beta, rows, columns)
        self.transitions = _reordered(transitions, rows, rows)
        self.emissions = _reordered(emissions, rows, columns)

    def __setattr__(self, name: str, value: object) -> None:
        if name == "labelling" or (name in ALL_FIELDS and name in vars(self)):
            raise AttributeError(f"a model cannot be changed; build a new one with another {name}")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        symbols = f"alphabet {self.alphabet!r}" + (f", order {self.order}" if self.order else "")
        return f"<{type(self).__name__} with states {self.states!r}, {symbols}>"

    @classmethod
    def copy_of(cls, model: "DirichletHMM") -> Self:
        return cls(**{name: getattr(model, name) for name in ALL_FIELDS})

    @property
    def labelling(self) -> dict[str, Any] | None:
        """A copy of the note of how the training labels were made, or None."""
        return json.loads(self._labelling) or None

    @property
    def contexts(self) -> int:
        """How many emission distributions each state has: 1 at order 0."""
        return context_count(len(self.alphabet), self.order)

    @property
    def transition_concentrations(self) -> Array:
        """For each state, the sum of its row of ``alpha``: the paper's N_i."""
        return np.asarray(self.alpha.sum(axis=1))

    @property
    def emission_concentrations(self) -> Array:
        """For each state, the sum of its row of ``beta`` over one context: the paper's M_i."""
        return np.asarray(self.beta.sum(axis=1) / self.contexts)

    @cached_property
    def least_hyperparameter(self) -> float:
        """Of the possible entries."""
        return min(
            float(part.min(initial=np.inf, where=part > 0)) for part in (self.alpha, self.beta)
        )

    def encode(self, sequence: str) -> Array:
        """Each position's column of ``beta``; one more than the last for an unknown symbol."""
        if not isinstance(sequence, str):
            raise InputError(f"a sequence must be a string, not {type(sequence).__name__}")
        check_length(len(sequence), len(self.states))
        if isinstance(sequence, Joined):
            boundary = np.array([self.boundary], np.min_scalar_type(self.boundary))
            return np.concatenate([p for s in sequence.parts for p in (boundary, self.encode(s))])
        symbols = self._symbol_coding.encode(sequence, "symbol")
        return in_context(symbols, len(self.alphabet), self.order)

    @cached_property
    def boundary(self) -> int:
        """The number that ``encode`` puts before each of several joined records."""
        return int(self.beta.shape[1]) + 1

    def emission_name(self, column: int) -> str:
        return column_name(column, self.alphabet, self.order)

    def encode_path(self, path: str, length: int) -> Array:
        if not isinstance(path, str):
            raise InputError(f"a path must be a string of states, not {type(path).__name__}")
        if len(path) != length:
            raise InputError(f"the path has length {len(path):,}, but the sequence {length:,}")
        return self._state_coding.encode(path, "state")

    def decode_path(self, path: Array) -> str:
        return self._state_coding.decode(path)

    def count_unknown(self, symbols: Array) -> int:
        return int(np.count_nonzero(symbols == self.beta.shape[1]))

    @cached_property
    def _symbol_coding(self) -> Coding:
        unknown = with_ambiguous_bases(self.unknown, self.alphabet)
        return Coding(self.alphabet, unknown, unseen_residues(self.alphabet, self.unknown))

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


def _as_json(labelling: object) -> str:
    if labelling is None:
        return "null"
    if isinstance(labelling, Mapping):
        with suppress(TypeError, ValueError, RecursionError):
            text = json.dumps(dict(labelling), allow_nan=False)
            if json.loads(text).keys() == labelling.keys():
                return text
    raise InputError(f"labelling must be a mapping from names to JSON values, not {labelling!r}")


def _hyperparameters(name: str, values: ArrayLike, shape: tuple[int, int]) -> Array:
    checked = checked_weights(name, values, shape)
    least, most = limits.MIN_HYPERPARAMETER, limits.MAX_HYPERPARAMETER
    for place in np.argwhere((checked > most) | ((checked > 0) & (checked < least)))[:1].tolist():
        raise InputError(f"{name}{place} must be 0, or lie between {least:g} and {most:g}")
    return checked


def _estimates(name: str, values: ArrayLike | None, prior: Array, contexts: int = 1) -> Array:
    if values is None:
        return normalise_rows(prior, contexts)
    estimates = checked_weights(name, values, prior.shape)
    for place in np.argwhere((estimates > 0) != (prior > 0))[:1].tolist():
        raise InputError(f"{name}{place} must be zero if its hyperparameter is, and only then")
    totals = estimates.reshape(len(prior), contexts, -1).sum(axis=2)
    for row, context in np.argwhere((totals > 0) & (abs(totals - 1) > _SUM_TOLERANCE))[:1]:
        place = f"{name}[{row}]" + (f", in context {context}," if contexts > 1 else "")
        raise InputError(f"{place} must sum to 1, not {totals[row, context]:.7g}")
    return estimates


def _reordered(values: Array, *orders: list[int]) -> Array:
    result = np.ascontiguousarray(values[np.ix_(*orders)])
    result.flags.writeable = False
    return result
