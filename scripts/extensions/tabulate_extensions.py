from pathlib import Path

import pandas as pd

from hmmseg.io.files import write_text
from hmmseg.study.dataframes import read_cases, read_splits, read_together
from hmmseg.study.paper.findings import findings as in_sentences
from hmmseg.study.paper.tables import extensions
from hmmseg.study.table import save_tables


def main(
    moments: list[Path],
    likelihood: list[Path],
    evidence: list[Path],
    goodness: list[Path],
    cases: list[Path],
    control: list[Path],
    accuracy: list[Path],
    captions: list[Path],
    table_index: Path,
    findings: Path,
    data: str,
) -> None:
    files = {"moments": moments, "likelihood": likelihood}
    priors = pd.concat(read_splits(paths).assign(prior=name) for name, paths in files.items())
    held_out, searched = read_splits(evidence), read_cases(cases)
    controlled, correct = read_together(control), read_splits(accuracy)
    tables = [
        extensions.estimator_table(priors),
        extensions.evidence_table(held_out),
        extensions.prior_goodness_table(read_splits(goodness)),
        extensions.search_table(searched),
        extensions.control_table(controlled),
        extensions.accuracy_table(correct),
    ]
    save_tables(tables, table_index, captions, data)
    write_text(findings, "\n".join(in_sentences(held_out, searched, controlled, correct)) + "\n")
