"""Spreading work over threads, stopping them, and telling how far a long pass has come."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TypeVar, cast

Item = TypeVar("Item")
Result = TypeVar("Result")

_own = threading.local()
_stops: ContextVar[tuple[threading.Event, ...]] = ContextVar("stops", default=())
_listener: ContextVar[Callable[[int], object] | None] = ContextVar("listener", default=None)


def in_threads(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int
) -> Iterator[Result]:
    """``map`` in order; kernels release the GIL, so threads do run side by side.

    If the caller leaves early, by Ctrl-C say, each thread ends at its next ``check_wanted``.
    """
    if threads == 1:
        yield from map(function, items)
        return
    stop, context = threading.Event(), copy_context()
    context.run(_stops.set, (*_stops.get(), stop))
    tasks: deque[Future[Result]] = deque()
    try:
        pool, items = _pool(threads), list(items)
        own = items[: len(items) <= threads]  # quicker than to wake a thread, and to be woken
        tasks.extend(pool.submit(context.copy().run, function, item) for item in items[len(own) :])
        yield from map(function, own)
        while tasks:
            yield tasks[0].result()
            tasks.popleft()
    finally:
        stop.set()
        wait([task for task in tasks if not task.cancel()])


def _pool(threads: int) -> ThreadPoolExecutor:
    """Kept for the next call, as starting threads takes longer than some tasks.

    Each thread has its own, so a task can hand out tasks. A forked process has lost the threads.
    """
    if getattr(_own, "key", None) != (key := (os.getpid(), threads)):
        _own.key, _own.pool = key, ThreadPoolExecutor(threads)
    return cast("ThreadPoolExecutor", _own.pool)


def check_wanted() -> None:
    """End a thread of ``in_threads`` for whose result nobody waits any more."""
    for stop in _stops.get():
        if stop.is_set():
            raise CancelledError


@contextmanager
def reporting_to(listener: Callable[[int], object]) -> Iterator[None]:
    """Have the positions that passes over long sequences get through told, from any thread."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(positions: int) -> None:
    if listener := _listener.get():
        listener(positions)
