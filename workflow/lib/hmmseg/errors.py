"""The one exception and the one warning that hmmseg raises about its input."""

import numbers
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager


class InputError(ValueError):
    """Something is wrong with the user's input. The message gives the place and the cause."""


class InputWarning(UserWarning):
    """The input was usable, but the user should know what was done with it."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def warn_of_skipped(name: str, faults: Sequence[str], total: int) -> None:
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
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = int(value)
        if least <= number <= most:
            return number
    raise InputError(f"{name} must be a whole number from {least:,} to {most:,}, not {value!r}")
