"""The record that each job leaves beside its log: its recipe, and the files it read and wrote.

Snakemake's own records are in .snakemake/ and know nothing of a copied or restored file. These
travel with the results, and know each file by its content.
"""

import hashlib
import json
import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

Record: TypeAlias = dict[str, Any]
Fingerprint: TypeAlias = dict[str, Any]
VERSION = 2
USER_FILE = "user's file"  # in a recipe, {USER_FILE: path} stands for one
_SUFFIX = ".made.json"


def record_path(log: str | Path) -> Path:
    """Where the record of the job with this log is."""
    return Path(log).with_suffix(_SUFFIX)


def read_record(path: Path) -> Record | None:
    """The record, or None if it is absent or damaged. One of version 1 vouches for no file."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        record = dict(json.loads(path.read_bytes()))
        if record.get("version") != VERSION:
            for side in "inputs", "outputs":
                record[side] = {name: {"sha256": "", "stamp": []} for name in record[side]}
        return record
    return None


def read_records(folder: Path) -> list[Record]:
    """Those of a results folder, oldest first."""
    records = filter(None, map(read_record, (folder / "logs").rglob(f"*{_SUFFIX}")))
    return sorted(records, key=lambda record: record["time"])


def fingerprint(path: str) -> Fingerprint:
    """The digest of a file or folder, and a stamp that saves reading an untouched file again."""
    if os.path.isdir(path):
        parts = {name: fingerprint(f"{path}/{name}")["sha256"] for name in sorted(os.listdir(path))}
        return {"sha256": hashlib.sha256(json.dumps(parts).encode()).hexdigest(), "stamp": []}
    stamp = _stamp(path)
    return {"sha256": _digest(path, *stamp), "stamp": stamp}


def has_content(path: str, known: Fingerprint) -> bool:
    """Whether the file exists, and holds what it held when the fingerprint was taken."""
    with suppress(OSError):
        return bool(
            _stamp(path) == known["stamp"] or fingerprint(path)["sha256"] == known["sha256"]
        )
    return False


def _stamp(path: str) -> list[int]:
    # A program can set a file's mtime, but not its ctime.
    status = os.stat(path)
    return [status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns]


@cache
def _digest(path: str, *stamp: int) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
