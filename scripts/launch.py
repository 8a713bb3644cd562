"""Run one step of the workflow: launch.py SCRIPT LOG, with the job as JSON on standard input.

The job's settings and named files become the arguments of the script's ``main``. Warnings and
the cause of a failure go both to the log and to the terminal. A job that succeeds is recorded
beside its log.
"""

import gc
import inspect
import json
import os
import runpy
import sys
import time
import traceback
import warnings
from pathlib import Path
from typing import TextIO

SCRIPTS = Path(__file__).resolve().parent
sys.path[0] = str(SCRIPTS.parent / "workflow/lib")

from hmmseg.errors import InputError  # noqa: E402


def run(script: str, log: TextIO) -> int:
    job = json.load(sys.stdin)
    place = " ".join(filter(None, [script, *job["wildcards"].values()]))

    def say(message: str) -> str:
        for stream in log, sys.stderr:
            print(f"{place}: {message}", file=stream, flush=True)
        return f"{place}: {message}"

    said: list[str] = []
    warnings.showwarning = lambda message, *details: said.append(say(f"warning: {message}"))
    files = {
        name: list(map(Path, paths)) if isinstance(paths, list) else Path(paths)
        for name, paths in job.pop("files").items()
    }
    try:
        (source,) = SCRIPTS.glob(f"*/{script}.py")
        main = runpy.run_path(str(source))["main"]
        wanted = {name: files[name] for name in inspect.signature(main).parameters if name in files}
        main(**wanted, **job["recipe"]["settings"], **job["untracked"])
        record = json.dumps(job | {"warnings": said, "time": time.time()})
        Path(log.name).with_suffix(".made.json").write_text(record)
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
    with open(sys.argv[2], "w", encoding="utf-8") as log_file:
        status = run(sys.argv[1], log_file)
    gc.freeze()
    sys.exit(status)
