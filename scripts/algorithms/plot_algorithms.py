from pathlib import Path

from hmmseg.io.tsv import read_rows
from hmmseg.plots.rows import Panel, plot_tracks
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.looks import named
from hmmseg.study.names import CASE_NAMES


def main(cases: list[Path], chain: Path, figures: list[Path], data: str) -> None:
    (pair,) = load_chains(chain)
    for file in cases:
        best = [row for row in read_rows(file) if row["is_best"] == "1"]
        tracks = {"True path": pair.labels}
        tracks |= {f"N = {row['N']}, M = {row['M']}": row["path"] for row in best}
        title = f"Best paths in case {file.stem}, {CASE_NAMES[file.stem]}: {data}"
        states = "".join(sorted(set(pair.labels)))
        plot_tracks(named(figures, f"tracks_{file.stem}"), [Panel(pair.id, tracks)], states, title)
