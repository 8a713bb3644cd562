"""What sets real chains apart from simulated ones: swap_residues.py results/pdb/similar

Repeats the comparison on one split with its real labels and other residues, and prints a table.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

import hmmseg
from hmmseg.evaluation.goodness import goodness_of_paths
from hmmseg.evaluation.measures import is_constant
from hmmseg.records.record import Chain
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.corpora.simulation import read_centre

CENTRE = read_centre(Path(__file__).resolve().parents[2] / "data/published/model-2014.tsv")
CONCENTRATION, STARTS = 200, 64  # as in the simulated corpus, and in the variants
RANDOM = np.random.default_rng(0)
Change = Callable[[list[str], str], list[str]]


def simulated(residues: list[str], state: str) -> list[str]:
    shares = RANDOM.dirichlet(CONCENTRATION * CENTRE.emissions[CENTRE.states.index(state)])
    return list(RANDOM.choice(list(CENTRE.alphabet), len(residues), p=shares))


CHANGES: dict[str, Change] = {
    "Real": lambda residues, state: residues,
    "Shuffled within each state": lambda residues, state: list(RANDOM.permutation(residues)),
    "Simulated": simulated,
}


def changed(chain: Chain, change: Change) -> Chain:
    residues, labels = np.array(list(chain.sequence)), np.array(list(chain.labels))
    for state in sorted(set(chain.labels)):
        residues[labels == state] = change(list(residues[labels == state]), state)
    return chain._replace(sequence="".join(residues))


def main(split: Path) -> None:
    print("| Residues | Constant sEM | Constant VB | Lead at c = 1: sEM | VB | Constant path |")
    for name, change in CHANGES.items():
        train, test = (
            [changed(chain, change) for chain in load_chains(split / f"{part}.tsv")]
            for part in ("train", "test")
        )
        model, methods = hmmseg.fit(train), ("viterbi", "sem", "vb", "constant")
        paths = [[model.segment(c.sequence, m, STARTS).path for m in methods] for c in test]
        scores = [goodness_of_paths(model, *pair, [1])[0] for pair in zip(test, paths, strict=True)]
        target, frequentist, *others = np.sum(scores, axis=0)
        constant = np.mean([list(map(is_constant, found[1:3])) for found in paths], axis=0)
        cells = [f"{share:.0%}" for share in constant]
        cells += [f"{100 * (total - frequentist) / target:+.2f}" for total in others]
        print("|", " | ".join([name, *cells]), "|")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
