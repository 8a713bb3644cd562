"""Features as a way of labelling: the type or name of each is a state.

A state is one character, so ``names`` maps each to the name that it stands for. Reading adds
to that mapping, and files that are read with the same one have the same states.
"""

import string
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

import numpy as np

from hmmseg.errors import InputError
from hmmseg.limits import MAX_STATES
from hmmseg.model.symbols import UNKNOWN_LABEL, code_points
from hmmseg.records.features import Feature, Part

BACKGROUND = "."  # the state outside every feature
# None is another's lower case, which a model would take for the same state.
_SPARE = string.ascii_uppercase + string.digits + "ΓΔΘΛΞΠΣΦΨΩБГДЖЗИЛПФЦЧШЩЭЮЯÞÆ"


def add_states(kinds: Iterable[str], names: dict[str, str]) -> None:
    """A name of one character is its own state; another takes its first letter that is free."""
    new = sorted(set(kinds) - {*names.values(), BACKGROUND}, key=lambda kind: (len(kind) > 1, kind))
    if len(names) + len(new) >= MAX_STATES:
        raise InputError(
            f"{len(names) + len(new):,} types or names ({', '.join(new[:3])}, …) would each be a "
            f"state, and the limit is {MAX_STATES - 1}; for genes, use --labels genes; to make "
            "all features of a BED file one state, keep its first three columns (cut -f1-3)"
        )
    for kind in new:
        if len(kind) == 1 and kind not in names and not kind.isspace():
            names[kind] = kind
        else:
            taken = "".join(names).upper()
            letters = [letter for letter in kind.upper() if letter in _SPARE] + list(_SPARE)
            names[next(letter for letter in letters if letter not in taken)] = kind


def paint_features(length: int, features: Iterable[Feature], names: Mapping[str, str]) -> str:
    """The labels of a sequence. The shorter of two features shows, as an exon does in its gene."""
    states = {name: ord(state) for state, name in names.items()} | {BACKGROUND: ord(BACKGROUND)}
    labels = np.full(length, ord(BACKGROUND), "<u4")
    for feature in sorted(features, key=lambda feature: -feature.length):
        for start, end, _ in feature.parts:
            labels[start:end] = states[feature.kind]
    return labels.tobytes().decode("utf-32-le")


def runs_as_features(record: str, path: str, names: Mapping[str, str]) -> Iterator[Feature]:
    """A feature for each run of a state, but for the background."""
    codes = code_points(path)
    edges = [0, *(np.flatnonzero(codes[1:] != codes[:-1]) + 1).tolist(), len(path)]
    for start, end in pairwise(edges):
        if (state := path[start]) not in (BACKGROUND, UNKNOWN_LABEL):
            yield Feature(record, names.get(state, state), (Part(start, end),))
