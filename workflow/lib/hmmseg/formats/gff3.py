"""GFF3: nine columns, positions from 1 with both ends included, and escapes such as %09."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import quote, unquote

from hmmseg.errors import InputError, located
from hmmseg.formats import fasta
from hmmseg.io.tsv import data_lines, is_count
from hmmseg.records.features import (
    CODING,
    FORWARD,
    NO_STRAND,
    REVERSE,
    Annotation,
    Feature,
    Part,
    in_reading_order,
)
from hmmseg.records.record import Entry

_COLUMNS = 9
_CODING_TYPES = (CODING, "SO:0000316")
_SAFE_IN_AN_ID = ".:^*$@!+_?-|"
_ROW = re.compile(r"([^\t]*\t){3}([0-9]{1,18}\t){2}[^\t]*\t[-+.?]\t[012.]\t[^\t]*")
_GTF_ATTRIBUTE = re.compile(r'\s*\w+ "')


class _Row(NamedTuple):
    line: int
    record: str
    kind: str
    part: Part
    phase: int
    attributes: dict[str, str]  # the values still escaped, so that commas separate


def is_gff3(lines: Sequence[str]) -> bool:
    number, first = next(data_lines(lines), (None, ""))
    return bool(_ROW.fullmatch(first)) or any(s.startswith("##gff-version") for s in lines[:number])


def embedded_fasta(lines: Sequence[str]) -> list[str]:
    """The sequences at the end of the file, with blank lines in place of all before them."""
    end = _end_of_features(lines)
    if not any(line.startswith(">") for line in lines[end:]):
        raise InputError(
            "this GFF3 has no sequences (##FASTA); give the FASTA, with this as its label file"
        )
    return [""] * end + list(lines[end:])


def sequences_of(lines: Sequence[str], default_name: str) -> Iterator[Entry]:
    return fasta.parse_plain(fasta.blocks(embedded_fasta(lines)))


def _end_of_features(lines: Sequence[str]) -> int:
    marks = (at for at, line in enumerate(lines) if line.startswith(("##FASTA", ">")))
    return next(marks, len(lines))


def parse_gff3(lines: Sequence[str]) -> Annotation:
    rows: list[_Row] = []
    extents: dict[str, int] = {}
    for number, line in enumerate(lines[: _end_of_features(lines)], 1):
        with located(f"line {number}"):
            if line.startswith("##"):
                extents |= _directive(line.split())
            elif line.strip() and not line.startswith("#"):
                rows.append(_row(number, line))
    circular = {r.record: r.part.end for r in rows if r.attributes.get("Is_circular") == "true"}
    features = [_feature(group, circular.get(group[0].record)) for group in _groups(rows)]
    coding = [feature for feature in features if feature.kind in _CODING_TYPES]
    return Annotation(features, coding, frozenset(circular), extents)


def _directive(words: list[str]) -> dict[str, int]:
    match words:
        case ["##gff-version", version, *_] if version.split(".")[0] != "3":
            raise InputError(f"this is GFF version {version}; convert it to GFF3")
        case ["##sequence-region", record, _, end] if is_count(end):
            return {unquote(record): int(end)}
    return {}


def _row(number: int, line: str) -> _Row:
    cells = line.split("\t")
    if len(cells) < _COLUMNS or any(cell.strip() for cell in cells[_COLUMNS:]):
        raise InputError(
            f"GFF3 has {_COLUMNS} columns with tabs between, but here are {len(cells)}"
        )
    record, _, kind, start, end, _, strand, phase, text = map(str.strip, cells[:_COLUMNS])
    if not (is_count(start) and is_count(end) and 1 <= int(start) <= int(end)):
        raise InputError(
            f"start and end must be whole numbers with 1 <= start <= end, not {start!r} and {end!r}"
        )
    if not record or not kind:
        raise InputError("the id of the sequence or the type of the feature is empty")
    if strand not in (FORWARD, REVERSE, NO_STRAND, "?"):
        raise InputError(f"the strand must be +, -, . or ?, not {strand!r}")
    if phase not in ("0", "1", "2", "."):
        raise InputError(f"the phase must be 0, 1, 2 or ., not {phase!r}")
    if _GTF_ATTRIBUTE.match(text):
        raise InputError("this is GTF, whose CDS leave out the stop codon; convert it to GFF3")
    pairs = (item.strip().partition("=") for item in text.split(";"))
    part = Part(int(start) - 1, int(end), strand.replace("?", NO_STRAND))
    attributes = {key: value for key, _, value in pairs}
    frame = 0 if phase == "." else int(phase)
    return _Row(number, unquote(record), unquote(kind), part, frame, attributes)


def _groups(rows: Sequence[_Row]) -> list[list[_Row]]:
    """The rows of each feature: those that share an ID, and the pieces of one transcript's CDS."""
    by_id: dict[object, list[_Row]] = {}
    for row in rows:
        name = unquote(row.attributes.get("ID", ""))
        by_id.setdefault((row.record, row.kind, name or row.line), []).append(row)
    groups = []
    siblings: dict[tuple[str, str], list[_Row]] = {}
    for group in by_id.values():
        row = group[0]
        if len(group) == 1 and row.kind in _CODING_TYPES and row.attributes.get("Parent"):
            for parent in row.attributes["Parent"].split(","):
                siblings.setdefault((row.record, unquote(parent)), []).append(row)
        else:
            groups.append(group)
    for group in siblings.values():
        # The genes of an operon share a parent too, but each has an ID and is whole.
        if all("ID" in r.attributes and not (r.phase or _length(r) % 3) for r in group):
            groups += [[row] for row in group]
        else:
            groups.append(group)
    return sorted(groups, key=lambda group: group[0].line)


