"""The options that say how to read a file. Nothing here imports NumPy or numba."""

import argparse
from typing import Any

from hmmseg import options


def add_reading_flags(parser: argparse.ArgumentParser, default_labels: str | None = None) -> Any:
    """``default_labels`` is for the help of a command that reads labels. Returns the group."""
    group = parser.add_argument_group("reading")
    add = group.add_argument
    if default_labels:
        _add_label_flags(add, default_labels)
    add("--sequence-column", metavar="NAME", help="a table's column of sequences")
    add("--id-column", metavar="NAME", help="a table's column of ids")
    add(
        "--input-format",
        dest="format",
        choices=options.FORMATS,
        metavar="FORMAT",
        help=f"{', '.join(options.FORMATS)} (default: told from the content)",
    )
    add("--encoding", metavar="NAME", help="a legacy code page other than Windows-1252")
    add("--dssp-cysteines", action="store_true", help="scattered lower case in a protein is C")
    add("--literal", action="store_true", help="every character is a symbol, however unlikely")
    add("--skip-bad", action="store_true", help="leave out bad records, and count them")
    return group


def _add_label_flags(add: Any, default_labels: str) -> None:
    add(
        "--labels",
        choices=options.LABEL_SCHEMES,
        help="DSSP codes can become H, E, C or the paper's six states, and annotated CDS the "
        f"states of a gene model (default: {default_labels})",
    )
    add(
        "--label-file",
        action="append",
        metavar="FILE",
        help="labels under the same ids, as FASTA, GFF3 or BED; once for each input, in order",
    )
    add("--label-column", metavar="NAME", help="a table's column of labels")
    add("--missing-label", metavar="C", help="the label that means 'not known'")
    least = "1" if default_labels in options.LABEL_SCHEMES else "the model's"
    for run in ("helix", "strand"):
        text = f"a shorter {run} becomes coil, with --labels three or six (default: {least})"
        add(f"--min-{run}", type=int, metavar="N", help=text)
    add("--window", type=int, metavar="N", help="cut longer records into pieces of N positions")
