from pathlib import Path

from hmmseg.study.dataframes import beside_published, read_goodness, read_splits
from hmmseg.study.looks import named
from hmmseg.study.paper.figures.comparison import plot_concentrations, plot_goodness


def main(
    goodness: list[Path],
    concentrations: list[Path],
    published_goodness: Path,
    published_concentrations: Path,
    figures: list[Path],
    data: str,
    paper: bool,
) -> None:
    sums = read_goodness(goodness, published_goodness) if paper else read_splits(goodness)
    plot_goodness(named(figures, "goodness"), sums, data)
    for split, rows in sums.groupby("split"):
        plot_goodness(named(figures, f"goodness_{split}"), rows, data)
    priors = read_splits(concentrations)
    if paper:
        priors = beside_published(priors, published_concentrations, "state")
    plot_concentrations(named(figures, "priors"), priors, data)
