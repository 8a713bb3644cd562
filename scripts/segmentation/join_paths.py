from pathlib import Path

from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.study.shards import join_shards


def main(sequences: Path, shards: list[Path], paths: Path, methods: list[str]) -> None:
    lengths = {row["id"]: len(row["sequence"]) for row in read_rows(sequences)}
    write_rows(paths, join_shards(shards, lengths, methods))
