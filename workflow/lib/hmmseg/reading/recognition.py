"""Telling a file's format from its content. No reader gets a file only because others refused."""

from collections.abc import Sequence

from hmmseg.errors import InputError
from hmmseg.formats import fasta, table
from hmmseg.reading import foreign
from hmmseg.reading.known_formats import MARKED

_LONGEST_TITLE = 10  # lines


def recognise(lines: Sequence[str], columns: table.ColumnNames) -> str:
    """The format. "fasta" stands for all that begin their records with '>'."""
    for name, form in MARKED.items():
        if form.call(form.evidence, lines):
            if form.sequences:
                return name
            if not table.find_header(lines, columns):
                raise InputError(
                    f"this is an annotation ({name.upper()}), which holds no sequences; give "
                    "their FASTA, and this with --label-file"
                )
    first = next((at for at, line in enumerate(lines) if fasta.is_header(line)), None)
    header = table.find_header(lines[:first], columns)
    # A title may stand above the first '>', but a table's header may not.
    is_plain = header is None or len(header.names) == 1 or header.delimiter == " "
    is_fasta = first is not None and is_plain
    start = first if is_fasta else header and header.line
    above = [line for line in lines[:start] if line.strip() and not line.startswith(("#", ";"))]
    weak = is_plain and len(above) > _LONGEST_TITLE
    foreign.refuse_foreign(lines, None if weak else start)
    if weak and start is not None:
        name = "fasta" if is_fasta else "table"
        raise InputError(
            f"line {start + 1} looks like the start of {'FASTA' if is_fasta else 'a table'}, but "
            f"{len(above):,} lines of something else come before it, from {above[0][:60]!r}; "
            f"to pass over them, use --input-format {name}"
        )
    return "fasta" if is_fasta else "table"
