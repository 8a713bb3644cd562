"""NCBI's genetic codes, but for those in which a codon is both a stop and an amino acid."""

from dataclasses import dataclass
from itertools import product

from hmmseg.errors import InputError

CODONS = tuple(map("".join, product("ACGT", repeat=3)))
DETECTED = (11, 4, 15)  # the first is taken unless the sequence speaks for another

_STANDARD = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"
# For each table: where it departs from the standard code, and its start codons.
_TABLES = {
    1: ("", "ATG CTG TTG"),
    2: ("AGA=* AGG=* ATA=M TGA=W", "ATA ATC ATG ATT GTG"),
    3: ("ATA=M CTA=T CTC=T CTG=T CTT=T TGA=W", "ATA ATG GTG"),
    4: ("TGA=W", "ATA ATC ATG ATT CTG GTG TTA TTG"),
    5: ("AGA=S AGG=S ATA=M TGA=W", "ATA ATC ATG ATT GTG TTG"),
    6: ("TAA=Q TAG=Q", "ATG"),
    9: ("AAA=N AGA=S AGG=S TGA=W", "ATG GTG"),
    10: ("TGA=C", "ATG"),
    11: ("", "ATA ATC ATG ATT CTG GTG TTG"),
    12: ("CTG=S", "ATG CTG"),
    13: ("AGA=G AGG=G ATA=M TGA=W", "ATA ATG GTG TTG"),
    14: ("AAA=N AGA=S AGG=S TAA=Y TGA=W", "ATG"),
    15: ("TAG=Q", "ATG"),
    16: ("TAG=L", "ATG"),
    21: ("AAA=N AGA=S AGG=S ATA=M TGA=W", "ATG GTG"),
    22: ("TAG=L TCA=*", "ATG"),
    23: ("TTA=*", "ATG ATT GTG"),
    24: ("AGA=S AGG=K TGA=W", "ATG CTG GTG TTG"),
    25: ("TGA=G", "ATG GTG TTG"),
    26: ("CTG=A", "ATG CTG"),
    29: ("TAA=Y TAG=Y", "ATG"),
    30: ("TAA=E TAG=E", "ATG"),
    32: ("TAG=W", "ATA ATC ATG ATT CTG GTG TTG"),
    33: ("AGA=S AGG=K TAA=Y TGA=W", "ATG CTG GTG TTG"),
}


@dataclass(frozen=True)
class GeneticCode:
    """One of NCBI's translation tables.

    Attributes:
        number: NCBI's number, as in ``transl_table``.
        amino_acids: A letter for each of ``CODONS`` (AAA, AAC, ... TTT), with ``*`` for a stop.
        starts: The start codons that NCBI lists. The finder tries ATG, GTG and TTG in any code.
    """

    number: int
    amino_acids: str
    starts: tuple[str, ...]

    @property
    def stops(self) -> tuple[str, ...]:
        """The stop codons."""
        return tuple(c for c, acid in zip(CODONS, self.amino_acids, strict=True) if acid == "*")


def _code(number: int, departures: str, starts: str) -> GeneticCode:
    changed = dict(departure.split("=") for departure in departures.split())
    acids = "".join(changed.get(c, acid) for c, acid in zip(CODONS, _STANDARD, strict=True))
    return GeneticCode(number, acids, tuple(starts.split()))


CODES = {number: _code(number, *table) for number, table in _TABLES.items()}


def genetic_code(number: int) -> GeneticCode:
    """Look up a translation table.

    Args:
        number: NCBI's number for it.

    Returns:
        The table.

    Raises:
        InputError: If NCBI has no such table, or its stop codons also code for amino acids.
    """
    if isinstance(number, bool) or number not in CODES:
        raise InputError(
            f"the genetic code must be one of NCBI's tables {', '.join(map(str, CODES))}, "
            f"in which a stop codon always ends a gene, not {number!r}"
        )
    return CODES[number]
