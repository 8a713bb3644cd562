"""Genes as objects, and the files that they can be written to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import overload

from hmmseg.formats.called_genes import columns, rows
from hmmseg.formats.called_genes.genbank import genbank_records
from hmmseg.formats.called_genes.table import GeneTable
from hmmseg.genes import translation
from hmmseg.genes.file_names import format_called, format_for
from hmmseg.genes.summary import Summary
from hmmseg.io.files import FilePath, check_output, replacing

HEADERS = {"gff3": rows.GFF3_HEADER}  # what a file has once, before all records


def formatted(table: GeneTable, format: str) -> bytes:
    """The records in one of ``file_names.FORMATS``, without the file's header."""
    if format in ("faa", "ffn"):
        return translation.as_fasta(table, rows.fasta_titles(table), protein=format == "faa")
    if format == "gbk":
        return genbank_records(table, translation.as_strings(table, protein=True))
    return {"gff3": rows.gff3_rows, "gtf": rows.gtf_rows, "bed": rows.bed_rows}[format](table)


@dataclass(frozen=True)
class Gene:
    """One protein-coding gene.

    Attributes:
        id: Its id in every output.
        record: The id of the sequence that it lies on.
        start: Its leftmost base, counted from 0 on the forward strand.
        end: The position after its rightmost base, so that ``sequence[start:end]`` is the gene with
            its stop codon. It exceeds the record's length if the gene crosses the origin.
        strand: "+" or "-".
        partial_left: The gene runs on to the left, beyond the record or into a run of N.
        partial_right: The same, to the right.
        probability: That a gene ends at this stop codon, whatever its start.
        start_probability: That the start is right too, given that the gene is.
        code: The number of NCBI's genetic code that translates it.
        sequence: Its bases, read along its own strand.
    """

    id: str
    record: str
    start: int
    end: int
    strand: str
    partial_left: bool
    partial_right: bool
    probability: float
    start_probability: float
    code: int
    sequence: str = field(repr=False)
    _protein: str = field(repr=False)

    @property
    def partial(self) -> bool:
        """Whether either end is missing."""
        return self.partial_left or self.partial_right

    def translate(self) -> str:
        """Translate the gene.

        Returns:
            Its protein, with M for any start codon, X for a codon that unknown bases leave
            open, and no sign for the stop.
        """
        return self._protein


class Genes(Sequence[Gene]):
    """What ``find_genes`` returns: a sequence of ``Gene``, by record and then by position.

    Attributes:
        table: The same genes as arrays. ``table.genes`` is a NumPy structured array.
        summary: Their counts, the share of the bases that they cover, and any warnings.
    """

    def __init__(self, table: GeneTable, summary: Summary, source: FilePath | None = None) -> None:
        self.table, self.summary, self._inputs = table, summary, [source] if source else []

    @property
    def codes(self) -> dict[str, int]:
        """The genetic code of each record, by the record's id."""
        return dict(zip(self.table.ids, self.table.codes.tolist(), strict=True))

    def text(self, format: str = "gff3") -> str:
        """Give the content of a file.

        Args:
            format: "gff3", "gbk" (GenBank), "gtf", "bed", "faa" (proteins as FASTA) or "ffn" (the
                bases of each gene as FASTA).

        Returns:
            What ``write`` would write.

        Raises:
            InputError: If there is no such format, or it cannot hold the id of a record.
        """
        format = format_called(format)
        return (HEADERS.get(format, b"") + formatted(self.table, format)).decode()

    def write(self, path: FilePath, format: str | None = None) -> None:
        """Write the genes to a file, which appears whole or not at all.

        Args:
            path: Its name; ``-`` is standard output. With .gz, .bz2 or .xz it is compressed.
            format: As for ``text``. By default the name's ending tells, and else it is GFF3.

        Raises:
            InputError: If the file cannot be written, is the one that the sequences came from, or
                has a name that promises a format in which genes are not written.
        """
        check_output(path, self._inputs)
        content = self.text(format_for(path, format)).encode()
        with replacing(path) as file:
            file.write(content)

    @cached_property
    def _genes(self) -> list[Gene]:
        table, genes = self.table, self.table.genes
        figures = "partial_left", "partial_right", "probability", "start_probability"
        fields = (
            columns.as_strings(table.names),
            [table.ids[record] for record in genes["record"].tolist()],
            *(genes[name].tolist() for name in ("start", "end")),
            ["+" if strand > 0 else "-" for strand in genes["strand"].tolist()],
            *(genes[name].tolist() for name in figures),
            table.codes[genes["record"]].tolist(),
            *(translation.as_strings(table, protein) for protein in (False, True)),
        )
        return list(map(Gene, *fields))

    @overload
    def __getitem__(self, index: int) -> Gene: ...
    @overload
    def __getitem__(self, index: slice) -> list[Gene]: ...
    def __getitem__(self, index: int | slice) -> Gene | list[Gene]:
        return self._genes[index]

    def __iter__(self) -> Iterator[Gene]:
        return iter(self._genes)

    def __len__(self) -> int:
        return len(self.table.genes)

    def __repr__(self) -> str:
        return f"<Genes: {self.summary}>"
