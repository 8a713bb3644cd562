"""hmmseg evaluate."""

from argparse import Namespace

from hmmseg.cli.inputs import check_files, labelling, read_labelled
from hmmseg.cli.output_format import min_gene, output_format
from hmmseg.cli.running import run_on_records, several_settings, usable
from hmmseg.errors import InputError, located, warn, warn_of_skipped
from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.given_paths import checked_paths
from hmmseg.evaluation.scoring import score_methods
from hmmseg.io.files import display_name
from hmmseg.io.tsv import write_rows
from hmmseg.methods.table import METHODS
from hmmseg.model.counts import checked_c, respelt
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.storage import load_model
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.reading.paths import read_paths
from hmmseg.records.record import Chain


def run(chosen: Namespace) -> None:
    check_files(chosen)
    c_values = [checked_c(c, "--c") for c in dict.fromkeys(chosen.c or [1.0])]
    model = load_model(chosen.model)
    least = min_gene(chosen, model)
    settings = several_settings(chosen, model)
    chains = _labelled_chains(chosen, model)
    sequences = usable(chosen, model, chains)
    chains = [chain for chain in chains if chain.id in sequences]
    output_format(chosen)
    given = {}
    for file in chosen.paths or []:  # before the long work
        table = read_paths(file)
        with located(name := display_name(file)):
            given[f"./{name}" if name in METHODS else name] = checked_paths(model, sequences, table)
    found = {
        method: [r.best.path for r in run_on_records(chosen, model, sequences, each).values()]
        for method, each in settings.items()
    }
    rows = score_methods(model, chains, given | found, c_values, Bootstrap(seed=chosen.seed), least)
    write_rows(chosen.output, rows)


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
            chains.append(chain._replace(labels=respelt(model, chain.labels)))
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
