"""The array type, and the checks and steps that probability tables share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hmmseg.errors import InputError

Array: TypeAlias = NDArray[Any]


def logarithm(weights: Array) -> Array:
    """ln, with -inf for an impossible entry."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(weights))


def normalise_rows(weights: Array, blocks: int = 1) -> Array:
    """Scale each row, or each of its equal ``blocks``, to sum to 1; zeros alone stay zero."""
    if blocks > 1:
        parts = weights.reshape(*weights.shape[:-1], blocks, -1)
        return normalise_rows(parts).reshape(weights.shape)
    totals = weights.sum(axis=-1, keepdims=True)
    return np.asarray(weights / np.where(totals > 0, totals, 1.0))


def checked_weights(name: str, values: ArrayLike, shape: tuple[int, ...] | None = None) -> Array:
    """A read-only float64 copy, if the values are finite, not negative and of this shape."""
    try:
        given = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} has rows of different lengths") from None
    if given.dtype.kind not in "iuf":
        raise InputError(f"{name} must hold only numbers")
    if shape is not None and given.shape != shape:
        raise InputError(f"{name} must have shape {shape}, not {given.shape}")
    weights = np.array(given, np.float64, order="C")
    for place in np.argwhere(~(np.isfinite(weights) & (weights >= 0)))[:1].tolist():
        value = weights[tuple(place)]
        raise InputError(f"{name}{place} is {value}, but must be finite and not negative")
    weights.flags.writeable = False
    return weights
