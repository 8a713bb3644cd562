from pathlib import Path

from hmmseg.errors import InputError
from hmmseg.io.tsv import read_rows, write_rows

_ERRORS_SHOWN = 10


def main(table: Path, totals: Path) -> None:
    """Fail if a file was bad: only here, so that all the others have been finished."""
    rows = read_rows(table)
    if errors := [row["error"] for row in rows if row["error"]]:
        raise InputError(
            f"{len(errors):,} of {len(rows):,} files are bad. The others are finished, and {table} "
            "has a row for each file.\n" + "\n".join(errors[:_ERRORS_SHOWN])
        )
    sums = {name: sum(int(row[name]) for row in rows) for name in ("records", "bases", "genes")}
    warned = sum(bool(row["warnings"]) for row in rows)
    write_rows(totals, [{"genomes": len(rows), **sums, "genomes_with_warnings": warned}])
