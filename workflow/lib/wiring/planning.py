"""Which jobs must run, and whether they may.

Snakemake has no hook between listing a run's jobs and choosing those to run, and ``onstart`` is
not told what it chose. So ``Plan`` wraps the method that chooses. Only this module and cluster.py
go beyond Snakemake's public interface.
"""

import os
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from snakemake.dag import DAG
from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from hmmseg.errors import InputError
from wiring import cluster
from wiring.provenance import PROVENANCE
from wiring.records import Record, fingerprint, has_content, read_record, record_path
from wiring.user_files import OWN_FOLDER, refuse_to_replace

Job = Any  # Snakemake's
_choose_jobs = DAG.update_needrun
_NO_RECORD = "there is no record of how they were made"
_ALTERED = "they were changed after they were made"


@contextmanager
def plain_refusal() -> Iterator[None]:
    """Have Snakemake show an InputError without a traceback."""
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None


class Plan:
    """Once made, it takes part in Snakemake's choice of jobs.

    Attributes:
        folders: The results folders that the run uses.
        written: The files that each script will write.
    """

    def __init__(self) -> None:
        self.folders: list[Path] = []
        self.written: dict[str, list[str]] = {}
        DAG.update_needrun = lambda dag, **options: self._choose(dag, **options)

    async def _choose(self, dag: Any, **options: Any) -> None:
        cluster.prepare(dag.workflow)
        if not dag.workflow.is_main_process:  # one job on a cluster, which was chosen already
            await _choose_jobs(dag, **options)
            return
        steps = [job for job in dag.jobs if job.log]  # the others are targets
        tops = {Path(job.log[0]).parts[:2] for job in steps}
        self.folders = [Path(*top) for top in sorted(tops) if top[0] == "results"]
        with plain_refusal():
            dag.forcefiles.update(path for job in _outdated(steps) for path in job.output)
            await _choose_jobs(dag, **options)
            chosen = list(filter(dag.needrun, steps))
            touched = _touched(steps if "--delete-all-output" in sys.argv else chosen)
            refuse_to_replace([*touched, *(top / PROVENANCE for top in self.folders)])
            cluster.refuse_what_a_shell_would_change(dag.workflow, chosen)
            for job in chosen:
                _check_origin(job, dag.workflow.config)
                self.written.setdefault(job.params.step.name, []).extend(job.output)


def _outdated(jobs: list[Job]) -> Iterator[Job]:
    """The jobs whose results cannot be kept. The terminal is told why."""
    records = {job: read_record(record_path(job.log[0])) for job in jobs}
    made = {
        path: known["sha256"]
        for record in filter(None, records.values())
        for path, known in record["outputs"].items()
    }
    causes = defaultdict(list)
    for job, record in records.items():
        if cause := _why_outdated(job, record, made):
            causes[cause].append(job.output[0])
            yield job
    for cause, paths in causes.items():
        files = min(paths) + (f" and {len(paths) - 1:,} more" if paths[1:] else "")
        if cause in (_NO_RECORD, _ALTERED):
            logger.warning(f"warning: results are made anew, as {cause}: {files}")
        else:
            logger.info(f"Out of date, as {cause}: {files}")


def _why_outdated(job: Job, record: Record | None, made: Mapping[str, str]) -> str | None:
    """``made`` has the digest of each file that a record lists as an output."""
    recipe, user_files = job.params.step.recipe(job.wildcards)
    present = list(filter(os.path.exists, job.output))
    if not job.params.step.track_code:
        return None  # a download, whose checksum is tested by the job that reads it
    if record is None:
        return _NO_RECORD if present else None
    before, now = record["recipe"]["settings"], recipe["settings"]
    if changed := sorted(key for key in before | now if before.get(key, ...) != now.get(key, ...)):
        return f"settings changed ({', '.join(changed)})"
    if record["recipe"]["code"] != recipe["code"]:
        return "the code changed"
    files = list(dict.fromkeys([*job.input, *user_files])), list(job.output)
    if record["recipe"] != recipe or ([*record["inputs"]], [*record["outputs"]]) != files:
        return "the list of files changed"
    for path, known in record["inputs"].items():
        # An input that was deleted, such as a shard, is known by the record of its maker.
        deleted = not os.path.exists(path) and made.get(path) == known["sha256"]
        if not (deleted or has_content(path, known)):
            return "an input changed"
    return None if all(has_content(path, record["outputs"][path]) for path in present) else _ALTERED


def _touched(jobs: Iterable[Job]) -> Iterator[str | Path]:
    """All that these jobs write or delete."""
    for job in jobs:
        log = Path(job.log[0])
        yield from (*job.output, log, record_path(log), log.with_suffix(".benchmark.tsv"))
        yield from (path for path in job.input if path.flags.get("temp"))


def _check_origin(job: Job, config: Mapping[str, Any]) -> None:
    """A user's file may be edited or moved, but another file must not replace its results."""
    if not job.params.step.origin:
        return
    setting, result = job.params.step.origin
    # Other rules make the same result from other kinds of corpus, and log beside this one.
    records = filter(None, map(read_record, Path(job.log[0]).parent.glob("*.made.json")))
    makers = [record for record in records if job.output[0] in record["outputs"]]
    if not (makers and os.path.exists(result)):
        return
    record = max(makers, key=lambda record: record["time"])
    first, second = record["config"][setting], config[setting]
    read = record["inputs"].get(first, {}).get("sha256")
    moved = os.path.isfile(second) and fingerprint(second)["sha256"] == read
    if not moved and os.path.realpath(first) != os.path.realpath(second):
        raise InputError(
            f"{result} was made from {first}, and that of {second} would replace it; "
            f"{OWN_FOLDER}, or move {result} away"
        )
