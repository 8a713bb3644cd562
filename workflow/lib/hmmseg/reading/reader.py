"""Reading sequences and labels from a file of any supported format."""

import string
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from hmmseg.errors import InputError, located, warn, warn_of_skipped
from hmmseg.formats import fasta, table
from hmmseg.formats.structure import rcsb
from hmmseg.io.files import FilePath, display_name, read_text
from hmmseg.limits import MAX_LENGTH
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.reading import annotations, doubts, plausibility
from hmmseg.reading.cells import is_rounded
from hmmseg.reading.known_formats import LABEL_FORMATS, MARKED
from hmmseg.reading.read_options import OPTIONS, Declarations
from hmmseg.reading.recognition import recognise
from hmmseg.records import residues
from hmmseg.records.features import Annotation
from hmmseg.records.record import Chain, Entry, Record, check_missing_label, in_windows, labelled
from hmmseg.records.structure import COIL, DSSP_CODES, relabel

_UPPER_CASE = str.maketrans(string.ascii_lowercase, string.ascii_uppercase)
# The entries; the file's features, if they are to label them; and doubts about the file.
_Source = tuple[list[Entry], Annotation | None, list[str]]
_ONLY_A_HEADER = "it has only a header"
_NO_LABELS = (
    "it has no labels of its length; give a label file (--label-file: FASTA or an annotation), or "
    "in FASTA a line of labels under each sequence (the format labelled-fasta insists on that)"
)


@dataclass(frozen=True)
class ReadOptions(Declarations):
    """How to read a file."""

    __annotations__ = Declarations.__annotations__


def read(path: FilePath, labels: str = "as-is", **options: Any) -> list[Record]:
    """Read the records of a file. Its format and its compression are told from its content.

    Args:
        path: The file; ``-`` is standard input.
        labels: How the file's labels become states. "as-is" keeps them; "three" turns DSSP's
            codes into H, E and C, and "six" into the paper's six states; "genes" gives the
            states of a gene model to the coding sequences of an annotation.
        **options: Any of these keywords.
    {options}

    Returns:
        The records, in the file's order. With "as-is", a record may have no labels.

    Raises:
        InputError: The file cannot be read, is damaged or ambiguous, or lacks the labels that
            were asked for. The message gives the file, the place and the cause. What is merely
            doubtful gets an ``InputWarning``.
    """
    return _read(path, labels, ReadOptions(**options), need_labels=labels != "as-is").records


_KEYWORDS = "".join(f"\n            - ``{name}``: {about.text}." for name, about in OPTIONS.items())
read.__doc__ = str(read.__doc__).replace("    {options}", _KEYWORDS)


def read_chains(path: FilePath, labels: str = "as-is", **options: Any) -> list[Chain]:
    """Like ``read``, for a file that must have labels."""
    found = _read(path, labels, ReadOptions(**options), need_labels=True)
    return list(map(labelled, found.records))


def read_sequences(path: FilePath, **options: Any) -> list[Record]:
    """Like ``read``, but any labels are ignored."""
    return _read(path, None, ReadOptions(**options), need_labels=False).records


def read_genome(path: FilePath, **options: Any) -> tuple[list[Record], frozenset[str]]:
    """Like ``read_sequences``, and the ids of the records that the file marks as circular."""
    return _read(path, None, ReadOptions(**options), need_labels=False)[:2]


def read_annotated(
    path: FilePath, label_file: FilePath | None = None, **options: Any
) -> tuple[list[Record], Annotation]:
    """A genome's records, without labels, and its annotation, fitted to them as for labels.

    Args:
        path: The sequences, and without ``label_file`` their annotation too.
        label_file: An annotation in any format that is read.
        **options: As for ``read``.

    Raises:
        InputError: A file is bad, there is no annotation, or it is not of these sequences.
    """
    chosen = ReadOptions(**options | {"label_file": label_file})
    records, circular, annotation = _read(path, None, chosen, need_labels=True)
    name = display_name(label_file or path)
    if annotation is None:
        raise InputError(f"{name}: it holds no annotation; give one as the label file")
    sequences = {record.id: record.sequence for record in records}
    annotation = annotation._replace(circular=annotation.circular | circular)
    return records, annotations.fitted(annotation, sequences, True, name, chosen.skip_bad)


class _Read(NamedTuple):
    records: list[Record]
    circular: frozenset[str]
    annotation: Annotation | None


