"""DNA as bytes, for finding genes: a whole genome, or a metagenome a batch at a time.

FASTA that holds nothing but headers and bases is taken apart without a Python loop over its
records. Anything else goes to the general reader, which knows the other formats and the faults.
"""

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from hmmseg.errors import InputError, located, warn, warn_of_skipped
from hmmseg.io.files import Excerpt, FilePath, display_name, read_blocks, read_text, within_limit
from hmmseg.limits import MAX_LENGTH

_USUAL, _AMBIGUOUS = b"ACGTN", b"RYSWKMBDHV"
_BLANKS = b" \t\r\n"
_SPELLING = bytes(range(256)).upper().translate(bytes.maketrans(b"UX", b"TN"))
_MOST_AMBIGUOUS = 0.25  # of a file's letters; a protein has about half
# In a header, as NCBI's submissions and some assemblers have it.
_CIRCULAR = re.compile(r"topology=circular|circular=(?:true|yes|y)\b", re.IGNORECASE)
_HEADER = re.compile(r">[ \t]*((\S+).*)")
# Remedies of the general reader that are none here.
_LITERAL = re.compile(r" \([^()]*--literal[^()]*\)")
_LABELS = re.compile(r"[;:] [^;:]*label.file[^;]*")
_FEW_RECORDS = 10
_TOO_LARGE = "a metagenome of any size can be read as FASTA with --meta"


class Dna(NamedTuple):
    """Records, as lists of one length. The bases are IUPAC's upper-case letters, with T for U."""

    ids: list[str]
    sequences: list[bytes]
    circular: list[bool]


def read_dna(path: FilePath, **options: Any) -> Dna:
    """All records of a file of any format. ``options`` are those of ``hmmseg.read``."""
    name = display_name(path)
    with located(name):
        data = within_limit(read_blocks(path), _TOO_LARGE)
    return _parse(Excerpt(name, data), options)


def stream_dna(path: FilePath, batch_bytes: int, **options: Any) -> Iterator[Dna]:
    """Like ``read_dna``, but FASTA comes in batches of whole records, and may have any size."""
    name, seen = display_name(path), _SeenIds()
    for dna in _batches(path, batch_bytes, options):
        if repeated := seen.among(dna.ids):
            faults = [f"record {id[:80]!r}: an earlier record has the same id" for id in repeated]
            if not options.get("skip_bad"):
                raise InputError(f"{name}: {faults[0]}; --skip-bad leaves out bad records")
            warn_of_skipped(name, faults, len(dna.ids))
            dna = _without(dna, set(repeated))
        if dna.ids:
            yield dna


def as_dna(ids: Sequence[str], texts: Iterable[str | bytes], circular: Sequence[bool]) -> Dna:
    """Records that are in memory, checked as those of a file are."""
    if not ids:
        raise InputError("there are no sequences")
    if len(set(ids)) < len(ids):
        twice = next(id for at, id in enumerate(ids) if id in ids[:at])
        raise InputError(f"two records have the id {twice[:80]!r}")
    if not all(ids):
        raise InputError(f"record number {ids.index('') + 1} has no id")
    return _checked(Dna(list(ids), list(map(_spelled, texts)), list(circular)))


def _batches(path: FilePath, size: int, options: dict[str, Any]) -> Iterator[Dna]:
    name, line = display_name(path), 1
    for data in _chunks(path, size, whole=options.get("format") not in (None, "fasta")):
        part = name if line == 1 else f"{name}, counting from its line {line:,}"
        try:
            yield _parse(Excerpt(part, data), options)
        except InputError as error:
            # One record alone may fill a batch. More that are all bad are a bad file.
            if line == 1 or not options.get("skip_bad") or data.count(b"\n>") > _FEW_RECORDS:
                raise
            warn(f"{error}; these records were skipped")
        line += data.count(b"\n")


def _chunks(path: FilePath, size: int, whole: bool) -> Iterator[bytes]:
    """Each begins with a header, and ends before the first one that lies beyond ``size``."""
    with located(display_name(path)):
        blocks = read_blocks(path)
        held = bytearray(next(blocks, b""))
        if whole or not held.removeprefix(codecs.BOM_UTF8).lstrip().startswith((b">", b";")):
            yield within_limit(chain([bytes(held)], blocks), _TOO_LARGE)
            return
        searched = size
        for block in chain([b""], blocks):
            held += block
            while end := held.find(b"\n>", searched) + 1:
                yield bytes(held[:end])
                del held[:end]
                searched = size
            searched = max(size, len(held) - 1)
            if len(held) > 2 * MAX_LENGTH:
                raise InputError(f"a record exceeds the limit of {MAX_LENGTH:,} bases")
        yield bytes(held)


