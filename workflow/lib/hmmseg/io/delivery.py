"""Getting bytes to a file or a descriptor whole, and taking back what is unfinished."""

import errno
import io
import os
import re
import secrets
import select
import shutil
import stat
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>\d+)(?:/task/\d+)?)/fd/(?P<number>\d{1,9})")
_MOST_LINKS = 40
_BLOCK_BYTES = 2**20

# Held for each step that changes a file, so that an interruption falls between steps.
_changing = threading.RLock()
_undoings: list[Callable[[], None]] = []
_delivered = threading.Event()


def abandon() -> bool:
    """Take back all unfinished output and block any more, as the process is about to end.

    Returns whether nothing at all has been delivered.
    """
    _changing.acquire()
    for undo in _undoings:
        with suppress(OSError):
            undo()
    return not _delivered.is_set()


@contextmanager
def _undone_on_failure(undo: Callable[[], None]) -> Iterator[None]:
    with _changing:
        _undoings.append(undo)
    try:
        yield
    except BaseException:
        with suppress(OSError):
            undo()
        raise
    finally:
        with _changing:
            _undoings.remove(undo)


@contextmanager
def through_draft(target: Path) -> Iterator[IO[bytes]]:
    draft = target.with_name(f".hmmseg-{secrets.token_hex(6)}.part")
    with _undone_on_failure(draft.unlink):
        with _changing:
            file = draft.open("xb")
        with file:
            yield file
        with _changing:
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
            _delivered.set()


def named_descriptor(path: str | os.PathLike[str]) -> tuple[int, int] | None:
    """The process and descriptor that a path such as /dev/stdout stands for, through any links."""
    name = os.fspath(path)
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(name))
        if found := _DESCRIPTOR.fullmatch(os.path.join(folder, os.path.basename(name))):
            return int(found["process"] or os.getpid()), int(found["number"])
        if not os.path.islink(name):
            return None
        name = os.path.join(folder, os.readlink(name))
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


def send_to_standard_output(data: memoryview) -> None:
    if sys.stdout is None:
        raise OSError(errno.EBADF, "it is closed")
    sys.stdout.flush()
    if not hasattr(sys.stdout, "buffer"):  # a notebook's, say
        sys.stdout.write(str(data, "utf-8"))
    elif isinstance(getattr(sys.stdout.buffer, "raw", sys.stdout.buffer), io.FileIO):
        send(data, sys.stdout.fileno())
    else:
        sys.stdout.buffer.write(data)
    sys.stdout.flush()


def send(data: memoryview, descriptor: int) -> None:
    """Write all of the data where the descriptor stands: one write may take only a part."""
    status = os.fstat(descriptor)
    if stat.S_ISREG(status.st_mode):
        _send_to_file(data, descriptor, status.st_size)
        return
    _delivered.set()  # what a pipe or a device has taken cannot be taken back
    while data:
        try:
            data = data[os.write(descriptor, data[:_BLOCK_BYTES]) :]
        except BlockingIOError:
            select.select([], [descriptor], [])


def _send_to_file(data: memoryview, descriptor: int, old_size: int) -> None:
    sent = 0

    def undo() -> None:
        if os.fstat(descriptor).st_size == old_size + sent:  # else another writer's lines would go
            os.ftruncate(descriptor, old_size)
            os.lseek(descriptor, old_size, os.SEEK_SET)
        else:
            _delivered.set()

    with _undone_on_failure(undo):
        while sent < len(data):
            # In one write if the system allows, so that jobs appending to one file do not mix.
            with _changing:
                sent += os.write(descriptor, data[sent:])
        _delivered.set()
