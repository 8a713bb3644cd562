"""Emissions that depend on the symbols before them.

With L symbols and order k >= 1 there are L^k + 1 contexts. Context c < L^k is the k previous
symbols, read as a number in base L with the oldest first. The last context serves where those
are not all known: at the first k positions, and at the k after an unknown residue.

Symbol l in context c is column c L + l of the emission matrices. So the recursions see only a
larger alphabet, and each block of L columns is one Dirichlet distribution.
"""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError, whole_number

MAX_ORDER = 14
MAX_COLUMNS = 2**16 - 1  # with the unknown residue, a column's number fits two bytes
_CHUNK = 2**18


def context_count(alphabet_size: int, order: int) -> int:
    return int(alphabet_size**order) + 1 if order else 1


def checked_order(order: object, alphabet_size: int) -> int:
    checked = whole_number("order", order, 0, MAX_ORDER)
    sizes = [context_count(alphabet_size, k) * alphabet_size for k in range(checked + 1)]
    if sizes[-1] > MAX_COLUMNS:
        highest = sum(size <= MAX_COLUMNS for size in sizes) - 1
        raise InputError(
            f"order {checked} with {alphabet_size} symbols needs {sizes[-1]:,} emissions for each "
            f"state, and the limit is {MAX_COLUMNS:,}: the order can be at most {highest}"
        )
    return checked


def in_context(symbols: Array, alphabet_size: int, order: int) -> Array:
    """Each position's column. Symbol L is unknown, and gets the number after the last column."""
    if order == 0:
        return symbols
    incomplete = alphabet_size ** (order + 1)
    unknown = incomplete + alphabet_size
    columns = np.empty(len(symbols), np.min_scalar_type(unknown))
    for first in range(0, len(symbols), _CHUNK):
        piece = symbols[max(first - order, 0) : first + _CHUNK].astype(columns.dtype)
        size = min(_CHUNK, len(symbols) - first)
        piece = np.append(np.full(size + order - len(piece), alphabet_size, piece.dtype), piece)
        missing, own = piece == alphabet_size, piece[order:]
        found, broken = np.zeros_like(own), np.zeros(size, bool)
        for lag in range(order):
            found = (found + piece[lag : lag + size]) * alphabet_size
            broken |= missing[lag : lag + size]
        found[broken] = incomplete
        found += own
        found[missing[order:]] = unknown
        columns[first : first + size] = found
    return columns


def column_order(symbol_order: list[int], order: int) -> list[int]:
    """How the columns move when the symbols are put in another order."""
    size, contexts = len(symbol_order), [0]
    for _ in range(order):
        contexts = [context * size + symbol for context in contexts for symbol in symbol_order]
    contexts += [size**order] if order else []
    return [context * size + symbol for context in contexts for symbol in symbol_order]


def column_name(column: int, alphabet: str, order: int) -> str:
    """For messages: 'G', or 'G' after 'AT'."""
    context, symbol = divmod(int(column), len(alphabet))
    if order == 0:
        return repr(alphabet[symbol])
    if context == len(alphabet) ** order:
        return f"{alphabet[symbol]!r} without a whole context"
    before = np.unravel_index(context, [len(alphabet)] * order)
    return f"{alphabet[symbol]!r} after {''.join(alphabet[index] for index in before)!r}"
