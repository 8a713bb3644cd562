from pathlib import Path

from hmmseg.corpora.chains import load_chains
from hmmseg.errors import located
from hmmseg.model.storage import load_model
from hmmseg.study.evidence import held_out_evidence
from hmmseg.study.intervals import Bootstrap
from hmmseg.tsv import write_rows


def main(
    test: Path, moments: Path, likelihood: Path, evidence: Path, resamples: int, seed: int
) -> None:
    priors = {"moments": load_model(moments), "likelihood": load_model(likelihood)}
    chains = load_chains(test)
    with located(str(test)):
        rows = held_out_evidence(priors, chains, Bootstrap(resamples, seed))
    write_rows(evidence, rows)
