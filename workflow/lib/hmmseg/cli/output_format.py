"""What form a command's output takes."""

from argparse import Namespace

from hmmseg.errors import InputError, whole_number
from hmmseg.genes.from_paths.calls import MIN_GENE
from hmmseg.io.files import format_suffix
from hmmseg.limits import MAX_LENGTH
from hmmseg.model.hmm import DirichletHMM
from hmmseg.options import FASTA_SUFFIXES
from hmmseg.records.schemes import is_gene_model

DELIMITERS = {"tsv": "\t", "csv": ","}
_INTERVALS = {".gff3": "gff3", ".gff": "gff3", ".bed": "bed", ".bedgraph": "bedgraph"}
_FORMATS = {".csv": "csv"} | dict.fromkeys(FASTA_SUFFIXES, "fasta") | _INTERVALS


def output_format(chosen: Namespace, *formats: str) -> str:
    """The user's choice; else the one that the name ends in, if a table or among ``formats``."""
    named = _FORMATS.get(format_suffix(chosen.output), "tsv")
    if asked := vars(chosen).get("output_format"):
        return str(asked)
    if named in (*formats, *DELIMITERS):
        return named
    if named in _INTERVALS.values():
        command = "posterior" if named == "bedgraph" else "segment"
        raise InputError(f"{chosen.output}: {named} comes from hmmseg {command}")
    return "tsv"


def min_gene(chosen: Namespace, model: DirichletHMM) -> int:
    if vars(chosen).get("min_gene") is None:
        return MIN_GENE
    if not is_gene_model(model.labelling):
        raise InputError("--min-gene needs a model that was fitted with --labels genes")
    return whole_number("--min-gene", chosen.min_gene, 1, MAX_LENGTH)
