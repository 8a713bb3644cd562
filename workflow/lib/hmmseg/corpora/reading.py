"""Reading sequences and labels from a file of any supported format."""

import string
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hmmseg.corpora import annotations, doubts
from hmmseg.corpora.formats import dssp, fasta, genbank, gff3, rcsb, table
from hmmseg.corpora.records import Chain, Entry, Record, check_missing_label, in_windows, labelled
from hmmseg.corpora.states import COIL, DSSP_CODES, relabel
from hmmseg.errors import InputError, located, warn, warn_of_skipped, whole_number
from hmmseg.files import FilePath, display_name, read_text
from hmmseg.limits import MAX_LENGTH
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.options import FORMATS, LABEL_SCHEMES

_UPPER_CASE = str.maketrans(string.ascii_lowercase, string.ascii_uppercase)


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file.

    Attributes:
        label_file: A second FASTA file that holds the labels under the same ids.
        id_column, sequence_column, label_column: A table's columns, if their names are unusual.
        format: table, fasta, labelled-fasta, rcsb or dssp; by default told from the content.
        encoding: For a legacy code page other than Windows-1252.
        keep_case: Treat a and A as different symbols.
        skip_bad: Leave out bad records, with one warning that counts them.
        min_helix, min_strand: With labels "three" or "six", a shorter run becomes coil.
        missing_label: The label of positions whose state is not known.
        window: Cut longer records into pieces of this length, called ``id:first-last``.
        state_names: For labels from features: the name that each state stands for. Reading adds
            to it, so files that are read with the same dict share their states.
        dssp_cysteines: Read scattered lower case in a protein as C.
        literal: Take every character for a symbol or a label, however unlikely.
        alphabet: The symbols of the model that the records are for; they raise no doubt.
    """

    label_file: FilePath | None = None
    id_column: str | None = None
    sequence_column: str | None = None
    label_column: str | None = None
    format: str | None = None
    encoding: str | None = None
    keep_case: bool = False
    skip_bad: bool = False
    min_helix: int = 1
    min_strand: int = 1
    missing_label: str | None = None
    window: int | None = None
    state_names: dict[str, str] | None = None
    dssp_cysteines: bool = False
    literal: bool = False
    alphabet: str | None = None

    def check(self, scheme: str | None) -> None:
        """Refuse values that make no sense, alone or with this scheme of labels."""
        if scheme not in (None, *LABEL_SCHEMES):
            raise InputError(f"labels must be one of {', '.join(LABEL_SCHEMES)}, not {scheme!r}")
        if self.format not in (None, *FORMATS):
            raise InputError(f"format must be one of {', '.join(FORMATS)}, not {self.format!r}")
        for name, least in [("min_helix", self.min_helix), ("min_strand", self.min_strand)]:
            if whole_number(name, least, 1, MAX_LENGTH) > 1 and scheme in ("as-is", "genes"):
                raise InputError(
                    f"{name} (--{name.replace('_', '-')}) applies to protein structure: it needs "
                    f"the labels three or six (--labels), not {scheme}"
                )
        if self.window is not None:
            whole_number("window", self.window, 1, MAX_LENGTH)
        if self.missing_label is not None:
            check_missing_label(self.missing_label)

    @property
    def columns(self) -> table.ColumnNames:
        return table.ColumnNames(self.id_column, self.sequence_column, self.label_column)


def read(path: FilePath, labels: str = "as-is", **options: Any) -> list[Record]:
    """Read a table, FASTA, RCSB ss.txt or DSSP file, gzipped or not; ``-`` is standard input.

    Args:
        labels: "as-is"; "three" for H, E and C; "six" for the paper's states.
        options: ``label_file``, ``id_column``, ``sequence_column``, ``label_column``,
            ``format``, ``encoding``, ``keep_case`` and ``skip_bad``: see ``ReadOptions``.
    """
    return _read(path, labels, ReadOptions(**options), need_labels=labels != "as-is")


def read_chains(path: FilePath, labels: str = "as-is", **options: Any) -> list[Chain]:
    """Like ``read``, for a file that must have labels."""
    return list(map(labelled, _read(path, labels, ReadOptions(**options), need_labels=True)))


def read_sequences(path: FilePath, **options: Any) -> list[Record]:
    """Like ``read``, but any labels are ignored."""
    return _read(path, None, ReadOptions(**options), need_labels=False)


def _read(
    path: FilePath, scheme: str | None, options: ReadOptions, need_labels: bool
) -> list[Record]:
    options.check(scheme)
    name = display_name(path)
    entries = _entries(path, scheme, options, need_labels)

    records: dict[str, Record] = {}
    faults, converted = [], False
    for entry in entries:
        try:
            record = _record(entry, scheme, options, need_labels)
            if record.id in records:
                raise InputError("an earlier record has the same id (duplicate)")
            records[record.id] = record
            if scheme in ("three", "six") and not converted:
                converted = record.labels != "".join(str(entry.labels).split())
        except InputError as error:
            line = f" (line {entry.line})" if entry.line else ""
            faults.append(f"record {entry.id[:80]!r}{line}: {error}")
            if not options.skip_bad:
                raise InputError(f"{name}: {faults[0]}") from None
    if not records:
        cause = (
            f"all {len(faults)} are bad, first {faults[0]}" if faults else "it has only a header"
        )
        raise InputError(f"{name}: the file gives no records: {cause}")
    if faults:
        warn_of_skipped(name, faults, len(entries))
    good = list(records.values())
    for doubt in doubts.about_labels(good, converted):
        warn(f"{name}: {doubt}")
    return in_windows(good, options.window) if options.window else good


def _entries(
    path: FilePath, scheme: str | None, options: ReadOptions, need_labels: bool
) -> list[Entry]:
    """What the file holds, with the labels from wherever they are."""
    name, lines = display_name(path), _lines(path, options)
    own_labels = need_labels and not options.label_file
    annotation = None
    with located(name):
        if options.format == "genbank" or (not options.format and genbank.is_genbank(lines)):
            entries, annotated = genbank.parse_genbank(lines)
            annotation = annotations.from_genbank(annotated) if own_labels else None
        elif options.format == "gff3" or (not options.format and gff3.is_gff3(lines)):
            entries = list(fasta.parse_plain(fasta.blocks(gff3.embedded_fasta(lines))))
            annotation = gff3.parse_gff3(lines) if own_labels else None
        else:
            entries = list(_parse(lines, options, own_labels, name))
    if options.label_file:
        name, lines = display_name(options.label_file), _lines(options.label_file, options)
        with located(name):
            annotation = annotations.parse_annotation(lines, name)
            if annotation is None:
                return list(fasta.with_label_file(entries, fasta.blocks(lines), name))
    if annotation is None or scheme is None:
        return entries
    return annotations.with_annotation(
        entries, annotation, scheme, name, options.state_names, options.skip_bad
    )


def _lines(path: FilePath, options: ReadOptions) -> list[str]:
    return read_text(path, options.encoding).removesuffix("\n").split("\n")


def _parse(lines: list[str], options: ReadOptions, need_labels: bool, name: str) -> Iterable[Entry]:
    chosen = options.format
    if chosen == "dssp" or (chosen is None and dssp.is_dssp(lines)):
        return dssp.parse_dssp(lines, Path(name).name.split(".")[0])
    if chosen == "table" or (chosen is None and not _is_fasta(lines, options)):
        return table.parse_table(lines, options.columns, need_labels)
    blocks = fasta.blocks(lines)
    if chosen == "rcsb" or (chosen is None and rcsb.is_rcsb(blocks)):
        return rcsb.parse_rcsb(blocks)
    undecided = chosen is None and not options.label_file
    if chosen == "labelled-fasta" or (undecided and fasta.has_label_lines(blocks)):
        return fasta.parse_labelled(blocks)
    if undecided:
        for doubt in doubts.about_plain_fasta(blocks):
            warn(f"{name}: {doubt}")
    return fasta.parse_plain(blocks)


def _is_fasta(lines: list[str], options: ReadOptions) -> bool:
    """A title may stand above the first '>', but a table's header may not."""
    first = next((index for index, line in enumerate(lines) if fasta.is_header(line)), None)
    if first is None:
        return False
    header = table.find_header(lines[:first], options.columns)
    return header is None or len(header.names) == 1 or header.delimiter == " "


