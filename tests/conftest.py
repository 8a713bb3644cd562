import json
import os

import numpy as np
import pytest
from filelock import FileLock

import hmmseg
from checkouts import ROOT, Checkout, Jobs
from hmmseg.study.corpora.simulation import Lengths, read_centre, simulate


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


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A whole run at a tiny size, from a path with a space in it. Not to be changed."""
    # Workers of pytest-xdist share it.
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    folder, log = base / "my checkout", base / "finished.log"
    with FileLock(base / "finished.lock"):
        if not log.exists():
            jobs = Checkout.fresh(folder).run()
            log.write_text(json.dumps([jobs.log, jobs.listing]))
    checkout = Checkout(folder)
    checkout.jobs = Jobs(*json.loads(log.read_text()))
    return checkout


@pytest.fixture
def checkout(finished, tmp_path):
    return finished.copy(tmp_path / "a copy")


@pytest.fixture
def fresh(tmp_path):
    return Checkout.fresh(tmp_path / "fresh")
