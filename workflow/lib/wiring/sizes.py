"""How many jobs a segmentation is cut into, and what each asks of a cluster.

The methods' costs, rounded from runs on the corpus pdb, are in hmmseg.methods.table.
"""

import math
import os
from collections.abc import Callable, Mapping
from typing import Any

from hmmseg.methods.table import METHODS, usual_bytes, usual_seconds

_SHARD_SECONDS = 20  # beside which a job's start of half a second is small
_SLOW_NODE = 10  # how much longer a job may take than it did where it was measured
_BASE_MB, _BASE_MINUTES, _SHARD_MINUTES = 700, 10, 2
_SNAKEMAKE_MB = 400  # the processes that start a job on its node stay beside it
_SMALL_SECONDS = 10  # a cluster takes about as long to start a job
# Jobs are planned before their model exists, so long sequences are sized for the gene model.
_STATES, _EDGES, _GUESSES = 19, 41, 3

Runs = Mapping[str, Mapping[str, Any]]
Resources = dict[str, Callable[..., int]]


def seconds_per_position(runs: Runs) -> float:
    return sum(map(_seconds_per_position, runs.values()))


def _seconds_per_position(run: Mapping[str, Any]) -> float:
    method, starts = run["method"], run.get("starts")
    if starts is None:
        return usual_seconds(1, _STATES, _EDGES, method, _GUESSES)
    sweeps = run["max_iterations"] if METHODS[method].samples else 1
    return float(1e-9 * starts * METHODS[method].nanoseconds * sweeps)


def shard_names(sequences: int, positions: int, runs: Runs, shard_size: int | str) -> list[str]:
    """Each name holds the number of shards, so that no shard of another cut can pass for it."""
    if isinstance(shard_size, int):
        shards = math.ceil(sequences / shard_size)
    else:
        shards = min(sequences, math.ceil(positions * seconds_per_position(runs) / _SHARD_SECONDS))
    shards = max(1, shards)
    return [f"{shard}-of-{shards}" for shard in range(1, shards + 1)]


def job_group(seconds: float) -> str | None:
    """Small jobs share an allocation; the profile says how many do."""
    return "small_jobs" if seconds < _SMALL_SECONDS else None


def needs(
    mem_mb: float = _BASE_MB, seconds: Any = 0, per_input_mb: float = 20, user_files: Any = ()
) -> Resources:
    """For a job that takes this much, besides memory for its inputs and for the user's files.

    ``seconds`` and the list ``user_files`` may each be a function of the wildcards.
    """

    def memory(wildcards: Any, size_mb: float) -> float:
        files = user_files(wildcards) if callable(user_files) else user_files
        return mem_mb + per_input_mb * (size_mb + sum(map(os.path.getsize, files)) / 2**20)

    def time(wildcards: Any, size_mb: float) -> float:
        return float(seconds(wildcards) if callable(seconds) else seconds)

    return _growing(memory, time, _BASE_MINUTES)


def shard_needs(runs_of: Callable[[Any], Runs]) -> Resources:
    """A file has at most as many positions as bytes, and a shard has its share of them."""

    def memory(wildcards: Any, size_mb: float) -> float:
        length = math.ceil(2**20 * size_mb / int(wildcards.shards))
        methods = (run["method"] for run in runs_of(wildcards).values())
        peak = max(usual_bytes(length, _STATES, method) for method in methods)
        return _SNAKEMAKE_MB + 5 * size_mb + peak / 2**20

    def seconds(wildcards: Any, size_mb: float) -> float:
        return 2**20 * size_mb / int(wildcards.shards) * seconds_per_position(runs_of(wildcards))

    return _growing(memory, seconds, _SHARD_MINUTES)


def _growing(
    memory: Callable[[Any, float], float], seconds: Callable[[Any, float], float], least: int
) -> Resources:
    def mem_mb(wildcards: Any, input: Any, attempt: int) -> int:
        return math.ceil(memory(wildcards, input.size_mb)) << (attempt - 1)

    def runtime(wildcards: Any, input: Any, attempt: int) -> int:
        minutes = least + _SLOW_NODE * seconds(wildcards, input.size_mb) / 60
        return math.ceil(minutes) << (attempt - 1)

    return {"mem_mb": mem_mb, "runtime": runtime}
