"""The one exception and the one warning that hmmseg raises about its input."""

import numbers
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager


class InputError(ValueError):
    """Something is wrong with a file or an argument, or an output cannot be written.

    The message gives the place and the cause. It is a ``ValueError``, and the only exception that
    hmmseg raises for bad input. The command prints it on one line and ends with status 1.
    """


class InputWarning(UserWarning):
    """The input was usable, but you should know what was done with it.

    Examples are skipped records, unknown residues, and a posterior whose samplers disagree. To make
    these errors, call ``warnings.simplefilter("error", hmmseg.InputWarning)``.
    """


def warn(message: str) -> None:
    """Issue an ``InputWarning``."""
    warnings.warn(message, InputWarning, stacklevel=3)


def warn_of_skipped(name: str, faults: Sequence[str], total: int) -> None:
    """One warning for a file, with the first few ``faults`` among its ``total`` records."""
    more = "; …" if len(faults) > 3 else ""
    warn(f"{name}: skipped {len(faults):,} of {total:,} records: {'; '.join(faults[:3])}{more}")


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the file or record in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """The value as an int; an ``InputError`` that gives its name if it is none, or out of range."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = int(value)
        if least <= number <= most:
            return number
    raise InputError(f"{name} must be a whole number from {least:,} to {most:,}, not {value!r}")
