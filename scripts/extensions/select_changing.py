from pathlib import Path

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.measures import by_method
from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.study.names import BASELINES
from hmmseg.study.paper.baselines import leads_where_changing, read_scores


def main(scores: list[Path], paths: list[Path], changing: Path, resamples: int, seed: int) -> None:
    (c_values, first), (_, second) = map(read_scores, scores)
    columns, bootstrap = first | second, Bootstrap(resamples, seed)
    found = by_method([row for file in paths for row in read_rows(file)])
    rows = [
        row
        for method in columns
        if method not in ("target", "em", *BASELINES)
        for row in leads_where_changing(method, found[method], columns, c_values, bootstrap)
    ]
    write_rows(changing, rows)
