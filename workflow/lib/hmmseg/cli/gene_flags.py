"""The options of the gene finder's commands. Nothing here imports NumPy or numba."""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial

from hmmseg.reading.known_formats import FORMATS

GENES = (
    "find the genes of bacteria, archaea, phages and plasmids",
    "It needs no training. The records of a file are one genome, unless --meta says otherwise. "
    "Each gene gets a probability, and so does its start. The genetic code is detected, and a "
    "summary goes to standard error.",
)
PRIOR = (
    "learn a prior for hmmseg genes from annotated genomes",
    "hmmseg genes comes with a prior, so this is needed only for organisms unlike any that it was "
    "learned from. The genomes are added to that prior. Give the result to hmmseg genes --prior.",
)
_EXAMPLES = """examples:
  hmmseg genes genome.fa -o genes.gff3 --proteins genes.faa
  hmmseg genes assembly.fa.gz --meta --threads 8 -o genes.gff3 --proteins genes.faa
  hmmseg genes genomes/*.fa.gz --output-dir annotated --threads 8
  hmmseg genes genome.fa -o genes.gbk --plot region.png --region 20001-35000"""


def add_genes_flags(parser: ArgumentParser, region: Callable[[str], object]) -> None:
    """``region`` parses FIRST-LAST."""
    parser.epilog = _EXAMPLES
    text = "FASTA or GenBank, compressed or not; a folder of such files; or - for standard input"
    parser.add_argument("data", metavar="INPUT", nargs="+", help=text)

    add = parser.add_argument_group("output").add_argument
    file = partial(add, metavar="FILE")
    text = "the genes, as .gff3, .gbk, .gtf or .bed (default: GFF3 on standard output)"
    file("-o", "--output", help=text)
    file("--proteins", help="their proteins, as FASTA")
    file("--nucleotides", help="their bases, as FASTA")
    text = "write NAME.gff3, NAME.faa and NAME.ffn here for each input, and summary.tsv; "
    add("--output-dir", metavar="FOLDER", help=text + "a bad input does not stop the others")
    text = "gff3, gbk, gtf, bed, faa (proteins) or ffn (bases), whatever the name of -o; "
    add(
        "--output-format", metavar="FORMAT,...", help=text + "for --output-dir, all that are wanted"
    )
    text = "what the genes' ids begin with (default: ten letters made from the genome's bases)"
    add("--prefix", metavar="TEXT", help=text)
    add("--quiet", action="store_true", help="print no summary and no progress")

    add = parser.add_argument_group("finding").add_argument
    switch, number = partial(add, action="store_true"), partial(add, type=int, metavar="N")
    switch("--meta", help="each record is from an organism of its own; the input may have any size")
    number("--code", help="one of NCBI's genetic codes (default: detect 11, 4 or 15)")
    switch("--circular", help="every record is circular (default: those that say so)")
    switch("--closed", help="call no gene that runs off an end, or into a run of N")
    number("--min-gene", default=90, help="the fewest bases in a gene (default: 90)")
    add("--prior", metavar="FILE", help="what hmmseg prior wrote (default: the built-in prior)")
    number("--threads", default=1, help="never changes a result (default: 1)")

    add = parser.add_argument_group("drawing").add_argument
    add(
        "--plot", metavar="FILE", help="draw a region's genes and probabilities: .png, .pdf or .svg"
    )
    add("--id", help="the record to draw (default: the first that has genes in the region)")
    text = "the positions to draw, counted from 1 (default: 1-20000)"
    add("--region", type=region, metavar="FIRST-LAST", help=text)
    _add_reading_flags(parser)


def add_prior_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    text = "a file for each genome: GenBank, or FASTA with a --label-file"
    add("data", metavar="GENOME", nargs="+", help=text)
    add("-o", "--output", required=True, metavar="FILE", help="where the prior will go (.npz)")
    text = "a genome's annotation, such as GFF3; once for each genome, in order"
    add("--label-file", action="append", metavar="FILE", help=text)
    text = "their genetic code (default: the one that each annotation declares, or that fits it)"
    add("--code", type=int, metavar="N", help=text)
    text = "learn everything from these genomes alone, which needs about twenty or more"
    add("--from-scratch", action="store_true", help=text)
    add("--credit", default="", metavar="TEXT", help="where the data came from, kept in the prior")
    _add_reading_flags(parser)


def _add_reading_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading").add_argument
    text = "needed only where the content does not tell"
    add("--input-format", dest="format", choices=FORMATS, metavar="FORMAT", help=text)
    add("--encoding", metavar="NAME", help="a legacy code page other than Windows-1252")
    add("--skip-bad", action="store_true", help="leave out bad records, and count them")
