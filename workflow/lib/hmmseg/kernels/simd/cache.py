"""When kernels are compiled, and where they are kept. Nothing here imports numba.

numba's own cache misses edits to a function in another file, and two processes that add
entries to one index can swap each other's code. So each kernel gets a folder of its own,
named by a digest of its sources as they were at import, the CPU and the argument types.
"""

import hashlib
import os
import re
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from hmmseg.errors import warn
from hmmseg.kernels.simd.threads import check_wanted

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_LOCK_WAIT_SECONDS = 300
_PACKAGE = Path(__file__).resolve().parents[2]
_IMPORT = re.compile(r"^(?:from|import) hmmseg([\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)
_loading = threading.Lock()
_announcements: list[Callable[[], object]] = []


def on_first_use(
    function: Callable[Arguments, Result],
    kind: Callable[[object], object],
    load: Callable[[Any, Sequence[Any]], Callable[..., Result]],
) -> Callable[Arguments, Result]:
    """Calls what ``load`` makes of the function, once for each ``kind`` of its arguments."""
    loaded: dict[tuple[object, ...], Callable[..., Result]] = {}
    count, defaults = function.__code__.co_argcount, function.__defaults__ or ()
    _digest_at_import(_home(function))

    @wraps(function)
    def call(*arguments: Any) -> Result:
        check_wanted()
        if len(arguments) < count:  # filled in here, so that one compilation serves both calls
            arguments += defaults[len(arguments) - count :]
        kinds = tuple(map(kind, arguments))
        if kinds not in loaded:
            with _loading:
                if kinds not in loaded:
                    loaded[kinds] = load(function, arguments)
        return loaded[kinds](*arguments)

    return cast("Callable[Arguments, Result]", call)


def usual_folder(function: Callable[..., object], build: object) -> Path:
    """Where to look first for a kept kernel. It is quick, and the folder may be read-only."""
    return next(_cache_roots()) / _digest_at_import(_home(function)) / _name(function, build)


def _name(function: Callable[..., object], build: object) -> str:
    return f"{function.__name__}-{hashlib.sha256(repr(build).encode()).hexdigest()[:16]}"


def folder_for(function: Callable[..., object], build: object) -> Path | None:
    """``build`` is all else that the machine code depends on. None if it cannot be kept."""
    if (digest := _digest(_home(function))) != _digest_at_import(_home(function)):
        return None  # edited meanwhile: some modules may have been loaded before, and some after
    for root in _cache_roots():
        folder = root / digest / _name(function, build)
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    warn("no folder can hold the compiled kernels; set NUMBA_CACHE_DIR to compile only once")
    return None


def warn_of_loss(folder: Path, error: OSError) -> None:
    """Say that a kernel could not be written to its folder."""
    warn(f"the compiled kernels cannot be kept in {folder.parents[1]}: {error.strerror}")


@contextmanager
def turn_to_compile(folder: Path | None) -> Iterator[None]:
    """Wait for any process that compiles the same. Without a lock, both write the same files."""
    from filelock import FileLock  # slow to import

    announce()
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            if folder:
                stack.enter_context(FileLock(folder / "lock", timeout=_LOCK_WAIT_SECONDS))
        yield


@contextmanager
def announcing_compilation(tell: Callable[[], object]) -> Iterator[None]:
    """Have ``tell`` called once, from any thread, if a kernel must be compiled meanwhile."""
    _announcements.append(tell)
    try:
        yield
    finally:
        _announcements.clear()


def announce() -> None:
    """Tell whoever asked that a kernel is being compiled."""
    while _announcements:
        _announcements.pop()()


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
