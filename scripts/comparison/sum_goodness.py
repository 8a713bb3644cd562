from pathlib import Path

import numpy as np

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.measures import relative_goodness
from hmmseg.io.tsv import write_rows
from hmmseg.study.paper.baselines import read_scores


def main(scores: Path, goodness: Path, resamples: int, seed: int) -> None:
    c_values, columns = read_scores(scores)
    _, *methods = columns
    by_chain = np.ascontiguousarray(np.stack(list(columns.values()), axis=-1))
    write_rows(goodness, relative_goodness(by_chain, c_values, methods, Bootstrap(resamples, seed)))
