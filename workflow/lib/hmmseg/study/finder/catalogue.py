"""The study's genomes, from a table with a row for each public file."""

import re
from collections.abc import Mapping
from typing import Any

from hmmseg.errors import InputError, located
from hmmseg.io.files import FilePath, display_name
from hmmseg.io.tsv import read_rows

TRAIN, TEST, PHAGE = "train", "test", "phage"
_CELLS = {
    "genome": (r"\w[\w.-]*", "letters, digits, dots and dashes"),
    "role": (f"{TRAIN}|{TEST}|{PHAGE}", "train, test or phage"),
    "code": (r"[0-9]{1,2}", "the number of a genetic code"),
    "holds": ("sequences|annotation|verified", "sequences, annotation or verified"),
    "file": (r"\w[\w.-]*", "a plain file name"),
    "sha256": ("[0-9a-f]{64}", "a SHA-256 checksum in lower case"),
    "url": (r"\w+://.+", "an address"),
}


def read_catalogue(path: FilePath) -> dict[str, dict[str, Any]]:
    """For each genome its ``role``, its ``code``, and its ``files`` by what they hold.

    Raises:
        InputError: If a row is malformed or contradicts another, or the study would lack genomes.
    """
    genomes: dict[str, dict[str, Any]] = {}
    rows, names = read_rows(path), set[str]()
    with located(display_name(path)):
        for line, row in enumerate(rows, 2):
            with located(f"line {line}"):
                _check_cells(row)
                facts = {"role": row["role"], "code": int(row["code"])}
                genome = genomes.setdefault(row["genome"], facts | {"files": {}})
                if genome | facts != genome:
                    raise InputError("an earlier row gives this genome another role or code")
                if row["holds"] in genome["files"] or row["file"] in names:
                    raise InputError(f"an earlier row has this file, or its {row['holds']}")
                names.add(row["file"])
                genome["files"][row["holds"]] = {key: row[key] for key in ("file", "sha256", "url")}
        for name, genome in genomes.items():
            if "sequences" not in genome["files"]:
                raise InputError(f"no file holds the sequences of {name}")
        for role in TRAIN, TEST:
            if all(genome["role"] != role for genome in genomes.values()):
                raise InputError(f"no genome has the role {role}")
    return genomes


def _check_cells(row: Mapping[str, str]) -> None:
    for column, (pattern, meaning) in _CELLS.items():
        if not re.fullmatch(pattern, row.get(column, "")):
            raise InputError(f"{column} must be {meaning}, not {row.get(column, '')!r}")
