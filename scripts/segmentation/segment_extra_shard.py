from pathlib import Path
from typing import Any

import hmmseg
from hmmseg.errors import located
from hmmseg.io.tsv import write_rows
from hmmseg.study.extra_methods import from_function, from_table, path_rows
from hmmseg.study.shards import read_shard


def main(
    sequences: Path,
    model: Path,
    paths: Path,
    source: dict[str, Any],
    shard: int,
    shards: int,
) -> None:
    method, paths = source["method"], paths.absolute()  # the function may change the folder
    texts, prior = read_shard(sequences, shard, shards), hmmseg.load(model)
    with located(f"method {method!r}"):
        if "function" in source:
            find = from_function(source["file"], source["function"], prior, source["options"])
        else:
            find = from_table(source["file"])
    rows = list(path_rows(method, find, prior, texts))
    write_rows(paths, rows, None if rows else ["id", "method", "path"])
