"""The entry point: a fault is one line and a status, never a traceback."""

import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from hmmseg.cli.parser import build_parser
from hmmseg.errors import InputError, InputWarning


def main(arguments: Sequence[str] | None = None) -> int:
    chosen = build_parser().parse_args(arguments)
    # Held back, so that a failure is all that a failed command prints.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            import_module(f"hmmseg.cli.{chosen.command}").run(chosen)
        except InputError as error:
            return _say("error", error, status=1)
        except MemoryError:
            return _say("error", "out of memory; try fewer threads or shorter sequences", status=1)
        except KeyboardInterrupt:
            return _say("error", "interrupted; nothing was written", 128 + signal.SIGINT)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
            return 1
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        _say("warning", message)
    return 0


def _say(kind: str, message: object, status: int = 0) -> int:
    print(f"hmmseg: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)
    return status
