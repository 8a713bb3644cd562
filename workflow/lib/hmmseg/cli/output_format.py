"""What form a command's output takes."""

from argparse import Namespace

from hmmseg.errors import InputError, warn, whole_number
from hmmseg.genes.from_paths.calls import MIN_GENE
from hmmseg.io.file_names import check_name, promised_format
from hmmseg.limits import MAX_LENGTH
from hmmseg.model.hmm import DirichletHMM
from hmmseg.records.schemes import is_gene_model

DELIMITERS = {"tsv": "\t", "csv": ","}


def output_format(chosen: Namespace, *formats: str, of_genes: bool = False) -> str:
    """The user's choice; else the one that the name promises, of a table and ``formats``."""
    # x.fna may hold the paths of nucleotides; but of a gene model, it would promise the genes.
    if promised_format(chosen.output) == "nucleotides" and "fasta" in formats and not of_genes:
        warn(f"{chosen.output}: it holds paths of states, though its name promises nucleotides")
        return str(vars(chosen).get("output_format") or "fasta")
    named = check_name(chosen.output, *DELIMITERS, *formats)
    asked = vars(chosen).get("output_format")
    if asked and named and asked != named:
        warn(f"{chosen.output}: written as {asked}, as asked, though its name promises {named}")
    return str(asked or named or "tsv")


def min_gene(chosen: Namespace, model: DirichletHMM) -> int:
    if vars(chosen).get("min_gene") is None:
        return MIN_GENE
    if not is_gene_model(model.labelling):
        raise InputError("--min-gene needs a model that was fitted with --labels genes")
    return whole_number("--min-gene", chosen.min_gene, 1, MAX_LENGTH)
