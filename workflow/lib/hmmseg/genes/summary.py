"""What was found in one input, in a few figures, and what its user should be told."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from hmmseg.formats.called_genes import columns
from hmmseg.formats.called_genes.table import GeneTable

_TGA_READ_THROUGH = 4
_MIXTURE = (
    "the records look like a mixture of organisms, but were taken as one genome; "
    "--meta (meta=True) treats each by itself"
)


@dataclass
class Summary:
    """Counts over the records of one input.

    Attributes:
        records, bases, genes, partial_genes: How many there are.
        coding_bases: The bases that lie in at least one gene.
        codes: How many records have each genetic code.
        code_detected: The codes were found from the sequence, and not given.
        mixture: The records were taken as one genome, but do not look like one.
        first_id: That of the first gene, by which a copy of this input can be told.
        remarks: What the reader of the file had to say about it.
    """

    records: int = 0
    bases: int = 0
    genes: int = 0
    partial_genes: int = 0
    coding_bases: int = 0
    codes: Counter[int] = field(default_factory=Counter)
    code_detected: bool = True
    mixture: bool = False
    first_id: bytes = b""
    remarks: list[str] = field(default_factory=list)

    def add(self, table: GeneTable) -> None:
        """Count these records and their genes too."""
        self.records += len(table.ids)
        self.bases += int(table.lengths.sum())
        self.genes += len(table.genes)
        self.partial_genes += int(np.logical_or(*table.open_ends()).sum())
        self.coding_bases += _covered(table)
        self.first_id = self.first_id or columns.as_bytes(table.names[:1])
        self.codes.update(table.codes.tolist())

    @property
    def coding_share(self) -> float:
        """The share of the bases that lie in a gene."""
        return self.coding_bases / max(self.bases, 1)

    @property
    def warnings(self) -> list[str]:
        """The reader's remarks, and any doubts about the genetic code or about a mixture."""
        found = [*dict.fromkeys(self.remarks), *[_MIXTURE] * self.mixture]
        if self.code_detected and (count := self.codes[_TGA_READ_THROUGH]):
            where = f" in {count:,} of {self.records:,} records" if count < self.records else ""
            found.append(
                f"TGA is read through{where}, and was translated as W (code 4); codes 4 and 25 "
                "(TGA is G) cannot be told apart by that alone, so give --code 25 if it applies"
            )
        return found

    def row(self) -> dict[str, object]:
        """The figures as a row of a table. Several codes stand in the order of their use."""
        return {
            "records": self.records,
            "bases": self.bases,
            "code": " ".join(str(code) for code, _ in self.codes.most_common()),
            "genes": self.genes,
            "partial_genes": self.partial_genes,
            "coding_share": round(self.coding_share, 4),
            "warnings": "; ".join(self.warnings),
        }

    def __str__(self) -> str:
        used = self.codes.most_common()
        codes = [f"{code} ({_counted(count, 'record')})" for code, count in used]
        found = "detected" if self.genes else "assumed"
        return (
            f"{_counted(self.genes, 'gene')} ({self.partial_genes:,} partial) in "
            f"{_counted(self.records, 'record')} of {self.bases:,} bases, "
            f"{self.coding_share:.1%} coding; genetic code "
            f"{used[0][0] if len(used) == 1 else ', '.join(codes)}, "
            f"{found if self.code_detected else 'as given'}"
        )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _covered(table: GeneTable) -> int:
    genes = table.genes
    length = table.lengths[genes["record"]]
    origin = (np.cumsum(table.lengths) - table.lengths)[genes["record"]]
    # What lies beyond the origin is an interval of its own, empty for most genes.
    starts = np.append(origin + genes["start"], origin)
    ends = np.append(origin + genes["end"].clip(max=length), origin + genes["end"] - length)
    order = np.argsort(starts, kind="stable")
    starts, ends = starts[order], ends[order]
    reached = np.maximum.accumulate(np.append(0, ends))[:-1]
    return int((ends - np.maximum(starts, reached)).clip(min=0).sum())
