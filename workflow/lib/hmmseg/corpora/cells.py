"""Sequences and labels that were saved as lists, words or numbers, and not as characters."""

import re
from collections.abc import Sequence

from hmmseg.corpora.residues import THREE_LETTER_NAMES

# Python, NumPy, JSON, R and SQL: ['M', 'K'], ['M' 'K'], [0 1], c("M", "K"), {M,K}.
_BRACKETED = re.compile(r"(?:array\(|tensor\()?\[(.*)\]\)?|c?\((.*)\)|\{(.*)\}", re.DOTALL)
_ITEM = re.compile(r"""'([^']+)'|"([^"]+)"|([\w.+*-]+)""")
_SEPARATORS = ",;|"
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")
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
    words = sequence.split(maxsplit=_WORDS_SEEN)[:_WORDS_SEEN]
    names = re.findall("[A-Z][a-z]{2}|[A-Z]{3}(?![A-Za-z])", sequence[:60])
    spelt_out = "".join(names) == re.sub(r"[\s-]", "", sequence[:60])[: 3 * len(names)]
    if len(names) >= 3 and spelt_out and {name.upper() for name in names} <= THREE_LETTER_NAMES:
        return str(names[0])
    if len(words) < 2:
        return None
    tags = (labels or "").split(maxsplit=_WORDS_SEEN)[:_WORDS_SEEN]
    longest = max(words + tags if len(tags) == len(words) else words, key=len)
    sizes = list(map(len, words))
    if len(longest) == 1:
        return None
    if len(tags) == len(words) and sizes != list(map(len, tags)):
        return longest
    if all(map(_NUMBER.fullmatch, words)):
        in_blocks = len(set(sizes[:-1])) == 1 and sizes[0] >= max(4, sizes[-1])
        return None if "".join(words).isdigit() and (in_blocks or sizes[0] > 8) else longest
    if are_residues:
        return longest if set(sizes) == {2} and len(words) > 2 and len(tags) == len(words) else None
    by_character = len(tags) == len(words) and all(len(set(tag)) == 1 for tag in tags)
    grouped = len(set(sizes[:-1])) == 1 and sizes[0] >= max(5, sizes[-1])
    mostly_single = 2 * sizes.count(1) > len(sizes) and labels is not None
    return None if by_character or grouped or mostly_single or sizes[0] > 20 else longest


def is_rounded(cell: str) -> bool:
    """What a spreadsheet makes of a long string of digits."""
    return len(cell) < 30 and bool(_ROUNDED.fullmatch(cell.strip()))
