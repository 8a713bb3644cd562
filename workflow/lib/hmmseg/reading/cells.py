"""Sequences and labels that were saved as lists, words or numbers, and not as characters."""

import re
from collections.abc import Sequence

from hmmseg.records.residues import THREE_LETTER_NAMES, repetition

# Python, NumPy, JSON, R and SQL: ['M', 'K'], ['M' 'K'], [0 1], c("M", "K"), {M,K}.
_BRACKETED = re.compile(r"(?:array\(|tensor\()?\[(.*)\]\)?|c?\((.*)\)|\{(.*)\}", re.DOTALL)
_ITEM = re.compile(r"""'([^']+)'|"([^"]+)"|([\w.+*-]+)""")
_SEPARATORS = ",;|"
_NAME = "|".join(name + "(?![A-Z])|" + name.title() for name in sorted(THREE_LETTER_NAMES))
_SPELT_OUT = re.compile(rf"\s*({_NAME})([\s-]*({_NAME})){{2}}")
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+\d+")
_WORDS_SEEN = 200


def unlisted(cells: Sequence[str]) -> list[str] | None:
    """If the cells of a column are all lists: their items, with blanks between."""
    lists = []
    for cell in cells:
        items = _items(cell.strip())
        if items is None:
            return None
        lists.append(items)
    if not any(len(items) > 1 for items in lists):
        return None
    # A list can hold DSSP's blank, which between other blanks would be lost.
    return [("" if " " in items else " ").join(items) for items in lists]


def _items(cell: str) -> list[str] | None:
    if len(cell) <= 1:
        return list(cell)
    if bracketed := _BRACKETED.fullmatch(cell):
        inside = "".join(bracketed.groups(""))
        items = ["".join(groups) for groups in _ITEM.findall(inside)]
        is_fold = not inside.strip(".() ")  # the dots and brackets of RNA
        return None if is_fold or _ITEM.sub("", inside).strip(", \n") else items
    for separator in _SEPARATORS:
        if separator in cell[:10]:
            items = [item.strip() for item in cell.removesuffix(separator).split(separator)]
            if len(items) > 1 and all(len(item) == 1 for item in items):
                return items
    return None


def words_in(sequence: str, labels: str | None, are_residues: bool) -> str | None:
    """A word that stands for one symbol or label. Blanks may also just group the characters."""
    if spelt_out := _SPELT_OUT.match(sequence):
        return spelt_out[1]
    words, tags = _words(sequence), _words(labels or "")
    paired = len(tags) == len(words)
    longest, sizes = max(words + tags * paired, key=len, default=""), list(map(len, words))
    if len(words) < 2 or len(longest) == 1:
        return None
    if paired and (sizes != list(map(len, tags)) or _are_tags(tags)):
        return longest
    even = len(set(sizes[:-1])) == 1 and sizes[0] >= max(sizes[-1], 3 if are_residues else 5)
    stray_blank = are_residues and (not sequence.islower() or len(sequence) >= 30)
    separators_are_symbols = (
        len(sequence.split(maxsplit=1)) == 1 and not paired and not sequence[0].isdigit()
    )
    return None if even or stray_blank or separators_are_symbols or sizes[0] > 20 else longest


def _words(cell: str) -> list[str]:
    """Between blanks, or else between separators, if these stand only between short words."""
    for separator in _SEPARATORS:
        words = cell.strip().split(separator, _WORDS_SEEN)[:_WORDS_SEEN]
        if len(words) > 2 and all(word.isalnum() and len(word) <= 12 for word in words):
            return words
    return cell.split(maxsplit=_WORDS_SEEN)[:_WORDS_SEEN]


def _are_tags(words: Sequence[str]) -> bool:
    """Labels that are only grouped come in runs; the letters of a word do not."""
    letters = "".join(words)
    short = 1 < min(map(len, words)) <= max(map(len, words)) < 10
    return short and letters.isalpha() and len(set(letters)) >= 4 and repetition(letters) < 0.25


def is_rounded(cell: str) -> bool:
    """What a spreadsheet makes of a long string of digits."""
    return len(cell) < 30 and bool(_ROUNDED.fullmatch(cell.strip()))
