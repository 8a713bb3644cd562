from pathlib import Path

import pandas as pd

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.io.tsv import write_rows
from hmmseg.study.finder.scores import (
    OURS,
    calibrate,
    judge,
    read_intervals,
    score_genomes,
    summarise,
)


def main(
    truths: list[Path],
    calls: list[Path],
    scores: Path,
    summary: Path,
    calibration: Path,
    resamples: int,
    seed: int,
) -> None:
    bootstrap, each, tenths = Bootstrap(resamples, seed), [], []
    for truth_file in truths:
        truth, trial = read_intervals(truth_file), {"trial": truth_file.parent.name}
        for file in (file for file in calls if file.parent == truth_file.parent):
            judged = judge(read_intervals(file), truth)
            each += [trial | {"method": file.stem} | row for row in score_genomes(judged, truth)]
            if file.stem == OURS:
                tenths += [trial | row for row in calibrate(judged, bootstrap)]
    write_rows(scores, each)
    write_rows(summary, list(summarise(pd.DataFrame(each), bootstrap)))
    write_rows(calibration, tenths)
