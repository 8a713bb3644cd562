"""Ending the process at once on a signal, whatever its threads are doing.

Python acts on a signal only when the main thread is between two of its instructions, which
it is not inside a kernel or the compiler, and it then waits for the other threads. So a
thread of its own listens for the signal, takes back unfinished output, and ends the process.
"""

import os
import select
import signal
import threading
from contextlib import suppress

from hmmseg.io import delivery

_CAUSES = {signal.SIGINT: "interrupted", signal.SIGTERM: "terminated", signal.SIGHUP: "hung up"}
_STANDARD_ERROR = 2
_CLEAR_LINE = "\r\x1b[K"  # of the progress bar
_MESSAGE_WAIT_SECONDS = 0.2


def end_on_signals() -> None:
    """For the rest of the process. A signal that is ignored, as under nohup, stays so."""
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    signal.set_wakeup_fd(writing)
    threading.Thread(target=_listen, args=(reading,), daemon=True).start()
    for number in _CAUSES:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


def _listen(descriptor: int) -> None:
    while (number := os.read(descriptor, 1)[0]) not in _CAUSES:
        pass
    outcome = "; nothing was written" if delivery.abandon() else ""
    start = _CLEAR_LINE if os.isatty(_STANDARD_ERROR) else ""
    message = f"{start}hmmseg: error: {_CAUSES[signal.Signals(number)]}{outcome}\n"
    with suppress(OSError):
        if select.select([], [_STANDARD_ERROR], [], _MESSAGE_WAIT_SECONDS)[1]:
            os.write(_STANDARD_ERROR, message.encode())
    os._exit(128 + number)
