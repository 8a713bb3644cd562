"""Tables of results, TSV or CSV, in which text stays text when a spreadsheet opens them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from hmmseg.errors import InputError
from hmmseg.io.files import FilePath, display_name, format_suffix, read_text, write_text
from hmmseg.limits import MAX_FILE_BYTES

NOT_APPLICABLE = "na"
# No formula: a run of + and - alone, such as a path over those two states; and a negative
# number, which must stay one when a table is read as text and written again.
_FORMULA = re.compile(r"'*(?!([+-]+|-inf|-\d+(\.\d+)?(e[+-]\d+)?)\Z)[=+\-@]", re.ASCII)


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def delimiter_for(path: FilePath) -> str:
    """A comma for x.csv, compressed or not; else a tab."""
    return "," if format_suffix(path) == ".csv" else "\t"


def format_rows(rows: Iterable[Sequence[object]], delimiter: str = "\t") -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: object) -> str:
    if value is None or value != value:
        return NOT_APPLICABLE
    return guard(value) if isinstance(value, str) else str(value)


def write_rows(
    path: FilePath,
    rows: Sequence[Mapping[str, object]],
    columns: Sequence[str] | None = None,
    delimiter: str | None = None,
) -> None:
    """Write one line for each mapping. ``columns`` is needed only if there may be none.

    The delimiter follows from the name, unless it is given.
    """
    header = list(columns or dict.fromkeys(column for row in rows for column in row))
    lines: list[Sequence[object]] = [header, *([row.get(name) for name in header] for row in rows)]
    write_text(path, format_rows(lines, delimiter or delimiter_for(path)))


def read_rows(path: FilePath) -> list[dict[str, str]]:
    """Read what ``write_rows`` wrote, all as text; refuse a file that was cut short."""
    text = read_text(path, "utf-8")
    delimiter = "\t" if "\t" in text[: text.find("\n")] else delimiter_for(path)
    with long_fields():
        header, *lines = csv.reader(io.StringIO(text), delimiter=delimiter)
    for number, cells in enumerate(lines, 2):
        if len(cells) != len(header):
            problem = f"has {len(cells)} of {len(header)} columns: the file is truncated or damaged"
            raise InputError(f"{display_name(path)}: line {number} {problem}")
    if not text.endswith("\n"):
        raise InputError(f"{display_name(path)}: the last line is truncated")
    return [dict(zip(header, map(unguard, cells), strict=True)) for cells in lines]


@contextmanager
def long_fields() -> Iterator[None]:
    """Lift the csv module's limit of 131,072 characters in a field."""
    previous = csv.field_size_limit(MAX_FILE_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(previous)


def data_lines(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Those that are neither blank nor a comment, each after its number."""
    return ((at, line) for at, line in enumerate(lines, 1) if line.strip() and line[0] != "#")


def is_count(text: str) -> bool:
    """Unlike ``int``, refuse signs, underscores, the digits of other scripts and absurd sizes."""
    return text.isascii() and text.isdigit() and len(text) < 19
