"""Writing records as TSV or FASTA."""

from collections.abc import Iterable

from hmmseg.corpora.records import Chain, Record, check_missing_label
from hmmseg.errors import InputError
from hmmseg.files import FilePath, write_text
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.tsv import write_rows


def write(
    path: FilePath,
    records: Iterable[Record | Chain],
    format: str = "tsv",
    missing_label: str | None = None,
) -> None:
    """Write a table of id, sequence and labels, or FASTA with a label line under each sequence.

    A label that is not known is written as U+FFFD, which reads back as such without an option,
    or as ``missing_label``.
    """
    records = list(records)
    if missing_label is not None:
        check_missing_label(missing_label)
        records = [_with_mark(record, missing_label) for record in records]
    if format == "tsv":
        has_labels = any(record.labels is not None for record in records)
        columns = Record._fields if has_labels else Record._fields[:2]
        write_rows(path, [r._asdict() | {"labels": r.labels or ""} for r in records], columns)
    elif format == "fasta":
        write_text(path, "".join(fasta_record(r.id, r.sequence, r.labels) for r in records))
    else:
        raise InputError(f"format must be tsv or fasta, not {format!r}")


def _with_mark(record: Record | Chain, mark: str) -> Record:
    labels = record.labels
    if labels and mark != UNKNOWN_LABEL and mark in labels:
        raise InputError(f"record {record.id!r} has a state {mark!r}; choose another missing_label")
    return Record(record.id, record.sequence, labels and labels.replace(UNKNOWN_LABEL, mark))


def fasta_record(name: str, *lines: str | None) -> str:
    if len(name.split()) != 1:
        raise InputError(
            f"the id {name!r} would not survive FASTA, which ends it at a blank; use TSV"
        )
    if any(line and line.startswith(">") for line in lines):
        raise InputError(f"record {name!r} would have a line that begins with '>'; use TSV")
    return "\n".join([f">{name}", *filter(None, lines), ""])
