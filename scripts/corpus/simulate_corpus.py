from pathlib import Path
from typing import Any

import numpy as np

from hmmseg.records.structure import SCHEMES
from hmmseg.study.corpora.chains import save_chains
from hmmseg.study.corpora.simulation import Lengths, read_centre, simulate


def main(centre: Path, corpus: Path, simulation: dict[str, Any], labels: str, seed: int) -> None:
    concentrations = simulation["transition_concentration"], simulation["emission_concentration"]
    sizes = Lengths(**simulation["lengths"]), simulation["chains"]
    drawn = simulate(read_centre(centre), *concentrations, *sizes, np.random.default_rng(seed))
    save_chains(corpus, (c._replace(labels=SCHEMES[labels](c.labels)) for c in drawn.chains))
