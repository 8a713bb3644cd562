from pathlib import Path
from typing import Any

import numpy as np

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.io.tsv import write_rows
from hmmseg.study.corpora.simulation import Lengths, read_centre, simulate
from hmmseg.study.paper.concentrations import concentration_rows
from hmmseg.study.paper.control import run_control


def main(
    centre: Path,
    goodness: Path,
    concentrations: Path,
    level: float,
    lengths: dict[str, Any],
    train_size: int,
    test_size: int,
    starts: int,
    resamples: int,
    seed: int,
) -> None:
    hmm, random = read_centre(centre), np.random.default_rng(seed)
    corpus = simulate(hmm, level, level, Lengths(**lengths), train_size + test_size, random)
    control = run_control(hmm, corpus, train_size, starts, Bootstrap(resamples, seed))
    write_rows(goodness, [{"level": level} | row for row in control.goodness])
    labels = [chain.labels for chain in corpus.chains[:train_size]]
    rows = [
        {"level": level, "prior": name} | row
        for name, prior in control.priors.items()
        for row in concentration_rows(prior, labels)
    ]
    write_rows(concentrations, rows)
