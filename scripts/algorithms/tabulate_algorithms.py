from pathlib import Path

from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.dataframes import read_cases, read_frame
from hmmseg.study.paper.tables.algorithms import case_tables, sparseness_table
from hmmseg.study.table import save_tables


def main(
    cases: list[Path],
    chain: Path,
    published_runs: Path,
    published_paths: Path,
    published_sparseness: Path,
    captions: list[Path],
    table_index: Path,
    data: str,
) -> None:
    results, (pair,) = read_cases(cases), load_chains(chain)
    sparseness = sparseness_table(results, read_frame(published_sparseness, text=("M",)))
    for file, keys in (published_runs, ["method"]), (published_paths, []):
        on = ["case", "N", "M", *keys]
        theirs = read_frame(file, text=("N", "M")).set_index(on).add_suffix("_paper")
        results = results.join(theirs, on=on)
    save_tables([*case_tables(results, pair.id), sparseness], table_index, captions, data)
