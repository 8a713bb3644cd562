"""The guesses from which runs begin under a model with contexts."""

import numpy as np

import hmmseg
import naive
from hmmseg.kernels.common.layout import unpack
from hmmseg.methods.first_paths import guesses


def test_shifted_emissions_are_those_of_plain_iterative_scaling(rng):
    beta = rng.random((3, 4, 3))  # states, contexts, symbols
    beta[0, 1], beta[:, 2, 0], beta[:, 3], beta[1, 0, 2] = 0, 0, 0, 0
    initial, columns = np.array([0.7, 0.3, 0.0]), beta.reshape(3, -1)
    model = hmmseg.Model("abc", "PQR", initial, np.ones((3, 3)), columns, order=1)
    symbols = model.encode("".join(rng.choice(list("abc"), 500, p=[0.6, 0.3, 0.1])))
    seen = 1 + np.bincount(symbols, minlength=12).reshape(4, 3)

    wanted = np.sqrt(model.emissions).reshape(beta.shape)
    for context in range(3):
        rows = naive.normalised(wanted[:, context])
        for _ in range(20):
            emitted = (initial + 1e-6) @ rows
            rows = naive.normalised(rows * seen[context] / np.where(emitted > 0, emitted, 1))
        wanted[:, context] = rows
    _, shifted, centred = (np.exp(unpack(table).emissions) for table in guesses(model, symbols))
    np.testing.assert_allclose(shifted, wanted.reshape(3, -1), rtol=1e-10)
    np.testing.assert_array_equal(centred > 0, columns > 0)
