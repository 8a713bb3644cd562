import numpy as np
import pytest

from hmmseg.methods import batch, problem
from hmmseg.model import joint


@pytest.fixture(autouse=True)
def general_kernels(monkeypatch):
    """Spares compiling for each model. The tests of the kernels show that the bits are the same."""
    for module in joint, problem:
        monkeypatch.setattr(module, "SPECIALISE_FROM", np.inf)
    monkeypatch.setattr(batch, "_SPECIALISE_FROM", np.inf)
