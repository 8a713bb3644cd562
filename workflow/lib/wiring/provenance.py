"""The records of one results folder: which are current, and the settings behind each file."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import yaml
from snakemake.exceptions import WorkflowError

from hmmseg.io.tsv import write_rows
from wiring.records import Record, has_content, read_records
from wiring.settings import SEGMENT_KEYS, saved_settings

PROVENANCE = "provenance.tsv"
NO_RECORD = "there is no record of how they were made"
ALTERED = "they were changed after they were made"
UPSTREAM = "what they rest on is out of date"


class Ledger:
    """The folder's records as they are now, to be judged by the Snakefile's ``rules``."""

    def __init__(self, folder: Path, rules: Any) -> None:
        self.folder, self._rules = folder, rules
        self.records = read_records(folder)
        self._makers = {path: record for record in self.records for path in record["outputs"]}
        self._causes: dict[str, str | None] = {}

    def why_outdated(self, record: Record) -> str | None:
        """None if this run would make the record's outputs just as they were made."""
        key = f"{record.get('log')} {record['time']}"
        if key not in self._causes:
            self._causes[key] = self._judge(record)
        return self._causes[key]

    def _judge(self, record: Record) -> str | None:
        try:
            step = getattr(self._rules, record["rule"]).params.step
            recipe, user_files = step.recipe(SimpleNamespace(**record["wildcards"]))
        except (AttributeError, LookupError, TypeError, WorkflowError):
            return "their rule changed"  # or their split or variant is left out
        before, now = record["recipe"]["settings"], recipe["settings"]
        if changed := sorted(k for k in before | now if before.get(k, ...) != now.get(k, ...)):
            return f"settings changed ({', '.join(changed)})"
        if record["recipe"] != recipe:
            same_code = record["recipe"]["code"] == recipe["code"]
            return "the list of files changed" if same_code else "the code changed"
        for path, known in record["inputs"].items():
            if path in user_files or not Path(path).is_relative_to(self.folder):
                if not has_content(path, known):
                    return "an input changed"
                continue
            # So a result stays current when a file that it rests on, such as a shard, is deleted.
            maker = self._makers.get(path)
            if not maker or self.why_outdated(maker):
                return UPSTREAM
            if maker["outputs"][path]["sha256"] != known["sha256"]:
                return "an input changed"
        outputs = record["outputs"].items()
        intact = all(has_content(path, known) for path, known in outputs if os.path.exists(path))
        return None if intact else ALTERED

    def write_provenance(self, config: Mapping[str, Any]) -> list[str]:
        """Say for each file how its settings differ from config.yaml; return the keys that do."""
        saved_file = self.folder / "config.yaml"
        saved = yaml.safe_load(saved_file.read_bytes()) if saved_file.exists() else {}
        rows, mixed = [], set[str]()
        for path in sorted(map(Path, self._makers)):
            in_parts = any(p == "shards" or p.endswith(".parts") for p in path.parent.parts)
            if in_parts or not (path.is_relative_to(self.folder) and path.exists()):
                continue
            record = self._makers[str(path)]
            used = record["config"] if self.why_outdated(record) else config
            other = {k: v for k, v in saved_settings(used).items() if saved.get(k, ...) != v}
            if path.parent == self.folder / "segmented":
                other |= {key: used[key] for key in SEGMENT_KEYS}
            else:
                mixed |= other.keys() & saved.keys()
            rows.append(
                {
                    "file": str(path.relative_to(self.folder)),
                    "step": record["step"],
                    "other_settings": json.dumps(other, ensure_ascii=False) if other else None,
                }
            )
        if rows:
            write_rows(self.folder / PROVENANCE, rows)
        return sorted(mixed)
