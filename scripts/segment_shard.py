from pathlib import Path
from typing import Any

from hmmseg.corpora.shards import shard_members
from hmmseg.errors import located
from hmmseg.methods.batch import keep_good, segment_all
from hmmseg.methods.segment import Settings
from hmmseg.model.storage import load_model
from hmmseg.study.classes import likeliest_classes
from hmmseg.tsv import read_rows, write_rows


def main(
    sequences: Path,
    model: Path,
    paths: Path,
    runs: dict[str, dict[str, Any]],
    shard: int,
    shards: int,
    seed: int,
) -> None:
    records, prior = read_rows(sequences), load_model(model)
    members = shard_members([len(record["sequence"]) for record in records], shard, shards)
    ids, texts = ([records[at][column] for at in members] for column in ("id", "sequence"))
    rows = []
    for label, settings in runs.items():
        with located(f"{sequences}, under {model}"):
            results = segment_all(prior, texts, Settings(seed=seed, **settings))
            for name, result in keep_good(ids, results).items():
                row = {"id": name, "method": label} | result.figures()
                rows.append(row | likeliest_classes(prior.states, result))
    write_rows(paths, rows, None if rows else ["id", "method", "path"])
