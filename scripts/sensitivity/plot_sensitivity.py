from pathlib import Path

from hmmseg.study.dataframes import read_frame
from hmmseg.study.paper.figures.sensitivity import plot_forest
from hmmseg.study.paper.sensitivity import Changes, in_words


def main(leads: Path, figures: list[Path], changes: Changes, data: str) -> None:
    plot_forest(figures, read_frame(leads), data, in_words(changes))
