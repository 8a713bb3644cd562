"""The entry point: a fault is one line and a status, never a traceback."""

import atexit
import gc
import io
import os
import signal
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib import import_module

from hmmseg.cli.interrupts import end_on_signals
from hmmseg.cli.messages import say
from hmmseg.cli.parser import build_parser
from hmmseg.errors import InputError, InputWarning
from hmmseg.io.files import STANDARD_STREAM, check_output, write_text

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_OUTPUTS = ("output", "proteins", "nucleotides", "plot")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Without ``arguments`` it is the process's own, and a signal ends both."""
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    # Held back, so that a failure is all that a failed command prints.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            chosen = _parse(arguments)
            # Before any descriptor is opened here, which /dev/fd/3 could be taken to mean.
            for name in _OUTPUTS:
                if (path := vars(chosen).get(name)) is not None:
                    check_output(path)
            if arguments is None:
                end_on_signals()
                _trim_overheads()
            status = import_module(f"hmmseg.cli.commands.{chosen.command}").run(chosen)
        except InputError as error:
            return say("error", error, status=1)
        except MemoryError:
            return say("error", "out of memory; try fewer threads or shorter sequences", status=1)
        except KeyboardInterrupt:
            return say("error", "interrupted; nothing was written", 128 + signal.SIGINT)
        except BrokenPipeError:  # the reader has had enough, as head does: not worth a message
            return 1
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        say("warning", message)
    return status or 0


def _parse(arguments: Sequence[str] | None) -> Namespace:
    """argparse would overlook a failure to print the help."""
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            return build_parser().parse_args(arguments)
    finally:
        if printed.tell():
            write_text(STANDARD_STREAM, printed.getvalue())


def _trim_overheads() -> None:
    """numba loads many objects that last, which the collector would search again and again."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads would only spin
