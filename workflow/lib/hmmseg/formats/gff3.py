"""GFF3: nine columns, with escapes such as %09, and features that name their parents."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from urllib.parse import quote, unquote

from hmmseg.errors import InputError, located
from hmmseg.formats import fasta
from hmmseg.formats.gff_rows import Row, joined, rows_of
from hmmseg.io.tsv import data_lines, is_count
from hmmseg.records.features import CODING, NO_STRAND, PSEUDOGENE, Annotation, Feature
from hmmseg.records.record import Entry

_SAFE_IN_AN_ID = ".:^*$@!+_?-|"
_UNSAFE = r"[\x00-\x1f\x7f%]|^ | \Z", r"[\x00-\x1f\x7f%;=&,]"
_ROW = re.compile(r"([^\t]*\t){3}(-?[0-9]{1,18}\t){2}[^\t]*\t[-+.?]\t[012.]\t[^\t]*\t*")
_OLDER_ATTRIBUTE = re.compile(r'\w+ "')
_CIRCULAR = re.compile(r"(?i)[\t;] *Is_circular=true\b")


def is_gff3(lines: Sequence[str]) -> bool:
    number, first = next(data_lines(lines), (None, ""))
    return bool(_ROW.fullmatch(first)) or any(
        s[:13].lower() == "##gff-version" for s in lines[:number]
    )


def embedded_fasta(lines: Sequence[str]) -> list[str]:
    """The sequences at the end of the file, with blank lines in place of all before them."""
    end = _end_of_features(lines)
    if not any(line.startswith(">") for line in lines[end:]):
        raise InputError(
            "this GFF3 has no sequences (##FASTA); give the FASTA, with this as its label file"
        )
    return [""] * end + list(lines[end:])


def sequences_of(lines: Sequence[str], default_name: str = "") -> Iterator[Entry]:
    rows = filter(_CIRCULAR.search, lines[: _end_of_features(lines)])
    circular = {unquote(row.split("\t")[0]) for row in rows}
    for entry in fasta.parse_plain(fasta.blocks(embedded_fasta(lines))):
        yield entry._replace(circular=entry.id in circular)


def _end_of_features(lines: Sequence[str]) -> int:
    marks = (at for at, line in enumerate(lines) if line.startswith(("##FASTA", "##fasta", ">")))
    return next(marks, len(lines))


def parse_gff3(lines: Sequence[str]) -> Annotation:
    end, extents = _end_of_features(lines), dict[str, int]()
    for number, line in enumerate(lines[:end], 1):
        if line.startswith("##"):
            with located(f"line {number}"):
                extents |= _directive(*line.split())
    rows, bad = rows_of(lines[:end], _attributes, "GFF3")
    circular = {r.record: r.part.end for r in rows if r.part and r.says("is_circular")}
    dead, extents = _of_pseudogenes(rows), circular | extents
    features, marked = [], []
    for group in _groups(rows):
        feature = joined(group, circular.get(group[0].record))
        if feature.kind == CODING and any(row.line in dead for row in group):
            feature = feature._replace(flaw=PSEUDOGENE)
        elif group[0].is_pseudogene and "parent" not in group[0].attributes:
            marked.append(feature)
        features.append(feature)
    coding = [feature for feature in features if feature.kind == CODING]
    has_bases = any(line.startswith(">") for line in lines[end:])
    bases = {e.id: "".join(e.sequence.split()) for e in sequences_of(lines)} if has_bases else {}
    return Annotation(
        features, coding, frozenset(circular), extents, bad_rows=bad, bases=bases, marked=marked
    )


def _directive(name: str, *words: str) -> dict[str, int]:
    match name.lower(), *words:
        case ["##gff-version", version, *_] if version.split(".")[0] != "3":
            raise InputError(f"this is GFF version {version}; convert it to GFF3")
        case ["##sequence-region", record, _, end] if is_count(end):
            return {unquote(record): int(end)}
    return {}


def _attributes(text: str) -> dict[str, str]:
    """The values stay escaped, so that commas separate."""
    if _OLDER_ATTRIBUTE.match(text):
        raise InputError(f"{text[:40]!r} is an attribute of GFF2 or GTF; convert the file to GFF3")
    pairs = (item.strip().partition("=") for item in text.split(";"))
    return {key.lower(): value for key, _, value in pairs}


def _parents(row: Row) -> list[tuple[str, str]]:
    names = row.attributes.get("parent", "").split(",")
    return [(row.record, unquote(name)) for name in names if name]


def _of_pseudogenes(rows: Sequence[Row]) -> set[int]:
    """The lines of the rows that are so marked, or have an ancestor that is."""
    children: dict[tuple[str, str], list[Row]] = {}
    by_tag: dict[tuple[str, str], list[Row]] = {}  # rows without a parent belong to their tag
    for row in rows:
        for parent in _parents(row):
            children.setdefault(parent, []).append(row)
        if _tag(row) and not _parents(row):
            by_tag.setdefault((row.record, _tag(row)), []).append(row)
    dead, waiting = set[int](), [row for row in rows if row.is_pseudogene]
    while waiting:
        dead.add((row := waiting.pop()).line)
        tag, name = _tag(row), unquote(row.attributes.get("id", ""))
        own = children.get((row.record, name), []) + by_tag.pop((row.record, tag), [])
        waiting += [c for c in own if c.line not in dead and (not tag or _tag(c) in ("", tag))]
    return dead


def _tag(row: Row) -> str:
    """Older files of NCBI give all genes of one name the same ID, but not the same tag."""
    return row.attributes.get("locus_tag", "")


def _groups(rows: Sequence[Row]) -> list[list[Row]]:
    """The rows of each feature: those that share an ID, and the pieces of one transcript's CDS."""
    by_id: dict[object, list[Row]] = {}
    for row in rows:
        name = unquote(row.attributes.get("id", ""))
        by_id.setdefault((row.record, row.kind, name or row.line, _tag(row)), []).append(row)
    groups = []
    siblings: dict[object, list[Row]] = {}
    for group in by_id.values():
        row = group[0]
        if len(group) == 1 and row.kind == CODING and _parents(row):
            for parent in _parents(row):
                siblings.setdefault((parent, _tag(row)), []).append(row)
        else:
            groups.append(group)
    for group in siblings.values():
        # The genes of an operon share a parent too, but each has an ID and is whole.
        if all("id" in row.attributes and _has_whole_codons(row) for row in group):
            groups += [[row] for row in group]
        else:
            groups.append(group)
    return sorted(groups, key=lambda group: group[0].line)


