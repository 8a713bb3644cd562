from pathlib import Path
from typing import Any

import numpy as np

from hmmseg.corpora.chains import save_chains
from hmmseg.corpora.simulation import Lengths, read_centre, simulate
from hmmseg.corpora.states import SCHEMES


def main(
    centre: Path,
    corpus: Path,
    chains: int,
    lengths: dict[str, Any],
    transition_concentration: float | list[float],
    emission_concentration: float | list[float],
    labels: str,
    seed: int,
) -> None:
    concentrations = transition_concentration, emission_concentration
    random = np.random.default_rng(seed)
    drawn = simulate(read_centre(centre), *concentrations, Lengths(**lengths), chains, random)
    save_chains(corpus, (c._replace(labels=SCHEMES[labels](c.labels)) for c in drawn.chains))
