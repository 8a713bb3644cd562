"""FASTA: plain, with a label line under each sequence, or with the labels in a second file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hmmseg.corpora.records import Entry
from hmmseg.corpora.states import DSSP_CODES, SIX_STATES
from hmmseg.errors import InputError
from hmmseg.model.symbols import NUCLEOTIDE_CODES

_FEW_STATES = 8
_ENOUGH_TO_JUDGE = 40  # symbols; so many residues of a real protein are of more than 8 kinds


class Block(NamedTuple):
    """A header and the lines under it, as they stand."""

    line: int
    header: str
    body: list[str]

    @property
    def id(self) -> str:
        return next(iter(self.header.split()), "")


def is_header(line: str) -> bool:
    return line.lstrip().startswith(">")


def blocks(lines: Sequence[str]) -> list[Block]:
    found: list[Block] = []
    for number, line in enumerate(lines, 1):
        if is_header(line):
            found.append(Block(number, line.strip()[1:], []))
        elif line.startswith((";", "#")) and (" " in line or not found):
            continue  # a comment
        elif found:
            found[-1].body.append(line)
        elif len(line.strip()) >= _ENOUGH_TO_JUDGE and line.strip().isalpha():
            raise InputError(f"line {number}: a sequence comes before the first '>' header")
    if not found:
        raise InputError("not FASTA: no line begins with '>'")
    return found


def parse_plain(found: Sequence[Block]) -> Iterator[Entry]:
    for block in found:
        yield Entry(block.line, block.id, "".join(block.body))


def parse_labelled(found: Sequence[Block]) -> Iterator[Entry]:
    for block in found:
        if both := halves(block):
            yield Entry(block.line, block.id, *both)
        else:
            fault = "it needs as many label lines as sequence lines: is the file cut short?"
            yield Entry(block.line, block.id, fault=fault)


def halves(block: Block) -> tuple[str, str] | None:
    lines = [line for line in block.body if line.strip() not in ("", "*")]
    middle, odd = divmod(len(lines), 2)
    return None if odd or not lines else ("".join(lines[:middle]), "".join(lines[middle:]))


def letter_counts(pairs: Sequence[tuple[str, str]]) -> list[Counter[str]]:
    """The letters of all upper halves, and of all lower ones."""
    return [Counter("".join(pair[side] for pair in pairs)) for side in (0, 1)]


def has_label_lines(found: Sequence[Block]) -> bool:
    """Tell label lines from a sequence wrapped over two lines; H, E and C are residues too."""
    pairs = []
    for both in filter(None, map(halves, found)):
        sequence, labels = ("".join(half.upper().split()).rstrip("*") for half in both)
        if len(sequence) in (len(labels), len(both[1])):
            pairs.append((sequence, labels))
    above, below = letter_counts(pairs)
    enough = below.total() >= _ENOUGH_TO_JUDGE
    if not below or (2 * len(pairs) < len(found) and not enough):
        return False
    if {*above, *below} <= NUCLEOTIDE_CODES:
        return False
    if set(below) <= {*DSSP_CODES, "\ufffd"} or set(below) <= set(SIX_STATES):
        return True
    overlap = (above & below).total() / below.total()
    no_one_width = len(pairs) == len(found) and len({len(labels) for _, labels in pairs}) > 1
    unlike_protein = set(above) <= NUCLEOTIDE_CODES or not "".join([*above, *below]).isalpha()
    return overlap < 0.5 and (
        no_one_width or unlike_protein or (enough and len(below) <= _FEW_STATES)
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
