"""The flags that say how to read a file. Nothing here imports NumPy or numba."""

import argparse
from typing import Any

from hmmseg.options import LABEL_SCHEMES
from hmmseg.reading.read_options import LABELS, OPTIONS, SEQUENCES, TRAINING

_TAKES: dict[str | None, dict[str, Any]] = {
    None: {"action": "store_true"},
    "N": {"type": int},
    "FILE": {"action": "append"},  # once for each input
}


def add_reading_flags(parser: argparse.ArgumentParser, default_labels: str | None = None) -> Any:
    """``default_labels`` is for the help of a command that reads labels. Returns the group."""
    group, user = parser.add_argument_group("reading"), SEQUENCES
    if default_labels:
        user = TRAINING if default_labels in LABEL_SCHEMES else LABELS
        text = "DSSP codes can become H, E, C or the paper's six states, and annotated CDS the "
        text += f"states of a gene model (default: {default_labels})"
        group.add_argument("--labels", choices=LABEL_SCHEMES, help=text)
    for name, (text, value, users, choices) in OPTIONS.items():
        if users <= user:
            flag = "--input-format" if name == "format" else f"--{name.replace('_', '-')}"
            takes: dict[str, Any] = {"metavar": value, "choices": choices or None} if value else {}
            group.add_argument(flag, dest=name, help=text, **takes | _TAKES.get(value, {}))
    return group
