"""Writing records as TSV or FASTA, and features as GFF3 or BED."""

from collections.abc import Iterable, Mapping

from hmmseg.errors import InputError, warn
from hmmseg.formats import bed, gff3
from hmmseg.io.file_names import check_name
from hmmseg.io.files import FilePath, display_name, write_lines, write_text
from hmmseg.io.tsv import write_rows
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.records.features import Feature
from hmmseg.records.record import Chain, Record, check_missing_label


def write(
    path: FilePath,
    records: Iterable[Record | Chain],
    format: str | None = None,
    missing_label: str | None = None,
) -> None:
    """Write records so that ``read`` gives them back. The file appears whole or not at all.

    Args:
        path: The file; ``-`` is standard output. A name that ends in .gz, .bz2 or .xz is
            compressed.
        records: The sequences, with or without labels.
        format: "tsv" for a table of id, sequence and labels (with commas if the name ends in
            .csv); "fasta" for FASTA with a line of labels under each sequence. By default it
            is the one that the name promises, and else tsv.
        missing_label: The character to write where a label is not known. By default it is
            U+FFFD, which reads back as such without an option.

    Raises:
        InputError: The file cannot be written, its name promises another format, or a record
            would not survive the format.
    """
    records = list(records)
    if missing_label is not None:
        check_missing_label(missing_label)
        records = [_with_mark(record, missing_label) for record in records]
    has_labels = any(record.labels is not None for record in records)
    # A name for proteins or nucleotides promises FASTA with nothing else in it.
    plain = ("proteins", "nucleotides") * (format == "fasta" or not (format or has_labels))
    named = check_name(path, "tsv", "csv", "fasta", *plain)
    promised = "tsv" if named in ("tsv", "csv") else named and "fasta"
    if promised and format in ("tsv", "fasta") and format != promised:
        warn(f"{display_name(path)}: written as {format}, though its name promises {named}")
    format = format or promised or "tsv"
    if format == "tsv":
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


def write_features(
    path: FilePath, features: Iterable[Feature], sequences: Mapping[str, str], format: str = "gff3"
) -> None:
    """Write features of one part each, on these sequences, as gff3 or bed."""
    if format == "gff3":
        lengths = {record: len(sequence) for record, sequence in sequences.items()}
        write_lines(path, gff3.format_gff3(lengths, features))
    elif format == "bed":
        bed.check_ids(sequences)
        write_lines(path, bed.format_bed(features))
    else:
        raise InputError(f"format must be gff3 or bed, not {format!r}")
