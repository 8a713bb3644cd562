"""Learning a prior from annotated genomes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hmmseg.arrays import Array

INTERVAL = np.dtype([("record", "i4"), ("start", "i8"), ("end", "i8"), ("strand", "i1")])


@dataclass(frozen=True)
class AnnotatedGenome:
    """A genome with its known genes."""

    name: str
    sequences: Sequence[bytes]
    code: int
    genes: Array
    pseudogenes: Array
