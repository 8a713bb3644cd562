"""Only what changed reruns, and all of it does."""

import os

import pytest

import hmmseg
from checkouts import differing
from hmmseg.io.tsv import read_rows

LIBRARY = "workflow/lib/hmmseg"
PATHS = "results/simulated/similar/paths.tsv"
GOODNESS = "results/simulated/similar/goodness.tsv"
SUMMARIES = {"save_config", "judge_claims", "write_report"}
COMPARISON = {"tabulate_comparison", "plot_comparison", "plot_answer"}
ALGORITHMS = {"tabulate_algorithms", "plot_algorithms"}
EXTENSIONS = {"tabulate_extensions", "plot_extensions"}
SENSITIVITY = {"tabulate_sensitivity", "plot_sensitivity"}
SCORING = {"score_paths", "sum_goodness", "score_extension_paths", "sum_extension_goodness"}
SCORING |= {"select_changing"}
BEFORE_SEGMENTATION = {
    "simulate_corpus",
    "label_corpus",
    "split_corpus",
    "fit_prior",
    "fit_likelihood_prior",
    "choose_chain",
}


def test_nothing_a_comment_or_a_docstring(checkout):
    assert not checkout.run().rules
    for name in (
        f"{LIBRARY}/kernels/short/viterbi.py",
        f"{LIBRARY}/model/priors.py",
        "scripts/launch.py",
    ):
        path = checkout.folder / name
        path.write_text("# A comment.\n" + path.read_text().replace('"""', '"""More words. ', 1))
    checkout.edit("config/config.yaml", "seed: 0", "seed: 0  # a comment")
    checkout.edit("workflow/rules/segmentation.smk", "Join the shards", "Merge the shards")
    assert not checkout.run().rules


@pytest.mark.slow
def test_c_values(checkout):
    jobs = checkout.run(c_values=[2, 0.5])
    assert set(jobs.rules) == SCORING | COMPARISON | SENSITIVITY | EXTENSIONS | SUMMARIES
    assert {row["c"] for row in read_rows(checkout.folder / GOODNESS)} == {"2.0", "0.5"}


def test_em_tolerance(checkout):
    planned = checkout.plan(em_tolerance=5)
    assert all("/untrained/" in output for output in planned.outputs if "/shards/" in output)
    assert not planned.rules.keys() & {*BEFORE_SEGMENTATION, "run_case", "run_control"}
    assert planned.rules.keys() >= {"segment_shard", *SCORING, *COMPARISON, "write_report"}
    before = read_rows(checkout.folder / PATHS)
    assert checkout.run(PATHS, em_tolerance=5).rules == {"segment_shard": 1, "join_paths": 1}
    pairs = zip(before, read_rows(checkout.folder / PATHS), strict=True)
    assert {old["method"] for old, new in pairs if old != new} == {"em"}


@pytest.mark.slow
def test_plotting_code(checkout, finished):
    checkout.edit(f"{LIBRARY}/plots/style.py", '"font.size": 10', '"font.size": 9')
    jobs = checkout.run()
    assert set(jobs.rules) == {
        "plot_comparison",
        "plot_sensitivity",
        "plot_algorithms",
        "plot_extensions",
        "plot_answer",
        "write_report",
    }
    drawn = sorted(name for name in finished.files() if name.startswith(("figures/", "report")))
    assert differing(checkout.files(), finished.files()) == drawn


def test_a_kernel(checkout, finished):
    # A helper that only other files call, which numba's own cache would miss.
    checkout.edit(
        f"{LIBRARY}/kernels/common/special.py",
        "(count > 0.0, value, 0.0)",
        "(count > 0.0, value + 1.0, 0.0)",
    )
    assert set(checkout.plan().rules) == set(finished.jobs.rules) - BEFORE_SEGMENTATION - {
        "save_config"
    }
    shard = "results/simulated/similar/shards/trained/1-of-1.tsv"
    assert checkout.run(shard).rules == {"segment_shard": 1}
    old, new = (
        next(row for row in read_rows(place.folder / shard) if row["method"] == "viterbi")
        for place in (finished, checkout)
    )
    assert old["path"] == new["path"]
    assert float(new["log_joint"]) > float(old["log_joint"]) + 5


