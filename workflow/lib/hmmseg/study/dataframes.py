"""Result files as data frames, for the tables, figures and claims."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from hmmseg.io.tsv import NOT_APPLICABLE, read_rows

Frame: TypeAlias = Any
_TEXT = {"id", "method", "path", "state", "split", "case", "prior", "criterion", "step"}
_TEXT |= {"variant", "change", "claim", "verdict", "figure"}


def read_frame(path: Path, text: tuple[str, ...] = ()) -> Frame:
    """Names and paths stay text, whatever they look like; all other columns are numbers."""
    frame = pd.DataFrame(read_rows(path))
    for column in frame.columns.difference([*_TEXT, *text]):
        frame[column] = frame[column].replace(NOT_APPLICABLE, "nan").astype(float)
    return frame


def read_splits(paths: Sequence[Path]) -> Frame:
    """One file from the folder of each split, told apart by the column ``split``."""
    frames = [read_frame(path).assign(split=path.parent.name) for path in paths]
    return pd.concat(frames, ignore_index=True)


def read_cases(paths: Sequence[Path]) -> Frame:
    frames = [read_frame(path, text=("N", "M")).assign(case=path.stem) for path in paths]
    return pd.concat(frames, ignore_index=True)


def read_together(paths: Sequence[Path]) -> Frame:
    return pd.concat(map(read_frame, paths), ignore_index=True)


def beside_published(ours: Frame, published: Path, *keys: str) -> Frame:
    """Add the paper's value of each column, as ``<column>_paper``, where it has one."""
    on = ["split", *keys]
    theirs = read_frame(published).set_index(on).add_suffix("_paper")
    return ours.join(theirs, on=on)


def read_goodness(paths: Sequence[Path], published: Path) -> Frame:
    return with_published_leads(read_splits(paths), published)


def with_published_leads(goodness: Frame, published: Path) -> Frame:
    """The goodness beside the paper's, whose leads follow from its sums."""
    rows = beside_published(goodness, published, "c", "method")
    frequentist = rows.sum_percent_paper.where(rows.method == "viterbi")
    frequentist = frequentist.groupby([rows.split, rows.c]).transform("max")
    return rows.assign(over_viterbi_paper=rows.sum_percent_paper - frequentist)
