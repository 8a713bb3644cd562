"""A user's methods and splits, through the whole workflow."""

import os
import re
import shutil

import pytest
from test_cluster import POLLING, PROFILE, slurm, submissions  # noqa: F401

from checkouts import ROOT
from hmmseg.io.tsv import read_rows, write_rows

SPLITS = "similar", "arbitrary"
MINE = """
def back_and_forth(model, sequence, states):
    return (str(states) * len(sequence))[: len(sequence)]
"""


def give_back_sem(checkout):
    (checkout.folder / "other").mkdir()
    for split in SPLITS:
        rows = read_rows(checkout.results / split / "paths.tsv")
        sem = [row for row in rows if row["method"] == "sem"]
        write_rows(checkout.folder / f"other/{split}.csv", sem[::-1], ["path", "id"])


def test_a_function_and_a_table_are_treated_like_our_methods(checkout, finished):
    give_back_sem(checkout)
    (checkout.folder / "my methods.py").write_text(MINE)
    methods = (
        "{theirs: {paths: 'other/{split}.csv'}, "
        "my way: {function: 'my methods.py:back_and_forth', options: {states: 35}}}"
    )
    targets = [f"results/simulated/similar/{name}.tsv" for name in ("goodness", "path_counts")]
    jobs = checkout.run(*targets, extra_methods=methods)
    summaries = dict.fromkeys(["join_paths", "score_paths", "sum_goodness", "count_paths"], 1)
    assert jobs.rules == {"segment_extra_shard": 2} | summaries

    folder = checkout.results / "similar"
    scores = read_rows(folder / "scores.tsv")
    assert all(row["theirs"] == row["sem"] and row["my way"] == "0.0" for row in scores)
    goodness = read_rows(folder / "goodness.tsv")
    sem, theirs = (
        [r | {"method": ""} for r in goodness if r["method"] == m] for m in ("sem", "theirs")
    )
    assert sem == theirs != []
    ours = [row for row in goodness if row["method"] not in ("theirs", "my way")]
    assert ours == read_rows(finished.results / "similar/goodness.tsv")
    impossible = {row["method"]: row["impossible"] for row in read_rows(folder / "path_counts.tsv")}
    assert (impossible["my way"], impossible["theirs"]) == ("4", "0")

    table = checkout.folder / "other/similar.csv"
    table.write_text(table.read_text().replace("3,", ",", 1))
    os.utime(table, (1e9, 1e9))
    failed = checkout.attempt(*targets, extra_methods=methods)
    assert re.search(r"^segment_extra_shard +1$", failed.stdout, re.M)
    assert re.search(r"error: method 'theirs', record 'simulated-\d+': .*length", failed.stdout)


@pytest.mark.slow
def test_an_edit_beside_the_function_reruns_its_paths(checkout):
    (checkout.folder / "mine.py").write_text(
        "import helper\ndef f(model, x):\n    return helper.STATE * len(x)\n"
    )
    methods, target = "{m: {function: 'mine.py:f'}}", "results/simulated/similar/paths.tsv"
    for state in "32":
        (checkout.folder / "helper.py").write_text(f"STATE = '{state}'\n")
        jobs = checkout.run(target, extra_methods=methods)
        assert jobs.rules == {"segment_extra_shard": 1, "join_paths": 1}
        assert set(read_rows(checkout.folder / target)[-1]["path"]) == {state}


@pytest.mark.slow
def test_a_missing_table_stops_only_what_needs_it(checkout):
    methods = "{m: {paths: 'other/{split}.tsv'}}"
    checkout.plan("results/simulated/similar/test.tsv", extra_methods=methods)
    failed = checkout.attempt(extra_methods=methods)
    assert re.search(r"extra_methods.m.paths: there is no file 'other/\w+.tsv'", failed.stdout)


@pytest.mark.slow
def test_a_report_on_a_users_method_and_none_of_the_papers_splits(fresh):
    splits = "{similar: null, arbitrary: null, 50 to 100: {min_length: 50, max_length: 100}}"
    (fresh.folder / "mine.py").write_text(MINE)
    methods = "{my way: {function: 'mine.py:back_and_forth', options: {states: 35}}}"
    fresh.run(splits=splits, extra_methods=methods)
    page = (fresh.results / "report.html").read_text()
    assert re.search("Your method “my way”.*rules out 4 of its 4 paths", page)
    assert "Summed goodness, 50 to 100" in page
    assert not re.search("similar lengths|arbitrary lengths|longest chains|beats frequentist", page)
    assert "paper" not in (fresh.results / "tables/sums_50 to 100.tsv").read_text()


@pytest.mark.slow
def test_on_slurm(checkout, slurm):  # noqa: F811
    give_back_sem(checkout)
    local = checkout.copy(checkout.folder.with_name("local"))
    settings = {
        "extra_methods": "{theirs: {paths: 'other/{split}.csv'}, "
        "my icm: {function: 'my icm.py:icm', options: {rounds: 1}}}",
        "shard_size": 2,
    }
    for place in checkout, local:
        shutil.copy(ROOT / "examples/icm.py", place.folder / "my icm.py")
    target = "results/simulated/similar/goodness.tsv"
    jobs = checkout.run(target, "--profile", PROFILE, *POLLING, wrapper=slurm, **settings)
    assert (jobs.rules["segment_extra_shard"], submissions(jobs) > 0) == (4, True)
    local.run(target, **settings)
    assert (checkout.folder / target).read_bytes() == (local.folder / target).read_bytes()
    assert read_rows(local.folder / target)[-1]["method"] == "my icm"
