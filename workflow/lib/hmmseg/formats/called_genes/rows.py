"""Genes as GFF3, GTF or BED, and the titles of their sequences in FASTA."""

import re

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError
from hmmseg.formats.called_genes import columns
from hmmseg.formats.called_genes.columns import as_bytes, joined, numbers, only, probabilities
from hmmseg.formats.called_genes.table import GeneTable

GFF3_HEADER = b"##gff-version 3\n"
_PLAIN_IDS = re.compile(r"[\w.:|+-]*", re.ASCII)
_CODON = 3


def gff3_rows(table: GeneTable) -> bytes:
    """For each record its extent, a row that says so if it is circular, and a CDS for each gene."""
    genes, ids = table.genes, table.ids
    if not _PLAIN_IDS.fullmatch("".join(ids)):
        from hmmseg.formats.gff3 import escaped  # seldom needed, and slow to import

        ids = list(map(escaped, ids))
    records, lengths = columns.texts(ids), numbers(table.lengths)
    heads = joined(b"##sequence-region ", records, b" 1 ", lengths, b"\n")
    if table.circular.any():
        region = joined(
            records, b"\thmmseg\tregion\t1\t", lengths, b"\t.\t+\t.\tIs_circular=true\n"
        )
        heads = joined(heads, only(table.circular, region))
    first, last = numbers(genes["start"] + 1), numbers(genes["end"])
    left, right = genes["partial_left"], genes["partial_right"]
    rows = joined(
        _eight_columns(table, records, b"CDS", first, last, b"0"),
        *(b"ID=", table.names, b";", _figures(table, b"=", b";")),
        only(left | right, b";partial=true"),
        only(left, joined(b";start_range=.,", first)),
        only(right, joined(b";end_range=", last, b",.")),
        b"\n",
    )
    order = np.argsort(np.append(np.arange(len(heads)), genes["record"]), kind="stable")
    return as_bytes(np.concatenate([heads, rows])[order])


def gtf_rows(table: GeneTable) -> bytes:
    """As GTF 2.2 demands, the CDS leaves out the stop codon; the other rows include it."""
    check_ids(table, "GTF")
    genes, records = table.genes, columns.texts(table.ids)
    forward, (no_start, no_stop) = genes["strand"] > 0, table.open_ends()
    length = genes["end"] - genes["start"]
    gene_id = joined(b'gene_id "', table.names, b'";')
    both_ids = joined(gene_id, b' transcript_id "', table.names, b'";')
    partial = only(no_start | no_stop, b' partial "true";')
    described = joined(both_ids, b" ", _figures(table, b' "', b'"; '), b'";', partial)

    def row(kind: bytes, begin: Array | int, end: Array | int, frame: bytes, text: Array) -> Array:
        """``begin`` and ``end`` count from the gene's own first base."""
        first = np.where(forward, genes["start"] + begin, genes["end"] - end) + 1
        last = np.where(forward, genes["start"] + end, genes["end"] - begin)
        place = _eight_columns(table, records, kind, numbers(first), numbers(last), frame)
        return joined(place, text, b"\n")

    rows = joined(
        row(b"gene", 0, length, b".", gene_id),
        row(b"transcript", 0, length, b".", both_ids),
        row(b"exon", 0, length, b".", both_ids),
        row(b"CDS", 0, length - _CODON * ~no_stop, b"0", described),
        only(~no_start, row(b"start_codon", 0, _CODON, b"0", both_ids)),
        only(~no_stop, row(b"stop_codon", length - _CODON, length, b"0", both_ids)),
    )
    return as_bytes(rows)


def bed_rows(table: GeneTable) -> bytes:
    """Six columns. The score is the gene's probability in thousandths."""
    from hmmseg.formats import bed

    bed.check_ids(table.ids)
    genes, score = table.genes, numbers(columns.thousandths(table.genes["probability"]))
    place = joined(numbers(genes["start"]), b"\t", numbers(genes["end"]))
    record = columns.texts(table.ids)[genes["record"]]
    cells = record, b"\t", place, b"\t", table.names, b"\t", score, b"\t", _strands(genes), b"\n"
    return as_bytes(joined(*cells))


def fasta_titles(table: GeneTable) -> Array:
    """In the layout of Prodigal's, from which other programs read a gene's place."""
    genes = table.genes
    return joined(
        *(b">", table.names, b" # ", numbers(genes["start"] + 1), b" # ", numbers(genes["end"])),
        *(np.where(genes["strand"] > 0, b" # 1 # ID=", b" # -1 # ID="), table.names),
        *(b";partial=", numbers(10 * genes["partial_left"] + genes["partial_right"], 2)),
        *(b";", _figures(table, b"=", b";"), b"\n"),
    )


def check_ids(table: GeneTable, format: str) -> None:
    """Refuse ids that a format without escapes cannot hold."""
    for id in table.ids:
        if id.split() != [id] or id.startswith("#") or not id.isprintable():
            raise InputError(f"the id {id!r} would not survive {format}; use GFF3")


def _eight_columns(
    table: GeneTable, records: Array, kind: bytes, first: Array, last: Array, phase: bytes
) -> Array:
    genes = table.genes
    return joined(
        *(records[genes["record"]], b"\thmmseg\t%b\t" % kind, first, b"\t", last, b"\t"),
        *(probabilities(genes["probability"]), b"\t", _strands(genes), b"\t%b\t" % phase),
    )


def _figures(table: GeneTable, equals: bytes, between: bytes) -> Array:
    genes = table.genes
    return joined(
        *(b"transl_table" + equals, numbers(table.codes)[genes["record"]]),
        *(between + b"probability" + equals, probabilities(genes["probability"])),
        *(between + b"start_probability" + equals, probabilities(genes["start_probability"])),
    )


def _strands(genes: Array) -> Array:
    return np.where(genes["strand"] > 0, b"+", b"-")
