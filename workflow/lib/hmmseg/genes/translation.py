"""The bases and the proteins of genes."""

from functools import cache

import numpy as np

from hmmseg.arrays import Array
from hmmseg.formats.called_genes.columns import characters
from hmmseg.formats.called_genes.table import GeneTable
from hmmseg.genes.codes import genetic_code
from hmmseg.kernels.common.spelling import spell

_BY_MASK = b"-ACMGRSVTWYHKDBN"  # a bit for each of A, C, G and T that the letter may be
_COMPLEMENTS = b"-TGKCYSBAWRDMHVN"
_EITHER = {"DN": "B", "EQ": "Z", "IL": "J"}
_FASTA_WIDTH, _ONE_LINE = 60, 2**62

_MASKS = np.zeros((2, 256), np.uint8)
_MASKS[0, list(_BY_MASK)] = _MASKS[1, list(_COMPLEMENTS)] = range(16)


def as_fasta(table: GeneTable, titles: Array, protein: bool) -> bytes:
    """Each gene under its title. A protein begins with M at a start codon, and has no stop sign."""
    return _spelled(table, characters(titles), protein, _FASTA_WIDTH)


def as_strings(table: GeneTable, protein: bool) -> list[str]:
    """The same sequences, as a string for each gene."""
    untitled = np.empty((len(table.genes), 0), np.uint8)
    return _spelled(table, untitled, protein, _ONE_LINE).decode().splitlines()


def _spelled(table: GeneTable, titles: Array, protein: bool, width: int) -> bytes:
    genes, sequences, lengths = table.genes, list(table.sequences), table.lengths.copy()
    records = genes["record"]
    for record in set(records[genes["end"] > lengths[records]].tolist()):  # across the origin
        sequences[record] *= 2
        lengths[record] *= 2
    first = np.where(genes["strand"] > 0, genes["start"], genes["end"] - 1)
    first += (np.cumsum(lengths) - lengths)[records]
    count, zeros = genes["end"] - genes["start"], np.zeros(len(genes), np.int64)
    if protein:
        no_start, no_stop = table.open_ends()
        codes = np.flatnonzero(np.bincount(table.codes))  # np.unique would import numpy.ma
        rows = np.searchsorted(codes, table.codes)
        letters = np.array([_amino_acids(int(code)) for code in codes])
        count, rows, opening = count // 3 - ~no_stop, rows[records], ord("M") * ~no_start
    else:
        letters, rows, opening = np.array([list(_BY_MASK)], np.uint8), zeros, zeros
    spans = np.column_stack([first, genes["strand"], count, rows, opening]).astype(np.int64)
    out = np.empty(np.count_nonzero(titles) + (count - (-count // width)).sum(), np.uint8)
    bases = np.frombuffer(b"".join(sequences), np.uint8)
    spell(out, bases, spans, titles, _MASKS, letters, protein, width)
    return out.tobytes()


@cache
def _amino_acids(code: int) -> Array:
    """The letter of each codon, indexed by its three masks; X where the bases leave it open."""
    acids = genetic_code(code).amino_acids.encode()
    bits = np.arange(16)[:, None] >> np.arange(4) & 1
    # A bit for each amino acid, or stop, that a codon may stand for.
    possible = 1 << np.frombuffer(acids, np.uint8).astype(np.int64).reshape(4, 4, 4) - ord("*")
    for _ in range(3):
        possible = np.bitwise_or.reduce(possible[..., None] * bits.T[:, None, None, :], axis=0)
    letters = np.full(possible.size, ord("X"), np.uint8)
    for choice, letter in ({acid: acid for acid in acids.decode()} | _EITHER).items():
        letters[possible.ravel() == sum(1 << ord(acid) - ord("*") for acid in choice)] = ord(letter)
    return letters
