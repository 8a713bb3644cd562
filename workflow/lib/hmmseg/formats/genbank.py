"""GenBank flat files: sequences, and the features that can label them.

Biopython reads the features. The LOCUS line is read here, as few programs keep to its columns.
"""

import io
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from hmmseg.errors import InputError
from hmmseg.io.tsv import is_count
from hmmseg.records.features import (
    CODING,
    FORWARD,
    NO_STRAND,
    PSEUDOGENE,
    REVERSE,
    Annotation,
    BadRow,
    Feature,
    Part,
    usual_kind,
)
from hmmseg.records.record import Entry

_END = "//"
_START = re.compile(r'(?i)LOCUS\s|DEFINITION +seqnum=\d+;seqlen=(\d{1,18});seqhdr="([^\s"]*)')
_KEYWORD = re.compile("FEATURES|ORIGIN|DEFINITION|ACCESSION|(?i:features +location)")
_AFTER_FEATURES = ("ORIGIN", "CONTIG", "BASE", "WGS", "WGS_SCAFLD", "TSA", "TLS", "COMMENT")
_LOCUS = re.compile(r"(?i)LOCUS\s+(.*?)(\s*)(\d+)\s*(?:bp|aa)\b(.*)")
_SOURCE = re.compile(r"(?i)\s+source\s+<?1\.\.>?(\d{1,18})\s*$")
_NO_ID = ("", ".", "unknown", "<unknown", "none")
_LAYOUT = str.maketrans("", "", "0123456789 \t\xa0")
_QUALIFIERS = 21  # the column at which locations and qualifiers begin


class _Record(NamedTuple):
    entry: Entry
    length: int = 0  # 0 if the file does not say
    table: Sequence[str] = ()  # the lines of its features


def is_genbank(lines: Sequence[str]) -> bool:
    head = lines[:100]
    start = next((at for at, s in enumerate(head) if _START.match(s) or s.startswith(">")), None)
    if start is None or head[start].startswith(">"):
        return False
    return bool(_LOCUS.match(head[start])) or any(map(_KEYWORD.match, head[start:]))


def sequences_of(lines: Sequence[str], default_name: str = "") -> list[Entry]:
    lacking = "it has no sequence under ORIGIN; fetch it as 'GenBank (full)', or give its FASTA, "
    lacking += "with this as the label file"
    entries = (record.entry for record in _records(lines))
    return [e if e.fault or e.sequence else e._replace(fault=lacking) for e in entries]


def features_of(lines: Sequence[str]) -> Annotation:
    records = _records(lines)
    good = [record for record in records if not record.entry.fault]
    bad: list[BadRow] = []
    return from_genbank([_without_bad_rows(record, bad) for record in good])._replace(
        circular=frozenset(r.entry.id for r in good if r.entry.circular),
        faults=[f"{r.entry.place}: {r.entry.fault}" for r in records if r.entry.fault],
        bad_rows=bad,
        lengths={r.entry.id: r.length for r in good if r.length},
        bases={r.entry.id: r.entry.sequence for r in good if r.entry.sequence},
    )


def _without_bad_rows(record: _Record, bad: list[BadRow]) -> Any:
    """Biopython's record. What it cannot read is added to ``bad``."""
    for line in record.table:
        if not line[0].isspace():
            fault = f"{record.entry.place}: {line[:40]!r} stands among the features, not indented"
            bad.append(BadRow(usual_kind(line.split()[0]) if line[0].isalpha() else "", fault))
    with suppress(InputError):
        return _with_features(record)
    starts = [at for at, line in enumerate(record.table) if not at or line[:_QUALIFIERS].strip()]
    good: list[str] = []
    for start, end in pairwise([*starts, len(record.table)]):
        rows = record.table[start:end]
        try:
            _with_features(record._replace(table=rows))
            good += rows
        except InputError as error:
            bad.append(BadRow(usual_kind(rows[0][:_QUALIFIERS].strip()), str(error)))
    return _with_features(record._replace(table=good))


