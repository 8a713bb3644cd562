"""A genome with its known genes: what a gene finder learns from, and is judged by."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hmmseg.arrays import Array

INTERVAL = np.dtype([("record", "i4"), ("start", "i8"), ("end", "i8"), ("strand", "i1")])


@dataclass(frozen=True)
class AnnotatedGenome:
    """A genome with its known genes.

    Attributes:
        name: What to call it.
        sequences: Its records, as ASCII.
        code: NCBI's number for its genetic code.
        genes: Rows of ``INTERVAL``: 0-based, the end exclusive, the stop codon included, and the
            strand 1 or -1.
        pseudogenes: The same for the stretches in which a call is neither right nor wrong.
    """

    name: str
    sequences: Sequence[bytes]
    code: int
    genes: Array
    pseudogenes: Array
