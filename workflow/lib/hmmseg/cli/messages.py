"""What a command tells its user, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_CLEAR_LINE = "\r\x1b[K"  # of a progress bar
_SECONDS_BETWEEN_LINES = 10


def say(kind: str, message: object, status: int = 0) -> int:
    """One line, about a file or of a kind such as "error". Returns ``status``."""
    line = " ".join(f"hmmseg: {kind}: {message}".splitlines())
    with suppress(OSError):
        sys.stderr.write(f"{_CLEAR_LINE * sys.stderr.isatty()}{line}\n")
        sys.stderr.flush()
    return status


@contextmanager
def progress(unit: str, total: int | None, quiet: bool) -> Iterator[Callable[[int], object]]:
    """Counts what is done: in a bar on a terminal, and in a log by a line now and then."""
    if sys.stderr.isatty() and not quiet:
        from tqdm import tqdm  # slow to import

        with tqdm(total=total, unit=f" {unit}", unit_scale=not total, leave=False, delay=1) as bar:
            yield bar.update
        return
    done, shown = 0, time.monotonic()

    def advance(count: int) -> None:
        nonlocal done, shown
        done += count
        if not quiet and time.monotonic() - shown >= _SECONDS_BETWEEN_LINES:
            say("progress", f"{done:,} of {total:,} {unit}" if total else f"{done:,} {unit}")
            shown = time.monotonic()

    yield advance
