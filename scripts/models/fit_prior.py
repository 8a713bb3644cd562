import warnings
from collections import Counter
from pathlib import Path

from hmmseg.errors import located
from hmmseg.io.tsv import write_rows
from hmmseg.model.priors import fit_prior
from hmmseg.model.storage import save_model
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.paper.concentrations import concentration_rows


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
    bounds_expected: bool = False,
) -> None:
    first_states = Counter(chain.labels[0] for chain in load_chains(corpus))
    del first_states[UNKNOWN_LABEL]
    runs = {"min_helix": min_helix, "min_strand": min_strand}
    rule = {name: least for name, least in runs.items() if least != 1}
    chains = load_chains(train)
    with located(str(train)), warnings.catch_warnings(record=True) as caught:
        fitted = fit_prior(
            chains,
            estimator,
            first_states=None if order else first_states,  # pieces begin anywhere
            order=order,
            pseudocount=pseudocount,
            labelling={"labels": labels, **rule} if rule or labels == "genes" else None,
        )
    for warning in caught:
        at_bound = "concentration set to" in str(warning.message)
        if at_bound and (bounds_expected or estimator == "likelihood"):
            print(warning.message)  # to the log; the table of concentrations shows it too
        else:
            warnings.warn(warning.message, stacklevel=1)
    save_model(fitted, model)
    write_rows(concentrations, concentration_rows(fitted, [chain.labels for chain in chains]))
