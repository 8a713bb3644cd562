import os
from pathlib import Path

from hmmseg.errors import InputError
from hmmseg.io.tsv import write_rows
from wiring.stages.annotation import read_members, read_receipts

COLUMNS = "genome file records bases code genes partial_genes coding_share warnings error"


def main(shards: list[Path], table: Path, lists: str) -> None:
    rows = []
    for shard in shards:
        receipts = read_receipts(shard)
        for name, file in read_members(lists, shard.stem).items():
            if name not in receipts:
                raise InputError(f"{shard}: it lacks {file}; delete it and run again")
            row = {"genome": name, "file": file} | receipts[name]["row"]
            rows.append({column: _legible(cell) for column, cell in row.items()})
    write_rows(table, sorted(rows, key=lambda row: str(row["genome"])), COLUMNS.split())


def _legible(cell: object) -> object:
    """A file's name may hold bytes that are no UTF-8."""
    return os.fsencode(cell).decode(errors="backslashreplace") if isinstance(cell, str) else cell
