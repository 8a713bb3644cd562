"""Segmenting many records: the rows that the command line and the workflow write."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from hmmseg import limits
from hmmseg.arrays import Array
from hmmseg.errors import InputError, located, warn_of_skipped
from hmmseg.kernels.simd.threads import Result, in_threads
from hmmseg.methods.climb import why_not_applicable
from hmmseg.methods.gibbs.mixing import warn_of_unmixed_records
from hmmseg.methods.results import Segmentation
from hmmseg.methods.segment import Settings, frequentist_path, segment, smooth
from hmmseg.methods.starts import Drawn
from hmmseg.methods.table import METHODS
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import admits_all
from hmmseg.model.symbols import unknown_among, warn_of_another_alphabet, warn_of_unknown

_SEQUENCES_PER_THREAD = 4  # with fewer, the threads share each sequence's starts instead
_SPECIALISE_FROM = 500_000  # positions times starts in all records, however short each is


class Segmented(NamedTuple):
    best: Segmentation
    unknown: int  # positions that gave no emission evidence
    probabilities: Array | None  # (n, K), from the methods posterior and marginal
    disagreement: float | None = None  # between the chains of the posterior

    def figures(self) -> dict[str, object]:
        names = "path", "log_joint", "iterations", "distinct", "capped"
        return {name: getattr(self.best, name) for name in names} | {"unknown": self.unknown}


def segment_all(
    model: DirichletHMM, sequences: Sequence[str], settings: Settings, probabilities: bool = True
) -> Iterator[Segmented | InputError]:
    """For each sequence in order, its result or what is wrong with it.

    The method marginal keeps its ``probabilities`` if they are wanted and within the limit.
    """
    return (result for (result,) in segment_by_each(model, sequences, [settings], probabilities))


def segment_by_each(
    model: DirichletHMM,
    sequences: Sequence[str],
    settings: Sequence[Settings],
    probabilities: bool = True,
) -> Iterator[list[Segmented | InputError]]:
    """For each sequence, what ``segment_all`` gives under each of the settings.

    Methods with the same starts draw them once. The first settings say how many threads there are.
    """
    for method in settings:
        if obstacle := why_not_applicable(model, method.method):
            raise InputError(obstacle)
    given, positions = settings[0].threads, sum(map(len, sequences))
    threads = given if len(sequences) >= _SEQUENCES_PER_THREAD * given else 1

    def for_one_sequence(each: Settings) -> Settings:
        work = positions * (each.starts if isinstance(each.starts, int) else 1)
        specialise = each.specialise or work >= _SPECIALISE_FROM
        return replace(each, threads=given // threads, specialise=specialise)

    def run(sequence: str) -> list[Segmented | InputError]:
        drawn: Drawn | None = {} if len(settings) > 1 else None
        return [_segment_one(model, sequence, each, probabilities, drawn) for each in settings]

    settings = list(map(for_one_sequence, settings))
    return in_threads(run, sequences, threads)


def _segment_one(
    model: DirichletHMM, sequence: str, settings: Settings, probabilities: bool, drawn: Drawn | None
) -> Segmented | InputError:
    method = METHODS[settings.method]
    try:
        symbols = model.encode(sequence)
        unknown = model.count_unknown(symbols)
        keeps = probabilities and len(symbols) * len(model.states) <= limits.MAX_PROBABILITIES
        if method.samples or (method.probabilities and keeps):
            best, marginals, disagreement = smooth(model, symbols, settings)
            return Segmented(best, unknown, marginals, disagreement)
        return Segmented(
            replace(segment(model, symbols, settings, drawn), runs=None), unknown, None
        )
    except InputError as error:
        return error


def keep_good(
    ids: Iterable[str],
    results: Iterable[Result | InputError],
    faults: list[str] | None = None,
    warn_unmixed: bool = True,
) -> dict[str, Result]:
    """The results by id. A bad record is an error, unless there is a list to note it in."""
    good = {}
    for name, result in zip(ids, results, strict=True):
        if not isinstance(result, InputError):
            good[name] = result
        elif faults is None:
            raise InputError(f"record {name!r}: {result}")
        else:
            faults.append(f"record {name!r}: {result}")
    if warn_unmixed:
        warn_of_unmixed_records(
            {name: each.disagreement for name, each in good.items() if isinstance(each, Segmented)}
        )
    return good


def usable_sequences(
    model: DirichletHMM, sequences: Mapping[str, str], source: str, skip_bad: bool
) -> dict[str, str]:
    """Find every bad record with one quick pass, and warn once of what is skipped or unknown."""
    faults: list[str] = []
    has_a_path = admits_all(model)

    def count_unknown(sequence: str) -> int | InputError:
        try:
            symbols = model.encode(sequence)
            if not has_a_path:
                frequentist_path(model, symbols)
        except InputError as error:
            return error
        return model.count_unknown(symbols)

    with located(source):
        results = map(count_unknown, sequences.values())
        good = keep_good(sequences, results, faults if skip_bad else None)
        if not good:
            raise InputError(f"none of the {len(faults):,} records can be used, first {faults[0]}")
    if faults:
        warn_of_skipped(source, faults, len(sequences))
    warn_of_another_alphabet(source, sequences.values(), model.alphabet)
    unknown = good.values()
    affected = (sequences[name] for name, count in good.items() if count)
    named = unknown_among(affected, model.unknown, model.alphabet)
    warn_of_unknown(sum(unknown), sum(map(bool, unknown)), named)
    return {name: sequences[name] for name in good}
