from pathlib import Path

from hmmseg.study.corpora.chains import load_chains, save_chains
from hmmseg.study.paper.grid import choose_chain


def main(corpus: Path, train: Path, chain: Path, length: int, chosen_id: str | None) -> None:
    training_ids = {trained.id for trained in load_chains(train)}
    save_chains(chain, [choose_chain(load_chains(corpus), training_ids, length, chosen_id)])
