"""From files of DNA to files of genes: the one route of the command and of the workflow."""

import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import replace
from typing import TypeVar

from hmmseg.errors import InputError, InputWarning, located
from hmmseg.formats.called_genes.table import GeneTable
from hmmseg.genes.finding import gene_table
from hmmseg.genes.results import HEADERS, formatted
from hmmseg.genes.settings import GeneSettings
from hmmseg.genes.summary import Summary
from hmmseg.io.files import FilePath, display_name, refuse_overwriting, replacing_all
from hmmseg.reading.dna import Dna, read_dna, stream_dna

Item = TypeVar("Item")
Result = TypeVar("Result")

BATCH_BYTES = 950_000  # a little less than the finder works on at once
_SEQUENCE_FORMATS = ("faa", "ffn")  # these name no record, so records may share an id
_USUAL = GeneSettings()
_catching = threading.Lock()  # the filters of warnings are shared by all threads


def annotate_file(
    source: FilePath, outputs: Mapping[str, FilePath], settings: GeneSettings = _USUAL
) -> Summary:
    """Find the genes of one file, and write all of the outputs or none.

    Args:
        source: The genome, or with ``settings.meta`` a metagenome, which is never held whole.
        outputs: The file for each wanted format of ``file_names.FORMATS``.
        settings: How to read it and find its genes.

    Returns:
        What was found. Warnings are in it, and are not issued.

    Raises:
        InputError: If the input or the prior is bad, or an output cannot be written.
    """
    return annotate_together([source], list(outputs.items()), settings)[0]


def annotate_together(
    sources: Sequence[FilePath],
    outputs: Sequence[tuple[str, FilePath]],
    settings: GeneSettings,
    watch: Callable[[GeneTable], object] = lambda table: None,
    finish: Callable[[], object] | None = None,
) -> list[Summary]:
    """Like ``annotate_file``, for genomes whose genes go one after another into the same files.

    ``watch`` is shown each batch of records in turn. ``finish`` is called before the files appear,
    and keeps them from appearing if it raises an error.
    """
    formats, paths = [format for format, _ in outputs], [path for _, path in outputs]
    refuse_overwriting(paths, sources)
    summaries = [Summary(code_detected=settings.code is None) for _ in sources]
    side_by_side = settings.threads if settings.meta or len(sources) > 1 else 1
    each = replace(
        settings,
        prior=settings.loaded_prior(),
        threads=settings.threads // side_by_side,
    )

    def work(batch: tuple[int, Dna]) -> tuple[int, GeneTable, bool, list[bytes]]:
        number, dna = batch
        with located(display_name(sources[number])):
            table, mixture = gene_table(dna, each)
            return number, table, mixture, [formatted(table, format) for format in formats]

    batches: Iterator[tuple[int, Dna]] = (
        (number, dna)
        for number, source in enumerate(sources)
        for dna in _remarking(_batches(source, settings), summaries[number].remarks)
    )
    if len(sources) > 1 and not set(formats) <= set(_SEQUENCE_FORMATS):
        batches = _with_distinct_ids(batches, sources)
    headers = [HEADERS.get(format, b"") for format in formats]
    with replacing_all(paths) as appenders:
        for number, table, mixture, texts in in_order(work, batches, side_by_side):
            summaries[number].add(table)
            summaries[number].mixture |= mixture
            watch(table)
            for append, header, text in zip(appenders, headers, texts, strict=True):
                append(header + text)
            headers = [b""] * len(formats)
        if finish:
            finish()
    return summaries


def in_order(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int, ahead: int = 0
) -> Iterator[Result]:
    """``map`` on threads that runs only two items a thread ahead, or ``ahead``, to bound memory."""
    if threads == 1:
        yield from map(function, items)
        return
    pool, tasks = ThreadPoolExecutor(threads), deque[Future[Result]]()
    try:
        for item in items:
            tasks.append(pool.submit(copy_context().run, function, item))
            if len(tasks) > max(ahead, 2 * threads):
                yield tasks.popleft().result()
        while tasks:
            yield tasks.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _batches(source: FilePath, settings: GeneSettings) -> Iterator[Dna]:
    if settings.meta:
        yield from stream_dna(source, BATCH_BYTES, **settings.read_options)
    else:
        yield read_dna(source, **settings.read_options)


def _remarking(batches: Iterator[Dna], remarks: list[str]) -> Iterator[Dna]:
    """The same batches, with the warnings that reading them gives put into ``remarks``."""
    while True:
        with _catching, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            batch = next(batches, None)
        remarks += (str(warning.message) for warning in caught)
        if batch is None:
            return
        yield batch


def _with_distinct_ids(
    batches: Iterable[tuple[int, Dna]], sources: Sequence[FilePath]
) -> Iterator[tuple[int, Dna]]:
    homes: dict[str, int] = {}
    for number, dna in batches:
        if shared := homes.keys() & dna.ids:
            first, second = (display_name(sources[at]) for at in (homes[min(shared)], number))
            raise InputError(
                f"{first} and {second} both have a record {min(shared)!r}, which one annotation "
                "could not tell apart; --output-dir gives each genome its own files"
            )
        homes |= dict.fromkeys(dna.ids, number)
        yield number, dna
