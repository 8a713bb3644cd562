"""The table of formats. Its rows name their functions, so that reading it imports no parser."""

from importlib import import_module
from typing import Any, NamedTuple


class Format(NamedTuple):
    """A module, and the names of its functions. Each takes the lines of a file.

    Attributes:
        evidence: Says whether the lines are of this format.
        sequences: Gives an ``Entry`` for each record. It also takes the stem of the file's name,
            for records that have no id of their own.
        features: Gives an ``Annotation``.
        suffixes: The endings of a label file's name, which count only if its content is unclear.
    """

    module: str
    evidence: str
    sequences: str = ""
    features: str = ""
    suffixes: str = ""

    def call(self, function: str, *arguments: object) -> Any:
        return getattr(import_module(self.module), function)(*arguments)


_NCBI = "hmmseg.formats.feature_tables"
# In the order in which they are tried.
MARKED = {
    "mmcif": Format("hmmseg.formats.structure.mmcif", "is_mmcif", "parse_mmcif"),
    "dssp": Format("hmmseg.formats.structure.dssp", "is_dssp", "parse_dssp"),
    "genbank": Format("hmmseg.formats.genbank", "is_genbank", "sequences_of", "features_of"),
    "fastq": Format("hmmseg.formats.fastq", "is_fastq", "parse_fastq"),
    "gtf": Format("hmmseg.formats.gtf", "is_gtf", features="parse_gtf", suffixes="gtf"),
    "gff3": Format("hmmseg.formats.gff3", "is_gff3", "sequences_of", "parse_gff3", "gff gff3"),
    "feature-table": Format(_NCBI, "is_feature_table", features="parse_feature_table"),
    "tbl": Format(_NCBI, "is_tbl", features="parse_tbl", suffixes="tbl"),
    "bed": Format("hmmseg.formats.bed", "is_bed", features="parse_bed", suffixes="bed"),
}
# Tables and the kinds of FASTA have no mark of their own: a file is one of them if nothing else.
FORMATS = ("table", "fasta", "labelled-fasta", "rcsb", *(n for n in MARKED if MARKED[n].sequences))
LABEL_FORMATS = ("fasta", *(name for name in MARKED if MARKED[name].features))
