from pathlib import Path
from typing import Any

from hmmseg.errors import located
from hmmseg.io.tsv import write_rows
from hmmseg.methods.batch import keep_good, segment_by_each
from hmmseg.methods.segment import Settings
from hmmseg.model.storage import load_model
from hmmseg.records.classes import likeliest_classes
from hmmseg.study.shards import read_shard


def main(
    sequences: Path,
    model: Path,
    paths: Path,
    runs: dict[str, dict[str, Any]],
    shard: int,
    shards: int,
    seed: int,
    row_starts: Path | None = None,
    warn_unmixed: bool = True,
) -> None:
    texts, prior = read_shard(sequences, shard, shards, row_starts), load_model(model)
    settings, rows = [Settings(seed=seed, **run) for run in runs.values()], []
    with located(f"{sequences}, under {model}"):
        found = list(segment_by_each(prior, list(texts.values()), settings))
        for column, label in enumerate(runs):
            results = (each[column] for each in found)
            for name, result in keep_good(texts, results, warn_unmixed=warn_unmixed).items():
                row = {"id": name, "method": label} | result.figures()
                if result.disagreement is not None:
                    row["disagreement"] = round(result.disagreement, 4)
                rows.append(row | likeliest_classes(prior.states, result))
    write_rows(paths, rows, None if rows else ["id", "method", "path"])
