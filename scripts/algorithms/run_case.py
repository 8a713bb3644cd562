from pathlib import Path

from hmmseg.corpora.chains import load_chains
from hmmseg.errors import located
from hmmseg.model.storage import load_model
from hmmseg.study.algorithms import run_case
from hmmseg.tsv import write_rows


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
