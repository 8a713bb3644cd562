"""How kernels are compiled, and loaded again through numba."""

import hashlib
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import UserProvidedCacheLocator
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from hmmseg.kernels.simd import cache
from hmmseg.kernels.simd.cache import kernel_sources as kernel_sources

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# No fast-math: -inf marks impossible entries. Kernels never allocate, so need no runtime.
OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


@contextmanager
def numba_setting(name: str, value: object) -> Iterator[None]:
    previous = getattr(numba.config, name)
    setattr(numba.config, name, value)
    try:
        yield
    finally:
        setattr(numba.config, name, previous)


# Vector types exist only in compiled code, so NUMBA_DISABLE_JIT cannot apply to kernels.
@numba_setting("DISABLE_JIT", False)
def inline(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile a helper that only kernels call, into its callers."""
    jit = numba.njit(forceinline=True, no_cpython_wrapper=True, **OPTIONS)
    return cast("Callable[Arguments, Result]", jit(function))


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile a function on first use, keep it on disk, and run it without the GIL."""
    return cache.on_first_use(function, _kind, _compile)


def cpu() -> tuple[str, str, str]:
    """The system, the CPU and its features that numba compiles for."""
    return cast("tuple[str, str, str]", cpu_target.target_context.codegen().magic_tuple())


def _kind(argument: object) -> object:
    """What decides an argument's numba type; many times cheaper than ``numba.typeof``."""
    if isinstance(argument, np.ndarray):
        flags = argument.flags
        return argument.dtype, argument.ndim, flags.c_contiguous, flags.writeable
    return getattr(argument, "_numba_type_", type(argument))


@numba_setting("DISABLE_JIT", False)
def _compile(function: Callable[..., Result], arguments: Sequence[Any]) -> Callable[..., Result]:
    signature = tuple(map(numba.typeof, arguments))
    jit = numba.njit(nogil=True, **OPTIONS)
    dispatcher = jit(function)
    if folder := cache.folder_for(function, (signature, cpu(), numba.__version__, sys.version)):
        try:
            _compile_through(folder, dispatcher, signature)
        except OSError as error:  # a full disk, say
            cache.warn_of_loss(folder, error)
            if not dispatcher.signatures:
                dispatcher = jit(function)
    if not dispatcher.signatures:
        cache.announce()
    dispatcher.compile(signature)
    return cast("Callable[..., Result]", dispatcher)


class _ForAnyCheckout(UserProvidedCacheLocator):
    """numba would add a folder for the sources' place; ours is named by their content."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return "code"


def _compile_through(folder: Path, dispatcher: Any, signature: tuple[Any, ...]) -> None:
    """Load the kernel if its files are as they were written; else compile it and keep it."""
    locator = numba_setting("CACHE_LOCATOR_CLASSES", f"{__name__}._ForAnyCheckout")
    with numba_setting("CACHE_DIR", str(folder)), locator:
        dispatcher.enable_caching()
    kept = Path(dispatcher.stats.cache_path)
    with ExitStack() as stack:
        if not _is_intact(kept):
            stack.enter_context(cache.turn_to_compile(folder))
            if not _is_intact(kept):
                shutil.rmtree(kept, ignore_errors=True)
        _load(dispatcher, signature)
        dispatcher.compile(signature)
        if dispatcher.stats.cache_misses:
            (kept / "checksum").write_bytes(_checksum(kept))


def _load(dispatcher: Any, signature: tuple[Any, ...]) -> None:
    """``compile`` loads too, but first readies the whole compiler, which takes half a second.

    This shortcut is not in numba's public interface. Where it is gone, ``compile`` does the work.
    """
    with suppress(AttributeError, TypeError), global_compiler_lock:
        if kept := dispatcher._cache._load_overload(signature, dispatcher.targetctx):
            dispatcher.add_overload(kept)


def _is_intact(kept: Path) -> bool:
    """Checked before loading, as damaged machine code may well load, and then crash or err."""
    with suppress(OSError):
        return (kept / "checksum").read_bytes() == _checksum(kept)
    return False


def _checksum(kept: Path) -> bytes:
    return b"".join(hashlib.sha256(f.read_bytes()).digest() for f in sorted(kept.glob("*.nb[ic]")))
