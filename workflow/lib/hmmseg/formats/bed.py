"""BED: three to twelve columns, with positions from 0 and the end left out."""

import re
from collections.abc import Iterable, Iterator, Sequence

from hmmseg.errors import InputError, warn
from hmmseg.io.file_names import promised_format
from hmmseg.io.tsv import data_lines, is_count
from hmmseg.records.features import (
    CODING,
    FORWARD,
    NO_STRAND,
    REVERSE,
    Annotation,
    BadRow,
    Feature,
    Part,
    in_reading_order,
)

UNNAMED = "feature"
_VALUED = re.compile(r"(?i)\S+\s+\d+\s+\d+\s+[-+]?([\d.,]*\d\.?(e[-+]?\d+)?|nan?|inf)\s*")
_HEADERS = ("track", "browser")
# BED has no column for these, so a partial gene carries them in its name.
_PARTIAL = re.compile(rf"(?i){CODING};partial=([01])([01]);phase=([012])")


def is_bed(lines: Sequence[str]) -> bool:
    _, first = next(data_lines(lines), (0, "#"))
    fits = _has_interval(_cells(first)) or _is_header(first)
    return fits and not any(line.lstrip().startswith(">") for line in lines)


def refuse_bedgraph(lines: Sequence[str], name: str) -> None:
    """Without a track line, it is BED whose four columns end in a number."""
    rows = [line for _, line in data_lines(lines) if not _is_header(line)]
    if not rows or not all(map(_VALUED.fullmatch, rows)):
        return
    doubt = "its fourth and last column holds only numbers"
    remedy = "if they name states, say so with --label-format bed"
    if promised_format(name) == "bed" and all(row.split()[-1].isdigit() for row in rows):
        warn(f"{name}: {doubt}, as in bedGraph, and each became a state; {remedy}")
    else:
        raise InputError(
            f"{doubt}: this is bedGraph, which holds values and not features; {remedy}"
        )


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.rstrip().split("\t")] if "\t" in line else line.split()


def _has_interval(cells: list[str]) -> bool:
    return len(cells) >= 3 and is_count(cells[1]) and is_count(cells[2])


def _is_header(line: str) -> bool:
    return line.split(maxsplit=1)[0].lower() in _HEADERS and not _has_interval(_cells(line))


def parse_bed(lines: Sequence[str]) -> Annotation:
    features, coding, bad = [], [], []
    for number, line in data_lines(lines):
        if not _is_header(line):
            try:
                features.append(_feature(number, cells := _cells(line)))
                coding.append(_thick_part(features[-1], cells))
            except InputError as error:
                bad.append(BadRow("", f"line {number}: {error}"))
        elif "type=bedgraph" in line.lower():
            raise InputError(
                f"line {number}: this is bedGraph, which holds numbers and not features"
            )
    if bad and not features:
        raise InputError(bad[0].fault)
    return Annotation(features, coding, bad_rows=bad)


def _feature(number: int, cells: list[str]) -> Feature:
    if not _has_interval(cells) or int(cells[1]) > int(cells[2]):
        raise InputError(
            "a line of BED begins with an id, a start and an end, with 0 <= start <= end, "
            f"not {' '.join(cells[:3])[:80]!r}"
        )
    name = cells[3] if len(cells) > 3 and cells[3] not in ("", ".") else UNNAMED
    strand = cells[5] if len(cells) > 5 and cells[5] in (FORWARD, REVERSE) else NO_STRAND
    whole = Part(int(cells[1]), int(cells[2]), strand)
    # Columns after the sixth may be a program's own, as in narrowPeak.
    has_blocks = len(cells) >= 12 and all(map(is_count, [*cells[6:8], cells[9]]))
    parts = _blocks(whole, *cells[9:12]) if has_blocks else [whole]
    feature = Feature(cells[0], name, in_reading_order(parts), line=number)
    if marks := _PARTIAL.fullmatch(name):
        feature = feature._replace(kind=CODING, phase=int(marks[3]))
        return feature.with_open_ends(marks[1] == "1", marks[2] == "1")
    return feature


def _blocks(whole: Part, count: str, *lists: str) -> list[Part]:
    sizes, offsets = (text.rstrip(",").split(",") for text in lists)
    if not (int(count) == len(sizes) == len(offsets) and all(map(is_count, sizes + offsets))):
        raise InputError(f"blockSizes and blockStarts must each list {count} whole numbers")
    starts = [whole.start + int(offset) for offset in offsets]
    parts = [Part(at, at + int(size), whole.strand) for at, size in zip(starts, sizes, strict=True)]
    in_order = all(part.end <= start for part, start in zip(parts, starts[1:], strict=False))
    if not (in_order and starts[0] == whole.start and parts[-1].end == whole.end):
        raise InputError("the blocks must run in order from the feature's start to its end")
    return parts


def _thick_part(feature: Feature, cells: list[str]) -> Feature:
    """thickStart and thickEnd bound the coding part of a transcript."""
    if len(cells) < 8 or not all(map(is_count, cells[6:8])):
        return feature
    low, high = int(cells[6]), int(cells[7])
    clipped = (Part(max(p.start, low), min(p.end, high), p.strand) for p in feature.parts)
    parts = tuple(part for part in clipped if part.start < part.end)
    return feature._replace(parts=parts) if parts else feature._replace(flaw="with no thick part")


def check_ids(ids: Iterable[str]) -> None:
    """BED and bedGraph have no escapes, and their readers skip what begins like a header."""
    for record in ids:
        if record.split() != [record] or record.lower().startswith(("#", ">", *_HEADERS)):
            raise InputError(f"the id {record!r} would not survive BED; use GFF3")


def format_bed(features: Iterable[Feature]) -> Iterator[str]:
    """The lines of a file, for features of one part each."""
    for feature in features:
        ((start, end, strand),) = feature.parts
        name, (left, right) = feature.kind, feature.open_ends
        if left or right:
            name += f";partial={left:d}{right:d};phase={feature.phase}"
        elif not name.isprintable() or name != name.strip():
            raise InputError(f"the name {name!r} would not survive BED; use GFF3 or TSV")
        yield f"{feature.record}\t{start}\t{end}\t{name}\t0\t{strand}\n"