def _length(row: _Row) -> int:
    return row.part.end - row.part.start


def _feature(rows: list[_Row], length: int | None) -> Feature:
    first, parts = rows[0], in_reading_order([row.part for row in rows])
    phases = {row.part: row.phase for row in rows}
    parts = _turned_at_origin(parts, length)
    feature = Feature(first.record, first.kind, parts, phases[parts[0]], line=first.line)
    if first.kind in _CODING_TYPES and first.attributes.get("pseudo") == "true":
        return feature._replace(flaw="of a pseudogene")
    # NCBI marks an open end with a range, and Prodigal with a digit for each side.
    marks = [row.attributes for row in rows]
    left = any("start_range" in m or m.get("partial") in ("10", "11") for m in marks)
    right = any("end_range" in m or m.get("partial") in ("01", "11") for m in marks)
    return feature.with_open_ends(left, right)


def _turned_at_origin(parts: tuple[Part, ...], length: int | None) -> tuple[Part, ...]:
    """Parts that meet at the origin are read from the far side of the widest gap between them."""
    if len(parts) == 1 or min(parts).start > 0 or max(parts).end != length:
        return parts
    gaps = [max(b.start - a.end, a.start - b.end) for a, b in pairwise(parts)]
    first = gaps.index(max(gaps)) + 1
    return parts[first:] + parts[:first]


def format_gff3(lengths: Mapping[str, int], features: Iterable[Feature]) -> Iterator[str]:
    """The lines of a file, for features of one part each."""
    ids = {record: _escaped(record) for record in lengths}
    yield "##gff-version 3\n"
    yield from (f"##sequence-region {ids[name]} 1 {length}\n" for name, length in lengths.items())
    kinds: dict[str, str] = {}
    for number, feature in enumerate(features, 1):
        ((start, end, strand),) = feature.parts
        kind = kinds.get(feature.kind) or kinds.setdefault(feature.kind, _escaped(feature.kind))
        phase = feature.phase if feature.kind in _CODING_TYPES else "."
        attributes = f"ID={kind}_{number}"
        left, right = feature.open_ends
        if left or right:
            attributes += ";partial=true"
            attributes += f";start_range=.,{start + 1}" * left + f";end_range={end},." * right
        place = f"{start + 1}\t{end}\t.\t{strand}\t{phase}"
        yield f"{ids[feature.record]}\thmmseg\t{kind}\t{place}\t{attributes}\n"


def _escaped(text: str) -> str:
    return quote(text, safe=_SAFE_IN_AN_ID).replace("~", "%7E")
