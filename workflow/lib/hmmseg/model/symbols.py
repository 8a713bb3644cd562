"""Turning text into indices, and telling which symbols stand for an unknown residue."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError, warn

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
NUCLEOTIDES = "ACGTU"
UNKNOWN_IN_PROTEIN = "BOUXZ"
UNKNOWN_IN_DNA = "N"
AMBIGUOUS_BASES = "BDHKMRSVWXY"  # IUPAC's codes for a choice of two or three, and the mask X
NUCLEOTIDE_CODES = frozenset(NUCLEOTIDES + UNKNOWN_IN_DNA)
UNKNOWN_LABEL = "\ufffd"  # in labels, a position whose state is not known
PSEUDOCOUNT_ADVICE = "to allow what training never saw, fit with a pseudocount (--pseudocount 1)"
_ABSENT = -1
_ONLY_IN_PROTEIN = frozenset("EFILPQ")
_CHUNK = 2**20
_LONGER_THAN_A_PEPTIDE = 40  # which may well consist of A, C, G, T and N alone


class Coding:
    """Symbols to 0, 1, …, and the unknown ones to the next number.

    A letter that is not a symbol itself stands for its other case, and among bases U for T.
    """

    def __init__(self, symbols: str, unknown: str = "", learnable: str = "") -> None:
        self.symbols = symbols
        self._learnable = learnable  # absent ones that a pseudocount would have added
        index = {symbol: code for code, symbol in enumerate(symbols)}
        index |= dict.fromkeys(unknown, len(symbols))
        if UNKNOWN_IN_DNA in unknown.upper() and set(symbols.upper()) <= set(NUCLEOTIDES):
            twins = str.maketrans("TUtu", "UTut")
            index = {s.translate(twins): code for s, code in index.items()} | index
        other_case = {s.swapcase(): code for s, code in index.items() if len(s.swapcase()) == 1}
        index = other_case | index
        self._codes = np.full(max(map(ord, index)) + 2, _ABSENT, np.int16)
        self._codes[list(map(ord, index))] = list(index.values())
        self._octets = self._codes.take(np.arange(256), mode="clip").astype(np.uint8).tobytes()
        self._points = code_points(symbols)

    def encode(self, text: str, kind: str) -> Array:
        if text.isascii():  # ten times as fast
            octets = bytearray(text, "ascii").translate(self._octets)
            if 255 not in octets:
                return np.frombuffer(octets, np.uint8)
        codes = self._codes.take(code_points(text), mode="clip")
        if len(codes) and codes.min() == _ABSENT:
            at = int(codes.argmin())
            known = f"is not among the model's {kind}s ({self.symbols})"
            if text[at].upper() in set(self._learnable):
                known += f"; {PSEUDOCOUNT_ADVICE}"
            raise InputError(f"position {at + 1}: {kind} {text[at]!r} {known}")
        return codes.astype(np.uint8)

    def decode(self, codes: Array) -> str:
        if self.symbols.isascii():  # a byte for each position, rather than twelve
            table = self.symbols.encode().ljust(256, b"\xff")
            return np.asarray(codes, np.uint8).tobytes().translate(table).decode("ascii")
        return self._points.take(codes).tobytes().decode("utf-32-le")


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def count_characters(texts: Iterable[str]) -> Counter[str]:
    found: Counter[str] = Counter()
    text = "".join(texts)
    for first in range(0, len(text), _CHUNK):
        counts = np.bincount(code_points(text[first : first + _CHUNK]))
        found.update({chr(point): int(counts[point]) for point in np.flatnonzero(counts)})
    return found


def with_ambiguous_bases(unknown: str, alphabet: str) -> str:
    """Where N is the unknown base of DNA, the other IUPAC codes are unknown too."""
    letters = set(alphabet.upper())
    bases = letters <= set(NUCLEOTIDES) or (letters > set("ACG") and not letters & _ONLY_IN_PROTEIN)
    if not bases or UNKNOWN_IN_DNA not in unknown.upper():
        return unknown
    return unknown + "".join(sorted(set(AMBIGUOUS_BASES) - letters - set(unknown.upper())))


def unknown_among(sequences: Iterable[str], unknown: str, alphabet: str) -> str:
    """For a warning: the unknown symbols, and the IUPAC codes that these sequences use."""
    codes = with_ambiguous_bases(unknown, alphabet)[len(unknown) :]
    used = {code for text in sequences for code in codes if code in text or code.lower() in text}
    return unknown + "".join(sorted(used))


def unseen_residues(alphabet: str, unknown: str) -> str:
    """The standard residues missing from an alphabet that is clearly of DNA, RNA or protein."""
    letters = set(alphabet.upper())
    if letters <= set(NUCLEOTIDES) and len(letters) >= 3:
        standard = "ACGU" if "U" in letters else "ACGT"
    elif letters <= set(AMINO_ACIDS + UNKNOWN_IN_PROTEIN) and len(letters & set(AMINO_ACIDS)) >= 8:
        standard = AMINO_ACIDS
    else:
        return ""
    return "".join(sorted(set(standard) - letters - set(unknown.upper())))


def residue_kind(occurrences: Mapping[str, int]) -> tuple[str, str]:
    """The standard and the unknown residues if these look like DNA or protein; else none."""
    letters: Counter[str] = Counter()
    for symbol, count in occurrences.items():
        letters[symbol.upper()] += count

    def mostly(symbols: str) -> bool:
        return sum(letters[symbol] for symbol in set(symbols)) >= 0.9 * letters.total()

    if mostly(NUCLEOTIDES + UNKNOWN_IN_DNA) and letters.keys() & set(NUCLEOTIDES):
        return NUCLEOTIDES, UNKNOWN_IN_DNA
    # In a small alphabet such as ABCD, B is a symbol like the others.
    needed = 8 if letters.keys() & set(UNKNOWN_IN_PROTEIN) - {"X"} else 3
    if (
        mostly(AMINO_ACIDS + UNKNOWN_IN_PROTEIN)
        and len(letters.keys() & set(AMINO_ACIDS)) >= needed
    ):
        return AMINO_ACIDS, UNKNOWN_IN_PROTEIN
    return "", ""


def are_nucleotides(sequences: Iterable[str]) -> bool:
    """Whether these can hardly be anything but DNA or RNA."""
    positions, seen = 0, set[str]()
    for sequence in sequences:
        positions += len(sequence)
        seen.update(sequence.upper())
        if not seen <= NUCLEOTIDE_CODES:
            return False
    return positions >= _LONGER_THAN_A_PEPTIDE and len(seen) >= 4


def warn_of_unknown(positions: int, sequences: int, unknown: str) -> None:
    if positions:
        warn(
            f"{positions:,} position(s) in {sequences:,} sequence(s) hold an unknown residue "
            f"({', '.join(unknown)}) and give no emission evidence"
        )


def warn_of_another_alphabet(source: str, sequences: Iterable[str], alphabet: str) -> None:
    """Bases are amino acids too, by their letters, so encoding them does not fail."""
    if set(AMINO_ACIDS) <= set(alphabet) and are_nucleotides(sequences):
        warn(f"{source}: the sequences look like DNA or RNA, but the model is for proteins")
