"""The nine columns that GFF3 and GTF share: positions from 1, with both ends included."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote

from hmmseg.errors import InputError
from hmmseg.io.tsv import data_lines, is_count
from hmmseg.records.features import (
    FORWARD,
    NO_STRAND,
    REVERSE,
    BadRow,
    Feature,
    Part,
    in_reading_order,
    usual_kind,
)

_COLUMNS = 9
_BIOTYPES = ("gene_biotype", "transcript_biotype", "biotype", "gene_type", "transcript_type")


class Row(NamedTuple):
    line: int
    record: str
    kind: str
    attributes: dict[str, str]  # by their names in lower case
    part: Part | None = None  # None in a bad row, which still spoils the feature that it is of
    phase: int = 0

    def says(self, name: str) -> bool:
        return self.attributes.get(name, "no").lower() not in ("no", "false", "0")

    @property
    def is_pseudogene(self) -> bool:
        kinds = " ".join([self.kind, *(self.attributes.get(name, "") for name in _BIOTYPES)])
        return self.says("pseudo") or self.says("pseudogene") or "pseudogen" in kinds.lower()


def rows_of(
    lines: Sequence[str], attributes: Callable[[str], dict[str, str]], format: str
) -> tuple[list[Row], list[BadRow]]:
    rows, bad = [], []
    numbered = list(data_lines(lines))
    for number, line in numbered:
        cells = [cell.strip() for cell in line.split("\t")]
        record, _, kind, *_, text = [*cells, *[""] * _COLUMNS][:_COLUMNS]
        row = Row(number, unquote(record), usual_kind(unquote(kind)), attributes(text))
        if fault := _fault(cells, format):
            # A last row that is too short shows a file cut short, whatever its type.
            cut = len(cells) < _COLUMNS and number == numbered[-1][0]
            bad.append(BadRow("" if cut else row.kind, f"line {number}: {fault}"))
        else:
            part = Part(int(cells[3]) - 1, int(cells[4]), cells[6].replace("?", NO_STRAND))
            row = row._replace(part=part, phase=int(cells[7].replace(".", "0")))
        rows.append(row)
    if bad and len(bad) == len(rows):
        raise InputError(bad[0].fault)
    return rows, bad


def _fault(cells: list[str], format: str) -> str | None:
    if len(cells) < _COLUMNS or any(cells[_COLUMNS:]):
        return f"{format} has {_COLUMNS} columns with tabs between, but here are {len(cells)}"
    record, _, kind, start, end, _, strand, phase = cells[: _COLUMNS - 1]
    if not (is_count(start) and is_count(end) and 1 <= int(start) <= int(end)):
        return (
            f"start and end must be whole numbers with 1 <= start <= end, not {start!r} and {end!r}"
        )
    if not record or not kind:
        return "the id of the sequence or the type of the feature is empty"
    if strand not in (FORWARD, REVERSE, NO_STRAND, "?"):
        return f"the strand must be +, -, . or ?, not {strand!r}"
    if phase not in ("0", "1", "2", "."):
        return f"the phase must be 0, 1, 2 or ., not {phase!r}"
    return None


def joined(rows: Sequence[Row], circle: int | None = None) -> Feature:
    """The feature that these rows make. ``circle`` is the length of a circular sequence."""
    first, phases = rows[0], {row.part: row.phase for row in rows if row.part}
    if any(row.part is None for row in rows):
        return Feature(first.record, first.kind, (), line=first.line, flaw="with a bad row")
    parts = _turned_at_origin(in_reading_order(list(phases)), circle)
    code = first.attributes.get("transl_table", "")
    feature = Feature(first.record, first.kind, parts, phases[parts[0]], line=first.line)
    # NCBI marks an open end with a range, and Prodigal with a digit for each side.
    marks = [row.attributes for row in rows]
    left = any("start_range" in m or m.get("partial") in ("10", "11") for m in marks)
    right = any("end_range" in m or m.get("partial") in ("01", "11") for m in marks)
    return feature.with_open_ends(left, right)._replace(code=int(code) if is_count(code) else 0)


def _turned_at_origin(parts: tuple[Part, ...], length: int | None) -> tuple[Part, ...]:
    """Parts that meet at the origin are read from the far side of the widest gap between them."""
    if len(parts) == 1 or min(parts).start > 0 or max(parts).end != length:
        return parts
    gaps = [max(b.start - a.end, a.start - b.end) for a, b in pairwise(parts)]
    first = gaps.index(max(gaps)) + 1
    return parts[first:] + parts[:first]
