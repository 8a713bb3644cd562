"""data/published and the grids of the config, against the paper's source."""

import json
import re

import numpy as np
import pytest

from hmmseg.io.tsv import read_rows
from wiring.settings import load_settings

SPLITS = ["similar", "arbitrary", "longest"]


@pytest.fixture
def paper(shared):
    return (shared / "paper/paper.tex").read_text()


@pytest.fixture
def published(root):
    return lambda name: read_rows(root / "data/published" / f"{name}.tsv")


def table(paper, label):
    end = paper.index(f"\\label{{{label}}}")
    body = paper[paper.rindex("\\begin{table}", 0, end) : end]
    lines = [re.sub(r"[\s$_]|\\\\.*", "", line) for line in body.splitlines() if "&" in line]
    return [line.split("&") for line in lines]


def test_goodness(paper, published):
    for split, label in zip(SPLITS, ["SimLength", "ArbLength", "LongLength"], strict=True):
        ours, theirs = (
            [row for row in published("goodness") if row["split"] == split],
            table(paper, label),
        )
        assert [row["method"] for row in ours] == ["viterbi", "sem", "vb", "em"] * 9
        for column, rows in ("sum_percent", theirs[1:10]), ("mean_ratio", theirs[11:]):
            wanted = [(c.replace("10^6", "1e6"), value) for c, *values in rows for value in values]
            assert [(row["c"], row[column]) for row in ours] == wanted


def test_the_algorithm_study(paper, published):
    runs, best = iter(published("algorithms")), iter(published("best_paths"))
    for number, case in enumerate(["1a", "1b", "2a", "2b"], 1):
        both = (table(paper, f"Ex1Case{number}{end}")[1:] for end in ("", "paths"))
        for scores, paths in zip(*both, strict=True):
            for cell, differences in zip(scores[2:], paths[2:8], strict=True):
                row = next(runs)
                text = "{log_joint}({distinct})[{iterations}]".format(**row)
                assert re.sub(r"\\bf|[{}]", "", cell) == text.removesuffix("(na)[na]")
                assert [row["N"], row["M"], row["differences"]] == [*scores[:2], differences]
            counts = [cell or "0" for cell in paths[8:14]]
            assert list(next(best).values()) == [case, *paths[:2], *counts, paths[14] or "1"]
    assert [*runs, *best] == []


def test_concentrations(paper, published):
    for split, (_, *values) in zip(SPLITS, table(paper, "concentr")[1:], strict=True):
        rows = [row for row in published("concentrations") if row["split"] == split]
        assert [row[symbol] for symbol in "NM" for row in rows] == values


def test_counts_of_paths(paper, published):
    for split, text in zip(SPLITS, paper.split("\\textbf{Case ")[1:], strict=True):
        text = text[: text.index("\\begin{table}")]
        sem, vb, equal, viterbi = re.findall(r"(\d+) (?:constant|cases)", text)
        rows = [row for row in published("path_counts") if row["split"] == split]
        assert [row["constant"] for row in rows] == [viterbi, sem, vb, "0"]
        assert rows[2]["equals_sem"] == equal


def test_sparseness(paper, published):
    text = paper[paper.index("total number of zeros") :].split("\\paragraph")[0]
    rows = published("sparseness")
    assert re.findall(r"\d\.\d\d", text) == [row["entropy"] for row in rows]
    assert re.findall(r"\b\d\d\b", text)[:2] == [rows[0]["zeros"], rows[-1]["zeros"]]


def test_the_model_of_2014(shared, centre):
    source = json.loads((shared / "paper/model-2014.json").read_text())
    emissions = np.array([source["emissions_by_residue"][residue] for residue in centre.alphabet]).T
    for ours, theirs in zip(
        centre[2:], [source["initial"], source["transitions"], emissions], strict=True
    ):
        np.testing.assert_allclose(ours, theirs / np.sum(theirs, axis=-1, keepdims=True))


def test_the_grids_of_the_config(paper, root):
    cases = load_settings(root / "config/config.yaml", {})["algorithms"]["cases"]
    for number, case in enumerate(["1a", "1b", "2a", "2b"], 1):
        assert cases[case] == [row[:2] for row in table(paper, f"Ex1Case{number}")[1:]]
