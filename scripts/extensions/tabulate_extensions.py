from pathlib import Path

import pandas as pd

from hmmseg.io.files import write_text
from hmmseg.study.dataframes import read_cases, read_splits, read_together
from hmmseg.study.names import BASELINES
from hmmseg.study.paper.findings import baseline_findings
from hmmseg.study.paper.findings import findings as in_sentences
from hmmseg.study.paper.tables import extensions
from hmmseg.study.paper.tables.comparison import changing_table
from hmmseg.study.table import save_tables


def main(
    moments: list[Path],
    likelihood: list[Path],
    evidence: list[Path],
    goodness: list[Path],
    cases: list[Path],
    control: list[Path],
    accuracy: list[Path],
    changing: list[Path],
    captions: list[Path],
    table_index: Path,
    findings: Path,
    wins: Path,
    data: str,
) -> None:
    files = {"moments": moments, "likelihood": likelihood}
    priors = pd.concat(read_splits(paths).assign(prior=name) for name, paths in files.items())
    held_out, searched = read_splits(evidence), read_cases(cases)
    controlled, correct = read_together(control), read_splits(accuracy)
    sums, chosen = read_splits(goodness), read_splits(changing)
    tables = [
        changing_table(chosen),
        extensions.estimator_table(priors),
        extensions.evidence_table(held_out),
        *(extensions.prior_goodness_table(sums, rival) for rival in BASELINES),
        extensions.search_table(searched),
        *(extensions.control_table(controlled, rival) for rival in BASELINES),
        extensions.accuracy_table(correct),
    ]
    save_tables(tables, table_index, captions, data)
    for file, sentences in [
        (findings, in_sentences(held_out, searched, controlled, correct)),
        (wins, baseline_findings(chosen, sums, controlled)),
    ]:
        write_text(file, "\n".join(sentences) + "\n")
