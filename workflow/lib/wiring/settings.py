"""Reading the config, merging the user's overrides into it, and checking the result."""

import difflib
import json
import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from hmmseg.errors import InputError, located
from hmmseg.io.files import read_text
from hmmseg.methods.table import METHODS
from hmmseg.study.paper.notation import concentration_value
from wiring import ROOT
from wiring.extras import check_extras
from wiring.reading_schema import reading_sections
from wiring.user_files import UserFile, user_file

Settings = dict[str, Any]
BUILT_IN = ("simulated", "pdb")
SEGMENT_KEYS = ("sequences", "sequences_reading", "model", "method")
# They cannot change a result of the study, so the results are the same bytes without them.
_NOT_SAVED = ("name", "mirror", "shard_size", "genomes", "gene_finding", *SEGMENT_KEYS)
_PDB_LABELS = {"min_helix": 5, "min_strand": 3}
_SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_bytes())
_SCHEMA["properties"]["method"]["enum"] = list(METHODS)
_SCHEMA["properties"] |= reading_sections(_SCHEMA)
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
_NOTHING = ("", "~", "null", "none")
# What a config file may leave out of a section.
_OPTIONAL = {"reading", "sequences_reading", "splits", "variants", "extra_methods"}


def load_settings(
    defaults: Path,
    overrides: Mapping[str, Any],
    files: Iterable[Path] = (),
    arguments: Iterable[str] = (),
) -> Settings:
    """Merge the user's settings into the defaults, and check them.

    Args:
        defaults: config/config.yaml.
        overrides: What Snakemake made of ``--configfile`` and ``--config``.
        files: Those of ``--configfile``.
        arguments: Those of ``--config``. Snakemake reads the name 1.10 as the number 1.1, so
            each setting that is text is taken from these and from the files, as it was written.

    Returns:
        All settings, each of the type that the schema gives it.

    Raises:
        InputError: A setting is unknown, missing or wrong.
    """
    text = read_text(defaults)
    with located(str(defaults)):
        base = _parse(text.expandtabs(2))
    with located("config"):
        overrides = _as_written(overrides, _written(files, arguments), _SCHEMA)
        settings: Settings = _typed(merged(base, overrides), _SCHEMA)
        problems = list(_problems_with_keys(settings, _SCHEMA, ""))
        for error in jsonschema.Draft202012Validator(_SCHEMA).iter_errors(settings):
            if error.validator != "additionalProperties":
                problems.append(f"{error.json_path.removeprefix('$.')}: {error.message}")
        if problems:
            raise InputError("; ".join(problems))
        if settings["reading"] and settings["corpus"] in BUILT_IN:
            raise InputError(
                f"reading is for a corpus of your own, but corpus is {settings['corpus']}; "
                "for the target segment, set sequences_reading"
            )
        if settings["labels"] == "genes" and settings["corpus"] in BUILT_IN:
            raise InputError("labels=genes needs a corpus of your own, with its annotations")
        _check_grids(settings["algorithms"]["cases"])
        check_extras(settings)
        _settle_label_rule(settings)
    return settings


def named_files(config: Mapping[str, Any]) -> dict[str, UserFile]:
    """Declare the user's files that these settings name, whether or not the run reads them."""
    paths = {
        "corpus": config["corpus"] not in BUILT_IN and config["corpus"],
        "reading.label_file": config["reading"].get("label_file"),
        "sequences": config["sequences"],
        "model": config["model"],
    }
    if not config["sequences"] and not os.path.isfile(config["model"] or ""):
        del paths["model"]  # only the target segment needs it
    if config["mirror"]:
        for download in Path("data/raw").glob("*"):
            with suppress(InputError):
                user_file("mirror", Path(config["mirror"], download.name).expanduser())
    return {setting: user_file(setting, path) for setting, path in paths.items() if path}


def saved_settings(config: Mapping[str, Any]) -> Settings:
    return {key: value for key, value in config.items() if key not in _NOT_SAVED}


def has_contexts(config: Mapping[str, Any]) -> bool:
    """Whether the model of the target segment has an order above 0."""
    if not config["model"]:
        return bool(config["order"])
    # The rule that checks the model says what is wrong with it.
    with suppress(InputError, ValueError, AttributeError):
        return bool(json.loads(read_text(config["model"])).get("order"))
    return False


def _settle_label_rule(settings: Settings) -> None:
    reducible = settings["labels"] in ("three", "six")
    for key, for_pdb in _PDB_LABELS.items():
        if settings[key] is None:
            settings[key] = for_pdb if settings["corpus"] == "pdb" and reducible else 1
        elif settings[key] > 1 and not reducible:
            raise InputError(f"{key} needs labels=three or six, not {settings['labels']}")


