from pathlib import Path

from hmmseg.study.dataframes import read_frame, read_goodness, read_splits
from hmmseg.study.paper.figures.answer import plot_answer, plot_own_answer


def main(
    goodness: list[Path],
    accuracy: Path,
    published_goodness: Path,
    figures: list[Path],
    kind: str,
    data: str,
) -> None:
    if kind == "pdb":
        plot_answer(figures, read_goodness(goodness, published_goodness), data)
    elif kind == "simulated":
        plot_answer(figures, read_splits(goodness), data)
    else:
        plot_own_answer(figures, read_frame(accuracy), data)
