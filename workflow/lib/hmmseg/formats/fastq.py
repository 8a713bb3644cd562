"""FASTQ, by Biopython. The qualities are checked for their length, and not used."""

import io
import re
from collections.abc import Iterator, Sequence
from typing import Any

from hmmseg.errors import InputError
from hmmseg.formats.fasta import id_in
from hmmseg.records.record import Entry

_TITLE_LINES = 5
_READ = re.compile(r"[A-Za-z.*-]*\s*")


class _Handle(io.TextIOBase):
    """Lines as a file that knows its place in them."""

    def __init__(self, lines: Sequence[str], start: int) -> None:
        self.lines, self.place = lines, start

    def read(self, size: int | None = -1) -> str:
        return "" if size == 0 else "".join(iter(self.readline, ""))

    def readline(self, size: int | None = -1) -> str:  # type: ignore[override]
        self.place += 1
        return self.lines[self.place - 1] + "\n" if self.place <= len(self.lines) else ""


def is_fastq(lines: Sequence[str]) -> bool:
    return _first_read(lines) is not None


def _first_read(lines: Sequence[str]) -> int | None:
    """A title may stand above it."""
    head = [(at, line) for at, line in enumerate(lines[:100]) if line.strip()][:_TITLE_LINES]
    marked = next((at for at, line in head if line.startswith(("@", ">"))), None)
    return marked if marked is not None and _begins_read(lines, marked) else None


def _begins_read(lines: Sequence[str], at: int) -> bool:
    if not lines[at].startswith("@"):
        return False
    below = (lines[index] for index in range(at + 1, len(lines)))
    return next((line for line in below if not _READ.fullmatch(line)), "").startswith("+")


def parse_fastq(lines: Sequence[str], default_name: str = "") -> Iterator[Entry]:
    from Bio.SeqIO import QualityIO  # slow to import

    start = _first_read(lines)
    if start is None:
        raise InputError("not FASTQ: it does not begin with an '@' line, a read and a '+' line")
    for number, line in enumerate(lines[:start], 1):
        if line.startswith("+") or (line.isalpha() and line.isupper() and len(line) >= 10):
            raise InputError(f"line {number}: part of a read comes before the first '@' line")
    reads: Any = QualityIO.FastqGeneralIterator
    while start < len(lines):
        handle = _Handle(lines, start)
        try:
            for title, sequence, _ in reads(handle):
                yield Entry(start + 1, id_in(title), sequence)
                start = handle.place - 1  # Biopython has seen the next title
            return
        except ValueError as error:
            cause = str(error)[:200].rstrip(".")
            fault = f"it is not whole FASTQ ({cause}): is the file cut short, or a line lost?"
            yield Entry(start + 1, id_in(lines[start][1:]), fault=fault)
        later = range(start + 1, len(lines))
        start = next((at for at in later if _begins_read(lines, at)), len(lines))
