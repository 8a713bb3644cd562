"""hmmseg fit."""

from argparse import Namespace

from hmmseg.cli.inputs import check_files, read_options
from hmmseg.corpora.reading import read_chains
from hmmseg.errors import located
from hmmseg.files import display_name
from hmmseg.model.priors import fit_prior
from hmmseg.model.storage import save_model


def run(chosen: Namespace) -> None:
    check_files(chosen)
    chains = read_chains(chosen.data, chosen.labels or "as-is", **read_options(chosen))
    with located(display_name(chosen.data)):
        model = fit_prior(chains, chosen.concentration, chosen.unknown)
    save_model(model, chosen.output)
