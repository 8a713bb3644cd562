"""Dividing the lines of a FASTA record into tracks of one length: residues, labels and more.

Tracks are stacked, one whole after another, or interleaved line by line. Lengths say which
division is possible, and letters whether the lower tracks are labels or only more residues.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise

from hmmseg.model.symbols import AMINO_ACIDS
from hmmseg.records import residues

_MOST_TRACKS, _MANY_LINES = 6, 100
_FOLD_AND_ENERGY = re.compile(r"([.()]+)\s+\(? *-?\d+\.\d+\)?\s*")  # as RNAfold writes them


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
    # Lines of one width divide both ways. The other records may show which is meant; and the
    # wrong way mixes residues into the labels.
    shown = {
        bool(b)
        for (a, b), body in zip(ways, bodies, strict=True)
        if bool(a) != bool(b) and len(body) > count
    }
    both = [(one, other) for one, other in ways if one and other]
    sides = [[(way[side][0], way[side][-1]) for way in both] for side in (0, 1)]
    stacked, interleaved = (overlap(pairs) - contrast(pairs) for pairs in sides)
    interleave = shown == {True} or interleaved < stacked - 0.15
    return [(b or a) if interleave else (a or b) for a, b in ways]


def _only_wrapped(body: Sequence[str], count: int) -> bool:
    """A quick way out for the usual record: full lines, and then a shorter one, or all DNA."""
    *full, last = [*filter(None, body)] or [""]
    if len(set(map(len, full))) != 1 or len(body) == count == 2:
        return False
    if 1 < len(last) < len(full[0]) - 1 and full[0].isalpha() and last.isalpha():
        return True
    return len(body) > _MANY_LINES and residues.only_bases(body)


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
    """The tracks have as many lines each, or else are wrapped at different widths."""
    for measure in bool, _width, len:
        ends = {end: at for at, end in enumerate(accumulate(map(measure, lines), initial=0))}
        length, rest = divmod(max(ends), count)
        cuts = [ends.get(length * number, -1) for number in range(count + 1)]
        tracks = ["".join(lines[start:end]) for start, end in pairwise(cuts)]
        if length and not rest and -1 not in cuts and _fit(tracks):
            return tracks
    return None


def _interleaved(lines: Sequence[str], count: int) -> list[str] | None:
    tracks = ["".join(lines[first::count]) for first in range(count)]
    # The first rows settle it, as the totals must agree too.
    rows = (lines[at : at + count] for at in range(0, min(len(lines), 100 * count), count))
    even = len(lines) > count and len(lines) % count == 0
    return tracks if even and all(map(_fit, rows)) and _fit(tracks) else None


def letter_counts(pairs: Sequence[tuple[str, str]]) -> list[Counter[str]]:
    """The letters of the upper tracks, and of the lower ones; of a sample, if they are long."""
    samples = (residues.sample([pair[side] for pair in pairs]) for side in (0, 1))
    return [Counter("".join(text.upper().replace("*", "").split())) for text in samples]


def overlap(pairs: Sequence[tuple[str, str]]) -> float:
    """The share of the lower tracks that the letters of the upper ones could make up."""
    above, below = letter_counts(pairs)
    return (above & below).total() / max(below.total(), 1)


def contrast(pairs: Sequence[tuple[str, str]]) -> float:
    """How much more the lower tracks come in runs than the upper ones, from -1 to 1."""
    upper, lower = (residues.sample([pair[side] for pair in pairs]) for side in (0, 1))
    return (
        0 if residues.is_repeat(lower) else residues.repetition(lower) - residues.repetition(upper)
    )


def are_labelled(pairs: Sequence[tuple[str, str]], records: int, wrapped: bool = True) -> bool:
    """Whether the lower tracks are labels beyond doubt. Being dull does not make them so.

    Args:
        pairs: The records that divide in two, of a file of so many ``records``.
        wrapped: Whether one width of wrapping would explain the lengths of their lines.
    """
    if not pairs or 2 * len(pairs) < records:
        return False
    above, below = letter_counts(pairs)
    unlike, widths = overlap(pairs) < 0.5, {len(upper) for upper, _ in pairs}
    in_runs = contrast(pairs) > 0.25 and len(below) > 1 and below.total() >= 20
    if not wrapped and 2 * len(pairs) > records and (unlike or in_runs or len(widths) > 2):
        return True
    kind, lower = residues.kind_of([a for a, _ in pairs]), residues.sample([b for _, b in pairs])
    if kind != residues.DNA and residues.is_structure_line(lower.upper()):
        return not set(above) <= set(below)
    if kind == residues.DNA:
        symbols = residues.BASES + "X"
    elif kind or (set(above) <= set(AMINO_ACIDS) and not in_runs):
        symbols = AMINO_ACIDS + "X"
    elif in_runs or above.total() >= 5 * len(above):
        symbols = ""  # an alphabet of the user's own, and the upper tracks show all of it
    else:
        symbols = "".join(c for c in below if c.isalpha() in set(map(str.isalpha, above)))
    foreign = sum(n for letter, n in below.items() if letter not in symbols and letter not in above)
    return unlike and foreign >= 0.1 * below.total() and len(set(below) & set(AMINO_ACIDS)) <= 10


def further_tracks(bodies: Sequence[Sequence[str]]) -> tuple[int, int] | None:
    """If most records have several tracks under the residues: the first of them, and how many."""
    for count in range(3, _MOST_TRACKS + 1):
        if 2 * sum(len(body) >= count for body in bodies) < len(bodies):
            break
        split = split_all(bodies[:1000], count)
        found = [tracks for tracks in split if tracks]
        lower = ([(tracks[0], tracks[level]) for tracks in found] for level in range(1, count))
        if 2 * len(found) >= len(split) and all(are_labelled(own, 1) for own in lower):
            return split.index(found[0]), count - 1
    return None
