"""The commands and their options. Nothing here imports NumPy or numba."""

import argparse
import re
import textwrap
from collections.abc import Callable
from typing import Any, NoReturn

from hmmseg import options
from hmmseg.cli.reading_flags import add_reading_flags
from hmmseg.version import VERSION

_EXAMPLES = """examples:
  hmmseg fit train.tsv --labels six -o model.json
  hmmseg segment model.json proteins.fasta -o paths.tsv
  hmmseg evaluate model.json test.tsv

  hmmseg fit a.fa b.fa --label-file a.gff3 --label-file b.gff3 --labels genes \\
      --order 2 --window 100000 --concentration likelihood -o genes.json
  hmmseg segment genes.json new.fa --method vb -o genes.gff3

Input may be a table, FASTA, FASTQ, GenBank, GFF3, RCSB ss.txt, DSSP output or
mmCIF, compressed or not; - is standard input."""
_METHODS = "methods:\n" + "\n".join(f"  {name:10} {text}" for name, text in options.METHODS.items())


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
        ("fit", _fit, "learn a prior from labelled sequences", "The model is saved as JSON."),
        (
            "segment",
            _segment,
            "find a path of states for each sequence",
            "The table has id, path, log_joint (ln p(path, sequence), with the parameters "
            "integrated out), iterations of the winning run, distinct outputs, runs capped at "
            "the limit on iterations, and unknown positions. With the paper's six states, the "
            "method posterior adds classes: the likeliest of H, E and C at each position. "
            "GFF3 and BED have a feature for each run of a state, or for each gene.",
        ),
        (
            "posterior",
            _posterior,
            "give the probability of each state at each position",
            "The table has id, position (from 1), symbol, the state of the path with the most "
            "expected correct positions, and p_STATE for each state: Gibbs estimates, with the "
            "parameters integrated out. bedGraph has a track for each state, or one for genes.",
        ),
        (
            "evaluate",
            _evaluate,
            "score methods on labelled sequences",
            "For each method: the percentage of positions labelled correctly, beside a baseline "
            "that stays in one state; the mean ln p(path, sequence); and the paper's goodness, "
            "summed (sum_percent) and averaged (mean_ratio), relative to the best path under "
            "each sequence's target parameters; the F1 of whole segments or genes; and the "
            "precision and recall of each state. A position whose label is not known counts in "
            "no score. "
            "_low and _high bound 95% bootstrap intervals over the sequences.",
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


def _fit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="TRAIN", nargs="+", help="sequences with their labels")
    _output(parser, "the model")
    parser.add_argument(
        "--concentration",
        choices=options.CONCENTRATIONS,
        default="moments",
        help="the paper's formula (default), or likelihood, which predicts new sequences better",
    )
    parser.add_argument(
        "--order",
        type=int,
        default=0,
        metavar="K",
        help="a symbol depends on its state and on the K symbols before it (default: 0)",
    )
    parser.add_argument(
        "--pseudocount",
        type=float,
        default=0.0,
        metavar="X",
        help="added to every count, to allow what training never saw (default: 0)",
    )
    parser.add_argument(
        "--unknown",
        metavar="SYMBOLS",
        help="symbols that carry no evidence (default: N for DNA, BOUXZ for protein)",
    )
    add_reading_flags(parser, default_labels="as-is")


def _segment(parser: argparse.ArgumentParser) -> None:
    _model_and_data(parser, "SEQUENCES")
    parser.add_argument(
        "--method", choices=options.METHODS, default="sem", metavar="METHOD", help="(default: sem)"
    )
    _output(parser, "the paths")
    _output_format(parser, "tsv", "csv", "fasta", "gff3", "bed")
    _min_gene(parser)
    _together(parser)
    _running(parser)
    add_reading_flags(parser)