def parse_genbank(lines: Sequence[str]) -> tuple[list[Entry], list[Any]]:
    """The entries, and Biopython's records for those that are whole."""
    return sequences_of(lines), [_with_features(r) for r in _records(lines) if not r.entry.fault]


def whole_records(lines: Sequence[str]) -> list[Any]:
    """Biopython's records, of a file that must have no bad one."""
    entries, records = parse_genbank(lines)
    if bad := [entry for entry in entries if entry.fault]:
        raise InputError(f"{bad[0].place}: {bad[0].fault}")
    return records


def _records(lines: Sequence[str]) -> list[_Record]:
    """Left to itself, Biopython passes over what lies between records."""
    found: list[tuple[int, list[str]]] = []
    inside = False
    for number, line in enumerate(lines, 1):
        if inside and line.startswith(_END):
            found[-1][1].append(_END)
            inside, line = False, line.lstrip("/")  # files may be joined without a line end
        if start := _START.match(line):
            # Prodigal's output has no LOCUS line.
            found.append((number, [f"LOCUS {start[2]} {start[1]} bp" if start[1] else line]))
            inside = True
        elif inside and line.strip():
            found[-1][1].append(line)
        elif found and line.strip():
            raise InputError(f"line {number} follows a record's // but is no LOCUS line")
    if not found:
        raise InputError("not GenBank: no line begins with LOCUS")
    return [_record(number, own) for number, own in found]


def _record(number: int, lines: list[str]) -> _Record:
    sections: dict[str, list[str]] = {}
    for line in lines:
        if line[0].isalpha() and "ORIGIN" not in sections:
            keyword = line.split()[0].upper()
            if "FEATURES" not in sections or keyword in _AFTER_FEATURES:
                section = sections.setdefault(keyword, [])
        section.append(line)
    bases = "".join(sections.get("ORIGIN", [])[1:]).removesuffix(_END).translate(_LAYOUT).upper()
    table = [line for line in sections.get("FEATURES", [])[1:] if line != _END]
    source = _SOURCE.match(table[0]) if table else None
    name, length = _name_and_length(lines[0], len(bases) or int(source[1] if source else 0))
    ids = [[*sections.get(key, [key])[0].split(), ""][1] for key in ("VERSION", "ACCESSION")]
    name = next((each for each in ids if each.lower() not in _NO_ID and not each.isdigit()), name)
    fault = None
    if lines[-1] != _END:
        fault = "it does not end in //: is the file cut short?"
    elif bases and length not in (0, len(bases)):
        fault = f"its LOCUS line gives {length:,} positions, but it has {len(bases):,}: "
        fault += "were lines lost?"
    circular = "circular" in lines[0].lower().split()[2:]
    return _Record(Entry(number, name, bases, None, fault, circular), length or len(bases), table)


def _name_and_length(line: str, evident_length: int) -> tuple[str, int]:
    """A long name may touch the length, as Prokka writes it; the record shows where it ends."""
    if not (locus := _LOCUS.match(line)):
        return [*line.split(), ""][1], 0
    name, gap, digits = locus[1], locus[2], locus[3]
    if name and not gap:
        if not evident_length:
            return name + digits, 0
        if digits.endswith(own := str(evident_length)):
            name, digits = name + digits.removesuffix(own), own
    return "_".join(name.split()), int(digits[:18])


