"""What a model's record of its labelling says about its states."""

from collections.abc import Mapping, Sequence
from typing import Any

from hmmseg.errors import InputError
from hmmseg.records import gene_states
from hmmseg.records.named_states import BACKGROUND


def is_gene_model(labelling: Mapping[str, Any] | None) -> bool:
    return (labelling or {}).get("labels") == gene_states.SCHEME


def state_names(labelling: Mapping[str, Any] | None) -> dict[str, str]:
    """The feature that each state stands for, if the model learned from an annotation."""
    names = (labelling or {}).get("state_names", {})
    if not isinstance(names, Mapping) or not all(n and isinstance(n, str) for n in names.values()):
        raise InputError("the model's state_names must give a name for each state")
    return dict(names)


def state_tracks(
    states: str, labelling: Mapping[str, Any] | None, wanted: Sequence[str] | None = None
) -> dict[str, list[int]]:
    """The name of each track, and the states whose probabilities it sums.

    One track for all that is ``wanted``. By default, one for coding sequence in a gene model,
    and else one for each feature or state.
    """
    names = state_names(labelling)
    groups = {state: state for state in states} | {name: state for state, name in names.items()}
    usual = [names.get(state, state) for state in states if not (names and state == BACKGROUND)]
    if is_gene_model(labelling):
        forward, reverse = ("".join(codons) for codons in gene_states.CODONS.values())
        groups |= {"forward": forward, "reverse": reverse, "coding": forward + reverse}
        usual = ["coding"]
    if strays := [name for name in wanted or () if name not in groups]:
        raise InputError(f"there is no state {strays[0]!r}; choose from {', '.join(groups)}")
    return {
        "+".join(track): [k for k, s in enumerate(states) if any(s in groups[n] for n in track)]
        for track in ([wanted] if wanted else [[name] for name in usual])
    }
