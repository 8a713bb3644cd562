from pathlib import Path

from hmmseg.io.tsv import write_rows
from hmmseg.study.dataframes import read_frame, with_published_leads
from hmmseg.study.names import BASELINES
from hmmseg.study.paper import sensitivity
from hmmseg.study.paper.tables.sensitivity import lead_table, level_table
from hmmseg.study.table import save_tables


def main(
    goodness: list[Path],
    counts: list[Path],
    concentrations: list[Path],
    published_goodness: Path,
    published_concentrations: Path,
    captions: list[Path],
    leads: Path,
    table_index: Path,
    changes: sensitivity.Changes,
    paper: bool,
    data: str,
) -> None:
    sums, sizes, priors = (
        sensitivity.read_variants(files, changes) for files in (goodness, counts, concentrations)
    )
    theirs = None
    if paper:
        sums = with_published_leads(sums, published_goodness)
        theirs = read_frame(published_goodness), read_frame(published_concentrations)
    rows = sensitivity.leads(sums, sizes, changes)
    write_rows(leads, rows.to_dict("records"))
    tables = [lead_table(rows, rival) for rival in BASELINES]
    save_tables([*tables, level_table(rows, priors, theirs)], table_index, captions, data)
