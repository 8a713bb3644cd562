"""Run one step of the workflow: launch.py SCRIPT SETTINGS LOG, with its files on standard input.

Settings and files are JSON objects, and become the arguments of the script's ``main``.
Warnings and the cause of a failure go both to the log and to the terminal.
"""

import gc
import inspect
import json
import os
import sys
import traceback
import warnings
from importlib import import_module
from pathlib import Path
from typing import TextIO

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "workflow/lib"))

from hmmseg.errors import InputError


def run(script: str, settings: str, log: TextIO) -> int:
    def say(message: str) -> None:
        for stream in log, sys.stderr:
            print(f"{script}: {message}", file=stream, flush=True)

    warnings.showwarning = lambda message, *details: say(f"warning: {message}")
    given = json.load(sys.stdin)
    files = {
        name: list(map(Path, paths)) if isinstance(paths, list) else Path(paths)
        for name, paths in given["files"].items()
    }
    try:
        main = import_module(script).main
        wanted = {name: files[name] for name in inspect.signature(main).parameters if name in files}
        main(**wanted, **json.loads(settings), **given["untracked"])
    except InputError as error:
        say(f"error: {error}")
    except Exception:
        say(f"failed:\n{traceback.format_exc()}")
    else:
        return 0
    return 1


if __name__ == "__main__":
    # Every step has one thread, whatever the site's or the user's environment says.
    for library in "OMP", "OPENBLAS", "MKL", "NUMBA":
        os.environ[f"{library}_NUM_THREADS"] = "1"
    gc.set_threshold(100_000)  # collecting often is a fifth of the time to import and compile
    with open(sys.argv[3], "w", encoding="utf-8") as log_file:
        status = run(sys.argv[1], sys.argv[2], log_file)
    gc.freeze()
    sys.exit(status)
