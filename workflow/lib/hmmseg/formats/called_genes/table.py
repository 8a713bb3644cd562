"""What every writer of genes is given."""

from typing import NamedTuple

from hmmseg.arrays import Array


class GeneTable(NamedTuple):
    """Genes in the order of their records, and the records.

    Attributes:
        genes: A structured array of record (an index), start, end, strand (1 or -1), partial_left,
            partial_right, probability and start_probability. Positions count from 0, the end is
            excluded, and it exceeds the record's length if the gene crosses the origin.
        names: A column of the genes' ids, which need no escapes in any format.
        ids, sequences, lengths, circular, codes: One entry for each record.
    """

    genes: Array
    names: Array
    ids: list[str]
    sequences: list[bytes]
    lengths: Array
    circular: Array
    codes: Array

    def open_ends(self) -> tuple[Array, Array]:
        """Which genes lack their start codon, and which their stop codon."""
        forward, left = self.genes["strand"] > 0, self.genes["partial_left"]
        right = self.genes["partial_right"]
        return forward & left | ~forward & right, forward & right | ~forward & left
