"""Spreading work over threads, stopping them, and telling how far a long pass has come."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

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
    pool, stop, context = ThreadPoolExecutor(threads), threading.Event(), copy_context()
    context.run(_stops.set, (*_stops.get(), stop))
    try:
        yield from pool.map(lambda item: context.copy().run(function, item), items)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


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
