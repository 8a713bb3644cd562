from pathlib import Path

from hmmseg.study.intervals import Bootstrap
from hmmseg.study.measures import path_counts
from hmmseg.tsv import read_rows, write_rows


def main(paths: Path, counts: Path, resamples: int, seed: int) -> None:
    write_rows(counts, path_counts(read_rows(paths), Bootstrap(resamples, seed)))
