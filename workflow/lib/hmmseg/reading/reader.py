"""Reading sequences and labels from a file of any supported format."""

import string
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from hmmseg.errors import InputError, located, warn, warn_of_skipped, whole_number
from hmmseg.formats import dssp, fasta, fastq, genbank, gff3, mmcif, rcsb, table
from hmmseg.io.files import FilePath, display_name, read_text
from hmmseg.limits import MAX_LENGTH
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.options import FORMATS, LABEL_SCHEMES
from hmmseg.reading import annotations, doubts, plausibility
from hmmseg.reading.cells import is_rounded
from hmmseg.reading.recognition import recognise
from hmmseg.records import residues
from hmmseg.records.features import Annotation
from hmmseg.records.record import Chain, Entry, Record, check_missing_label, in_windows, labelled
from hmmseg.records.structure import COIL, DSSP_CODES, relabel

_UPPER_CASE = str.maketrans(string.ascii_lowercase, string.ascii_uppercase)
_NO_LABELS = (
    "it has no labels of its length; give a label file (--label-file: FASTA, GFF3 or BED), or "
    "in FASTA a line of labels under each sequence (the format labelled-fasta insists on that)"
)


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file.

    Attributes:
        label_file: FASTA, GFF3, BED or GenBank that holds the labels under the same ids.
        id_column, sequence_column, label_column: A table's columns, if their names are unusual.
        format: One of ``options.FORMATS``; by default told from the content.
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
    def case_matters(self) -> bool:
        """A model takes a letter in either case, unless it has lower-case symbols of its own."""
        return self.keep_case and (self.alphabet is None or self.alphabet != self.alphabet.upper())

    @property
    def columns(self) -> table.ColumnNames:
        return table.ColumnNames(self.id_column, self.sequence_column, self.label_column)


