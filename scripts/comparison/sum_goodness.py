from pathlib import Path

import numpy as np

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.measures import relative_goodness
from hmmseg.io.tsv import read_rows, write_rows


def main(scores: Path, goodness: Path, resamples: int, seed: int) -> None:
    rows = read_rows(scores)
    _, _, target, *methods = rows[0]
    c_values = list(dict.fromkeys(row["c"] for row in rows))
    values = np.array([[float(row[name]) for name in (target, *methods)] for row in rows])
    by_chain = values.reshape(-1, len(c_values), 1 + len(methods))
    write_rows(goodness, relative_goodness(by_chain, c_values, methods, Bootstrap(resamples, seed)))