def _record(entry: Entry, scheme: str | None, options: ReadOptions, need_labels: bool) -> Record:
    if entry.fault:
        raise InputError(entry.fault)
    if not entry.id:
        raise InputError("it has no id")
    if "\n" in entry.id:
        raise InputError("its id runs over several lines: is a quote misplaced?")
    written = "".join(entry.sequence.split())
    sequence = written if options.keep_case else written.translate(_UPPER_CASE)
    labels = None if entry.labels is None else "".join(entry.labels.split())
    # A final * is a stop sign, unless it has a label of its own.
    if sequence.endswith("*") and (
        labels is None or len(labels) != len(sequence) or labels[-1] == "*"
    ):
        sequence = sequence[:-1]
        if labels and len(labels) > len(sequence):
            labels = labels.removesuffix("*")
    if not sequence:
        raise InputError("it has no sequence")
    if len(sequence) > MAX_LENGTH and not options.window:
        raise InputError(f"{len(sequence):,} positions exceed the limit of {MAX_LENGTH:,}")
    if labels is None and need_labels:
        raise InputError(
            "it has no labels of its length; FASTA needs a label line under each sequence "
            "(the format labelled-fasta insists on that reading), or a label file"
        )
    if scheme is None or labels is None or entry.labels is None:
        return Record(entry.id, sequence)
    if len(labels) < len(sequence) == len(entry.labels) and set(entry.labels) <= DSSP_CODES:
        labels = entry.labels.replace(" ", COIL)
    if len(labels) != len(sequence):
        raise InputError(f"{len(sequence):,} symbols but {len(labels):,} labels")
    if options.missing_label:
        labels = labels.replace(options.missing_label, UNKNOWN_LABEL)
    return Record(
        entry.id, sequence, relabel(labels, scheme, options.min_helix, options.min_strand)
    )
