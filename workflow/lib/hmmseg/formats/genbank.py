"""GenBank flat files, by Biopython: sequences, and the features that can label them."""

import io
import re
import warnings
from collections.abc import Sequence
from typing import Any

from hmmseg.errors import InputError
from hmmseg.records.record import Entry

_START, _END = "LOCUS ", "//"
_KEYWORDS = ("FEATURES", "ORIGIN", "DEFINITION", "ACCESSION")
_DECLARED_LENGTH = re.compile(r"(\d{1,18}) +(?:bp|aa)\b")


def is_genbank(lines: Sequence[str]) -> bool:
    head = lines[:100]
    start = next((at for at, line in enumerate(head) if line.startswith((_START, ">"))), None)
    if start is None or not head[start].startswith(_START):
        return False
    return bool(_DECLARED_LENGTH.search(head[start])) or any(
        line.startswith(_KEYWORDS) for line in head[start:]
    )


def parse_genbank(lines: Sequence[str]) -> tuple[list[Entry], list[Any]]:
    """The entries, and Biopython's records for those that are whole."""
    entries, records = [], []
    for number, own in _split(lines):
        try:
            record = _record(own)
            entries.append(Entry(number, record.id, str(record.seq)))
            records.append(record)
        except InputError as error:
            entries.append(Entry(number, [*own[0].split(), ""][1], fault=str(error)))
    return entries, records


def whole_records(lines: Sequence[str]) -> list[Any]:
    """Biopython's records, for a file that serves only for its features."""
    entries, records = parse_genbank(lines)
    for entry in entries:
        if entry.fault:
            raise InputError(f"record {entry.id!r} (line {entry.line}): {entry.fault}")
    return records


def _split(lines: Sequence[str]) -> list[tuple[int, list[str]]]:
    """The lines of each record. Left to itself, Biopython passes over what lies between them."""
    found: list[tuple[int, list[str]]] = []
    inside = False
    for number, line in enumerate(lines, 1):
        if inside and line.startswith(_END):
            found[-1][1].append(_END)
            inside, line = False, line.lstrip("/")  # files may be joined without a line end
        if line.startswith(_START):
            found.append((number, [line]))
            inside = True
        elif inside and line.strip():
            found[-1][1].append(line)
        elif found and line.strip():
            raise InputError(f"line {number} follows a record's // but is no LOCUS line")
    if not found:
        raise InputError("not GenBank: no line begins with LOCUS")
    return found


def _record(lines: list[str]) -> Any:
    from Bio import BiopythonWarning, SeqIO  # slow to import

    if lines[-1] != _END:
        raise InputError("it does not end in //: is the file cut short?")
    try:
        # What its warnings are about is counted elsewhere: lengths here, locations in painting.
        with warnings.catch_warnings(action="ignore", category=BiopythonWarning):
            read: Any = SeqIO.read
            record = read(io.StringIO("\n".join([*lines, ""]).replace("\xa0", " ")), "genbank")
    except (ValueError, AssertionError, LookupError, AttributeError) as error:
        cause = " ".join(str(error).split())[:200] or "a line is out of place"
        raise InputError(f"it is not valid GenBank ({cause})") from None
    if not record.seq.defined or not len(record):
        raise InputError("it has no sequence under ORIGIN; fetch it as 'GenBank (full)'")
    declared = _DECLARED_LENGTH.search(lines[0])
    if declared and int(declared[1]) != len(record):
        raise InputError(
            f"its LOCUS line gives {int(declared[1]):,} positions, but it has {len(record):,}: "
            "were lines lost?"
        )
    return record