class _TextLoader(yaml.BaseLoader):  # type: ignore[misc]
    """Every value as it is written, so that the schema, not YAML's guess, decides its type."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise InputError(f"line {key.start_mark.line + 1}: {key.value!r} is set twice")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def _parse(text: str) -> Settings:
    try:
        parsed = yaml.load(text, _TextLoader)
    except yaml.YAMLError as error:
        raise InputError(f"not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(parsed, dict):
        raise InputError("it must hold settings, one 'name: value' to a line")
    return parsed


def _written(files: Iterable[Path], arguments: Iterable[str]) -> Any:
    found: Any = {}
    for file in files:
        with suppress(InputError, yaml.YAMLError):  # Snakemake has read it, and knows more forms
            text = file.read_text("utf-8")
            if "__use_yte__" not in text:  # a template
                found = merged(found, yaml.load(text, yaml.BaseLoader) or {})
    for key, _, value in (argument.partition("=") for argument in arguments):
        plain = _is_text(_part(_SCHEMA, key)) and not value.startswith(("'", '"'))
        with suppress(yaml.YAMLError):
            found[key] = merged(
                found.get(key), value if plain else yaml.load(value, yaml.BaseLoader)
            )
    return found


def _as_written(guess: Any, written: Any, schema: Mapping[str, Any]) -> Any:
    if isinstance(written, str) and _is_text(schema):
        return written
    if not (isinstance(guess, Mapping) and isinstance(written, Mapping)):
        return guess
    names = {_guess(key): key for key in written if key not in guess}
    items = ((names.get(key, key), item) for key, item in guess.items())
    return {key: _as_written(item, written.get(key), _part(schema, key)) for key, item in items}


def _guess(text: str) -> Any:
    return yaml.safe_load(text) if re.fullmatch(r"[\w.+-]+", text) else text


def _is_text(schema: Mapping[str, Any]) -> bool:
    return "string" in schema.get("type", ()) and "array" not in schema["type"]


def merged(base: Any, override: Any) -> Any:
    if not isinstance(override, Mapping):
        return override
    base = base if isinstance(base, Mapping) else {}
    return {**base, **{key: merged(base.get(key), value) for key, value in override.items()}}


def _part(schema: Mapping[str, Any], key: str) -> Any:
    return schema.get("properties", {}).get(key) or schema.get("additionalProperties") or {}


def _typed(value: Any, schema: Mapping[str, Any]) -> Any:
    """Give a value the type that the schema asks for: --config leaves nested ones as text."""
    kinds = schema.get("type", [])
    kinds = [kinds] if isinstance(kinds, str) else kinds
    if isinstance(value, Mapping):
        return {str(key): _typed(item, _part(schema, key)) for key, item in value.items()}
    if kinds == ["array"] and not isinstance(value, list):
        value = str(value).split(",")
    if isinstance(value, list):
        return [_typed(item, schema.get("items", {})) for item in value]
    text = str(value).strip()
    if "null" in kinds and text.lower() in _NOTHING:
        return None
    if "boolean" in kinds:
        return _FLAGS.get(text.lower(), value)
    if "integer" in kinds:
        with suppress(ValueError):
            return int(text)
    if "integer" in kinds or "number" in kinds:
        with suppress(ValueError):
            number = float(text.lower().replace(".inf", "inf"))
            if math.isnan(number):
                return text
            return int(number) if "integer" in kinds and number.is_integer() else number
    return text if "string" in kinds and isinstance(value, int | float) else value


def _problems_with_keys(value: Any, schema: Mapping[str, Any], place: str) -> Iterator[str]:
    if not isinstance(value, Mapping):
        return
    known = schema.get("properties", {})
    for key, item in value.items():
        if part := _part(schema, key):
            yield from _problems_with_keys(item, part, f"{place}{key}.")
        elif known:
            close = difflib.get_close_matches(str(key).lower(), known, 1)
            hint = f"did you mean {close[0]!r}?" if close else f"there are {', '.join(known)}"
            yield f"there is no setting '{place}{key}' ({hint})"
    if _OPTIONAL.isdisjoint(place.split(".")):
        yield from (f"the setting '{place}{key}' is missing" for key in known if key not in value)


def _check_grids(cases: Mapping[str, list[list[str]]]) -> None:
    if not any(cases.values()):
        raise InputError("algorithms.cases: at least one case needs a pair of N and M")
    for case, grid in cases.items():
        with located(f"algorithms.cases.{case}"):
            for text in (text for pair in grid for text in pair):
                concentration_value(text, {})
