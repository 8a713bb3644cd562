"""The commands and their options. Nothing here imports NumPy or numba."""

import argparse
import re
import textwrap
from typing import Any, NoReturn

from hmmseg import options
from hmmseg.cli import gene_flags
from hmmseg.cli.reading_flags import add_reading_flags
from hmmseg.methods.table import METHODS
from hmmseg.version import VERSION

_EXAMPLES = """examples:
  hmmseg fit train.tsv --labels six -o model.json
  hmmseg segment model.json proteins.fasta -o paths.tsv
  hmmseg evaluate model.json test.tsv

  hmmseg genes genome.fa -o genes.gff3 --proteins genes.faa

Input may be a table, FASTA, FASTQ, GenBank, GFF3, RCSB ss.txt, DSSP output or
mmCIF, compressed or not; - is standard input."""
_METHODS = "methods:\n" + "\n".join(f"  {name:9} {row.summary}" for name, row in METHODS.items())


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        layout = argparse.RawDescriptionHelpFormatter
        super().__init__(formatter_class=layout, allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"hmmseg: error: {message} (see {self.prog} --help)\n")


def build_parser() -> argparse.ArgumentParser:
    summary = "Bayesian MAP segmentation with hidden Markov models."
    parser = _Parser(prog="hmmseg", description=summary, epilog=_EXAMPLES)
    parser.add_argument("--version", action="version", version=f"hmmseg {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, add_options, purpose, details in [
        ("genes", _genes, *gene_flags.GENES),
        ("prior", gene_flags.add_prior_flags, *gene_flags.PRIOR),
        ("fit", _fit, "learn a prior from labelled sequences", "The model is saved as JSON."),
        (
            "segment",
            _segment,
            "find a path of states for each sequence",
            "The table has a row for each record, with its id and path; log_joint, the log "
            "probability of the path and the sequence together; the iterations of the best run; "
            "how many distinct paths the runs ended at; how many runs were capped by "
            "--max-iterations; and how many positions held an unknown symbol. With the six states "
            "of protein structure, the methods posterior and marginal add classes, the likeliest "
            "of H, E and C at each position. GFF3 and BED have a feature for each run of a state, "
            "or for each gene.",
        ),
        (
            "posterior",
            _posterior,
            "give the probability of each state at each position",
            "The probabilities are estimated by Gibbs sampling, with the matrices integrated out. "
            "The table has a row for each position: id, position (from 1), symbol, the state on "
            "the path with the most expected correct positions, and a column p_STATE for each "
            "state. bedGraph has a track for each state, or one track for genes.",
        ),
        (
            "evaluate",
            _evaluate,
            "score methods on labelled sequences",
            "The table has a row for each method, and one for the baseline constant, which stays "
            "in the commonest training state. state_accuracy is the percentage of positions that "
            "are labelled correctly. sum_percent and mean_ratio give the paper's goodness, which "
            "is how probable a path is under matrices fitted to the true labels: the first as a "
            "percentage of the best possible sum over the records, the second as the mean share "
            "of each record's best. over_constant is the lead over the baseline in sum_percent. "
            "A path that the model rules out has goodness 0, and counts in impossible_paths. "
            "There are also the F1 of whole segments or genes, and the precision and recall of "
            "each state. Positions whose label is not known are left out. Columns that end in "
            "_low and _high bound 95% intervals, from resampling the records.",
        ),
        (
            "plot",
            _plot,
            "draw the paths of chosen sequences as tracks",
            "Labels in the file are drawn too. The method posterior adds the probabilities.",
        ),
    ]:
        description = textwrap.fill(f"{purpose.capitalize()}. {details}", 79)
        add_options(commands.add_parser(name, help=purpose, description=description))
    return parser


def _genes(parser: _Parser) -> None:
    gene_flags.add_genes_flags(parser, _region)


def _fit(parser: _Parser) -> None:
    parser.add_argument("data", metavar="TRAIN", nargs="+", help="sequences with their labels")
    _output(parser, "the model")
    text = (
        "how to estimate how much the sequences differ from each other: by the paper's formula "
        "(moments, the default), or by likelihood, which predicts new sequences better"
    )
    _flag(parser, "--concentration", text, choices=options.CONCENTRATIONS, default="moments")
    _number(parser, "--order K", 0, "a symbol depends on its state and on the K symbols before it")
    _number(
        parser, "--pseudocount X", 0.0, "added to every count, to allow what training never saw"
    )
    text = "symbols that carry no evidence (default: N for DNA, BOUXZ for protein)"
    _flag(parser, "--unknown SYMBOLS", text)
    add_reading_flags(parser, default_labels="as-is")


def _segment(parser: _Parser) -> None:
    _model_and_data(parser, "SEQUENCES")
    _flag(
        parser,
        "--method METHOD",
        "one of the methods below (default: sem)",
        choices=METHODS,
        default="sem",
    )
    _output(parser, "the paths", "tsv", "csv", "fasta", "gff3", "bed")
    _for_genomes(parser)
    _running(parser)
    add_reading_flags(parser)


