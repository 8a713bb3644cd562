from pathlib import Path

from hmmseg.errors import located
from hmmseg.io.tsv import write_rows
from hmmseg.model.storage import load_model
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.paper.algorithms import run_case


def main(
    chain: Path,
    model: Path,
    results: Path,
    grid: list[list[str]],
    starts: int,
    max_iterations: int,
    seed: int,
) -> None:
    (pair,), trained = load_chains(chain), load_model(model)
    with located(f"{chain}: record {pair.id!r}, under {model}"):
        rows = run_case(results.stem, grid, pair, trained, starts, max_iterations, seed)
        write_rows(results, list(rows))
