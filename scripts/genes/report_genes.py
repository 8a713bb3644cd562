from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from hmmseg.files import write_text
from hmmseg.study import report
from hmmseg.study.figures.genes import plot_gene_accuracy
from hmmseg.study.frames import read_frame
from hmmseg.study.genomes import summarise
from hmmseg.study.intervals import Bootstrap
from hmmseg.study.tables.genes import genome_table, summary_table
from hmmseg.study.tables.table import read_captions, save_tables
from hmmseg.tsv import write_rows


def main(
    parts: list[Path],
    captions: list[Path],
    template: Path,
    scores: Path,
    summary: Path,
    table_index: Path,
    figures: list[Path],
    page: Path,
    settings: dict[str, Any],
    resamples: int,
    seed: int,
) -> None:
    each = pd.concat([read_frame(part, text=("genome", "size")) for part in parts])
    means = pd.DataFrame(summarise(each.to_dict("records"), Bootstrap(resamples, seed)))
    write_rows(scores, each.astype({"sequences": int, "bases": int}).to_dict("records"))
    write_rows(summary, means.to_dict("records"))
    data = f"{len(settings['genomes'])} genomes, each left out in turn"
    tables = [summary_table(means), genome_table(each)]
    save_tables(tables, table_index, captions, data)
    plot_gene_accuracy(figures, each, means, data)
    content = {
        "settings": settings,
        "data": data,
        "own": False,
        "whole": means[means["size"] == "whole"].set_index("method").to_dict("index"),
        "tables": tables,
        "captions": read_captions(captions),
        "versions": report.versions() | {"pyrodigal": metadata.version("pyrodigal")},
        "commit": report.commit(Path(__file__).resolve().parents[2]),
    }
    write_text(page, report.render(template, figures, content))
