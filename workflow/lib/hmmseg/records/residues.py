"""What residues look like, and what labels do. Judged on samples, so a genome costs no more."""

import re
import string
from collections import Counter
from collections.abc import Sequence
from operator import eq

from hmmseg.model.symbols import AMBIGUOUS_BASES, AMINO_ACIDS, NUCLEOTIDE_CODES, UNKNOWN_LABEL
from hmmseg.records.structure import DSSP_CODES

DNA, PROTEIN = "DNA", "protein"
BASES = "".join(sorted(NUCLEOTIDE_CODES))
_ANY_BASE = (BASES + AMBIGUOUS_BASES + (BASES + AMBIGUOUS_BASES).lower()).encode()
STRUCTURE_CODES = "".join(sorted(DSSP_CODES)) + UNKNOWN_LABEL
_THREE_LETTER_NAMES = (
    "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL "
    "ASX GLX MSE PYL SEC TER UNK XAA"
)
THREE_LETTER_NAMES = frozenset(_THREE_LETTER_NAMES.split())
_LETTER_THEN_DIGIT = re.compile("[A-Za-z][0-9]")
_SAMPLE = 20_000
_LINES_AT_ONCE = 4096
_START = 30  # so many characters of a record come before any labels that were run into it


def sample(texts: Sequence[str]) -> str:
    """Stretches from all over the texts."""
    chosen = texts[:: 1 + len(texts) // 1000]
    share = max(_SAMPLE // max(len(chosen), 1), 400)
    steps = ((text, max(len(text), share) // 10) for text in chosen)
    return "".join(s[at : at + share // 10] for s, step in steps for at in range(0, len(s), step))


def kind_of(sequences: Sequence[str]) -> str | None:
    """DNA or PROTEIN if the letters are such, whatever stands among them or after them."""
    starts = [sequence[:_START] for sequence in sequences[:1000]]
    text = sample(sequences)
    packed = "".join(text.split())
    if len(_LETTER_THEN_DIGIT.findall(packed)) >= max(2, 0.1 * len(packed)):
        return None  # letters and digits mixed so well are one alphabet
    whole, start = _kind(text), _kind("".join(starts))
    return DNA if start == DNA and sum(map(len, starts)) >= _START else whole or start


def _kind(text: str) -> str | None:
    seen = Counter(text)
    upper = Counter({c: seen[c] for c in string.ascii_uppercase if c in seen})
    lower = Counter({c.upper(): seen[c] for c in string.ascii_lowercase if c in seen})
    letters = upper if 2 * upper.total() >= lower.total() else upper + lower
    for kind, usual, any_one, fewest, share in [
        (DNA, "ACGTU", "NX", 3, 0.9),
        (PROTEIN, AMINO_ACIDS, "X", 4 if len(text) > 8 else 3, 0.95),
    ]:
        count = sum(letters[letter] for letter in usual + any_one)
        if len(letters.keys() & set(usual)) >= fewest and count >= share * letters.total():
            return kind
    return None


def are_residues(texts: Sequence[str]) -> bool:
    """Whether these could be DNA or protein, however few their letters."""
    return bool(kind_of(texts)) or not sample(texts).upper().strip(AMINO_ACIDS)


def only_bases(lines: Sequence[str]) -> bool:
    """Whether lines hold DNA and nothing else. Fast: it spares a genome the closer looks."""
    chunks = (
        "".join(lines[at : at + _LINES_AT_ONCE]) for at in range(0, len(lines), _LINES_AT_ONCE)
    )
    return not any(text.encode(errors="replace").translate(None, _ANY_BASE) for text in chunks)


def repetition(text: str) -> float:
    """The share of characters that equal the one before: low in residues, high in labels."""
    text = text[:_SAMPLE]
    return sum(map(eq, text, text[1:])) / max(len(text) - 1, 1)


def like_structure(text: str) -> bool:
    """DSSP's codes, in the proportions of structure and not of a collagen or a mucin."""
    if text.strip(STRUCTURE_CODES):
        return False
    return sum(map(text.count, "HECL- " + UNKNOWN_LABEL)) >= 0.4 * len(text)


def is_repeat(text: str) -> bool:
    """One short unit over and over, as in a collagen, a linker or poly-glutamine."""
    return len(text) >= 10 and any(text[n:] == text[:-n] for n in range(1, min(8, len(text) // 3)))


def is_structure_line(text: str) -> bool:
    """DSSP's codes as no protein has them: nothing else, with coil, and in runs."""
    if not like_structure(text) or is_repeat(text):
        return False
    if not text.strip("HEC"):
        return "C" in text or len(text) < 10
    return repetition(text) >= 0.4 and ("CC" in text or ("LL" in text and "HHH" in text))


def like_residues(text: str, kind: str | None) -> bool:
    """Whether this is so much like DNA, or protein, that it can hardly be a line of labels."""
    letters = set(text[:_SAMPLE])
    if kind == DNA:
        return len(text) >= 8 and letters <= set(BASES + BASES.lower()) and len(letters) >= 3
    beyond_structure = (letters & set(AMINO_ACIDS)) - DSSP_CODES
    return kind == PROTEIN and len(beyond_structure) >= 4 and repetition(text) < 0.3


def like_track(lower: str, upper: str) -> bool:
    """Runs of a few states under a protein. A repeat is as dull, but keeps to the amino acids."""
    if len(set(lower[:40])) > 5 or not (upper.isupper() and like_residues(upper, PROTEIN)):
        return False
    states = set(lower)
    return len(states) <= 5 and not states <= set(AMINO_ACIDS + "X*") and repetition(lower) >= 0.5