def test_one_splits_settings(checkout, finished):
    jobs = checkout.plan(splits="{similar: {min_length: 170}}")
    own = {output for output in finished.jobs.outputs if "/similar/" in output}
    assert own <= set(jobs.outputs)
    others = [output.split("/")[2] for output in jobs.outputs if output not in own]
    assert set(others) == {"tables", "figures", "config.yaml", "report.html"} | {
        "sensitivity.tsv",
        "verdicts.tsv",
    }
    assert not jobs.rules.keys() & ALGORITHMS


@pytest.mark.slow
def test_one_cases_grid(checkout):
    jobs = checkout.run(algorithms="{cases: {1b: [[20n, n/3]]}}")
    assert jobs.rules == dict.fromkeys(
        {"run_case", "tabulate_extensions"} | ALGORITHMS | SUMMARIES, 1
    )
    assert read_rows(checkout.results / "algorithms/1b.tsv")[0]["M"] == "n/3"


@pytest.mark.slow
def test_a_new_variant_reruns_itself_and_the_summaries(checkout, finished):
    jobs = checkout.run(sensitivity="{variants: {other_split: {split_seed: 7}}}")
    outside = {o.split("/")[2] for o in jobs.outputs if "/sensitivity/other_split/" not in o}
    summaries = {"sensitivity.tsv", "verdicts.tsv", "config.yaml", "report.html"}
    assert outside == summaries | {"tables", "figures"}
    assert not jobs.rules.keys() & (COMPARISON | ALGORITHMS | EXTENSIONS | {"label_corpus"})
    old, new = (read_rows(place.results / "sensitivity.tsv") for place in (finished, checkout))
    assert new[: len(old)] == old
    assert {row["variant"] for row in new[len(old) :]} == {"other_split"}


def test_the_content_of_the_users_corpus(fresh, proteins):
    path, target = fresh.folder / "mine.tsv", "results/mine/arbitrary/model.json"
    hmmseg.write(path, proteins[:300])
    first = fresh.run(target, corpus="mine.tsv")
    before = (fresh.folder / target).read_bytes()
    path.touch()
    assert not fresh.run(target, corpus="mine.tsv").rules
    hmmseg.write(path, proteins[300:])
    os.utime(path, (1e9, 1e9))
    assert fresh.run(target, corpus="mine.tsv").rules == first.rules
    assert (fresh.folder / target).read_bytes() != before


@pytest.mark.slow
def test_shard_size(checkout, finished):
    jobs = checkout.run(GOODNESS, shard_size=1)
    assert jobs.rules["segment_shard"] == 2 * 4
    assert not jobs.rules.keys() & BEFORE_SEGMENTATION
    assert not differing(checkout.files(), finished.files())


@pytest.mark.slow
@pytest.mark.parametrize("change", [{"test_size": 3}, {"seed": 1}, {"starts": 2}])
def test_no_old_shard_is_mixed_in(checkout, fresh, change):
    # The finished run's shards, cut another way, lie unused while the setting changes.
    checkout.run(PATHS, shard_size=2, **change)
    jobs = checkout.run(PATHS, **change)
    assert jobs.rules == {"segment_shard": 2, "join_paths": 1}
    fresh.run(PATHS, **change)
    assert (checkout.folder / PATHS).read_bytes() == (fresh.folder / PATHS).read_bytes()


def test_test_size_leaves_the_corpus_alone_and_the_seed_does_not(checkout, finished):
    assert set(finished.jobs.rules) - set(checkout.plan(test_size=3).rules) == {
        "simulate_corpus",
        "label_corpus",
    }
    assert checkout.plan(seed=1).rules == finished.jobs.rules
