"""FASTA: plain, with lines of labels in each record, or with the labels in a second file."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import filterfalse
from typing import NamedTuple

from hmmseg.errors import InputError
from hmmseg.formats import label_lines
from hmmseg.records import residues
from hmmseg.records.record import Entry

_MARKS = (";", "#")
_USUAL_WIDTHS = {50, 60, 70, 80, 100, 120}  # files that were joined may have several
_GLUED_HEADER = re.compile(r"([^>]+)(>\w.*)")
_LOST_SEQUENCE = re.compile(r"[A-Z]{10,}\*?|[A-Za-z]{40,}|[acgtun]{10,}|([A-Z]{10} )+[A-Z]+")
_WORDS = re.compile(r"[A-Z][a-z]{3,19}\Z|(?=.*\s)(?=.*[a-z]{3})")


class Block(NamedTuple):
    """A header and the lines under it, as they stand."""

    line: int
    header: str
    body: list[str]

    @property
    def id(self) -> str:
        return id_in(self.header)

    @property
    def place(self) -> str:
        return Entry(self.line, self.id).place


def id_in(header: str) -> str:
    return next(iter(header.split(maxsplit=1)), "")


def is_header(line: str) -> bool:
    return line.lstrip().startswith(">")


def blocks(lines: Sequence[str]) -> list[Block]:
    found: list[Block] = []
    # A mark that the sequences or labels use is a symbol, even where it begins a line.
    symbols = {mark for mark in _MARKS if _is_symbol(mark, lines)}
    for number, line in enumerate(lines, 1):
        if ">" in line and is_header(line):
            found.append(Block(number, line.strip()[1:], []))
        elif line.startswith(_MARKS) and (not found or _is_comment(line, found[-1], symbols)):
            continue
        elif not found:
            if _LOST_SEQUENCE.fullmatch(line.strip()):
                raise InputError(f"line {number}: a sequence comes before the first '>' header")
        elif ">" in line and (glued := _glued_header(line, found[-1], lines[number : number + 1])):
            found[-1].body.append(glued[1])
            found.append(Block(number, glued[2].strip()[1:], []))
        else:
            found[-1].body.append(line)
    if not found:
        raise InputError("not FASTA: no line begins with '>'")
    return found


def _is_symbol(mark: str, lines: Sequence[str]) -> bool:
    marked = [line for line in lines if mark in line]
    return any(not line.startswith(_MARKS) and ">" not in line for line in marked)


def _is_comment(line: str, block: Block, symbols: set[str]) -> bool:
    if " " in line:
        return True
    could_be_labels = any(len(above) == len(line) for above in block.body[-1:] + block.body[:1])
    is_word = sum(map(str.islower, line)) >= 3 and len(set(line)) >= 6
    if line[0] in symbols or (could_be_labels and not is_word):
        return False
    is_rule = len(set(line[1:])) <= 1
    return is_word or (line[0] == ";" and (is_rule or any(map(str.isalnum, line))))


def _glued_header(line: str, block: Block, below: Sequence[str]) -> re.Match[str] | None:
    """Where files were joined and the first had no final line end. '>' can be a label too."""
    glued = _GLUED_HEADER.fullmatch(line)
    if not glued or not below or is_header(below[0]):
        return None
    kinds = residues.DNA, residues.PROTEIN
    if glued[1].isalpha() and any(residues.like_residues(glued[1], kind) for kind in kinds):
        return glued
    if ">" in below[0]:
        return None
    like_an_id = re.search(r"[\d |_:]", glued[2]) and ">" not in glued[2].split()[0][1:]
    same_width = len(line) in map(len, [*block.body[-2:], *below])
    return None if same_width and not (like_an_id and line.count(">") == 1) else glued


def parse_plain(found: Sequence[Block]) -> Iterator[Entry]:
    for block in found:
        yield Entry(block.line, block.id, _joined(block.body), fault=_title_in(block.body))


def _joined(lines: Sequence[str]) -> str:
    """Where blanks part the symbols, so does the end of a line."""
    return (" " if lines and " " in lines[0].strip() else "").join(lines)


def _title_in(body: Sequence[str]) -> str | None:
    """Words among upper-case residues: a title, or a header that was broken or lost its '>'."""
    if len(body) < 2 or residues.only_bases(body):
        return None
    first = body[0].strip()
    is_caption = " " in first and len(first) + 10 < len(body[1]) and " " not in body[1].strip()
    titles = [first] if is_caption else []
    if any(map(str.isupper, body)):
        titles += filter(_is_prose, map(str.strip, filterfalse(str.isupper, body)))
    if not titles:
        return None
    return (
        f"the line {titles[0][:40]!r} is words, not residues: is it a title, or a header that "
        "lost its '>'? (A comment begins with ';'.)"
    )


def _is_prose(line: str) -> bool:
    if not _WORDS.match(line) or set(map(len, line.split()[:-1])) == {10}:
        return False
    return bool(line.upper().strip(residues.BASES + " "))


def parse_labelled(found: Sequence[Block]) -> Iterator[Entry]:
    pairs = label_lines.split_all([block.body for block in found], 2)
    for block, pair in zip(found, pairs, strict=True):
        if both := pair or halves(block):
            yield Entry(block.line, block.id, both[0], both[1])
        else:
            fault = (
                "its lines do not divide into a sequence and as many labels: is the file cut "
                "short, or is there a further line?"
            )
            yield Entry(block.line, block.id, fault=fault)


def halves(block: Block) -> tuple[str, str] | None:
    lines = label_lines.filled(block.body)
    middle, odd = divmod(len(lines), 2)
    return None if odd or not lines else ("".join(lines[:middle]), "".join(lines[middle:]))


def has_label_lines(found: Sequence[Block]) -> bool:
    """Whether the letters, or the lengths of the lines, rule out mere wrapped sequences."""
    split = zip(label_lines.split_all([block.body for block in found], 2), found, strict=True)
    divided = [((pair[0], pair[1]), block) for pair, block in split if pair]
    widths = {len(s.rstrip()) for _, block in divided for s in label_lines.filled(block.body)[:-1]}
    wrapped = len(widths) < 2 or widths <= _USUAL_WIDTHS
    return label_lines.are_labelled([pair for pair, _ in divided], len(found), wrapped)


def refuse_further_tracks(found: Sequence[Block]) -> None:
    """With two or more lines of annotation for each residue, none is evidently the labels."""
    if further := label_lines.further_tracks([block.body for block in found]):
        index, count = further
        raise InputError(
            f"{found[index].place}: {count} tracks stand under the sequence, such as labels and "
            "confidence digits; keep one, or give it as --label-file (--input-format fasta "
            "--literal reads every line as sequence)"
        )


def with_label_file(
    entries: Sequence[Entry], labels: Sequence[Block], name: str
) -> Iterator[Entry]:
    """Give each sequence the labels that have its id, in any order."""
    occurrences = Counter(block.id for block in labels)
    by_id = {block.id: "".join(block.body) for block in labels}
    for entry in entries:
        if occurrences[entry.id] == 1:
            yield entry._replace(labels=by_id[entry.id])
        else:
            yield entry._replace(fault=f"{name} has {occurrences[entry.id]} records with this id")
    sequence_ids = {entry.id for entry in entries}
    for block in labels:
        if block.id not in sequence_ids:
            yield Entry(0, block.id, fault=f"it has labels in {name}, but no sequence")
