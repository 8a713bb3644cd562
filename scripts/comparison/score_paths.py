from pathlib import Path

from hmmseg.evaluation.goodness import goodness_of_paths
from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.model.storage import load_model
from hmmseg.study.corpora.chains import load_chains


def main(
    test: Path,
    model: Path,
    paths: list[Path],
    scores: Path,
    methods: list[str],
    c_values: list[float],
) -> None:
    prior, rows = load_model(model), []
    found = {(row["id"], row["method"]): row["path"] for file in paths for row in read_rows(file)}
    for chain in load_chains(test):
        values = goodness_of_paths(prior, chain, [found[chain.id, m] for m in methods], c_values)
        for c, row in zip(c_values, values.tolist(), strict=True):
            rows.append(
                {"id": chain.id, "c": c} | dict(zip(["target", *methods], row, strict=True))
            )
    write_rows(scores, rows)
