"""Ids of the form PREFIX_record_number, which every format holds as they are."""

import hashlib
import re
from operator import methodcaller

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError
from hmmseg.formats.called_genes import columns
from hmmseg.reading.dna import Dna

_UNSAFE = re.compile(r"[^\w.:|+-]", re.ASCII)
_LETTERS = 10  # among 100,000 genomes, two share theirs with a probability of 4 in 100,000


def check_prefix(prefix: object) -> None:
    """Refuse a prefix that some format would have to escape."""
    if not isinstance(prefix, str) or _UNSAFE.search(prefix) or prefix.startswith(("+", "-")):
        raise InputError(
            f"the prefix may hold letters, digits and _ . : | + -, and not begin with + or -; "
            f"{prefix!r} does not fit"
        )


def gene_ids(dna: Dna, records: Array, prefix: str | None, meta: bool, tagged: bool) -> Array:
    """A column of ids for genes on these ``records``, which are indices in rising order.

    The tag is letters made from a digest of the genome's bases, or with ``meta`` of the record's,
    so it tells genomes apart whatever their records are called. It follows the prefix, if
    ``tagged``, and stands alone where there is none.
    """
    ids = dna.ids
    if _UNSAFE.search("".join(ids)):
        ids = [_UNSAFE.sub(lambda c: f"~{c[0].encode().hex('~').upper()}", id) for id in ids]
    stems = columns.joined(columns.texts(ids), b"_")
    if prefix is None or tagged:
        stems = columns.joined(_tags(dna.sequences, meta), b"_", stems)
    if prefix:
        stems = columns.joined(f"{prefix}_".encode(), stems)
    numbers = np.arange(len(records)) - np.searchsorted(records, records) + 1
    return columns.joined(stems[records], columns.numbers(numbers))


def _tags(sequences: list[bytes], meta: bool) -> Array:
    digests = b"".join(map(methodcaller("digest"), map(hashlib.sha256, sequences)))
    words = np.frombuffer(digests, "<u8")[::4]
    if not meta:
        words = np.full(len(words), words.sum())  # a sum, as the order of records is not to count
    letters = words[:, None] // 26 ** np.arange(_LETTERS, dtype=np.uint64) % 26 + ord("A")
    return np.asarray(letters.astype(np.uint8).view(f"S{_LETTERS}")[:, 0])
