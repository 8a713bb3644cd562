"""Which jobs are out of date by their own records, and whether the run may go ahead."""

import os
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from wiring.folders import check_origins
from wiring.provenance import PROVENANCE, write_provenance
from wiring.records import Record, has_content, read_record, read_records, record_path
from wiring.steps import Step
from wiring.user_files import refuse_to_replace

Job = Any  # Snakemake's
_NO_RECORD = "there is no record of how they were made"
_ALTERED = "they were changed after they were made"


class Ledger:
    """The account of one run.

    Args:
        config: The checked settings.
        plans: False in the processes that a cluster starts for one job.
    """

    def __init__(self, config: Mapping[str, Any], plans: bool) -> None:
        self._config, self._plans = config, plans
        self._began = time.time()
        self._folders: list[Path] = []
        self._written: dict[str, list[str]] = defaultdict(list)

    def describe(
        self, step: Step, wildcards: Any, inputs: Any, outputs: Any, log: str
    ) -> dict[str, Any]:
        """A job as scripts/launch.py takes it, which is most of its record."""
        recipe, user_files = step.recipe(wildcards)
        return {
            "step": step.name,
            "wildcards": dict(wildcards.items()),
            "recipe": recipe,
            "untracked": step.untracked,
            "files": dict([*inputs.items(), *outputs.items()]),
            "inputs": [*inputs, *user_files],
            "outputs": list(outputs),
            "log": log,
            "config": self._config,
            "remote": not self._plans,
        }

    def outdated(self, jobs: Iterable[Job], logger: Any) -> list[Job]:
        """The jobs whose results cannot be kept. The logger is told why."""
        records = {job: read_record(record_path(job.log[0])) for job in jobs if job.log}
        made = {
            path: known["sha256"]
            for record in filter(None, records.values())
            for path, known in record["outputs"].items()
        }
        causes = defaultdict(list)
        for job, record in records.items():
            if cause := _why_outdated(job, record, made):
                causes[cause].append(job)
        for cause, found in causes.items():
            first = min(job.output[0] for job in found)
            others = f" and {len(found) - 1:,} more" if found[1:] else ""
            if cause in (_NO_RECORD, _ALTERED):
                logger.warning(f"warning: results are made anew, as {cause}: {first}{others}")
            else:
                logger.info(f"Out of date, as {cause}: {first}{others}")
        parts = {Path(job.log[0]).parts[:2] for job in records}
        self._folders = [Path(*folder) for folder in sorted(parts) if folder[0] == "results"]
        return [job for found in causes.values() for job in found]

    def approve(self, jobs: Iterable[Job]) -> None:
        """Raise InputError if running these jobs would destroy something of the user's."""
        touched: list[str | Path] = [folder / PROVENANCE for folder in self._folders]
        for job in (job for job in jobs if job.log):
            log = Path(job.log[0])
            touched += [*job.output, log, record_path(log), log.with_suffix(".benchmark.tsv")]
            touched += [path for path in job.input if path.flags.get("temp")]
            self._written[job.params.step.name] += map(str, job.output)
        refuse_to_replace(touched)
        check_origins(self._config, set(map(str, touched)))

    def steps_run(self) -> dict[str, list[str]]:
        """The files that each script writes in this run."""
        return dict(self._written)

    def open(self) -> None:
        """Before the first job."""
        for folder in self._folders:
            (folder / PROVENANCE).unlink(missing_ok=True)  # a killed run would leave it untrue

    def close(self, warn: Callable[[str], object]) -> None:
        """At the end: pass on the warnings of a cluster's jobs, and write provenance.tsv."""
        for folder in self._folders:
            records = read_records(folder)
            unseen = (r for r in records if r["remote"] and r["time"] > self._began)
            for warning in dict.fromkeys(line for r in unseen for line in r["warnings"]):
                warn(warning)
            if mixed := write_provenance(folder, records, self._config):
                warn(
                    f"warning: {folder} also holds files made with other settings "
                    f"({', '.join(mixed)}): see {PROVENANCE}. Set name to keep studies apart"
                )


def _why_outdated(job: Job, record: Record | None, made: Mapping[str, str]) -> str | None:
    """``made`` has the digest of each file that a record lists as an output."""
    step: Step = job.params.step
    recipe, user_files = step.recipe(job.wildcards)
    present = list(filter(os.path.exists, job.output))
    if not step.track_code:
        return None  # a download, whose checksum is tested by the job that reads it
    if record is None:
        return _NO_RECORD if present else None
    before, now = record["recipe"]["settings"], recipe["settings"]
    if changed := sorted(key for key in before | now if before.get(key, ...) != now.get(key, ...)):
        return f"settings changed ({', '.join(changed)})"
    if record["recipe"]["code"] != recipe["code"]:
        return "the code changed"
    inputs = list(dict.fromkeys([*job.input, *user_files]))
    if record["recipe"] != recipe or list(record["inputs"]) != inputs:
        return "the list of inputs changed"
    if list(record["outputs"]) != list(job.output):
        return "the list of outputs changed"
    for path, known in record["inputs"].items():
        # An input that was deleted, such as a shard, is known by the record of its maker.
        kept = (
            has_content(path, known) if os.path.exists(path) else made.get(path) == known["sha256"]
        )
        if not kept:
            return "an input changed"
    return None if all(has_content(path, record["outputs"][path]) for path in present) else _ALTERED
