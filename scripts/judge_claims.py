from pathlib import Path

from hmmseg.study.claims import judge
from hmmseg.study.frames import read_cases, read_splits
from hmmseg.study.tables.table import Table, save_tables


def main(
    goodness: list[Path],
    counts: list[Path],
    concentrations: list[Path],
    cases: list[Path],
    captions: list[Path],
    table_index: Path,
    data: str,
) -> None:
    sums, constants, priors = map(read_splits, (goodness, counts, concentrations))
    claims = judge(sums, constants, priors, read_cases(cases))
    rows = [{name.capitalize(): text for name, text in c._asdict().items()} for c in claims]
    save_tables(
        [Table("claims", "claims", "The paper's claims", rows)], table_index, captions, data
    )
