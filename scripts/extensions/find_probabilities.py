from pathlib import Path

from hmmseg.errors import located
from hmmseg.io.tsv import write_rows
from hmmseg.methods.segment import Settings, posterior, segment
from hmmseg.model.storage import load_model
from hmmseg.study.corpora.chains import load_chains


def main(
    chain: Path, model: Path, positions: Path, starts: int, max_iterations: int, seed: int
) -> None:
    (pair,), prior = load_chains(chain), load_model(model)
    with located(f"{chain}: record {pair.id!r}, under {model}"):
        symbols = prior.encode(pair.sequence)
        best, probabilities = posterior(prior, symbols, Settings("posterior", seed=seed))
    paths = {"label": pair.labels, "posterior": best.path}
    for method in "viterbi", "sem":
        paths[method] = segment(prior, symbols, Settings(method, starts, seed, max_iterations)).path
    constant = segment(prior, symbols, Settings("constant")).path
    rows = [
        {"id": pair.id, "position": at + 1}
        | {name: path[at] for name, path in paths.items()}
        | {f"p_{state}": value for state, value in zip(prior.states, values, strict=True)}
        | {"constant": constant[at]}
        for at, values in enumerate(probabilities.round(6).tolist())
    ]
    write_rows(positions, rows)
