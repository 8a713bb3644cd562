"""provenance.tsv: the settings behind each file of a results folder, from the jobs' records."""

import json
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import yaml

from hmmseg.io.tsv import write_rows
from wiring.settings import SEGMENT_KEYS, saved_settings

Record: TypeAlias = dict[str, Any]
PROVENANCE = "provenance.tsv"


def read_record(path: Path) -> Record | None:
    with suppress(OSError, ValueError):
        return dict(json.loads(path.read_bytes()))
    return None


def read_records(folder: Path) -> list[Record]:
    """Those that scripts/launch.py left, oldest first."""
    records = filter(None, map(read_record, (folder / "logs").rglob("*.made.json")))
    return sorted(records, key=lambda record: record["time"])


def write_provenance(
    folder: Path,
    records: list[Record],
    config: Mapping[str, Any],
    is_current: Callable[[Record], bool],
) -> list[str]:
    """Say for each file how its settings differ from config.yaml; return the keys that do."""
    makers = {path: record for record in records for path in record["outputs"]}

    @cache
    def follows_this_run(path: str) -> bool:
        if path not in makers:
            return True
        return (
            os.path.exists(path)
            and is_current(makers[path])
            and all(
                follows_this_run(source) and os.path.getmtime(source) <= os.path.getmtime(path)
                for source in makers[path]["inputs"]
                if source in makers
            )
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
                "file": path.relative_to(folder),
                "step": makers[str(path)]["step"],
                "other_settings": json.dumps(other, ensure_ascii=False) if other else None,
            }
        )
    if rows:
        write_rows(folder / PROVENANCE, [row | {"file": str(row["file"])} for row in rows])
    return sorted(mixed)
