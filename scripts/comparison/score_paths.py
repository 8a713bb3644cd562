from pathlib import Path
from typing import Any

import numpy as np

from hmmseg.evaluation.goodness import goodness_and_targets
from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.model.storage import load_model
from hmmseg.study.corpora.chains import load_chains

_TERMS = ("log_weight", "log_likelihood")


def main(
    test: Path,
    model: Path,
    paths: list[Path],
    scores: Path,
    methods: list[str],
    c_values: list[float],
    targets: Path | None = None,
    known_targets: Path | None = None,
) -> None:
    """The first job that scores a split writes its ``targets``, which a later one is given."""
    prior, chains = load_model(model), load_chains(test)
    known: Any = [None] * len(chains)
    if known_targets:
        numbers = [[float(row[name]) for name in _TERMS] for row in read_rows(known_targets)]
        known = np.reshape(numbers, (len(chains), len(c_values), len(_TERMS)))
    found = {(row["id"], row["method"]): row["path"] for file in paths for row in read_rows(file)}
    scored = [
        goodness_and_targets(prior, chain, [found[chain.id, m] for m in methods], c_values, given)
        for chain, given in zip(chains, known, strict=True)
    ]
    values, terms = zip(*scored, strict=True)
    for file, columns, table in (scores, ("target", *methods), values), (targets, _TERMS, terms):
        if file:
            rows = [
                {"id": chain.id, "c": c} | dict(zip(columns, row, strict=True))
                for chain, by_c in zip(chains, table, strict=True)
                for c, row in zip(c_values, by_c.tolist(), strict=True)
            ]
            write_rows(file, rows)
