"""The choices that ``find_genes``, the command and the workflow share."""

import os
from dataclasses import dataclass
from typing import Any

from hmmseg.errors import InputError, whole_number
from hmmseg.genes.calling import LEAST_MIN_GENE
from hmmseg.genes.codes import genetic_code
from hmmseg.genes.gene_ids import check_prefix
from hmmseg.genes.prior import Prior, load_prior
from hmmseg.io.files import FilePath
from hmmseg.limits import MAX_THREADS


@dataclass(frozen=True)
class GeneSettings:
    """How to read a file and find its genes. ``find_genes`` describes the fields.

    Attributes:
        tagged: Ids keep their tag after a prefix, as that prefix serves several genomes.
    """

    meta: bool = False
    code: int | None = None
    circular: bool = False
    closed: bool = False
    min_gene: int = 90
    prefix: str | None = None
    prior: FilePath | Prior | None = None
    threads: int = 1
    skip_bad: bool = False
    input_format: str | None = None
    encoding: str | None = None
    tagged: bool = False

    def __post_init__(self) -> None:
        for name in "meta", "circular", "closed", "skip_bad":
            if getattr(self, name) not in (True, False):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if self.code is not None:
            genetic_code(self.code)
        if self.prefix is not None:
            check_prefix(self.prefix)
        whole_number("min_gene (--min-gene)", self.min_gene, LEAST_MIN_GENE, 1_000_000)
        whole_number("threads", self.threads, 1, MAX_THREADS)

    def loaded_prior(self) -> Prior:
        """The prior, read from its file if need be."""
        if isinstance(self.prior, Prior):
            return self.prior
        if not isinstance(self.prior, str | os.PathLike | None):
            raise InputError(f"prior must be the path of a file, not {type(self.prior).__name__}")
        return load_prior(self.prior)

    @property
    def read_options(self) -> dict[str, Any]:
        return {"format": self.input_format, "encoding": self.encoding, "skip_bad": self.skip_bad}
