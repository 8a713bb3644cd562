"""hmmseg evaluate."""

from argparse import Namespace

import numpy as np

from hmmseg.cli.choices import run_on_records, several_settings
from hmmseg.cli.inputs import check_files, labelling, read_labelled
from hmmseg.cli.output_format import min_gene, output_format
from hmmseg.cli.running import usable
from hmmseg.errors import InputError, warn, warn_of_skipped
from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.detection import detection
from hmmseg.evaluation.goodness import goodness_of_paths
from hmmseg.evaluation.measures import (
    BASELINE,
    accuracies,
    is_constant,
    relative_goodness,
    resting_paths,
)
from hmmseg.io.files import display_name
from hmmseg.io.tsv import write_rows
from hmmseg.limits import MAX_HYPERPARAMETER, MIN_HYPERPARAMETER
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.storage import load_model
from hmmseg.model.symbols import UNKNOWN_LABEL, Coding
from hmmseg.records.record import Chain


def run(chosen: Namespace) -> None:
    check_files(chosen)
    output_format(chosen)
    if not MIN_HYPERPARAMETER <= chosen.c <= MAX_HYPERPARAMETER:
        raise InputError(f"--c must be a positive number, not {chosen.c}")
    model = load_model(chosen.model)
    least = min_gene(chosen, model)
    settings = several_settings(chosen, model)
    chains = _labelled_chains(chosen, model)
    sequences = usable(chosen, model, chains)
    chains = [chain for chain in chains if chain.id in sequences]

    best = {
        method: [result.best for result in run_on_records(chosen, model, sequences, each).values()]
        for method, each in settings.items()
    }
    paths = {method: [result.path for result in results] for method, results in best.items()}
    by_chain = zip(chains, *paths.values(), strict=True)
    scores = np.array([goodness_of_paths(model, c, found, [chosen.c]) for c, *found in by_chain])
    bootstrap = Bootstrap(seed=chosen.seed)
    baseline, *rows = accuracies(chains, model.states, paths, bootstrap)
    goodness = relative_goodness(scores, [chosen.c], list(paths), bootstrap)
    for row, measures, results in zip(rows, goodness, best.values(), strict=True):
        row["mean_log_joint"] = float(np.mean([result.log_joint for result in results]))
        row["constant_paths"] = sum(is_constant(result.path) for result in results)
        row |= {name: measures[name] for name in measures if name.startswith(("sum_p", "mean_r"))}
    found = {BASELINE: resting_paths(chains, model.states), **paths}
    for row, guesses in zip([baseline, *rows], found.values(), strict=True):
        row |= detection(chains, guesses, model, bootstrap, least)
    rounded = [
        {
            name: round(value, 4) if isinstance(value, float) else value
            for name, value in row.items()
        }
        for row in [*rows, baseline]
    ]
    write_rows(chosen.output, rounded)


def _labelled_chains(chosen: Namespace, model: DirichletHMM) -> list[Chain]:
    """With their labels spelt as the model spells its states."""
    source, chains, faults = display_name(chosen.data), [], []
    rule = labelling(chosen, model.states, model.labelling)
    records = read_labelled(chosen, rule, model)
    names = rule.get("state_names", {})
    if new := [repr(name) for state, name in names.items() if state not in model.states]:
        raise InputError(f"{source}: the model has no state for features named {', '.join(new)}")
    for chain in records:
        try:
            chains.append(chain._replace(labels=_respelt(chain.labels, model)))
        except InputError as error:
            faults.append(f"record {chain.id!r}: {error}")
    if faults and not (chosen.skip_bad and chains):
        raise InputError(f"{source}: {faults[0]}; is --labels as it was for hmmseg fit?")
    if faults:
        warn_of_skipped(source, faults, len(records))
    known = [chain for chain in chains if chain.labels.strip(UNKNOWN_LABEL)]
    if not known:
        raise InputError(f"{source}: no label is known, so there is nothing to score")
    if len(known) < len(chains):
        warn(f"{source}: left out {len(chains) - len(known):,} record(s) with no known label")
    return known


def _respelt(labels: str, model: DirichletHMM) -> str:
    codes = Coding(model.states, UNKNOWN_LABEL).encode(labels, "state")
    return Coding(model.states + UNKNOWN_LABEL).decode(codes)
