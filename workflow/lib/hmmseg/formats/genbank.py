"""GenBank flat files, by Biopython: sequences, and the features that can label them."""

import io
import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from hmmseg.errors import InputError
from hmmseg.records.features import CODING, FORWARD, NO_STRAND, REVERSE, Annotation, Feature, Part
from hmmseg.records.record import Entry

_START, _END = "LOCUS ", "//"
_KEYWORDS = ("FEATURES", "ORIGIN", "DEFINITION", "ACCESSION")
_DECLARED_LENGTH = re.compile(r"(\d{1,18}) +(?:bp|aa)\b")


def is_genbank(lines: Sequence[str]) -> bool:
    head = lines[:100]
    start = next((at for at, line in enumerate(head) if line.startswith((_START, ">"))), None)
    if start is None or not head[start].startswith(_START):
        return False
    return bool(_DECLARED_LENGTH.search(head[start])) or any(
        line.startswith(_KEYWORDS) for line in head[start:]
    )


def parse_genbank(lines: Sequence[str]) -> tuple[list[Entry], list[Any]]:
    """The entries, and Biopython's records for those that are whole."""
    entries, records = [], []
    for number, own in _split(lines):
        try:
            record = _record(own)
            entries.append(Entry(number, record.id, str(record.seq)))
            records.append(record)
        except InputError as error:
            entries.append(Entry(number, [*own[0].split(), ""][1], fault=str(error)))
    return entries, records


def sequences_of(lines: Sequence[str], default_name: str) -> list[Entry]:
    return parse_genbank(lines)[0]


def features_of(lines: Sequence[str]) -> Annotation:
    entries, records = parse_genbank(lines)
    faults = [f"{entry.place}: {entry.fault}" for entry in entries if entry.fault]
    return from_genbank(records)._replace(faults=faults)


def whole_records(lines: Sequence[str]) -> list[Any]:
    """Biopython's records, of a file that must have no bad one."""
    for fault in features_of(lines).faults:
        raise InputError(fault)
    return parse_genbank(lines)[1]


def _split(lines: Sequence[str]) -> list[tuple[int, list[str]]]:
    """The lines of each record. Left to itself, Biopython passes over what lies between them."""
    found: list[tuple[int, list[str]]] = []
    inside = False
    for number, line in enumerate(lines, 1):
        if inside and line.startswith(_END):
            found[-1][1].append(_END)
            inside, line = False, line.lstrip("/")  # files may be joined without a line end
        if line.startswith(_START):
            found.append((number, [line]))
            inside = True
        elif inside and line.strip():
            found[-1][1].append(line)
        elif found and line.strip():
            raise InputError(f"line {number} follows a record's // but is no LOCUS line")
    if not found:
        raise InputError("not GenBank: no line begins with LOCUS")
    return found


def _record(lines: list[str]) -> Any:
    from Bio import BiopythonWarning, SeqIO  # slow to import

    if lines[-1] != _END:
        raise InputError("it does not end in //: is the file cut short?")
    try:
        # What its warnings are about is counted elsewhere: lengths here, locations in painting.
        with warnings.catch_warnings(action="ignore", category=BiopythonWarning):
            read: Any = SeqIO.read
            record = read(io.StringIO("\n".join([*lines, ""]).replace("\xa0", " ")), "genbank")
    except (ValueError, AssertionError, LookupError, AttributeError) as error:
        cause = " ".join(str(error).split())[:200] or "a line is out of place"
        raise InputError(f"it is not valid GenBank ({cause})") from None
    if not record.seq.defined or not len(record):
        raise InputError("it has no sequence under ORIGIN; fetch it as 'GenBank (full)'")
    declared = _DECLARED_LENGTH.search(lines[0])
    if declared and int(declared[1]) != len(record):
        raise InputError(
            f"its LOCUS line gives {int(declared[1]):,} positions, but it has {len(record):,}: "
            "were lines lost?"
        )
    return record


def from_genbank(records: Iterable[Any]) -> Annotation:
    """The features of Biopython's SeqRecords."""
    given = [(record.id, record.features) for record in records]
    features = [_genbank_feature(name, feature) for name, own in given for feature in own]
    coding = [feature for feature in features if feature.kind == CODING]
    return Annotation(features, coding, extents={name: 0 for name, _ in given})


def _genbank_feature(record: str, given: Any) -> Feature:
    from Bio.SeqFeature import AfterPosition, BeforePosition, UnknownPosition  # slow to import

    feature = Feature(record, given.type, ())
    places = given.location.parts if given.location is not None else []
    if not places or any(isinstance(x, UnknownPosition) for p in places for x in (p.start, p.end)):
        return feature._replace(flaw="with no readable location")
    if any(place.ref not in (None, record) for place in places):
        return feature._replace(flaw="partly on another sequence")
    if given.type == CODING and given.qualifiers.keys() & {"pseudo", "pseudogene"}:
        return feature._replace(flaw="of a pseudogene")
    first_codon = given.qualifiers.get("codon_start", ["1"])[0]
    if first_codon not in ("1", "2", "3"):
        return feature._replace(flaw="whose codon_start is not 1, 2 or 3")

    def open_ends(place: Any) -> tuple[bool, bool]:
        ends = isinstance(place.start, BeforePosition), isinstance(place.end, AfterPosition)
        return ends[::-1] if place.strand == -1 else ends

    strands = {1: FORWARD, -1: REVERSE}
    parts = tuple(Part(int(p.start), int(p.end), strands.get(p.strand, NO_STRAND)) for p in places)
    ends = open_ends(places[0])[0], open_ends(places[-1])[1]
    return Feature(record, given.type, parts, int(first_codon) - 1, *ends)
