"""Secondary-structure states: DSSP's codes, three classes, and the paper's six states.

1 is a helix of 7 residues or fewer, 2 strand, 3 coil; 4, 5 and 6 are the first four
residues of a longer helix, its middle and its last four.
"""

import re
from collections.abc import Callable

from hmmseg.errors import InputError
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.records import gene_states

COIL = "C"
SIX_STATES = "123456"
STATE_NAMES = {
    "1": "short helix",
    "2": "strand",
    "3": "coil",
    "4": "helix start",
    "5": "helix middle",
    "6": "helix end",
    "H": "helix",
    "E": "strand",
    "C": "coil",
}
_CLASSES = {"H": "HGI", "E": "EB", COIL: "TSPCL -_.~"}
DSSP_CODES = frozenset("".join(_CLASSES.values()))
_DSSP_TO_THREE = {
    ord(code): name for name, codes in _CLASSES.items() for code in codes + codes.lower()
} | {ord(UNKNOWN_LABEL): UNKNOWN_LABEL}
_SIX_OR_UNKNOWN = frozenset(SIX_STATES + UNKNOWN_LABEL)
_SIX_TO_THREE = str.maketrans(SIX_STATES, "HECHHH")
_HELIX_END = 4


def to_three(labels: str) -> str:
    """H, E and C from DSSP's codes or from the six states. What is not known stays so."""
    if set(labels) <= _SIX_OR_UNKNOWN:
        return labels.translate(_SIX_TO_THREE)
    if strays := {code for code in set(labels) if ord(code) not in _DSSP_TO_THREE}:
        at = min(map(labels.index, strays))
        raise InputError(
            f"position {at + 1}: label {labels[at]!r} is not a DSSP code; "
            "for states of your own, read the labels as-is; if it means 'not known', "
            "name it with --missing-label"
        )
    return labels.translate(_DSSP_TO_THREE)


def to_six(labels: str) -> str:
    if set(labels) <= _SIX_OR_UNKNOWN:
        return labels
    return re.sub("H+", _helix_states, to_three(labels)).replace("E", "2").replace(COIL, "3")


def _helix_states(helix: re.Match[str]) -> str:
    middle = len(helix[0]) - 2 * _HELIX_END
    return "1" * len(helix[0]) if middle < 0 else "4" * _HELIX_END + "5" * middle + "6" * _HELIX_END


def without_short_runs(labels: str, min_helix: int = 1, min_strand: int = 1) -> str:
    """H, E and C, with each helix or strand that is shorter than its minimum turned to coil."""
    least = {"H": min_helix, "E": min_strand}

    def kept(run: re.Match[str]) -> str:
        return run[0] if len(run[0]) >= least[run[0][0]] else COIL * len(run[0])

    return re.sub("H+|E+", kept, to_three(labels))


def relabel(labels: str, scheme: str, min_helix: int = 1, min_strand: int = 1) -> str:
    """Short runs become coil before the scheme assigns its states."""
    if (min_helix, min_strand) != (1, 1):
        labels = without_short_runs(labels, min_helix, min_strand)
    return SCHEMES[scheme](labels)


def is_structure(states: str) -> bool:
    """Whether these states are secondary structure: the paper's six, or H, E and C."""
    return set(states) == set(SIX_STATES) or set(states) == set(_CLASSES)


SCHEMES: dict[str, Callable[[str], str]] = {
    "as-is": str,
    "three": to_three,
    "six": to_six,
    "genes": gene_states.check_states,
}
