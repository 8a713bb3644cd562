from pathlib import Path

import numpy as np
import pytest

import hmmseg
from hmmseg.corpora.simulation import Lengths, read_centre, simulate

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture
def rng():
    return np.random.default_rng(20)


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the folder ../shared, which holds the real data and the paper")
    return folder


@pytest.fixture(scope="session")
def centre():
    return read_centre(ROOT / "data/published/model-2014.tsv")


@pytest.fixture(scope="session")
def proteins(centre):
    """Simulated chains with the paper's six states."""
    return simulate(centre, 100, 200, Lengths(120, 0.4, 30), 600, np.random.default_rng(1)).chains


@pytest.fixture(scope="session")
def protein_model(centre):
    return hmmseg.Model(*centre[:3], 60 * centre.transitions, 30 * centre.emissions)
