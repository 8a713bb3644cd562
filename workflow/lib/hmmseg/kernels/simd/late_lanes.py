"""The names of ``lanes`` for standalone kernels, which are defined without importing numba."""

import ctypes
from typing import Any, NamedTuple

import numpy as np

from hmmseg.arrays import Array

WIDTH = 8


def aligned(count: int, zeroed: bool = True) -> Array:
    """Memory for ``count`` vectors, of shape (count, WIDTH), for ``cells``."""
    memory = (np.zeros if zeroed else np.empty)((count + 1) * WIDTH)
    skip = -ctypes.addressof(ctypes.c_char.from_buffer(memory.data)) % (8 * WIDTH) // 8
    return memory[skip : skip + count * WIDTH].reshape(count, WIDTH)


class LaneFunction(NamedTuple):
    """Stands for a function of ``lanes`` until a kernel that calls it is compiled."""

    name: str


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    return LaneFunction(name)
