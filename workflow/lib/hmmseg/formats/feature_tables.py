"""NCBI's two feature tables: an assembly's, with a header row, and the five columns of a .tbl."""

import re
from collections.abc import Iterator, Sequence

from hmmseg.errors import InputError
from hmmseg.io.tsv import data_lines, is_count
from hmmseg.records.features import (
    CODING,
    FORWARD,
    PSEUDOGENE,
    REVERSE,
    Annotation,
    BadRow,
    Feature,
    Part,
    usual_kind,
)

_NEEDED = ("feature", "genomic_accession", "start", "end", "strand")
_RECORD = re.compile(r"(?i)>Features?\s+(\S+)")
_INTERVAL = re.compile(r"([<>]?)([1-9][0-9]{0,17})\t([<>]?)([1-9][0-9]{0,17})(\t|$)")
_Noted = tuple[Feature, dict[str, str]]  # a feature and its qualifiers


def is_feature_table(lines: Sequence[str]) -> bool:
    return _header(lines) is not None


def _header(lines: Sequence[str]) -> tuple[int, list[str]] | None:
    for number, line in enumerate(lines[:20], 1):
        names = [name.strip('# "').lower() for name in line[:1000].split("\t")]
        if set(_NEEDED) <= set(names):
            return number, names
    return None


def parse_feature_table(lines: Sequence[str]) -> Annotation:
    if not (header := _header(lines)):
        raise InputError(f"not a feature table: no row names the columns {', '.join(_NEEDED)}")
    noted, bad, circles = [], [], {}
    for number, line in data_lines(lines):
        cells = [cell.strip(' "') for cell in line.split("\t")]
        row = dict(zip(header[1], cells, strict=False))
        kind, record, start, end, strand = (row.get(name, "") for name in _NEEDED)
        if number <= header[0] or start.lower() == "start":
            continue
        kind, size = usual_kind(kind), row.get("feature_interval_length", "")
        if not (is_count(start) and is_count(end) and int(start) and strand in (FORWARD, REVERSE)):
            fault = f"{start!r}, {end!r} and {strand!r} are not a start, an end and a strand"
            bad.append(BadRow(kind if strand else "", f"line {number}: {fault}"))
            continue
        first, last, flaw = int(start) - 1, int(end), None
        if last <= first and is_count(size):  # across the origin
            circles[record] = first + int(size) - last
            last = first + int(size)
        notes = dict.fromkeys(row.get("attributes", "").lower().split(";"), "")
        if last <= first or (kind == CODING and is_count(size) and int(size) != last - first):
            flaw = "in parts that the table does not give"
        elif kind == CODING and "partial" in notes:
            flaw = "cut short at an end that the table does not name"
        if row.get("class", "").lower() == "pseudogene":
            notes["pseudo"] = ""
        parts = (Part(first, max(first, last), strand),)
        feature = Feature(record, kind, parts, line=number, flaw=flaw)
        noted.append((feature, notes | {"locus_tag": row.get("locus_tag", "")}))
    return _annotation(noted, bad)._replace(circular=frozenset(circles))


def is_tbl(lines: Sequence[str]) -> bool:
    head = [line for _, line in data_lines(lines[:200])]
    return bool(head and _RECORD.match(head[0])) and any(map(_INTERVAL.match, head))


def parse_tbl(lines: Sequence[str]) -> Annotation:
    noted: list[_Noted] = []
    bad, extents = [], {}
    for record, rows in _tbl_features(lines):
        extents[record] = 0
        if not rows:
            continue
        number, kind = rows[0][0], usual_kind([*rows[0][1].split("\t"), "", ""][2].strip())
        places = [_INTERVAL.match(line) for _, line in rows if not line.startswith("\t")]
        found = [place for place in places if place]
        if not kind or len(found) < len(places):
            fault = "a feature of a .tbl begins with a start, an end and a type, with tabs between"
            bad.append(BadRow(kind, f"line {number}: {fault}"))
            continue
        pairs = (line.strip().partition("\t") for _, line in rows if line.startswith("\t"))
        notes = {name.lower(): value for name, _, value in pairs}
        spans = [(int(place[2]), int(place[4])) for place in found]
        parts = tuple(
            Part(min(a, b) - 1, max(a, b), REVERSE if a > b else FORWARD) for a, b in spans
        )
        phase, code = (
            {"2": 1, "3": 2}.get(notes.get("codon_start", ""), 0),
            notes.get("transl_table"),
        )
        feature = Feature(record, kind, parts, phase, bool(found[0][1]), bool(found[-1][3]), number)
        noted.append((feature._replace(code=int(code) if code and is_count(code) else 0), notes))
    return _annotation(noted, bad)._replace(extents=extents)


def _tbl_features(lines: Sequence[str]) -> Iterator[tuple[str, list[tuple[int, str]]]]:
    """The lines of each feature, after its record's id."""
    record, rows = "", list[tuple[int, str]]()
    for number, line in data_lines(lines):
        header, cells = _RECORD.match(line), line.rstrip().split("\t")
        if header or (cells[0] and len(cells) != 2):
            if record:
                yield record, rows
            rows = []
        if header:
            record = re.sub(
                r"^[A-Za-z]{2,3}\|([^|]+)\|$", r"\1", header[1]
            )  # as in ref|NC_000913.3|
        elif not record or line.startswith("[offset"):
            raise InputError(f"line {number}: a .tbl begins with >Feature, and may have no offset")
        else:
            rows.append((number, line.rstrip()))
    yield record, rows


def _annotation(noted: Sequence[_Noted], bad: list[BadRow]) -> Annotation:
    """A CDS is of a pseudogene by its own mark, or by that of a gene with its tag or its place."""

    def keys(feature: Feature, notes: dict[str, str]) -> set[object]:
        return {(feature.record, key) for key in (notes.get("locus_tag"), feature.parts) if key}

    dead = [(f, notes) for f, notes in noted if notes.keys() & {"pseudo", "pseudogene"}]
    known = {key for pair in dead for key in keys(*pair)}
    features = [
        f._replace(flaw=PSEUDOGENE) if f.kind == CODING and keys(f, notes) & known else f
        for f, notes in noted
    ]
    coding = [feature for feature in features if feature.kind == CODING]
    marked = [feature for feature, _ in dead if feature.kind.lower() == "gene"]
    return Annotation(features, coding, marked=marked, bad_rows=bad)
