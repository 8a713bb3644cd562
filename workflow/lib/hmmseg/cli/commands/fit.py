"""hmmseg fit."""

from argparse import Namespace

from hmmseg.cli.inputs import check_files, data_name, labelling, read_labelled
from hmmseg.errors import located, warn
from hmmseg.io.file_names import check_name
from hmmseg.model.priors import fit_prior
from hmmseg.model.storage import save_model
from hmmseg.reading.annotations import describe_states
from hmmseg.records.schemes import is_gene_model, state_names


def run(chosen: Namespace) -> None:
    check_files(chosen)
    rule = labelling(chosen)
    chains = read_labelled(chosen, rule)
    check_name(chosen.output, "json")
    with located(data_name(chosen)):
        model = fit_prior(
            chains,
            chosen.concentration,
            chosen.unknown,
            order=chosen.order,
            pseudocount=chosen.pseudocount,
            # A scheme alone shows in the states, and the model then keeps the first saved form.
            labelling=rule if len(rule) > 1 or is_gene_model(rule) else None,
        )
    if is_gene_model(rule) and chosen.order < 2:
        warn("a gene model needs --order 2 to know a stop codon; this one will find few genes")
    if names := state_names(rule):
        warn(f"the states are {describe_states(names)}")
    save_model(model, chosen.output)
