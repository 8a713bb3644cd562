"""Running a method over the records of a file, with a progress bar on a terminal."""

import threading
import time
from argparse import Namespace
from collections.abc import Iterable, Mapping
from typing import Any

from tqdm import tqdm

from hmmseg.errors import InputError, located
from hmmseg.io.files import display_name
from hmmseg.kernels.simd.threads import reporting_to
from hmmseg.methods.batch import Segmented, keep_good, segment_all, usable_sequences
from hmmseg.methods.climb import why_not_applicable
from hmmseg.methods.segment import Settings
from hmmseg.methods.table import METHODS
from hmmseg.methods.together import apart, joined
from hmmseg.model.hmm import DirichletHMM
from hmmseg.records.record import Chain, Record
from hmmseg.records.structure import SIX_STATES

USUAL_METHODS = ("viterbi", "sem", "posterior")
_USUAL_WITH_CONTEXTS = ("viterbi", "sem", "vb")  # on a genome, posterior would take hours
_ALL = "all records together"
_SHOW_EVERY_SECONDS = 0.25


def settings_for(chosen: Namespace, model: DirichletHMM, method: str) -> Settings:
    if obstacle := why_not_applicable(model, method):
        raise InputError(f"{display_name(chosen.model)}: {obstacle}")
    numbers = chosen.starts, chosen.seed, chosen.max_iterations, chosen.tolerance, chosen.threads
    return Settings(method, *numbers)


def several_settings(chosen: Namespace, model: DirichletHMM) -> dict[str, Settings]:
    usual = _USUAL_WITH_CONTEXTS if model.order else USUAL_METHODS
    return {method: settings_for(chosen, model, method) for method in chosen.methods or usual}


def usable(
    chosen: Namespace, model: DirichletHMM, records: Iterable[Record | Chain]
) -> dict[str, str]:
    sequences = {record.id: record.sequence for record in records}
    return usable_sequences(model, sequences, display_name(chosen.data), chosen.skip_bad)


def run_on_records(
    chosen: Namespace, model: DirichletHMM, sequences: Mapping[str, str], settings: Settings
) -> dict[str, Segmented]:
    """Each record alone, or all together if that is asked of a method that adapts."""
    if not vars(chosen).get("together") or not METHODS[settings.method].starts:
        return run_method(chosen, model, sequences, settings)
    whole = run_method(chosen, model, {_ALL: joined(model, sequences)}, settings)[_ALL]
    return apart(model, sequences, whole)


def run_method(
    chosen: Namespace, model: DirichletHMM, sequences: Mapping[str, str], settings: Settings
) -> dict[str, Segmented]:
    # Of six states, the probabilities decide the classes.
    probabilities = chosen.command in ("posterior", "plot") or model.states == SIX_STATES
    results = segment_all(model, list(sequences.values()), settings, probabilities)
    bar = tqdm(results, settings.method, len(sequences), leave=False, unit="seq", disable=None)
    with bar, reporting_to(_Passes(bar)), located(display_name(chosen.data)):
        return keep_good(sequences, bar)


class _Passes:
    """Shows the work within long sequences. How many passes they will take is not known."""

    def __init__(self, bar: "tqdm[Any]") -> None:
        self._bar, self._lock = bar, threading.Lock()
        self._positions, self._shown = 0, time.monotonic()

    def __call__(self, positions: int) -> None:
        with self._lock:
            self._positions += positions
            if time.monotonic() - self._shown >= _SHOW_EVERY_SECONDS:
                self._bar.set_postfix_str(f"{tqdm.format_sizeof(self._positions)} positions passed")
                self._shown = time.monotonic()