def _with_features(record: _Record) -> Any:
    from Bio import BiopythonWarning, Seq, SeqIO  # slow to import

    entry, length, table = record
    # As a circle, or else a feature across the origin would be lost.
    locus = f"LOCUS       {'x':16} {length:11} bp    DNA     circular UNK 01-JAN-1980"
    rows = [line[:_QUALIFIERS] + line[_QUALIFIERS:].lower() for line in table if line[0].isspace()]
    text = "\n".join([locus, f"{'FEATURES':21}Location/Qualifiers", *rows, "ORIGIN", _END, ""])
    try:
        # What its warnings are about is counted elsewhere, as features without a location.
        with warnings.catch_warnings(action="ignore", category=BiopythonWarning):
            read: Any = SeqIO.read
            found = read(io.StringIO(text.replace("\xa0", " ")), "genbank")
    except (ValueError, AssertionError, LookupError, AttributeError) as error:
        cause = " ".join(str(error).split())[:200] or "a line is out of place"
        raise InputError(f"{entry.place}: a feature is not valid GenBank ({cause})") from None
    found.id = found.name = entry.id
    found.seq = Seq.Seq(entry.sequence)
    return found


def from_genbank(records: Iterable[Any]) -> Annotation:
    """The features of Biopython's SeqRecords."""
    features, marked, extents = [], [], {}
    for record in records:
        own = [(_feature(record.id, given), given.qualifiers) for given in record.features]
        dead = [(f, notes) for f, notes in own if f.parts and _is_pseudogene(f, notes)]
        for feature, notes in own:
            if feature.kind == CODING and any(_belongs(feature, notes, *gene) for gene in dead):
                feature = feature._replace(flaw=PSEUDOGENE)
            features.append(feature)
        marked += [feature for feature, _ in dead if feature.kind != CODING]
        extents[record.id] = 0
    coding = [feature for feature in features if feature.kind == CODING]
    return Annotation(features, coding, extents=extents, marked=marked)


def _is_pseudogene(feature: Feature, notes: Any) -> bool:
    return feature.kind.lower() in ("cds", "gene", "mrna") and (
        "pseudo" in notes or "pseudogene" in notes
    )


def _belongs(coding: Feature, notes: Any, gene: Feature, its_notes: Any) -> bool:
    """GenBank has no links: a CDS lies in its gene, and has its tag or else its very place."""
    if gene.kind == CODING or not coding.parts:
        return coding is gene
    if "locus_tag" in notes and "locus_tag" in its_notes:
        return bool(notes["locus_tag"] == its_notes["locus_tag"])
    first, last = min(coding.parts), max(coding.parts)
    margins = first.start - min(gene.parts).start, max(gene.parts).end - last.end
    if min(margins) < 0 or first.strand != gene.parts[0].strand:
        return False
    return max(margins) == 0 or notes.get("gene", 0) == its_notes.get("gene")


def _feature(record: str, given: Any) -> Feature:
    from Bio.SeqFeature import AfterPosition, BeforePosition, UnknownPosition  # slow to import

    feature = Feature(record, usual_kind(given.type), ())
    places = given.location.parts if given.location is not None else []
    if not places or any(isinstance(x, UnknownPosition) for p in places for x in (p.start, p.end)):
        return feature._replace(flaw="with no readable location")
    if any((place.ref or record).lower() != record.lower() for place in places):
        return feature._replace(flaw="partly on another sequence")
    first_codon = given.qualifiers.get("codon_start", ["1"])[0]
    if first_codon not in ("1", "2", "3"):
        return feature._replace(flaw="whose codon_start is not 1, 2 or 3")

    def open_ends(place: Any) -> tuple[bool, bool]:
        ends = isinstance(place.start, BeforePosition), isinstance(place.end, AfterPosition)
        return ends[::-1] if place.strand == -1 else ends

    strands = {1: FORWARD, -1: REVERSE}
    parts = tuple(Part(int(p.start), int(p.end), strands.get(p.strand, NO_STRAND)) for p in places)
    if min(parts).start < 0:
        return feature._replace(flaw="with no readable location")
    ends = open_ends(places[0])[0], open_ends(places[-1])[1]
    code = given.qualifiers.get("transl_table", [""])[0]
    feature = Feature(record, feature.kind, parts, int(first_codon) - 1, *ends)
    return feature._replace(code=int(code)) if is_count(code) else feature
