"""Checking paths that another program, or a user's function, has made."""

from collections.abc import Mapping

from hmmseg.errors import InputError, located
from hmmseg.model.hmm import DirichletHMM


def checked_path(model: DirichletHMM, sequence: str, path: str) -> str:
    """The path, spelt as the model spells its states. It need not be admissible."""
    return model.decode_path(model.encode_path(path, len(sequence)))


def checked_paths(
    model: DirichletHMM, sequences: Mapping[str, str], paths: Mapping[str, str]
) -> list[str]:
    """The path of each sequence, by its id. Paths with other ids are not looked at."""
    if missing := [name for name in sequences if name not in paths]:
        more = f", nor for {len(missing) - 1:,} more" * (len(missing) > 1)
        raise InputError(f"there is no path for record {missing[0]!r}{more}")
    found = []
    for name, sequence in sequences.items():
        with located(f"record {name!r}"):
            found.append(checked_path(model, sequence, paths[name]))
    return found
