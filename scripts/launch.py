"""A worker of the workflow. It reads jobs from standard input, one line of JSON each.

A job's settings and named files become the arguments of its script's ``main``. Warnings and the
cause of a failure go to the job's log and to the terminal; what the script prints or logs goes to
the log alone. A job that succeeds is recorded beside its log, and answered with "done". One that
fails ends the worker.
"""

import gc
import inspect
import json
import logging
import os
import re
import resource
import runpy
import sys
import time
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path
from typing import Any, TextIO

SCRIPTS = Path(__file__).resolve().parent
sys.path[0] = str(SCRIPTS.parent / "workflow/lib")

from hmmseg.errors import InputError  # noqa: E402
from wiring.records import USER_FILE, VERSION, fingerprint, record_path  # noqa: E402

# Those of Snakemake's own benchmark files.
COLUMNS = "s h:m:s max_rss max_vms max_uss max_pss io_in io_out mean_load cpu_time"


def run(job: dict[str, Any]) -> bool:
    """Run one job, with standard output already leading to its log; say whether it succeeded."""
    place = " ".join(filter(None, [job["step"], *job["wildcards"].values()]))
    log, said = Path(job["log"]), []

    def say(message: str) -> str:
        for stream in sys.stdout, sys.stderr:
            print(f"{place}: {message}", file=stream, flush=True)
        return f"{place}: {message}"

    try:
        record_path(log).unlink(missing_ok=True)
        job["inputs"] = {path: fingerprint(path) for path in job["inputs"]}
        with warnings.catch_warnings(), measured(log.with_suffix(".benchmark.tsv")):
            warnings.showwarning = lambda message, *details: said.append(say(f"warning: {message}"))
            call_script(job)
        job["outputs"] = {path: fingerprint(path) for path in job["outputs"]}
        ending = {"version": VERSION, "warnings": said, "time": time.time()}
        record_path(log).write_text(json.dumps(job | ending))
    except InputError as error:
        say(f"error: {error}")
    except (Exception, SystemExit):
        say(f"failed:\n{traceback.format_exc()}")
    else:
        return True
    return False


def call_script(job: dict[str, Any]) -> None:
    """Call ``main`` with the job's settings, and with those of its named files that it takes."""
    (source,) = SCRIPTS.glob(f"*/{job['step']}.py")
    main = runpy.run_path(str(source))["main"]
    files = {
        name: list(map(Path, paths)) if isinstance(paths, list) else Path(paths)
        for name, paths in job.pop("files").items()
        if name in inspect.signature(main).parameters
    }
    settings = json.loads(
        json.dumps(job["recipe"]["settings"]),
        object_hook=lambda item: Path(item[USER_FILE]) if USER_FILE in item else item,
    )
    folder = os.getcwd()
    try:
        main(**files, **settings, **job["untracked"])
    finally:
        os.chdir(folder)  # a user's function may have left it


@contextmanager
def measured(table: Path) -> Iterator[None]:
    """Write the time that the block takes, and the worker's peak memory in it, in MB."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # Linux forgets the peak of earlier jobs
    began, cpu = time.perf_counter(), time.process_time()
    yield
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
    try:
        peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 2**10
    except (OSError, IndexError):
        unit = 2**20 if sys.platform == "darwin" else 2**10
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
    row = [f"{seconds:.4f}", str(timedelta(seconds=int(seconds))), f"{peak:.2f}", *["NA"] * 5]
    row += [f"{100 * cpu / seconds:.2f}", f"{cpu:.2f}"]
    table.write_text("".join("\t".join(line) + "\n" for line in (COLUMNS.split(), row)))


def serve(jobs: TextIO, answers: TextIO) -> int:
    """Run jobs until one fails or there are no more; return the exit status."""
    logging.getLogger("hmmseg").addHandler(logging.StreamHandler(sys.stdout))
    logging.getLogger("hmmseg").setLevel(logging.INFO)
    for job in map(json.loads, jobs):
        with open(job["log"], "wb") as log:
            os.dup2(log.fileno(), 1)
        succeeded = run(job)
        sys.stdout.flush()
        if not succeeded:
            return 1
        gc.collect(1)
        print("\ndone", file=answers, flush=True)
    return 0


if __name__ == "__main__":
    # Every step has one thread, whatever the site's or the user's environment says.
    for library in "OMP", "OPENBLAS", "MKL", "NUMBA":
        os.environ[f"{library}_NUM_THREADS"] = "1"
    gc.set_threshold(100_000)  # collecting often is a fifth of the time to import and compile
    # The pipes move out of the way of whatever a script reads or prints.
    pipes = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    status = 1
    with suppress(KeyboardInterrupt, BrokenPipeError):  # Snakemake was stopped or killed
        status = serve(*pipes)
    gc.freeze()
    sys.exit(status)
