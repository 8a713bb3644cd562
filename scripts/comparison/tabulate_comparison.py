from pathlib import Path

from hmmseg.study.dataframes import beside_published, read_goodness, read_splits
from hmmseg.study.paper.tables.comparison import (
    concentration_table,
    goodness_tables,
    path_count_table,
)
from hmmseg.study.table import save_tables


def main(
    goodness: list[Path],
    concentrations: list[Path],
    counts: list[Path],
    published_goodness: Path,
    published_concentrations: Path,
    published_counts: Path,
    captions: list[Path],
    table_index: Path,
    data: str,
) -> None:
    priors = beside_published(read_splits(concentrations), published_concentrations, "state")
    tables = [
        *goodness_tables(read_goodness(goodness, published_goodness)),
        concentration_table(priors),
        path_count_table(beside_published(read_splits(counts), published_counts, "method")),
    ]
    save_tables(tables, table_index, captions, data)
