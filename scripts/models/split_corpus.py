from pathlib import Path
from typing import Any

from hmmseg.errors import located
from hmmseg.study.corpora.chains import load_chains, save_chains
from hmmseg.study.corpora.splits import split_corpus


def main(
    corpus: Path, train: Path, test: Path, split: str, choice: dict[str, Any], seed: int
) -> None:
    chains = load_chains(corpus)
    with located(f"{corpus}, split {split!r}"):
        training, testing = split_corpus(chains, seed=f"{seed} {split}", **choice)
    save_chains(train, training)
    save_chains(test, testing)
