"""Reading the config, merging the user's overrides into it, and checking the result."""

import difflib
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import reduce
from pathlib import Path
from typing import Any, ClassVar

import jsonschema
import yaml

from hmmseg.errors import InputError, located
from hmmseg.io.files import read_text
from hmmseg.methods.table import METHODS
from hmmseg.study.paper.notation import concentration_value
from wiring import BUILT_IN, ROOT
from wiring.reading_schema import reading_sections
from wiring.stages.extras import check_extras
from wiring.user_files import OWN_FOLDER

Settings = dict[str, Any]
SEGMENT_KEYS = ("sequences", "sequences_reading", "model", "method")
# They cannot change a result of the study, so the results are the same bytes without them.
_NOT_SAVED = ("name", "mirror", "shard_size", "genomes", "gene_finding", *SEGMENT_KEYS)
_NOT_FOR_SNAKEMAKE = re.compile(r"[{}\n]|<[a-z][a-z0-9_]*>")  # wildcards and path variables
_PDB_LABELS = {"min_helix": 5, "min_strand": 3}
_SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_bytes())
_SCHEMA["properties"]["method"]["enum"] = list(METHODS)
_SCHEMA["properties"] |= reading_sections(_SCHEMA)
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
_NOTHING = ("", "~", "null", "none")
# What a config file may leave out of a section.
_OPTIONAL = {"reading", "sequences_reading", "splits", "variants", "extra_methods"}


def overrides_in(files: list[Path], arguments: Iterable[str], guessed: Settings) -> Settings:
    """``--configfile`` and ``--config`` as text, since Snakemake has ``guessed`` 1.1 for 1.10."""
    template = any(b"__use_yte__" in file.read_bytes() for file in files)  # Snakemake expands it
    found: Settings = guessed if template else reduce(merged, map(_read, files), {})
    for key, _, text in (argument.partition("=") for argument in arguments):
        value = text
        kinds = _part(_SCHEMA, key).get("type", ())
        if "string" not in kinds or "array" in kinds or text.startswith(("'", '"')):
            with suppress(yaml.YAMLError):
                value = yaml.load(text, _TextLoader)
        found = merged(found, {key: value})
    return found


def load_settings(defaults: Path, overrides: Mapping[str, Any]) -> Settings:
    """Merge the overrides into the file of defaults; raise InputError for a wrong setting."""
    base = _read(defaults)
    with located("config"):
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


def names_for(config: Mapping[str, Any]) -> tuple[str, str, str | None]:
    """What the corpus, the results folder and the paths of the user's sequences are called."""
    source, sequences = config["corpus"], config["sequences"]
    corpus = source if source in BUILT_IN else _stem("corpus", source)
    name = config["name"] or corpus
    if _NOT_FOR_SNAKEMAKE.search(name) or "/" in name or name.startswith(".") or not name.strip():
        raise InputError(f"config: name: {name!r} cannot be a folder's name; set another name")
    if name.casefold() in (*BUILT_IN, "genes", "benchmark") and name != source:
        raise InputError(
            f"config: the results of {source} would go into results/{name}, which is kept for "
            f"the project's own study; {OWN_FOLDER}"
        )
    return corpus, f"results/{name}", sequences and _stem("sequences", sequences)


def saved_settings(config: Mapping[str, Any]) -> Settings:
    return {key: value for key, value in config.items() if key not in _NOT_SAVED}


def _stem(setting: str, path: str) -> str:
    stem = Path(re.sub(r"\.(gz|bz2|xz)$", "", path)).stem
    if _NOT_FOR_SNAKEMAKE.search(stem) or not stem.strip(". "):
        raise InputError(
            f"config: {setting}: Snakemake cannot use the name {path!r} for its results, which "
            "must hold no {, } or <word>; rename the file, or give a link to it"
        )
    return stem


def _settle_label_rule(settings: Settings) -> None:
    reducible = settings["labels"] in ("three", "six")
    for key, for_pdb in _PDB_LABELS.items():
        if settings[key] is None:
            settings[key] = for_pdb if settings["corpus"] == "pdb" and reducible else 1
        elif settings[key] > 1 and not reducible:
            raise InputError(f"{key} needs labels=three or six, not {settings['labels']}")


class _TextLoader(yaml.SafeLoader):  # type: ignore[misc]
    """Every value as it is written, so that the schema, not YAML's guess, decides its type."""

    yaml_implicit_resolvers: ClassVar = {"<": yaml.SafeLoader.yaml_implicit_resolvers["<"]}

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise InputError(f"line {key.start_mark.line + 1}: {key.value!r} is set twice")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def _read(file: Path) -> Settings:
    text = read_text(file).expandtabs(2)
    with located(str(file)):
        try:
            parsed = yaml.load(text, _TextLoader)
        except yaml.YAMLError as error:
            raise InputError(f"not valid YAML: {' '.join(str(error).split())}") from None
        if not isinstance(parsed, dict):
            raise InputError("it must hold settings, one 'name: value' to a line")
    return parsed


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
