from pathlib import Path

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.measures import path_counts
from hmmseg.io.tsv import read_rows, write_rows


def main(paths: Path, counts: Path, resamples: int, seed: int) -> None:
    write_rows(counts, path_counts(read_rows(paths), Bootstrap(resamples, seed)))
