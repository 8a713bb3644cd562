"""How kernels are compiled, and where the machine code is kept.

numba's own cache misses edits to a function in another file, and two processes that add
entries to one index can swap each other's code. So each kernel gets a folder of its own,
named by a digest of its sources as they were at import, the CPU and the argument types.
"""

import hashlib
import os
import re
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import UserProvidedCacheLocator
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from hmmseg.errors import warn
from hmmseg.kernels.simd.threads import check_wanted

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# No fast-math: -inf marks impossible entries. Kernels never allocate, so need no runtime.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_LOCK_WAIT_SECONDS = 300
_compiling = threading.Lock()
_announcements: list[Callable[[], object]] = []
_PACKAGE = Path(__file__).resolve().parents[2]
_IMPORT = re.compile(r"^(?:from|import) hmmseg([\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)


@contextmanager
def _numba_setting(name: str, value: object) -> Iterator[None]:
    previous = getattr(numba.config, name)
    setattr(numba.config, name, value)
    try:
        yield
    finally:
        setattr(numba.config, name, previous)


# Vector types exist only in compiled code, so NUMBA_DISABLE_JIT cannot apply to kernels.
@_numba_setting("DISABLE_JIT", False)
def inline(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile a helper that only kernels call, into its callers."""
    jit = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)
    return cast("Callable[Arguments, Result]", jit(function))


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile a function on first use, keep it on disk, and run it without the GIL."""
    compiled: dict[tuple[object, ...], Callable[..., Result]] = {}
    count, defaults = function.__code__.co_argcount, function.__defaults__ or ()
    _digest_at_import(_home(function))

    @wraps(function)
    def call(*arguments: Any) -> Result:
        check_wanted()
        if len(arguments) < count:  # filled in here, so that one compilation serves both calls
            arguments += defaults[len(arguments) - count :]
        kinds = tuple(map(_kind, arguments))
        if kinds not in compiled:
            with _compiling:
                if kinds not in compiled:
                    compiled[kinds] = _compile(function, tuple(map(numba.typeof, arguments)))
        return compiled[kinds](*arguments)

    return cast("Callable[Arguments, Result]", call)


@contextmanager
def announcing_compilation(announce: Callable[[], object]) -> Iterator[None]:
    """Have ``announce`` called once, from any thread, if a kernel must be compiled meanwhile."""
    _announcements.append(announce)
    try:
        yield
    finally:
        _announcements.clear()


def _announce() -> None:
    while _announcements:
        _announcements.pop()()


def _kind(argument: object) -> object:
    """What decides an argument's numba type; many times cheaper than ``numba.typeof``."""
    if isinstance(argument, np.ndarray):
        flags = argument.flags
        return argument.dtype, argument.ndim, flags.c_contiguous, flags.writeable
    return getattr(argument, "_numba_type_", type(argument))


@_numba_setting("DISABLE_JIT", False)
def _compile(function: Callable[..., Result], signature: tuple[Any, ...]) -> Callable[..., Result]:
    jit = numba.njit(nogil=True, **_OPTIONS)
    dispatcher = jit(function)
    if folder := _cache_folder(function, signature):
        try:
            _compile_through(folder, dispatcher, signature)
        except OSError as error:  # a full disk, say
            warn(f"the compiled kernels cannot be kept in {folder.parents[1]}: {error.strerror}")
            if not dispatcher.signatures:
                dispatcher = jit(function)
    if not dispatcher.signatures:
        _announce()
    dispatcher.compile(signature)
    return cast("Callable[..., Result]", dispatcher)


class _ForAnyCheckout(UserProvidedCacheLocator):
    """numba would add a folder for the sources' place; ours is named by their content."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return "code"


def _compile_through(folder: Path, dispatcher: Any, signature: tuple[Any, ...]) -> None:
    """Load the kernel if its files are as they were written; else compile it and keep it."""
    locator = _numba_setting("CACHE_LOCATOR_CLASSES", f"{__name__}._ForAnyCheckout")
    with _numba_setting("CACHE_DIR", str(folder)), locator:
        dispatcher.enable_caching()
    kept = Path(dispatcher.stats.cache_path)
    with ExitStack() as stack:
        if not _is_intact(kept):
            from filelock import FileLock  # slow to import

            _announce()
            # The lock only saves work: without it, rivals write the same files atomically.
            with suppress(OSError, NotImplementedError):
                stack.enter_context(FileLock(folder / "lock", timeout=_LOCK_WAIT_SECONDS))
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


def _cache_folder(function: Callable[..., object], signature: tuple[Any, ...]) -> Path | None:
    if (digest := _digest(_home(function))) != _digest_at_import(_home(function)):
        return None  # edited meanwhile: some modules may have been loaded before, and some after
    cpu = cpu_target.target_context.codegen().magic_tuple()
    build = repr((signature, cpu, numba.__version__, sys.version))
    name = f"{function.__name__}-{hashlib.sha256(build.encode()).hexdigest()[:16]}"
    for root in _cache_roots():
        folder = root / digest / name
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    warn("no folder can hold the compiled kernels; set NUMBA_CACHE_DIR to compile only once")
    return None


def _cache_roots() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "hmmseg")
    yield Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "hmmseg")
    # Cached code is executed, so a folder among everyone's temporary files must be ours alone.
    with suppress(OSError, AttributeError):
        private = Path(tempfile.gettempdir(), f"hmmseg-{os.getuid()}")
        private.mkdir(mode=0o700, exist_ok=True)
        status = private.lstat()
        if status.st_uid == os.getuid() and not status.st_mode & 0o077:
            yield private


def _home(function: Callable[..., object]) -> Path | None:
    """The file of a kernel that is defined outside ``kernels/``."""
    file = Path(function.__code__.co_filename).resolve()
    return None if file.is_relative_to(_PACKAGE / "kernels") else file


def kernel_sources(home: Path | None = None) -> list[Path]:
    """Every file whose code or constants a kernel may hold: also all that ``home`` imports."""
    return list(map(Path, _sources(home)))


def _sources(home: Path | None) -> list[str]:
    """As strings: with paths, this would take a tenth of a command's start."""
    found = {os.path.join(_PACKAGE, name) for name in ("arrays.py", "errors.py")}
    for folder, _, names in os.walk(os.path.join(_PACKAGE, "kernels")):
        found |= {os.path.join(folder, name) for name in names if name.endswith(".py")}
    waiting = [str(home)] if home else []
    while waiting:
        if (file := waiting.pop()) not in found and os.path.isfile(file):
            found.add(file)
            waiting += _imports(_content(file))
    return sorted(found)


@cache
def _imports(source: bytes) -> list[str]:
    """The files of hmmseg that it may import."""
    files = []
    for module, names in _IMPORT.findall(source.decode()):
        base = os.path.join(_PACKAGE, *module.split(".")[1:])
        inside = ["__init__", *re.findall(r"\w+", names)] if os.path.isdir(base) else []
        files += [f"{base}.py", *(os.path.join(base, f"{name}.py") for name in inside)]
    return files


def _content(file: str) -> bytes:
    with open(file, "rb", buffering=0) as opened:
        return opened.read()


def _digest(home: Path | None) -> str:
    """Of the bytes: parsing them, to ignore comments, would slow every start."""
    return hashlib.sha256(b"\0".join(map(_content, _sources(home)))).hexdigest()[:16]


_digest_at_import = cache(_digest)
_digest_at_import(None)
