"""The commands and their options. Nothing here imports NumPy or numba."""

import argparse
import textwrap
from collections.abc import Callable
from typing import Any, NoReturn

from hmmseg import options
from hmmseg.version import VERSION

_EXAMPLES = """examples:
  hmmseg fit train.tsv --labels six -o model.json
  hmmseg segment model.json proteins.fasta -o paths.tsv
  hmmseg evaluate model.json test.tsv

Input may be a table, FASTA, RCSB ss.txt or DSSP output, gzipped or not; - is standard input."""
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
            "method posterior adds classes: the likeliest of H, E and C at each position.",
        ),
        (
            "posterior",
            _posterior,
            "give the probability of each state at each position",
            "The table has id, position (from 1), symbol, the state of the path with the most "
            "expected correct positions, and p_STATE for each state: Gibbs estimates, with the "
            "parameters integrated out.",
        ),
        (
            "evaluate",
            _evaluate,
            "score methods on labelled sequences",
            "For each method: the percentage of positions labelled correctly, beside a baseline "
            "that stays in one state; the mean ln p(path, sequence); and the paper's goodness, "
            "summed (sum_percent) and averaged (mean_ratio), relative to the best path under "
            "each sequence's target parameters. "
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
    parser.add_argument("data", metavar="TRAIN", help="sequences with their labels")
    _output(parser, "the model")
    parser.add_argument(
        "--concentration",
        choices=options.CONCENTRATIONS,
        default="moments",
        help="the paper's formula (default), or likelihood, which predicts new sequences better",
    )
    parser.add_argument(
        "--unknown",
        metavar="SYMBOLS",
        help="symbols that carry no evidence (default: N for DNA, BOUXZ for protein)",
    )
    reading = _reading(parser, default_labels="as-is")
    reading.add_argument("--keep-case", action="store_true", help="a and A are different symbols")


def _segment(parser: argparse.ArgumentParser) -> None:
    _model_and_data(parser, "SEQUENCES")
    parser.add_argument(
        "--method", choices=options.METHODS, default="sem", metavar="METHOD", help="(default: sem)"
    )
    _output(parser, "the paths")
    parser.add_argument(
        "--output-format",
        choices=("tsv", "fasta"),
        help=f"default: fasta for a name that ends in {' '.join(options.FASTA_SUFFIXES)}; else tsv",
    )
    _running(parser)
    _reading(parser)


def _posterior(parser: argparse.ArgumentParser) -> None:
    _model_and_data(parser, "SEQUENCES")
    _output(parser, "the table")
    add = parser.add_argument_group("running").add_argument
    chains, sweeps = "Gibbs chains (default: %(default)s)", "sweeps of each (default: %(default)s)"
    add("--starts", type=int, default=options.GIBBS_CHAINS, metavar="N", help=chains)
    add("--max-iterations", type=int, default=options.GIBBS_SWEEPS, metavar="N", help=sweeps)
    _seed_and_threads(add)
    parser.set_defaults(tolerance=options.EM_TOLERANCE)
    _reading(parser)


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
    _running(parser)
    _reading(parser, default_labels="those of the model")


def _plot(parser: argparse.ArgumentParser) -> None:
    _model_and_data(parser, "SEQUENCES")
    parser.add_argument(
        "--id",
        dest="ids",
        action="append",
        help="a sequence to draw; repeatable (default: the first 5)",
    )
    _several_methods(parser)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help=".png, .pdf or .svg")
    _running(parser)
    _reading(parser, default_labels="those of the model")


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
        help="(default: viterbi,sem,posterior)",
    )


def _output(parser: argparse.ArgumentParser, content: str) -> None:
    text = f"where {content} will go (default: standard output)"
    parser.add_argument("-o", "--output", default="-", metavar="FILE", help=text)


def _running(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _METHODS
    add = parser.add_argument_group("running").add_argument
    starts = f"initial paths (default: {options.STARTS}; posterior, {options.GIBBS_CHAINS})"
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


def _reading(parser: argparse.ArgumentParser, default_labels: str | None = None) -> Any:
    group = parser.add_argument_group("reading")
    add = group.add_argument
    if default_labels:
        schemes = (
            f"DSSP codes can become H, E, C or the paper's six states (default: {default_labels})"
        )
        add("--labels", choices=options.LABEL_SCHEMES, help=schemes)
        add("--label-file", metavar="FILE", help="FASTA that holds the labels under the same ids")
        add("--label-column", metavar="NAME", help="a table's column of labels")
    add("--sequence-column", metavar="NAME", help="a table's column of sequences")
    add("--id-column", metavar="NAME", help="a table's column of ids")
    add(
        "--input-format",
        dest="format",
        choices=options.FORMATS,
        help="default: told from the content",
    )
    add("--encoding", metavar="NAME", help="a legacy code page other than Windows-1252")
    add("--skip-bad", action="store_true", help="leave out bad records, and count them")
    return group