def _posterior(parser: argparse.ArgumentParser) -> None:
    _model_and_data(parser, "SEQUENCES")
    _output(parser, "the table")
    _output_format(parser, "tsv", "csv", "bedgraph")
    parser.add_argument(
        "--state",
        dest="states",
        action="append",
        metavar="STATE",
        help="for bedGraph, one track of this state, or of the sum of several: a state, a "
        "feature's name, or for genes forward or reverse",
    )
    parser.add_argument(
        "--method",
        choices=("posterior", "marginal"),
        default="posterior",
        help="marginal holds the parameters at the training estimates (default: posterior)",
    )
    add = parser.add_argument_group("running").add_argument
    chains, sweeps = "Gibbs chains (default: %(default)s)", "sweeps of each (default: %(default)s)"
    add("--starts", type=int, default=options.GIBBS_CHAINS, metavar="N", help=chains)
    add("--max-iterations", type=int, default=options.GIBBS_SWEEPS, metavar="N", help=sweeps)
    _seed_and_threads(add)
    parser.set_defaults(tolerance=options.EM_TOLERANCE)
    add_reading_flags(parser)


def _evaluate(parser: argparse.ArgumentParser) -> None:
    _model_and_data(parser, "TEST")
    _several_methods(parser)
    parser.add_argument(
        "--c",
        type=float,
        default=1.0,
        help="the weight of the prior in the target parameters of the goodness (default: 1)",
    )
    _output(parser, "the table")
    _min_gene(parser)
    _together(parser)
    _running(parser)
    add_reading_flags(parser, default_labels="those of the model")


def _plot(parser: argparse.ArgumentParser) -> None:
    _model_and_data(parser, "SEQUENCES")
    parser.add_argument(
        "--id",
        dest="ids",
        action="append",
        help="a sequence to draw; repeatable (default: the first 5)",
    )
    parser.add_argument(
        "--region",
        type=_region,
        metavar="FIRST-LAST",
        help="draw these positions only, counted from 1; the whole sequence is still segmented",
    )
    _several_methods(parser)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help=".png, .pdf or .svg")
    _running(parser)
    add_reading_flags(parser, default_labels="those of the model")


def _model_and_data(parser: argparse.ArgumentParser, data: str) -> None:
    parser.add_argument("model", metavar="MODEL", help="what hmmseg fit wrote")
    parser.add_argument("data", metavar=data, help="a file, or - for standard input")


def _several_methods(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        "--methods",
        dest="methods",
        action="extend",
        type=lambda names: names.split(","),
        metavar="METHOD,...",
        help="(default: viterbi,sem,posterior; for a model with --order, viterbi,sem,vb)",
    )


def _output(parser: argparse.ArgumentParser, content: str) -> None:
    text = f"where {content} will go (default: standard output)"
    parser.add_argument("-o", "--output", default="-", metavar="FILE", help=text)


def _output_format(parser: argparse.ArgumentParser, *formats: str) -> None:
    text = "default: told from the end of the output's name; else tsv"
    parser.add_argument("--output-format", choices=formats, help=text)


def _min_gene(parser: argparse.ArgumentParser) -> None:
    text = "for a gene model, the fewest bases in a gene (default: 90)"
    parser.add_argument("--min-gene", type=int, metavar="N", help=text)


def _together(parser: argparse.ArgumentParser) -> None:
    text = "adapt once to all records, as to the contigs of one genome, and not to each"
    parser.add_argument("--together", action="store_true", help=text)


def _region(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,18})(?:-|\.\.)(\d{1,18})", text.replace(",", ""))
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form 2001-9000, from 1 upwards")
    return int(found[1]), int(found[2])


def _running(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _METHODS
    add = parser.add_argument_group("running").add_argument
    starts = (
        f"initial paths (default: {options.STARTS}; posterior, {options.GIBBS_CHAINS}; for a "
        "model with --order, or a very long sequence, up to three from the training estimates)"
    )
    add("--starts", type=int, metavar="N", help=starts)
    iterations = (
        f"for each run (default: {options.CLIMB_ITERATIONS}; em, {options.EM_ITERATIONS}; "
        f"posterior, {options.GIBBS_SWEEPS} sweeps)"
    )
    add("--max-iterations", type=int, metavar="N", help=iterations)
    tolerance = "em stops when the log-likelihood gains less (default: %(default)s)"
    add("--tolerance", type=float, default=options.EM_TOLERANCE, metavar="X", help=tolerance)
    _seed_and_threads(add)


def _seed_and_threads(add: Callable[..., object]) -> None:
    add("--seed", type=int, default=0, metavar="N", help="fixes every random number (default: 0)")
    add("--threads", type=int, default=1, metavar="N", help="never changes a result (default: 1)")
