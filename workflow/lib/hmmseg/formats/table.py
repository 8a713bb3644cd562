"""Tables with a header row: TSV, CSV and their relatives."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from hmmseg.errors import InputError
from hmmseg.io.tsv import long_fields, unguard
from hmmseg.records.record import Entry

# In order of preference.
SEQUENCE_NAMES = ("sequence", "seq", "input", "primary")
LABEL_NAMES = ("labels", "sst3", "sst8", "dssp3", "dssp8", "expected", "label", "hetc")
ID_NAMES = ("id", "chain_id", "name", "pdb_id")
_CHAIN_CODE = "chain_code"
_DELIMITERS = "\t,;| "
_HEADER_WITHIN = 100  # lines
_LONGEST_HEADER = 100_000
_SEQUENCE = re.compile(r"[A-Z]{10,}\*?|[acgtun]{10,}|([A-Z] ){9,}[A-Z]")


class ColumnNames(NamedTuple):
    """The user's names for the columns; None looks for the usual ones."""

    id: str | None = None
    sequence: str | None = None
    labels: str | None = None


class Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]


def find_header(lines: Sequence[str], wanted: ColumnNames) -> Header | None:
    """The row that names a sequence column, and more known columns than any title above it."""
    sequence_names = {_plain(wanted.sequence)} if wanted.sequence else set(SEQUENCE_NAMES)
    known = {*sequence_names, *LABEL_NAMES, *ID_NAMES, *(_plain(name) for name in wanted if name)}
    best, best_rank = None, (False, 0, 0)
    for index, line in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in _DELIMITERS if len(line) < _LONGEST_HEADER else "":
            names = list(map(_plain, next(_reader([line], delimiter, strict=False), [])))
            if sequence_names.isdisjoint(names):
                continue
            found = len(known.intersection(names))
            if delimiter == " " and found < 2:
                continue  # a sentence with the word "sequence" in it
            rank = delimiter != " " and len(names) > 1, found, 1
            if rank > best_rank:
                best, best_rank = Header(index, delimiter, names), rank
    return best


def parse_table(lines: Sequence[str], wanted: ColumnNames, need_labels: bool) -> list[Entry]:
    header = find_header(lines, wanted)
    if header is None:
        names = repr(wanted.sequence) if wanted.sequence else " or ".join(SEQUENCE_NAMES)
        first = next(line for line in lines if line.strip())
        raise InputError(
            f"not FASTA, FASTQ, GenBank or DSSP, and not a table with a column called {names} "
            "(the sequence column option, --sequence-column, names another); "
            f"the file begins {first[:60]!r}"
        )
    below = "".join(lines[header.line + 1 : header.line + 2])
    if len(header.names) == 1 and re.match('"[^"]*" "', below):  # R's row names, and one column
        header = header._replace(delimiter=" ")
    columns = _choose_columns(header, wanted, need_labels)
    with long_fields():
        _refuse_rows_above(lines, header, columns)
        rows = list(_data_rows(lines, header))
    if _have_row_names([cells for _, cells in rows], header, columns):
        header = header._replace(names=["", *header.names])
        labels = None if columns.labels is None else columns.labels + 1
        columns = _Columns([at + 1 for at in columns.id] or [0], columns.sequence + 1, labels)
    return [
        _entry(line, str(number), cells, header, columns)
        for number, (line, cells) in enumerate(rows, 1)
    ]


class _Columns(NamedTuple):
    id: list[int]
    sequence: int
    labels: int | None


def _choose_columns(header: Header, wanted: ColumnNames, need_labels: bool) -> _Columns:
    def matching(given: str | None, usual: Sequence[str]) -> list[int]:
        present = [name for name in ([_plain(given)] if given else usual) if name in header.names]
        if given and not present:
            raise InputError(f"there is no column {given!r}, only {', '.join(header.names)}")
        if present and header.names.count(present[0]) > 1:
            raise InputError(f"line {header.line + 1}: two columns are called {present[0]!r}")
        return list(map(header.names.index, present))

    sequences = matching(wanted.sequence, SEQUENCE_NAMES)
    if len(sequences) > 1:
        rivals = " and ".join(repr(header.names[column]) for column in sequences)
        raise InputError(f"{rivals} could each be the sequence; use the sequence column option")
    labels = matching(wanted.labels, LABEL_NAMES)
    if need_labels and not labels:
        raise InputError(
            f"no column holds labels: there is {', '.join(header.names)}, but none of "
            f"{', '.join(LABEL_NAMES)} (the label column option names another)"
        )
    ids = matching(wanted.id, ID_NAMES)[:1]
    if ids and not wanted.id and header.names[ids[0]] == "pdb_id":
        ids += matching(None, [_CHAIN_CODE])
    return _Columns(ids, sequences[0], labels[0] if labels else None)


