"""A run's terminal shows progress, warnings and failures. Snakemake's log file keeps everything."""

import logging
import re

from snakemake_interface_logger_plugins.common import LogEvent

_ROUTINE_EVENTS = {
    LogEvent.JOB_INFO,
    LogEvent.JOB_STARTED,
    LogEvent.JOB_FINISHED,
    LogEvent.GROUP_INFO,
    LogEvent.RESOURCES_INFO,
}
_ROUTINE = re.compile(r"Select jobs to execute|Job \S+ has been submitted")
_FAILURE = re.compile(r"JobFailedError in file .*\n(.*)")


def show_only_news(logger: logging.Logger) -> None:
    """For a run that has started, so that --dry-run still lists its jobs; not with --verbose."""
    if logger.isEnabledFor(logging.DEBUG):
        return
    for handler in logger.handlers:
        if isinstance(handler, logging.StreamHandler) and not isinstance(
            handler, logging.FileHandler
        ):
            handler.addFilter(_News())


class _News(logging.Filter):
    def __init__(self) -> None:
        super().__init__()
        self._percent = -1
        self._said: set[str] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        details = vars(record)
        event = details.get("event")
        if event == LogEvent.PROGRESS:
            previous, self._percent = self._percent, 100 * details["done"] // details["total"]
            return bool(self._percent != previous)
        if failure := _FAILURE.search(str(record.msg)):
            record.msg = failure[1]  # the worker has given the cause; these frames only hide it
        if record.levelno == logging.WARNING:
            repeated = str(record.msg) in self._said
            self._said.add(str(record.msg))
            return not repeated
        return event not in _ROUTINE_EVENTS and not _ROUTINE.match(str(record.msg))
