"""Saved models: readable JSON that reloads exactly."""

import json
from typing import Any

import numpy as np

from hmmseg.errors import InputError, located
from hmmseg.io.files import FilePath, display_name, read_text, write_text
from hmmseg.model.hmm import ALL_FIELDS, FIELDS, DirichletHMM

FORMAT = "hmmseg model"
FORMAT_VERSION = 1  # written wherever it can hold the model, so that older programs read it
NEWEST_VERSION = 2
_FIELDS_OF = {FORMAT_VERSION: FIELDS, NEWEST_VERSION: ALL_FIELDS}


def save_model(model: DirichletHMM, path: FilePath) -> None:
    version = NEWEST_VERSION if model.order or model.labelling else FORMAT_VERSION
    fields = {"format": FORMAT, "format_version": version}
    fields |= {name: getattr(model, name) for name in _FIELDS_OF[version]}
    lines = [f'  "{name}": {_json(value)}' for name, value in fields.items()]
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def _json(value: object) -> str:
    if not isinstance(value, np.ndarray):
        return json.dumps(value)
    if value.ndim == 1:
        return json.dumps(value.tolist())
    return "[\n" + ",\n".join(f"    {_json(row)}" for row in value) + "\n  ]"


def load_model(path: FilePath) -> DirichletHMM:
    text = read_text(path)
    with located(display_name(path)):
        try:
            fields = json.loads(text, object_pairs_hook=_without_repeats)
        except InputError:
            raise
        except (ValueError, RecursionError) as error:
            raise InputError(f"not a saved model, or cut short: invalid JSON ({error})") from None
        if not isinstance(fields, dict) or fields.pop("format", None) != FORMAT:
            raise InputError(f'not a saved model: it lacks "format": "{FORMAT}"')
        version = fields.pop("format_version", None)
        if isinstance(version, bool) or version not in list(_FIELDS_OF):
            raise InputError(
                f"its format version is {version!r}, but this hmmseg reads "
                f"{' and '.join(map(str, _FIELDS_OF))}; a newer model needs a newer hmmseg"
            )
        expected = _FIELDS_OF[version]
        if unexpected := [name for name in fields if name not in expected]:
            raise InputError(f"{unexpected[0]!r} is not a field of a model of version {version}")
        given = {name for name, value in fields.items() if value is not None or name == "labelling"}
        if missing := [name for name in expected if name not in given]:
            raise InputError(f"the field {missing[0]!r} is missing")
        for name, value in fields.items():
            if _holds_boolean(value):
                raise InputError(f"{name} must not hold true or false")
        return DirichletHMM(**fields)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise InputError(f"the field {name!r} appears twice")
        fields[name] = value
    return fields


def _holds_boolean(value: object) -> bool:
    """NumPy would quietly read one among numbers as 0 or 1."""
    rows = value if isinstance(value, list) else []
    return any(bool in map(type, row if isinstance(row, list) else [row]) for row in rows)