def _has_whole_codons(row: Row) -> bool:
    return row.part is not None and not (row.phase or (row.part.end - row.part.start) % 3)


def format_gff3(lengths: Mapping[str, int], features: Iterable[Feature]) -> Iterator[str]:
    """The lines of a file, for features of one part each."""
    ids = {record: escaped(record) for record in lengths}
    yield "##gff-version 3\n"
    yield from (f"##sequence-region {ids[name]} 1 {length}\n" for name, length in lengths.items())
    for number, feature in enumerate(features, 1):
        ((start, end, strand),) = feature.parts
        kind, name = _in_columns(feature.kind)
        # A run of a state that is called CDS has no strand, and no phase is known for it.
        phase = feature.phase if feature.kind == CODING and strand != NO_STRAND else "."
        attributes = f"ID={name}_{number}"
        left, right = feature.open_ends
        if left or right:
            attributes += ";partial=true"
            attributes += f";start_range=.,{start + 1}" * left + f";end_range={end},." * right
        place = f"{start + 1}\t{end}\t.\t{strand}\t{phase}"
        yield f"{ids[feature.record]}\thmmseg\t{kind}\t{place}\t{attributes}\n"


@lru_cache
def _in_columns(kind: str) -> list[str]:
    """As a type, and as an attribute's value. GFF3 forbids escapes that it does not need."""
    return [re.sub(unsafe, lambda c: f"%{ord(c[0]):02X}", kind) for unsafe in _UNSAFE]


def escaped(text: str) -> str:
    """As the id of a sequence, where even a blank needs an escape."""
    return quote(text, safe=_SAFE_IN_AN_ID).replace("~", "%7E")
