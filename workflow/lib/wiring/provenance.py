"""provenance.tsv: the settings behind each file of a results folder, from the jobs' records."""

import json
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import yaml

from hmmseg.io.tsv import write_rows
from wiring.records import Record, read_records
from wiring.settings import SEGMENT_KEYS, saved_settings
from wiring.steps import STEPS

PROVENANCE = "provenance.tsv"


def close_folder(folder: Path, config: Mapping[str, Any], began: float) -> list[str]:
    """Write provenance.tsv. Return the warnings that a cluster's jobs gave since ``began``, and
    one if the folder holds results of other settings."""
    records = read_records(folder)
    unseen = (record for record in records if record["remote"] and record["time"] > began)
    warnings = list(dict.fromkeys(line for record in unseen for line in record["warnings"]))
    if mixed := _write_provenance(folder, records, config):
        warnings.append(
            f"warning: {folder} also holds files made with other settings ({', '.join(mixed)}): "
            f"see {PROVENANCE}. Set name to keep studies apart"
        )
    return warnings


def _write_provenance(folder: Path, records: list[Record], config: Mapping[str, Any]) -> list[str]:
    """Say for each file how its settings differ from config.yaml; return the keys that do."""
    makers = {path: record for record in records for path in record["outputs"]}

    @cache
    def follows_this_run(path: str) -> bool:
        user_files = _user_files_if_current(makers[path])
        return user_files is not None and all(
            makers[source]["outputs"][source]["sha256"] == known["sha256"]
            and follows_this_run(source)
            for source, known in makers[path]["inputs"].items()
            if source in makers and source not in user_files
        )

    saved_file = folder / "config.yaml"
    saved = yaml.safe_load(saved_file.read_bytes()) if saved_file.exists() else {}
    rows, mixed = [], set[str]()
    for path in sorted(map(Path, makers)):
        in_parts = any(part == "shards" or part.endswith(".parts") for part in path.parent.parts)
        if in_parts or not (path.is_relative_to(folder) and path.exists()):
            continue
        used = config if follows_this_run(str(path)) else makers[str(path)]["config"]
        other = {k: v for k, v in saved_settings(used).items() if k not in saved or saved[k] != v}
        if path.parent == folder / "segmented":
            other |= {key: used[key] for key in SEGMENT_KEYS}
        else:
            mixed |= other.keys() & saved.keys()
        rows.append(
            {
                "file": str(path.relative_to(folder)),
                "step": makers[str(path)]["step"],
                "other_settings": json.dumps(other, ensure_ascii=False) if other else None,
            }
        )
    if rows:
        write_rows(folder / PROVENANCE, rows)
    return sorted(mixed)


def _user_files_if_current(record: Record) -> list[str] | None:
    """Those of the record's recipe; None if no rule of this run has that recipe."""
    wildcards = SimpleNamespace(**record["wildcards"])
    for step in (step for step in STEPS if step.name == record["step"]):
        # Another rule of this script has other wildcards; a split or variant may be left out.
        with suppress(AttributeError, LookupError, TypeError, ValueError):
            recipe, user_files = step.recipe(wildcards)
            if recipe == record["recipe"]:
                return user_files
    return None
