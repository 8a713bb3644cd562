from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.io.files import write_text
from hmmseg.io.tsv import write_rows
from hmmseg.study import report
from hmmseg.study.dataframes import read_frame
from hmmseg.study.genomes.figures import plot_gene_accuracy
from hmmseg.study.genomes.pieces import summarise
from hmmseg.study.genomes.tables import genome_table, summary_table
from hmmseg.study.table import read_captions, save_tables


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
