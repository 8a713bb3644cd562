"""Records with their genes as a GenBank flat file.

Biopython's writer would break a long id over two lines, which then reads back with a blank in it.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from hmmseg.formats.called_genes import columns
from hmmseg.formats.called_genes.rows import check_ids
from hmmseg.formats.called_genes.table import GeneTable

_MARGIN, _WIDTH = " " * 21, 58
_GROUP, _GROUPS = 10, 6  # bases, and groups in a line
_DATE = "01-JAN-1980"  # the format needs one, and the same genes are to give the same file


def genbank_records(table: GeneTable, proteins: Sequence[str]) -> bytes:
    """A record for each sequence, with a gene and a CDS feature for each of its genes."""
    check_ids(table, "GenBank")
    names = columns.as_strings(table.names)
    bounds = np.searchsorted(table.genes["record"], np.arange(len(table.ids) + 1))
    parts = []
    for record, (id, sequence) in enumerate(zip(table.ids, table.sequences, strict=True)):
        lines = list(_opening(id, len(sequence), table.circular[record]))
        for at in range(bounds[record], bounds[record + 1]):
            place = _location(table.genes[at], len(sequence))
            lines += _features(table.genes[at], place, names[at], table.codes[record], proteins[at])
        parts += ["\n".join([*lines, "ORIGIN\n"]).encode(), _bases(sequence), b"//\n"]
    return b"".join(parts)


def _opening(id: str, length: int, circular: bool) -> Iterator[str]:
    topology = "circular" if circular else "linear"
    size = str(length).rjust(27 - len(id))
    yield f"LOCUS       {id} {size} bp    DNA     {topology:8} UNK {_DATE}"
    yield f"DEFINITION  {id}."
    yield from ("ACCESSION", "VERSION", "KEYWORDS    .", "SOURCE      .", "  ORGANISM  .")
    yield "COMMENT     Genes predicted by hmmseg."
    yield "FEATURES             Location/Qualifiers"
    yield f"     source          1..{length}"
    yield f'{_MARGIN}/mol_type="genomic DNA"'


def _location(gene: Any, length: int) -> str:
    first = f"{'<' * int(gene['partial_left'])}{gene['start'] + 1}"
    mark, end = ">" * int(gene["partial_right"]), gene["end"]
    crossing = f"join({first}..{length},1..{mark}{end - length})"
    span = crossing if end > length else f"{first}..{mark}{end}"
    return span if gene["strand"] > 0 else f"complement({span})"


def _features(gene: Any, place: str, name: str, code: int, protein: str) -> Iterator[str]:
    tag = f'{_MARGIN}/locus_tag="{name}"'
    yield from (f"     gene            {place}", tag, f"     CDS             {place}", tag)
    yield f"{_MARGIN}/codon_start=1"
    yield f"{_MARGIN}/transl_table={code}"
    for figure in "probability", "start_probability":
        yield f'{_MARGIN}/note="{figure}={gene[figure]:.3f}"'
    text = f'/translation="{protein}"'
    yield from (_MARGIN + text[at : at + _WIDTH] for at in range(0, len(text), _WIDTH))


def _bases(sequence: bytes) -> bytes:
    line = _GROUP * _GROUPS
    padded = sequence.lower() + bytes(-len(sequence) % line)
    groups = np.frombuffer(padded, f"S{_GROUP}")
    spaced = columns.joined(columns.only(groups != b"", b" "), groups)
    places = np.strings.rjust(np.arange(1, len(sequence) + 1, line).astype("S9"), 9)
    rows = spaced.view(f"S{_GROUPS * spaced.itemsize}")
    return columns.as_bytes(columns.joined(places, rows, b"\n"))
