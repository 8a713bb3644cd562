"""Letting the plain command finish a run that was killed."""

import fcntl
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

_STATE = Path(".snakemake")


def resume_after_a_kill(workflow: Any) -> None:
    if workflow.is_main_process:
        _always_rerun_incomplete(workflow)
        _drop_dead_locks()


def _always_rerun_incomplete(workflow: Any) -> None:
    """As --rerun-incomplete does. Snakemake hands over that flag only after the Snakefile."""
    workflow_class: Any = type(workflow)
    assign = workflow_class.__setattr__

    def assign_with_flag(self: Any, name: str, value: Any) -> None:
        if name == "dag_settings" and value is not None:
            value.force_incomplete = True
        assign(self, name, value)

    workflow_class.__setattr__ = assign_with_flag


def _drop_dead_locks() -> None:
    """Every run holds a shared lock of the operating system, which ends with its process."""
    with suppress(OSError):  # without file locks, `snakemake --unlock` does this by hand
        _STATE.mkdir(exist_ok=True)
        alive = os.open(_STATE / "alive", os.O_RDWR | os.O_CREAT, 0o666)
        with suppress(BlockingIOError):
            fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
            for stale in _STATE.glob("locks/*.lock"):
                stale.unlink()
        fcntl.flock(alive, fcntl.LOCK_SH)
