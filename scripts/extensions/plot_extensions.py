from pathlib import Path

import numpy as np

from hmmseg.io.tsv import read_rows
from hmmseg.plots.rows import Panel, plot_tracks
from hmmseg.study.dataframes import read_splits, read_together
from hmmseg.study.looks import named
from hmmseg.study.names import column_name
from hmmseg.study.paper.figures.extensions import plot_accuracy, plot_control, plot_prior_goodness


def main(
    goodness: list[Path],
    control: list[Path],
    recovered: list[Path],
    accuracy: list[Path],
    positions: Path,
    figures: list[Path],
    data: str,
) -> None:
    plot_prior_goodness(named(figures, "prior_goodness"), read_splits(goodness), data)
    plot_control(named(figures, "control_simulated"), *map(read_together, (control, recovered)))
    plot_accuracy(named(figures, "correct_positions"), read_splits(accuracy), data)

    rows = read_rows(positions)
    names = {"label": "True path"}
    names |= {m: column_name(m) for m in ("viterbi", "constant", "sem", "posterior")}
    tracks = {name: "".join(row[column] for row in rows) for column, name in names.items()}
    states = "".join(column[2:] for column in rows[0] if column.startswith("p_"))
    probabilities = np.array([[float(row[f"p_{state}"]) for state in states] for row in rows])
    panel = Panel(rows[0]["id"], tracks, probabilities)
    title = f"Paths and state probabilities under the likelihood prior: {data}"
    plot_tracks(named(figures, "probabilities"), [panel], states, title)
