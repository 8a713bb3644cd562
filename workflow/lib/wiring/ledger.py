"""How each result was made.

Snakemake's own records are in .snakemake/, and without them it takes any result for up to date.
So each job also leaves a record beside its log, which travels with the results.
"""

import json
import os
import secrets
import time
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from wiring import STATE
from wiring.provenance import PROVENANCE, Record, read_records, write_provenance
from wiring.steps import Step


class Ledger:
    def __init__(self, config: Mapping[str, Any], plans: bool) -> None:
        """``plans`` is false in the processes that a cluster starts for one job."""
        self._config, self._plans = config, plans
        self._steps: list[Step] = []
        self._folders: dict[str, bool] = {}  # those in use, and whether they hold unknown results
        self._began = time.time()

    def script(
        self,
        name: str,
        /,
        *,
        covers: Any = None,
        by_content: tuple[str, ...] = (),
        track_code: bool = True,
        untracked: Mapping[str, Any] | None = None,
        **settings: Any,
    ) -> dict[str, Callable[..., str]]:
        """The ``params`` of a rule that runs ``main`` of scripts/<stage>/<name>.py: see ``Step``.

        ``untracked`` settings reach the script, but outdate nothing.
        """
        step = Step(name, settings, covers, by_content, track_code)
        self._steps.append(step)

        # Snakemake does not track a parameter that is a function of the files.
        def job(wildcards: Any, input: Any, output: Any) -> str:
            return json.dumps(
                {
                    "step": name,
                    "wildcards": dict(wildcards.items()),
                    "recipe": step.recipe(wildcards),
                    "untracked": untracked or {},
                    "files": dict([*input.items(), *output.items()]),
                    "inputs": list(input),
                    "outputs": list(output),
                    "config": self._config,
                    "keeper": self._keeper,
                    "remote": not self._plans,
                }
            )

        return {
            "script": lambda wildcards: name,
            "recipe": lambda wildcards: json.dumps(step.recipe(wildcards)),
            "job": job,
        }

    def tracked(self, folder: str) -> Callable[[Any], str]:
        """An input for the first rules of a study: newer than any result unknown to Snakemake."""
        marker = STATE / folder / "unknown-results"

        def current(wildcards: Any) -> str:
            if self._plans and folder not in self._folders:
                self._folders[folder] = self._note_unknown_results(Path(folder), marker)
            return str(marker)

        return current

    def open(self, warn: Callable[[str], object]) -> None:
        for folder, unknown in self._folders.items():
            Path(folder, PROVENANCE).unlink(missing_ok=True)  # a killed run would leave it untrue
            if unknown:
                warn(
                    f"warning: Snakemake has no record of how the files in {folder} were made "
                    "(copied, or .snakemake/ removed?), so those that are needed are made anew"
                )

    def close(self, warn: Callable[[str], object]) -> None:
        for folder in self._folders:
            records = read_records(Path(folder))
            unseen = (r for r in records if r["remote"] and r["time"] > self._began)
            for warning in dict.fromkeys(line for r in unseen for line in r["warnings"]):
                warn(warning)
            if mixed := write_provenance(Path(folder), records, self._config, self._is_current):
                warn(
                    f"warning: {folder} also holds files made with other settings "
                    f"({', '.join(mixed)}): see {PROVENANCE}. Set name to keep studies apart"
                )

    def steps_run(self) -> dict[str, list[str]]:
        """The files that each script wrote in this run."""
        made: dict[str, list[str]] = {}
        for record in (r for folder in self._folders for r in read_records(Path(folder))):
            if record["time"] > self._began:
                made.setdefault(record["step"], []).extend(record["outputs"])
        return made

    @cached_property
    def _keeper(self) -> str:
        """The name of this .snakemake folder."""
        keepers = STATE / "keepers"
        keepers.mkdir(parents=True, exist_ok=True)
        if not os.listdir(keepers):
            (keepers / secrets.token_hex(8)).touch()
        return min(os.listdir(keepers))

    def _note_unknown_results(self, folder: Path, marker: Path) -> bool:
        """Renew the marker if there are results that it does not yet list; say if any is older."""
        records, own = read_records(folder), {self._keeper, *os.listdir(STATE / "keepers")}
        unknown = {f"{r['keeper']} {r['time']}" for r in records if r["keeper"] not in own}
        if not records and any(folder.glob("*.tsv")):
            unknown = {f"unrecorded {max(path.stat().st_mtime for path in folder.glob('*.tsv'))}"}
        listed = set(marker.read_text().splitlines()) if marker.exists() else set()
        if unknown - listed or not marker.exists():
            marker.parent.mkdir(parents=True, exist_ok=True)
            marker.write_text("".join(f"{line}\n" for line in sorted(listed | unknown)))
        noted = marker.stat().st_mtime
        return bool(unknown) and not any(r["keeper"] in own and r["time"] > noted for r in records)

    def _is_current(self, record: Record) -> bool:
        """Whether a rule of this run has the record's recipe."""
        for step in self._steps:
            try:
                if step.name == record["step"] and record["recipe"] == step.recipe(
                    SimpleNamespace(**record["wildcards"])
                ):
                    return True
            except (AttributeError, KeyError, TypeError):
                continue  # another rule of this script, or a split or variant that is left out
        return False
