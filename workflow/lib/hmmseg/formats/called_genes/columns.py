"""Lines of text made from columns, with no loop over the lines.

A column is a NumPy array of byte strings. Zero bytes pad it anywhere, and are dropped at the end.
"""

from collections.abc import Sequence

import numpy as np

from hmmseg.arrays import Array

_ZERO = ord("0")


def texts(values: Sequence[str]) -> Array:
    """A column of these strings, none of which holds a zero byte."""
    return np.array("\0".join(values).encode().split(b"\0"), bytes)


def numbers(values: Array, least_digits: int = 1) -> Array:
    """A column of whole numbers, none negative."""
    width = max(least_digits, len(str(values.max(initial=0))))
    powers = 10 ** np.arange(width - 1, -1, -1, dtype=np.uint32)
    leading = values.astype(np.uint32)[:, None] // powers
    shown = (leading > 0) | (powers < 10**least_digits)
    return _column(((leading % 10 + _ZERO) * shown).astype(np.uint8))


def probabilities(values: Array) -> Array:
    """A column of numbers from 0.000 to 1.000."""
    whole, rest = np.divmod(thousandths(values), 1000)
    return joined(numbers(whole), b".", numbers(rest, 3))


def thousandths(values: Array) -> Array:
    """Probabilities as whole numbers from 0 to 1,000."""
    return np.asarray(np.rint(1000 * values.clip(0, 1)), np.int64)


def joined(*parts: Array | bytes) -> Array:
    """Columns side by side. Plain bytes stand in every line."""
    count = next(len(part) for part in parts if not isinstance(part, bytes))
    blocks = [characters(np.array([p]) if isinstance(p, bytes) else p) for p in parts]
    return _column(np.hstack([np.broadcast_to(b, (count, b.shape[1])) for b in blocks]))


def only(wanted: Array, column: Array | bytes) -> Array:
    """The column, empty in the lines where it is not wanted."""
    return np.where(wanted, column, b"")


def characters(column: Array) -> Array:
    """The column's bytes, with a row for each line."""
    return np.ascontiguousarray(column).view(np.uint8).reshape(len(column), column.itemsize)


def as_bytes(column: Array) -> bytes:
    """All lines, one after another."""
    padded = characters(column).ravel()
    return bytes(padded[padded != 0].data)


def as_strings(column: Array) -> list[str]:
    """Each line as a string."""
    return as_bytes(joined(column, b"\n")).decode().split("\n")[:-1]


def _column(rows: Array) -> Array:
    return np.ascontiguousarray(rows).view(f"S{rows.shape[1]}")[:, 0]
