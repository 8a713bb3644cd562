from collections import Counter
from pathlib import Path

from hmmseg.corpora.chains import load_chains
from hmmseg.errors import located
from hmmseg.model.priors import fit_prior
from hmmseg.model.storage import save_model
from hmmseg.study.concentrations import concentration_rows
from hmmseg.tsv import write_rows


def main(
    corpus: Path,
    train: Path,
    model: Path,
    concentrations: Path,
    estimator: str,
    order: int,
    pseudocount: float,
    labels: str,
    min_helix: int,
    min_strand: int,
) -> None:
    first_states = Counter(chain.labels[0] for chain in load_chains(corpus))
    chains = load_chains(train)
    with located(str(train)):
        fitted = fit_prior(chains, estimator, first_states=first_states)
    save_model(fitted, model)
    write_rows(concentrations, concentration_rows(fitted, [chain.labels for chain in chains]))