def _refuse_rows_above(lines: Sequence[str], header: Header, columns: _Columns) -> None:
    """A title may stand above the header, but records would be lost there."""
    for number, line in enumerate(lines[: header.line], 1):
        cells: list[str] = next(_reader([line], header.delimiter, strict=False), [])
        is_row = len(cells) == len(header.names) and not line.startswith("#")
        if is_row and _SEQUENCE.fullmatch(cells[columns.sequence].strip()):
            raise InputError(
                f"line {number} is a record, but the header comes after it, on line "
                f"{header.line + 1}: was the file sorted or joined? Put the header first"
            )


def _have_row_names(rows: Sequence[list[str]], header: Header, columns: _Columns) -> bool:
    """R gives the row names no header. But the last column could be the one without a name."""
    if not rows or any(len(cells) != len(header.names) + 1 for cells in rows):
        return False

    def fit(shift: int) -> bool:
        sequences = ["".join(cells[columns.sequence + shift].split()) for cells in rows]
        if columns.labels is None:
            return all(map(str.isalpha, sequences))
        labels = (cells[columns.labels + shift] for cells in rows)
        pairs = zip(sequences, labels, strict=True)
        matches = sum(len(s) in (len(text), len("".join(text.split()))) for s, text in pairs if s)
        return 2 * matches > len(rows)

    return len({cells[0] for cells in rows}) == len(rows) and fit(1) and not fit(0)


def _data_rows(lines: Sequence[str], header: Header) -> Iterator[tuple[int, list[str]]]:
    body = lines[header.line + 1 :]
    if header.delimiter == " ":
        body = [line.strip() for line in body]
    rows = _reader([line + "\n" for line in body], header.delimiter, strict=True)
    line = header.line + 2
    try:
        for cells in rows:
            filled = [cell for cell in cells if cell.strip()]
            comment = len(filled) == 1 and cells[0].startswith("#")
            is_rule = header.delimiter == "|" and line == header.line + 2 and _is_rule(filled)
            if filled and not (comment or is_rule or _repeats_header(line, cells, header)):
                yield line, cells
            line = header.line + 2 + rows.line_num
    except csv.Error as error:
        raise InputError(f"line {line}: a quote is misplaced or never closed ({error})") from None


def _is_rule(cells: Sequence[str]) -> bool:
    """The line under the header of a Markdown table."""
    return all(re.fullmatch(r"\s*:?-+:?\s*", cell) for cell in cells)


def _repeats_header(line: int, cells: list[str], header: Header) -> bool:
    if max(map(len, cells)) >= 100:
        return False
    names = list(map(_plain, cells))
    known = {*SEQUENCE_NAMES, *LABEL_NAMES, *ID_NAMES, *header.names} - {""}
    if names != header.names and len(known.intersection(names)) >= 2:
        raise InputError(
            f"line {line} is a second header, with other columns than line {header.line + 1}: "
            "were different tables joined? Give each as a file of its own"
        )
    return names == header.names


def _entry(line: int, number: str, cells: list[str], header: Header, columns: _Columns) -> Entry:
    def cell(column: int) -> str:
        text = cells[column] if column < len(cells) else ""
        trimmed = text.strip()
        # After a blank, as in `a, "b"`, the csv module leaves the quotes on.
        if text[:1].isspace() and len(trimmed) > 1 and trimmed[0] == trimmed[-1] == '"':
            return trimmed[1:-1]
        return unguard(trimmed) if trimmed.startswith("'") else text

    name = ":".join(cell(column).strip() for column in columns.id) if columns.id else number
    overfull = any(extra.strip() for extra in cells[len(header.names) :])
    if overfull or len(cells) <= max([columns.sequence, *columns.id]):
        sizes = f"the row has {len(cells)} cell(s) but the header {len(header.names)}"
        return Entry(line, name, fault=sizes + ("" if overfull else ": is the file cut short?"))
    if cells[0].startswith("# ") and re.search("[a-z]{3}", cell(columns.sequence)):
        return Entry(line, name, fault="it looks like a comment with a separator in it; remove it")
    if len(cells) == 1 and cells[0].endswith(header.names[0]) and cells[0][:1].isupper():
        return Entry(line, name, fault="it ends in a header: were files joined without a line end?")
    labels = None if columns.labels is None else cell(columns.labels)
    return Entry(line, name, cell(columns.sequence), labels)


def _reader(lines: Sequence[str], delimiter: str, strict: bool) -> Any:
    return csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=delimiter == " ")


def _plain(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name.strip().lstrip("#").strip().strip("\"'").casefold())
