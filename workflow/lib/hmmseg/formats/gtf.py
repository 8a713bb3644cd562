"""GTF: the columns of GFF3, with other attributes, and with the stop codon outside the CDS."""

import re
from collections.abc import Sequence
from itertools import islice

from hmmseg.formats.gff_rows import Row, joined, rows_of
from hmmseg.io.tsv import data_lines
from hmmseg.records.features import CODING, PSEUDOGENE, Annotation, Feature

_ROW = re.compile(r"(?i)([^\t]*\t){8}([^=]*;)? *(gene|transcript)_id +[^\s=]")
_ATTRIBUTE = re.compile(r'(\w+) +(?:"([^"]*)"|([^\s;]*))')
_START, _STOP = "start_codon", "stop_codon"


def is_gtf(lines: Sequence[str]) -> bool:
    return any(_ROW.match(line) for _, line in islice(data_lines(lines), 20))


def parse_gtf(lines: Sequence[str]) -> Annotation:
    rows, bad = rows_of(lines, _attributes, "GTF")
    transcripts: dict[object, list[Row]] = {}
    for row in rows:
        names = _names(row)
        transcripts.setdefault(names if any(names[1:]) else row.line, []).append(row)
    dead = {_names(row) for row in rows if row.is_pseudogene and any(_names(row)[1:])}
    has_stops = any(row.kind.lower() == _STOP for row in rows)
    coding = []
    for own in transcripts.values():
        if any(row.kind == CODING for row in own):
            names = _names(own[0])
            is_dead = own[0].is_pseudogene or names in dead or (*names[:2], "") in dead
            gene = _gene(own, has_stops)
            coding.append(gene._replace(flaw=PSEUDOGENE) if is_dead else gene)
    marked = [joined([row]) for row in rows if row.is_pseudogene and row.kind.lower() == "gene"]
    # A bad row of a stop codon spoils a gene, as one of its CDS does.
    bad = [row._replace(kind=CODING) if row.kind.lower() == _STOP else row for row in bad]
    return Annotation([joined([row]) for row in rows], coding, marked=marked, bad_rows=bad)


def _attributes(text: str) -> dict[str, str]:
    return {name.lower(): quoted or bare for name, quoted, bare in _ATTRIBUTE.findall(text)}


def _names(row: Row) -> tuple[str, str, str]:
    return row.record, row.attributes.get("gene_id", ""), row.attributes.get("transcript_id", "")


def _gene(rows: Sequence[Row], file_has_stops: bool) -> Feature:
    """The CDS rows of a transcript, with its stop codon if that lies outside them."""
    pieces = [row for row in rows if row.kind == CODING]
    stops = [row for row in rows if row.kind.lower() == _STOP]
    for stop in stops:
        for at, row in enumerate(pieces):
            a, b = row.part, stop.part
            if a and b and a.start <= b.end and b.start <= a.end:
                whole = a._replace(start=min(a.start, b.start), end=max(a.end, b.end))
                pieces[at] = row._replace(part=whole)
                break
        else:
            pieces.append(stop)
    # GTF gives no length, but a gene that begins a sequence in one row of two may go around it.
    ends = [row.part.end for row in pieces if row.part]
    around = any(row.attributes.get("part") for row in pieces) and ends
    gene = joined(pieces, max(ends) if around else None)
    unstarted = pieces[0].says("partial") and all(row.kind.lower() != _START for row in rows)
    if pieces[0].attributes.get("partial", "").isdigit():  # it has said which ends are open
        return gene
    return gene._replace(lacks_start=unstarted, lacks_stop=file_has_stops and not stops)