def _parse(file: Excerpt, options: dict[str, Any]) -> Dna:
    if not (options.get("format") or options.get("encoding")) and (dna := _plain(file.data)):
        return dna
    from hmmseg.reading.reader import read_genome  # with every parser, which takes a while

    try:
        records, circular = read_genome(file, **options)
    except InputError as error:
        message = _LABELS.sub("; give the genome's bases, as FASTA or GenBank", str(error))
        raise InputError(_LITERAL.sub("", message)) from None
    if b"=" in file.data:
        headers = _HEADER.findall(read_text(file, options.get("encoding")))
        circular |= {id for header, id in headers if _CIRCULAR.search(header)}
    ids = [record.id for record in records]
    dna = Dna(ids, [_spelled(r.sequence) for r in records], [id in circular for id in ids])
    return _checked(dna, file.name, bool(options.get("skip_bad")))


def _plain(data: bytes) -> Dna | None:
    """The records, if there can be no doubt about any of them."""
    if not data.startswith(b">"):
        return None
    records = data.split(b">")[1:]  # many times as fast as a search for two bytes
    if not all(map(bytes.endswith, records[:-1], repeat(b"\n"))):
        records = data[1:].split(b"\n>")
    parts = list(map(bytes.partition, records, repeat(b"\n")))
    bodies = map(itemgetter(2), parts)
    sequences = list(map(bytes.translate, bodies, repeat(_SPELLING), repeat(b"\r\n")))
    others = b"".join(map(bytes.translate, sequences, repeat(None), repeat(_USUAL)))
    if others.translate(None, _AMBIGUOUS) or 1000 * len(others) > len(data):
        return None
    if not all(sequences) or max(map(len, sequences)) > MAX_LENGTH:
        return None
    try:
        text = b"\n".join(map(bytes.rstrip, map(itemgetter(0), parts))).decode()
    except UnicodeDecodeError:
        return None
    headers = text.split("\n")
    if not (all(headers) and text.replace("\n", " ").replace("\t", " ").isprintable()):
        return None
    ids = list(map(itemgetter(0), map(str.split, headers, repeat(None), repeat(1))))
    if len(set(ids)) < len(ids):
        return None
    marked = map(_CIRCULAR.search, headers) if "circular" in text.lower() else [None] * len(ids)
    return Dna(ids, sequences, list(map(bool, marked)))


def _spelled(text: str | bytes) -> bytes:
    data = text.encode("ascii", "replace") if isinstance(text, str) else text
    return data.translate(_SPELLING, _BLANKS)


def _checked(dna: Dna, name: str = "", skip_bad: bool = False) -> Dna:
    """Refuse protein, and any record with a character that is no base."""
    place = f"{name}: " if name else ""
    others = [sequence.translate(None, _USUAL) for sequence in dna.sequences]
    if sum(map(len, filter(_is_letters, others))) > _MOST_AMBIGUOUS * sum(map(len, dna.sequences)):
        raise InputError(f"{place}this looks like protein, but genes are found in DNA")
    faults = {
        id: f"record {id[:80]!r}: {fault}"
        for id, sequence, rest in zip(dna.ids, dna.sequences, others, strict=True)
        if (fault := _fault(sequence, rest))
    }
    if not faults:
        return dna
    if not skip_bad or len(faults) == len(dna.ids):
        remedy = "; --skip-bad leaves out bad records" if name and not skip_bad else ""
        raise InputError(f"{place}{next(iter(faults.values()))}{remedy}")
    warn_of_skipped(name, list(faults.values()), len(dna.ids))
    return _without(dna, set(faults))


def _is_letters(data: bytes) -> bool:
    return data.replace(b"*", b"").isalpha()


def _fault(sequence: bytes, others: bytes) -> str | None:
    if not sequence:
        return "it has no sequence"
    if len(sequence) > MAX_LENGTH:
        return f"{len(sequence):,} bases exceed the limit of {MAX_LENGTH:,}"
    if not (foreign := others.translate(None, _AMBIGUOUS)):
        return None
    if _is_letters(others) and len(others) > _MOST_AMBIGUOUS * len(sequence):
        return "it looks like protein, but genes are found in DNA"
    return f"position {sequence.index(foreign[0]) + 1:,}: {chr(foreign[0])!r} is not a base"


def _without(dna: Dna, ids: set[str]) -> Dna:
    kept = [at for at, id in enumerate(dna.ids) if id not in ids]
    return Dna(*([column[at] for at in kept] for column in dna))  # type: ignore[arg-type]


class _SeenIds:
    """Keeps a hash of 8 bytes for each id: a set of a metagenome's ids would outgrow the rest."""

    def __init__(self) -> None:
        self._sorted = np.empty(0, np.int64)

    def among(self, ids: list[str]) -> list[str]:
        """Those that came in an earlier call."""
        hashes = np.fromiter(map(hash, ids), np.int64, len(ids))
        known = np.searchsorted(self._sorted, hashes, "right") > self._sorted.searchsorted(hashes)
        hashes.sort()
        self._sorted = np.insert(self._sorted, self._sorted.searchsorted(hashes), hashes)
        return [ids[at] for at in np.flatnonzero(known)]
