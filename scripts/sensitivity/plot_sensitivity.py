from pathlib import Path

from hmmseg.study.dataframes import read_frame
from hmmseg.study.paper.figures.sensitivity import plot_forest


def main(leads: Path, figures: list[Path], data: str) -> None:
    plot_forest(figures, read_frame(leads), data)
