"""Running a method over the records of a file, with a progress bar on a terminal."""

from argparse import Namespace
from collections.abc import Iterable, Mapping

from tqdm import tqdm

from hmmseg.corpora.records import Chain, Record
from hmmseg.errors import InputError, located
from hmmseg.files import display_name
from hmmseg.methods.batch import Segmented, keep_good, segment_all, usable_sequences
from hmmseg.methods.climb import why_not_applicable
from hmmseg.methods.segment import Settings
from hmmseg.model.hmm import DirichletHMM

USUAL_METHODS = ("viterbi", "sem", "posterior")


def settings_for(chosen: Namespace, model: DirichletHMM, method: str) -> Settings:
    if obstacle := why_not_applicable(model, method):
        raise InputError(f"{display_name(chosen.model)}: {obstacle}")
    numbers = chosen.starts, chosen.seed, chosen.max_iterations, chosen.tolerance, chosen.threads
    return Settings(method, *numbers)


def usable(
    chosen: Namespace, model: DirichletHMM, records: Iterable[Record | Chain]
) -> dict[str, str]:
    sequences = {record.id: record.sequence for record in records}
    return usable_sequences(model, sequences, display_name(chosen.data), chosen.skip_bad)


def run_method(
    chosen: Namespace, model: DirichletHMM, sequences: Mapping[str, str], settings: Settings
) -> dict[str, Segmented]:
    results = segment_all(model, list(sequences.values()), settings)
    bar = tqdm(results, settings.method, len(sequences), leave=False, unit="seq", disable=None)
    with bar, located(display_name(chosen.data)):
        return keep_good(sequences, bar)
