"""Dividing the lines of a FASTA record into tracks of one length: residues, labels and more.

Tracks are stacked, one whole after another, or interleaved line by line. Lengths say which
division is possible, and letters whether the lower tracks are labels or only more residues.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise

from hmmseg.model.symbols import NUCLEOTIDE_CODES, UNKNOWN_LABEL
from hmmseg.records import residues
from hmmseg.records.structure import DSSP_CODES, SIX_STATES

_FEW_STATES = 8
_MOST_TRACKS = 6
_ENOUGH_TO_JUDGE = 40  # symbols; so many residues of a real protein are of more than 8 kinds
_FOLD_AND_ENERGY = re.compile(r"([.()]+)\s+\(? *-?\d+\.\d+\)?\s*")  # as RNAfold writes them
_AMBIGUOUS_BASES = frozenset(residues.AMBIGUOUS_BASES)


def filled(body: Sequence[str]) -> list[str]:
    lines = [line for line in body if line.strip() not in ("", "*")]
    if lines and (fold := _FOLD_AND_ENERGY.fullmatch(lines[-1])):
        lines[-1] = fold[1]
    return lines


def split_all(bodies: Sequence[Sequence[str]], count: int) -> list[list[str] | None]:
    """So many tracks for each record; None where the lengths of its lines allow no such thing."""
    ways: list[tuple[list[str] | None, list[str] | None]] = []
    for body in bodies:
        lines = filled(body) if len(body) >= count and not _only_wrapped(body, count) else []
        ways.append((_stacked(lines, count), _interleaved(lines, count)) if lines else (None, None))
    # Lines of one width divide both ways. The wrong way mixes residues into the labels.
    both = [(one, other) for one, other in ways if one and other]
    stacked, interleaved = (
        _overlap(*letter_counts([(way[side][0], way[side][-1]) for way in both])) for side in (0, 1)
    )
    return [(b or a) if interleaved < stacked - 0.15 else (a or b) for a, b in ways]


def _only_wrapped(body: Sequence[str], count: int) -> bool:
    """A quick way out for the usual record: all DNA, or full lines, and then a shorter one."""
    if len(body) > _MOST_TRACKS and residues.only_bases(body):
        return True
    first, last = len(body[0]), len(body[-1])
    if len(body) == count == 2 or not 1 < last < first - 1 or not body[0].isalpha():
        return False
    return body[-1].isalpha() and set(map(len, body[:-1])) == {first}


def _width(text: str) -> int:
    return len(text) if text.isalnum() else len("".join(text.split()).rstrip("*"))


def _fit(tracks: Sequence[str]) -> bool:
    """A blank in labels may be coil, and the residues may end in a full stop."""
    sequence = tracks[0]
    lengths = {_width(sequence), _width(sequence.rstrip().removesuffix("."))}
    if sequence.endswith("*"):  # it may have a label of its own
        lengths.add(len("".join(sequence.split())))
    return all(_width(track) in lengths or len(track) in lengths for track in tracks[1:])


def _stacked(lines: Sequence[str], count: int) -> list[str] | None:
    if len(lines) < count:
        return None
    if len(lines) % count == 0:
        tracks = _cut(lines, range(0, len(lines) + 1, len(lines) // count))
        if _fit(tracks):
            return tracks
    # The tracks may be wrapped at different widths.
    for measure in _width, len:
        ends = {end: at for at, end in enumerate(accumulate(map(measure, lines), initial=0))}
        length, rest = divmod(max(ends), count)
        cuts = [ends.get(length * number, -1) for number in range(count + 1)]
        if length and not rest and -1 not in cuts and _fit(tracks := _cut(lines, cuts)):
            return tracks
    return None


def _cut(lines: Sequence[str], cuts: Sequence[int]) -> list[str]:
    return ["".join(lines[start:end]) for start, end in pairwise(cuts)]


def _interleaved(lines: Sequence[str], count: int) -> list[str] | None:
    if len(lines) <= count or len(lines) % count:
        return None
    tracks = ["".join(lines[first::count]) for first in range(count)]
    # The first rows settle it, as the totals must agree too.
    rows = (lines[at : at + count] for at in range(0, min(len(lines), 100 * count), count))
    return tracks if all(map(_fit, rows)) and _fit(tracks) else None


def letter_counts(pairs: Sequence[tuple[str, str]]) -> list[Counter[str]]:
    """The letters of the upper tracks, and of the lower ones; of a sample, if they are long."""
    samples = (residues.sample([pair[side] for pair in pairs]) for side in (0, 1))
    return [Counter("".join(text.upper().replace("*", "").split())) for text in samples]


def _overlap(above: Counter[str], below: Counter[str]) -> float:
    return (above & below).total() / max(below.total(), 1)


def are_labelled(pairs: Sequence[tuple[str, str]], records: int) -> bool:
    """Whether the lower tracks are labels; ``pairs`` come from a file of so many ``records``."""
    above, below = letter_counts(pairs)
    enough = below.total() >= _ENOUGH_TO_JUDGE
    if not below or (2 * len(pairs) < records and not enough):
        return False
    if set(below) <= NUCLEOTIDE_CODES and _are_bases(above):
        return False
    states = set(below) - {UNKNOWN_LABEL}
    if states <= DSSP_CODES or states <= set(SIX_STATES):
        return not (states <= NUCLEOTIDE_CODES | _AMBIGUOUS_BASES and _are_bases(above + below))
    if all(residues.like_track(labels, sequence) for sequence, labels in pairs):
        return True
    masked = len(above) > _FEW_STATES and not any(labels.strip("X") for _, labels in pairs)
    widths = {_width(labels) for _, labels in pairs}
    no_one_width = len(pairs) == records and len(widths) > 1
    unlike_protein = set(above) <= NUCLEOTIDE_CODES or not "".join([*above, *below]).isalpha()
    return (
        _overlap(above, below) < 0.5
        and not masked
        and (no_one_width or unlike_protein or (enough and len(below) <= _FEW_STATES))
    )


def _are_bases(letters: Counter[str]) -> bool:
    others = {letter: n for letter, n in letters.items() if letter not in NUCLEOTIDE_CODES}
    return others.keys() <= _AMBIGUOUS_BASES and sum(others.values()) <= 0.05 * letters.total()


def further_tracks(bodies: Sequence[Sequence[str]]) -> tuple[int, int] | None:
    """If most records have several tracks under the residues: the first of them, and how many."""
    for count in range(3, _MOST_TRACKS + 1):
        if 2 * sum(len(body) >= count for body in bodies) < len(bodies):
            break
        split = split_all(bodies[:1000], count)
        found = [tracks for tracks in split if tracks]
        lower = ([(tracks[0], tracks[level]) for tracks in found] for level in range(1, count))
        if 2 * len(found) >= len(split) and all(map(_unlike_the_first, lower)):
            return split.index(found[0]), count - 1
    return None


def _unlike_the_first(pairs: Sequence[tuple[str, str]]) -> bool:
    above, below = letter_counts(pairs)
    if above.total() < 8:
        return False
    if residues.like_structure("".join(below.elements())) and not set(above) <= DSSP_CODES:
        return not _are_bases(above + below)
    return _overlap(above, below) < 0.3 and not set(below) <= {*NUCLEOTIDE_CODES, "X"}
