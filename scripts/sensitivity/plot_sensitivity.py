from pathlib import Path

from hmmseg.study.figures.sensitivity import plot_forest
from hmmseg.study.frames import read_frame


def main(leads: Path, figures: list[Path], data: str) -> None:
    plot_forest(figures, read_frame(leads), data)
