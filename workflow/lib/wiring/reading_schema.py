"""The settings ``reading`` and ``sequences_reading``, from the library's options of reading."""

from collections.abc import Mapping
from typing import Any

from hmmseg.reading.read_options import OPTIONS, SEQUENCES, TRAINING


def reading_sections(schema: Mapping[str, Any]) -> dict[str, Any]:
    """Their schemas. An option that ``schema`` has at its top level, as skip_bad, stays there."""
    kinds = {
        None: schema["$defs"]["flag"],
        "N": schema["$defs"]["count"],
        "C": {"type": "string", "minLength": 1, "maxLength": 1},
    }

    def section(user: int) -> dict[str, Any]:
        properties = {
            name: {"type": "string", "enum": list(about.choices)}
            if about.choices
            else kinds.get(about.value, schema["$defs"]["text"])
            for name, about in OPTIONS.items()
            # The target segment also cuts sequences that have no labels.
            if (about.users <= user or name == "window") and name not in schema["properties"]
        }
        return {"type": "object", "additionalProperties": False, "properties": properties}

    return {"reading": section(TRAINING), "sequences_reading": section(SEQUENCES)}
