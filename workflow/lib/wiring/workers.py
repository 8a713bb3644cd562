"""The processes that run the jobs: one for each job that runs at a time, used again and again.

Most jobs take less time than importing numba or pandas, which a worker does only once.
"""

import atexit
import json
import subprocess
import sys
from contextlib import suppress

from wiring.steps import LAUNCH

_idle: list[subprocess.Popen[str]] = []


class JobFailedError(Exception):
    """A job has failed. Its worker has given the cause, unless it was killed."""


def run_job(line: str, isolated: bool) -> None:
    """Run one job, given as the JSON that scripts/launch.py takes, or raise JobFailedError."""
    worker = _start() if isolated else _take()
    assert worker.stdin
    assert worker.stdout
    with suppress(BrokenPipeError):
        print(line, file=worker.stdin, flush=True)
    if "done\n" not in worker.stdout:  # a site's start-up code may print before that
        worker.communicate()
        status, job = worker.returncode, json.loads(line)
        end = f"was killed by signal {-status}" if status < 0 else f"failed: see {job['log']}"
        raise JobFailedError(f"{job['step']} {end}")
    if isolated:
        worker.communicate()
    else:
        _idle.append(worker)


def _take() -> subprocess.Popen[str]:
    with suppress(IndexError):
        while (worker := _idle.pop()).poll() is not None:
            pass
        return worker
    return _start()


def _start() -> subprocess.Popen[str]:
    pipe = subprocess.PIPE
    return subprocess.Popen([sys.executable, LAUNCH], stdin=pipe, stdout=pipe, text=True)


@atexit.register
def _stop() -> None:
    """A worker ends when its input does, so none outlives even a Snakemake that is killed."""
    while _idle:
        _idle.pop().communicate()