def _read(path: FilePath, scheme: str | None, options: ReadOptions, need_labels: bool) -> _Read:
    """Without a ``scheme`` the records get no labels, and ``need_labels`` asks for features."""
    options.check(scheme)
    if options.missing_label is not None:
        check_missing_label(options.missing_label)
    name, lines = display_name(path), _lines(path, options)
    with located(name):
        source = _parse(lines, options, bool(scheme), need_labels and not options.label_file, name)
    del lines  # a genome's take twice the memory of its sequence
    entries, annotation, suspicions = source
    if options.label_file:
        entries, annotation = _with_label_file(entries, options.label_file, options)
    entries, kind = _screened(entries, scheme, options, suspicions)
    if (bad := next((e for e in entries if e.fault), None)) and annotation and not options.skip_bad:
        entries = [bad]  # its fault says more than the annotation's misfit would
    if annotation is not None and scheme is not None:
        source_name = display_name(options.label_file or path)
        entries = annotations.with_annotation(
            entries, annotation, scheme, source_name, options.state_names, options.skip_bad
        )
    need_labels = need_labels and scheme is not None
    if need_labels and entries and not any(e.labels is not None or e.fault for e in entries):
        raise InputError(f"{name}: {entries[0].place}: {_NO_LABELS}")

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
            faults.append(f"{entry.place}: {error}")
            if not options.skip_bad:
                fault = faults[0] if faults[0].endswith("?") else f"{faults[0]};"
                raise InputError(f"{name}: {fault} --skip-bad leaves out bad records") from None
    if not records:
        cause = f"all {len(faults)} are bad, first {faults[0]}" if faults else _ONLY_A_HEADER
        raise InputError(f"{name}: the file gives no records: {cause}")
    if faults:
        warn_of_skipped(name, faults, len(entries))
    good = list(records.values())
    for doubt in [*suspicions, *(() if options.literal else doubts.about_labels(good, converted))]:
        warn(f"{name}: {doubt}")
    with located(name):
        good = in_windows(good, options.window) if options.window else good
    return _Read(good, frozenset(e.id for e in entries if e.circular), annotation)


def _lines(path: FilePath, options: ReadOptions) -> list[str]:
    lines = read_text(path, options.encoding).split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


def _parse(
    lines: list[str], options: ReadOptions, keep_labels: bool, need_labels: bool, name: str
) -> _Source:
    columns = table.ColumnNames(*options.columns)
    chosen = options.format or recognise(lines, columns)
    if form := MARKED.get(chosen):
        entries = list(form.call(form.sequences, lines, Path(name).name.split(".")[0]))
        annotation = form.call(form.features, lines) if need_labels and form.features else None
        return entries, annotation, []
    if chosen == "table":
        entries = table.parse_table(lines, columns, need_labels)
        if not options.literal:
            plausibility.refuse_row_per_residue(entries)
        return entries, None, []
    blocks, named = fasta.blocks(lines), options.format
    if named == "rcsb" or (not named and rcsb.is_rcsb(blocks)):
        return list(rcsb.parse_rcsb(blocks)), None, []
    if named == "fasta" or (not named and options.label_file):
        return list(fasta.parse_plain(blocks)), None, []
    if not options.literal:
        fasta.refuse_further_tracks(blocks)
    return _plain_or_labelled(blocks, options, keep_labels, need_labels)


def _plain_or_labelled(
    blocks: list[fasta.Block], options: ReadOptions, keep_labels: bool, need_labels: bool
) -> _Source:
    """Where lines could be sequence or labels, what the caller wants decides, with a warning."""
    certain = options.format or fasta.has_label_lines(blocks)
    doubt = [] if certain else list(doubts.about_plain_fasta(blocks))
    if doubt and keep_labels:  # who merely accepts labels gets none that could be DNA or protein
        need_labels |= not residues.are_residues([line for b in blocks for line in b.body[:1]])
    doubt = doubt or list(doubts.about_two_lines(blocks))
    if certain or (doubt and need_labels):
        entries = list(fasta.parse_labelled(blocks))
        evident = options.format or (certain and keep_labels)
        return entries, None, [] if evident else list(doubts.about_labelled_fasta(entries))
    entries = list(fasta.parse_plain(blocks))
    return entries, None, [] if options.literal else doubt or [*doubts.about_label_records(entries)]


def _with_label_file(
    entries: list[Entry], path: FilePath, options: ReadOptions
) -> tuple[list[Entry], Annotation | None]:
    """The entries with their labels, or else the features that will give them."""
    name, lines = display_name(path), _lines(path, options)
    with located(name):
        if (annotation := annotations.parse_annotation(lines, name, options.label_format)) is None:
            if not any(map(fasta.is_header, lines)):
                formats = ", ".join(LABEL_FORMATS)
                raise InputError(
                    f"it is in no format of labels ({formats}); --label-format names one"
                )
            return list(fasta.with_label_file(entries, fasta.blocks(lines), name)), None
        if annotation.faults:
            raise InputError(annotation.faults[0])
    return entries, annotation


def _screened(
    entries: list[Entry], scheme: str | None, options: ReadOptions, suspicions: list[str]
) -> tuple[list[Entry], str | None]:
    """The entries with their faults, and the kind of their residues. Adds to ``suspicions``."""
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
            suspicions += [] if suspicions else doubt
    if options.dssp_cysteines and kind != residues.DNA:
        entries = [e._replace(sequence=doubts.as_cysteines(e.sequence)) for e in entries]
    elif kind == residues.PROTEIN and not options.case_matters:
        suspicions += doubts.about_lower_case(entries)
    return entries, kind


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