def _posterior(parser: _Parser) -> None:
    _model_and_data(parser, "SEQUENCES")
    _output(parser, "the table", "tsv", "csv", "bedgraph")
    text = (
        "for bedGraph, one track of this state, or of the sum of several: a state, a "
        "feature's name, or for genes forward or reverse"
    )
    _flag(parser, "--state STATE", text, dest="states", action="append")
    text = "marginal is faster, as it keeps the matrices of training (default: posterior)"
    smoothing = [name for name, method in METHODS.items() if method.probabilities]
    _flag(parser, "--method", text, choices=smoothing, default="posterior")
    group = parser.add_argument_group("running")
    _number(group, "--starts N", options.GIBBS_CHAINS, "how many Gibbs samplers to run")
    _number(group, "--max-iterations N", options.GIBBS_SWEEPS, "how many sweeps each sampler makes")
    _seed_and_threads(group)
    parser.set_defaults(tolerance=options.EM_TOLERANCE)
    add_reading_flags(parser)


def _evaluate(parser: _Parser) -> None:
    _model_and_data(parser, "TEST")
    _several_methods(parser)
    text = "also score another program's paths, from a table with columns id and path; repeatable"
    _flag(parser, "--paths FILE", text, action="append")
    text = (
        "the weight of the prior, against a record's own labels, in the matrices that define the "
        "goodness; a list gives rows for each value (default: 1)"
    )
    _flag(parser, "--c C,...", text, action="extend", type=_numbers)
    _output(parser, "the table")
    _for_genomes(parser)
    _running(parser)
    add_reading_flags(parser, default_labels="those of the model")


def _plot(parser: _Parser) -> None:
    _model_and_data(parser, "SEQUENCES")
    text = "a sequence to draw; repeatable (default: the first 5)"
    _flag(parser, "--id", text, dest="ids", action="append")
    text = "draw these positions only, counted from 1; the whole sequence is still segmented"
    _flag(parser, "--region FIRST-LAST", text, type=_region)
    _several_methods(parser)
    _flag(parser, "-o,--output FILE", ".png, .pdf or .svg", required=True)
    _running(parser)
    add_reading_flags(parser, default_labels="those of the model")


def _flag(group: Any, usage: str, text: str, **settings: Any) -> None:
    """``usage`` is the flag's spellings, with commas, and then the name of its value."""
    names, _, value = usage.partition(" ")
    group.add_argument(*names.split(","), metavar=value or None, help=text, **settings)


def _number(group: Any, usage: str, default: float, text: str) -> None:
    _flag(group, usage, f"{text} (default: {default:g})", type=type(default), default=default)


def _model_and_data(parser: _Parser, data: str) -> None:
    parser.add_argument("model", metavar="MODEL", help="what hmmseg fit wrote")
    parser.add_argument("data", metavar=data, help="a file, or - for standard input")


def _several_methods(parser: _Parser) -> None:
    text = (
        "some of the methods below (default: viterbi,sem,posterior, or viterbi,sem,vb for a model "
        "that was fitted with --order)"
    )
    usage = "--method,--methods METHOD,..."
    _flag(parser, usage, text, dest="methods", action="extend", type=lambda names: names.split(","))


def _output(parser: _Parser, content: str, *formats: str) -> None:
    text = f"where {content} will go (default: standard output)"
    _flag(parser, "-o,--output FILE", text, default="-")
    if formats:
        text = "(default: the format that the output's name ends in, or else tsv)"
        _flag(parser, "--output-format", text, choices=formats)


def _for_genomes(parser: _Parser) -> None:
    text = "for a gene model, the fewest bases in a gene (default: 90)"
    _flag(parser, "--min-gene N", text, type=int)
    text = "let all records share one pair of matrices, as the contigs of one genome do"
    parser.add_argument("--together", action="store_true", help=text)


def _numbers(text: str) -> list[float]:
    try:
        return [float(number) for number in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a number, or a list such as 1,0.005"
        ) from None


def _region(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,18})(?:-|\.\.)(\d{1,18})", text.replace(",", ""))
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form 2001-9000, from 1 upwards")
    return int(found[1]), int(found[2])


def _running(parser: _Parser) -> None:
    parser.epilog, group = _METHODS, parser.add_argument_group("running")
    text = (
        f"how many first paths to run a method from (default: {options.STARTS}, or "
        f"{options.GIBBS_CHAINS} for posterior; the other methods take at most three if the model "
        "was fitted with --order or the sequence is very long)"
    )
    _flag(group, "--starts N", text, type=int)
    text = (
        f"the limit for each run (default: {options.CLIMB_ITERATIONS}, or {options.EM_ITERATIONS} "
        f"for em and {options.GIBBS_SWEEPS} sweeps for posterior)"
    )
    _flag(group, "--max-iterations N", text, type=int)
    text = "em stops when the log-likelihood gains less than this"
    _number(group, "--tolerance X", options.EM_TOLERANCE, text)
    _seed_and_threads(group)


def _seed_and_threads(group: Any) -> None:
    _number(group, "--seed N", 0, "fixes every random number")
    _number(group, "--threads N", 1, "how many threads to use; they never change a result")
