"""What the commands do with their file arguments."""

from argparse import Namespace
from collections.abc import Mapping
from typing import Any

from hmmseg.errors import InputError, warn
from hmmseg.io.files import STANDARD_STREAM, check_output, display_name
from hmmseg.model.hmm import DirichletHMM
from hmmseg.reading.read_options import OPTIONS
from hmmseg.reading.reader import read_chains
from hmmseg.records.record import Chain
from hmmseg.records.structure import SIX_STATES

_INPUTS = ("model", "data", "label_file", "paths")
_LEAST_RUNS = ("min_helix", "min_strand")


def check_files(chosen: Namespace) -> None:
    """Refuse, before any long work, an output that cannot be written or would replace an input."""
    inputs = [path for name in _INPUTS for path in _paths(chosen, name)]
    if inputs.count(STANDARD_STREAM) > 1:
        raise InputError("only one file can come from standard input")
    check_output(chosen.output, inputs)


def _paths(chosen: Namespace, name: str) -> list[str]:
    given = vars(chosen).get(name)
    return given if isinstance(given, list) else [given] if given else []


def data_name(chosen: Namespace) -> str:
    """The input files, for a message."""
    return ", ".join(map(display_name, _paths(chosen, "data")))


def read_options(chosen: Namespace, model: DirichletHMM | None = None) -> dict[str, Any]:
    """The keywords of ``read`` for a command's first, or only, input."""
    return _options_by_file(chosen, model)[0][1]


def _options_by_file(
    chosen: Namespace, model: DirichletHMM | None
) -> list[tuple[str, dict[str, Any]]]:
    """Only ``fit`` has a choice of case: a model takes a letter in either, unless it has both."""
    given: dict[str, Any] = {"keep_case": True}
    given |= {name: value for name in OPTIONS if (value := vars(chosen).get(name)) is not None}
    if model is not None:
        given["alphabet"] = model.alphabet + model.unknown
    elif unknown := vars(chosen).get("unknown"):
        given["alphabet"] = unknown
    data, label_files = _paths(chosen, "data"), _paths(chosen, "label_file")
    if not label_files:
        return [(path, given) for path in data]
    if len(label_files) != len(data):
        raise InputError(
            f"{len(data)} input file(s) but {len(label_files)} label file(s): "
            "give --label-file once for each input, in the same order"
        )
    pairs = zip(data, label_files, strict=True)
    return [(path, given | {"label_file": label_file}) for path, label_file in pairs]


def read_labelled(
    chosen: Namespace, rule: dict[str, Any], model: DirichletHMM | None = None
) -> list[Chain]:
    """The chains of all the input files, in order, with labels made by ``labelling``'s rule.

    Where files share an id, as genomes share "Chromosome", the later record gets its file's
    number after a ``#``. The names of the states that features gave are left in the rule.
    """
    names = dict(rule.get("state_names", {}))
    chains: dict[str, Chain] = {}
    for number, (path, given) in enumerate(_options_by_file(chosen, model), 1):
        keywords: dict[str, Any] = given | rule | {"state_names": names}
        for chain in read_chains(path, **keywords):
            name = chain.id
            while name in chains:
                name += f"#{number}"
            chains[name] = chain._replace(id=name)
    if names:
        rule["state_names"] = names
    return list(chains.values())


def labelling(
    chosen: Namespace, states: str = "", trained: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """How to make the labels, as keywords of ``read`` and in the form of ``Model.labelling``.

    The user's choice counts first, then the rule that a model with these ``states`` was
    ``trained`` with. A choice against that rule gets a warning.
    """
    trained = trained or {}
    usual = _rule(trained.get("labels", "as-is"), trained)
    names = trained.get("state_names")
    known = usual["labels"] != "as-is" or bool(names)
    scheme = chosen.labels or (usual["labels"] if known else label_scheme(chosen, states))
    asked = {name: value for name in _LEAST_RUNS if (value := vars(chosen).get(name)) is not None}
    rule = _rule(scheme, usual if scheme in ("three", "six") else {})
    rule = _rule(scheme, rule | asked)
    other_runs = any(rule.get(name) != usual.get(name) for name in _LEAST_RUNS)
    if states and (other_runs or (known and scheme != usual["labels"])):
        before = _as_flags(usual) if trained else "no --min-helix or --min-strand on record"
        warn(f"the labels are made with {_as_flags(rule)}, but the model's had {before}")
    return rule | ({"state_names": dict(names)} if names else {})


def _rule(scheme: str, runs: Mapping[str, Any]) -> dict[str, Any]:
    return {"labels": scheme} | {name: runs[name] for name in _LEAST_RUNS if runs.get(name, 1) != 1}


def _as_flags(rule: Mapping[str, Any]) -> str:
    shown = {"labels": rule["labels"]}
    if rule["labels"] in ("three", "six"):
        shown |= {name: rule.get(name, 1) for name in _LEAST_RUNS}
    return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in shown.items())


def label_scheme(chosen: Namespace, states: str) -> str:
    """The user's choice; else the scheme that gives the model's states."""
    return str(chosen.labels or {SIX_STATES: "six", "CEH": "three"}.get(states, "as-is"))
