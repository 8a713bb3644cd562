from pathlib import Path

from hmmseg.errors import located
from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.io.tsv import write_rows
from hmmseg.model.storage import load_model
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.paper.evidence import held_out_evidence


def main(
    test: Path, moments: Path, likelihood: Path, evidence: Path, resamples: int, seed: int
) -> None:
    priors = {"moments": load_model(moments), "likelihood": load_model(likelihood)}
    chains = load_chains(test)
    with located(str(test)):
        rows = held_out_evidence(priors, chains, Bootstrap(resamples, seed))
    write_rows(evidence, rows)
