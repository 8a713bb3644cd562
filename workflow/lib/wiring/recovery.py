"""Letting the plain command finish a run that was killed."""

import fcntl
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

_STATE = Path(".snakemake")


def resume_after_a_kill(workflow: Any) -> None:
    """Redo unfinished jobs, and drop Snakemake's locks if no run that could own them is alive.

    Every run holds a shared lock of the operating system, which ends with its process.
    """
    if not workflow.is_main_process or workflow.dag_settings is None:
        return
    workflow.dag_settings.force_incomplete = True
    with suppress(OSError):  # without file locks, `snakemake --unlock` does this by hand
        _STATE.mkdir(exist_ok=True)
        alive = os.open(_STATE / "alive", os.O_RDWR | os.O_CREAT, 0o666)
        with suppress(BlockingIOError):
            fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
            for stale in _STATE.glob("locks/*.lock"):
                stale.unlink()
        fcntl.flock(alive, fcntl.LOCK_SH)
