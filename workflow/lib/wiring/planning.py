"""Which jobs are out of date by their own records, and how Snakemake is told.

Every rule has the input ``record=checked("its name")``. For a job that is current, that is a marker
file flagged as ``ancient``. For any other it is the plain marker, which each run writes anew, so
Snakemake finds an input newer than the outputs.
"""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.io import ancient

from hmmseg.errors import InputError
from wiring.provenance import ALTERED, NO_RECORD, PROVENANCE, UPSTREAM, Ledger
from wiring.records import fingerprint, read_record, record_path
from wiring.user_files import OWN_FOLDER, declared_among, refuse_to_replace

MARKER = ".snakemake/hmmseg/not-current-by-its-record"
_NEVER_MADE = ".snakemake/hmmseg/a-setting-names-an-output-so-this-job-may-not-run"


@contextmanager
def plain_refusal() -> Iterator[None]:
    """Have Snakemake show an InputError without a traceback."""
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None


class Plan:
    """What one run knows about the results that it finds.

    Args:
        rules: The Snakefile's ``rules``.
        config: The checked settings.
        logger: Is told why results are made anew.
        plans: False in the processes that a cluster starts for one job, which was chosen already.
    """

    def __init__(self, rules: Any, config: Mapping[str, Any], logger: Any, plans: bool) -> None:
        self._rules, self._config, self._logger, self._plans = rules, config, logger, plans
        self._checked: set[str] = set()
        self._errors: list[Exception] = []
        self._said = {UPSTREAM}
        self.ledgers: dict[Path, Ledger] = {}  # for each results folder that the run uses
        self.began = time.time()

    def checked(self, name: str) -> Callable[[Any], Any]:
        """The input ``record`` of the rule with this name."""
        self._checked.add(name)

        def marker(wildcards: Any) -> Any:
            try:
                return self._marker(name, wildcards) if self._plans else ancient(MARKER)
            except Exception as error:
                # Snakemake would swallow it, and keep whatever stale files lie downstream.
                self._errors.append(error)
                return MARKER

        return marker

    def approve(self) -> None:
        """End the run if anything was found against it while its jobs were listed."""
        for error in self._errors:
            refusal = isinstance(error, InputError | WorkflowError)
            raise SystemExit(f"error: {error}") if refusal else error  # the first has no traceback

    def threads(self, wildcards: Any) -> int:
        """One. Snakemake asks before any job, even where it skips ``onstart``, as in a dry run."""
        self.approve()
        return 1

    def job(self, name: str, wildcards: Any, inputs: Any, outputs: Any, log: str) -> str:
        """A job in JSON, as scripts/launch.py takes it, which is most of its record."""
        if name not in self._checked:
            raise WorkflowError(f'the rule {name} lacks the input record=checked("{name}")')
        step = getattr(self._rules, name).params.step
        recipe, user_files = step.recipe(wildcards)
        job = {
            "rule": name,
            "step": step.name,
            "wildcards": dict(wildcards.items()),
            "recipe": recipe,
            "untracked": step.untracked,
            "files": dict([*inputs.items(), *outputs.items()]),
            "inputs": [*(path for path in inputs if path != MARKER), *user_files],
            "outputs": list(outputs),
            "log": log,
            "config": self._config,
            "remote": not self._plans,
        }
        return json.dumps(job)

    def _marker(self, name: str, wildcards: Any) -> Any:
        rule, now = getattr(self._rules, name), _write_marker()
        log, *outputs = (str(path).format(**wildcards) for path in (*rule.log, *rule.output))
        refuse_to_replace([log, record_path(log), Path(log).with_suffix(".benchmark.tsv")])
        present = list(filter(os.path.exists, outputs))
        cause = self._why_outdated(name, wildcards, log, outputs)
        if declared_among(outputs):
            if (cause or present != outputs) and "--delete-all-output" not in sys.argv:
                refuse_to_replace(outputs)
            # Snakemake drops a job that lacks an input, and takes its files as it finds them.
            return _NEVER_MADE
        _check_origin(rule.params.step.origin, log, outputs[0], self._config)
        if not cause:
            return ancient(MARKER)
        for path in (path for path in present if os.path.getmtime(path) >= now):
            os.utime(path, (now - 2, now - 2))  # it came from a machine whose clock is ahead
        if present and cause not in self._said:
            self._said.add(cause)
            if cause in (NO_RECORD, ALTERED):
                self._logger.warning(f"warning: results are made anew, as {cause}: {present[0]}")
            else:
                self._logger.info(f"Out of date, as {cause}: {present[0]}")
        return MARKER

    def _why_outdated(self, name: str, wildcards: Any, log: str, outputs: list[str]) -> str | None:
        rule = getattr(self._rules, name)
        if not rule.params.step.track_code:
            return None  # a download, whose checksum is tested by the job that reads it
        folder = Path(*Path(log).parts[:2])
        if folder not in self.ledgers:
            refuse_to_replace([folder / PROVENANCE])
            self.ledgers[folder] = Ledger(folder, self._rules)
        record, (_, user_files) = read_record(record_path(log)), rule.params.step.recipe(wildcards)
        if record is None:
            return NO_RECORD if any(map(os.path.exists, outputs)) else None
        if cause := self.ledgers[folder].why_outdated(record):
            return cause
        files = name, list(dict.fromkeys([*_inputs_of(rule, wildcards), *user_files])), outputs
        same = files == (record["rule"], list(record["inputs"]), list(record["outputs"]))
        return None if same else "the list of files changed"


@cache
def _write_marker() -> float:
    """New content too, since Snakemake overlooks a new date on an unchanged file."""
    Path(MARKER).parent.mkdir(parents=True, exist_ok=True)
    Path(MARKER).write_text(f"{time.time()}\n")
    return os.path.getmtime(MARKER)


def _inputs_of(rule: Any, wildcards: Any) -> Iterator[str]:
    for item in rule.input:
        if not callable(item):
            yield str(item).format(**wildcards)
        elif item is not rule.input.record:
            found = item(wildcards)
            found = found.values() if isinstance(found, dict) else found
            yield from map(str, [found] if isinstance(found, str) else found)


def _check_origin(
    origin: tuple[str, str] | None, log: str, output: str, config: Mapping[str, Any]
) -> None:
    """A user's file may be edited or moved, but another file must not replace its results."""
    if not origin:
        return
    setting, result = origin
    # Other rules make the same output from other kinds of corpus, and log beside this one.
    records = filter(None, map(read_record, Path(log).parent.glob("*.made.json")))
    makers = [record for record in records if output in record["outputs"]]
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