def read(path: FilePath, labels: str = "as-is", **options: Any) -> list[Record]:
    """Read a file of any supported format, compressed or not; ``-`` is standard input.

    Args:
        labels: "as-is"; "three" for H, E and C; "six" for the paper's states; "genes" for the
            states of coding sequences in an annotation.
        options: The fields of ``ReadOptions``.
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
    lines = _lines(path, options)
    with located(name):
        source = _parse(lines, options, need_labels and not options.label_file, name)
    del lines  # a genome's take twice the memory of its sequence
    entries, kind, suspicions = _screened(source, scheme, options, name)
    if need_labels and entries and not any(e.labels is not None or e.fault for e in entries):
        first = entries[0]
        raise InputError(f"{name}: record {first.id[:80]!r} (line {first.line}): {_NO_LABELS}")

    records: dict[str, Record] = {}
    faults, converted = [], False
    for entry in entries:
        try:
            record = _record(entry, scheme, options, kind)
            if need_labels and record.labels is None:
                raise InputError(_NO_LABELS)
            if record.id in records:
                raise InputError("an earlier record has the same id (duplicate)")
            records[record.id] = record
            if scheme in ("three", "six") and not converted:
                converted = record.labels != "".join(str(entry.labels).split())
        except InputError as error:
            line = f" (line {entry.line})" if entry.line else ""
            faults.append(f"record {entry.id[:80]!r}{line}: {error}")
            if not options.skip_bad:
                fault = faults[0] if faults[0].endswith("?") else f"{faults[0]};"
                raise InputError(f"{name}: {fault} --skip-bad leaves out bad records") from None
    if not records:
        cause = (
            f"all {len(faults)} are bad, first {faults[0]}" if faults else "it has only a header"
        )
        raise InputError(f"{name}: the file gives no records: {cause}")
    if faults:
        warn_of_skipped(name, faults, len(entries))
    good = list(records.values())
    if not options.literal:
        for doubt in [*suspicions, *doubts.about_labels(good, converted)]:
            warn(f"{name}: {doubt}")
    with located(name):
        return in_windows(good, options.window) if options.window else good


class _Source(NamedTuple):
    """What a parser made of a file: its features too, if they are to label it, and its doubts."""

    entries: list[Entry]
    annotation: Annotation | None = None
    doubts: Sequence[str] = ()


def _lines(path: FilePath, options: ReadOptions) -> list[str]:
    lines = read_text(path, options.encoding).split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


def _parse(lines: list[str], options: ReadOptions, need_labels: bool, name: str) -> _Source:
    stem = Path(name).name.split(".")[0]
    match options.format or recognise(lines, options.columns):
        case "dssp":
            return _Source(list(dssp.parse_dssp(lines, stem)))
        case "mmcif":
            return _Source(list(mmcif.parse_mmcif(lines, stem)))
        case "fastq":
            return _Source(list(fastq.parse_fastq(lines)))
        case "genbank":
            entries, annotated = genbank.parse_genbank(lines)
            return _Source(entries, annotations.from_genbank(annotated) if need_labels else None)
        case "gff3":
            entries = list(fasta.parse_plain(fasta.blocks(gff3.embedded_fasta(lines))))
            return _Source(entries, gff3.parse_gff3(lines) if need_labels else None)
        case "table":
            entries = table.parse_table(lines, options.columns, need_labels)
            if not options.literal:
                plausibility.refuse_row_per_residue(entries)
            return _Source(entries)
    return _parse_blocks(fasta.blocks(lines), options)


def _parse_blocks(blocks: list[fasta.Block], options: ReadOptions) -> _Source:
    chosen = options.format
    if chosen == "rcsb" or (chosen is None and rcsb.is_rcsb(blocks)):
        return _Source(list(rcsb.parse_rcsb(blocks)))
    if chosen == "fasta" or (chosen is None and options.label_file):
        return _Source(list(fasta.parse_plain(blocks)))
    if not options.literal:
        fasta.refuse_further_tracks(blocks)
    if chosen or fasta.has_label_lines(blocks):
        entries = list(fasta.parse_labelled(blocks))
        return _Source(entries, doubts=[] if chosen else list(doubts.about_labelled_fasta(entries)))
    return _Source(list(fasta.parse_plain(blocks)), doubts=list(doubts.about_plain_fasta(blocks)))


def _screened(
    source: _Source, scheme: str | None, options: ReadOptions, name: str
) -> tuple[list[Entry], str | None, list[str]]:
    """The entries with their labels and faults; the kind of their residues; doubts about them."""
    entries, annotation, suspicions = source.entries, source.annotation, list(source.doubts)
    annotated_in = name
    if options.label_file:
        annotated_in = display_name(options.label_file)
        entries, annotation = _with_label_file(entries, options.label_file, options)
    kind = None
    if not options.literal:
        entries = plausibility.with_lists_joined(entries)
        kind = residues.kind_of([entry.sequence for entry in entries])
        symbols = options.alphabet or ""
        if kind and scheme and "-" not in symbols and plausibility.gaps_have_labels(entries):
            symbols += "-"
            suspicions.append("'-' is read as a symbol, as it has labels; is the file aligned?")
        entries = plausibility.checked(entries, kind, symbols, scheme is not None)
        if kind and options.format != "fasta":
            entries, doubt = plausibility.without_run_in_labels(entries, kind)
            suspicions = suspicions or doubt
    if options.dssp_cysteines and kind != residues.DNA:
        entries = [e._replace(sequence=doubts.as_cysteines(e.sequence)) for e in entries]
    elif kind == residues.PROTEIN and not options.case_matters:
        suspicions += doubts.about_lower_case(entries)
    if annotation is not None and scheme is not None:
        entries = annotations.with_annotation(
            entries, annotation, scheme, annotated_in, options.state_names, options.skip_bad
        )
    return entries, kind, suspicions


def _with_label_file(
    entries: list[Entry], path: FilePath, options: ReadOptions
) -> tuple[list[Entry], Annotation | None]:
    """The entries with their labels, or else the features that will give them."""
    name, lines = display_name(path), _lines(path, options)
    with located(name):
        if genbank.is_genbank(lines):
            return entries, annotations.from_genbank(genbank.whole_records(lines))
        if (annotation := annotations.parse_annotation(lines, name)) is not None:
            return entries, annotation
        return list(fasta.with_label_file(entries, fasta.blocks(lines), name)), None


def _record(entry: Entry, scheme: str | None, options: ReadOptions, kind: str | None) -> Record:
    if entry.fault:
        raise InputError(entry.fault)
    if not entry.id:
        raise InputError("it has no id")
    if "\n" in entry.id:
        raise InputError("its id runs over several lines: is a quote misplaced?")
    sequence = "".join(entry.sequence.split())
    if not options.keep_case:
        sequence = sequence.translate(_UPPER_CASE)
    labels = None if entry.labels is None else "".join(entry.labels.split())
    # A final * is a stop sign, and so is a protein's final full stop, unless it has a label.
    stop = sequence[-1:]
    if (stop == "*" or (stop == "." and kind and stop not in (options.alphabet or ""))) and (
        labels is None or len(labels) != len(sequence) or labels[-1] == stop
    ):
        sequence = sequence[:-1]
        if labels and len(labels) > len(sequence):
            labels = labels.removesuffix(stop)
    if not sequence:
        raise InputError("it has no sequence")
    if len(sequence) > MAX_LENGTH and not options.window:
        raise InputError(f"{len(sequence):,} positions exceed the limit of {MAX_LENGTH:,}")
    if scheme is None or labels is None or entry.labels is None:
        return Record(entry.id, sequence)
    mark = options.missing_label or UNKNOWN_LABEL
    if len(labels) < len(sequence) == len(entry.labels) and set(labels) <= {*DSSP_CODES, mark}:
        labels = entry.labels.replace(" ", COIL)
    if len(labels) != len(sequence):
        rounded = ": a spreadsheet has rounded them" if is_rounded(labels) else ""
        raise InputError(f"{len(sequence):,} symbols but {len(labels):,} labels{rounded}")
    labels = labels.replace(mark, UNKNOWN_LABEL)
    return Record(
        entry.id, sequence, relabel(labels, scheme, options.min_helix, options.min_strand)
    )
