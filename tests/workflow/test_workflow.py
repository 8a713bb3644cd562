"""The whole workflow at a tiny size."""

import json
import re
import shutil
import subprocess
from collections import Counter
from html.parser import HTMLParser
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import hmmseg
from checkouts import differing
from hmmseg.evaluation.goodness import goodness_of_paths
from hmmseg.io.tsv import read_rows
from hmmseg.methods.gibbs.mixing import MAX_DISAGREEMENT
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.paper.opening import margin


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_results_are_what_the_library_gives(finished):
    folder = finished.results / "similar"
    model, test = hmmseg.load(folder / "model.json"), load_chains(folder / "test.tsv")
    assert all(180 <= len(chain.sequence) <= 220 for chain in test)
    assert not set(test) & set(load_chains(folder / "train.tsv"))
    methods = ["viterbi", "sem", "vb", "em", "constant"]
    paths = {c: [model.segment(c.sequence, method, 9).path for method in methods] for c in test}
    assert [row["path"] for row in read_rows(folder / "paths.tsv")] == [
        p for found in paths.values() for p in found
    ]
    sums = sum(goodness_of_paths(model, chain, found, [0.005])[0] for chain, found in paths.items())
    goodness = read_rows(folder / "goodness.tsv")
    assert len(goodness) == 9 * 5
    assert [row["method"] for row in goodness[-5:]] == methods
    assert [float(row["sum_percent"]) for row in goodness[-5:]] == pytest.approx(
        100 * sums[1:] / sums[0]
    )


def test_other_programs_read_numbers_as_numbers(finished):
    for path in finished.results.rglob("*.tsv"):
        assert not re.search(r"(^|\t)'", path.read_text(), re.M), path
    for name in "paths.tsv", "extension_paths.tsv":
        assert pd.read_csv(finished.results / "similar" / name, sep="\t").log_joint.dtype == float


def test_posterior_paths_carry_their_diagnostic(finished):
    paths = pd.read_csv(finished.results / "similar/extension_paths.tsv", sep="\t", na_values="na")
    sampled = paths.dropna(subset="disagreement")
    assert set(sampled.method) == {"posterior", "posterior-likelihood"}
    shares = 100 * (sampled.disagreement > MAX_DISAGREEMENT).groupby(sampled.method).mean()
    accuracy = pd.read_csv(finished.results / "similar/accuracy.tsv", sep="\t", na_values="na")
    assert accuracy.set_index("method").unmixed_percent.dropna().to_dict() == shares.to_dict()
    assert shares.any()
    assert "warning" not in finished.jobs.log
    assert Page(finished.results / "report.html").text.count("have not mixed") == 1


def test_the_model_records_its_labelling_rule(finished):
    models = (finished.results / f"{v}similar/model.json" for v in ("", "sensitivity/helix_4/"))
    assert [hmmseg.load(m).labelling for m in models] == [None, {"labels": "six", "min_helix": 4}]


@pytest.mark.slow
def test_a_corpus_of_dna_with_contexts_and_unknown_labels(fresh, rng):
    def island():
        labels = "F" * rng.integers(20, 60) + "I" * rng.integers(20, 60) + "F" * 20
        bases = "".join(rng.choice(list("ACGT" + ("CG" if s == "I" else "AT") * 3)) for s in labels)
        return bases, rng.choice(["??", "FF"]) + labels[2:]

    pairs = [island() for _ in range(60)]
    rows = "".join(f"s{at}\t{bases}\t{labels}\n" for at, (bases, labels) in enumerate(pairs))
    (fresh.folder / "dna.tsv").write_text("id\tsequence\tlabels\n" + rows)
    sizes = {"train_size": 40, "test_size": 15, "splits": "{similar: null}"}
    fresh.run(corpus="dna.tsv", labels="as-is", order=1, reading={"missing_label": "?"}, **sizes)
    results = fresh.folder / "results/dna"
    model = hmmseg.load(results / "arbitrary/model.json")
    assert (model.order, model.states) == (1, "FI")
    text = Page(results / "report.html").text
    assert "The best method here is" in text
    assert "not clearly better" not in text
    assert read_rows(results / "arbitrary/goodness.tsv")[0]["sum_percent"].startswith(
        ("100", "99.9")
    )


def test_the_first_states_come_from_the_whole_corpus(finished):
    first = [chain.labels[0] for chain in load_chains(finished.results / "corpus.tsv")]
    model = hmmseg.load(finished.results / "similar/model.json")
    assert model.initial.tolist() == [first.count(state) / len(first) for state in "123456"]


def test_the_algorithm_study_marks_what_does_not_apply(finished):
    rows = read_rows(finished.results / "algorithms/2b.tsv")
    assert list(rows[0])[:7] == [
        "N",
        "M",
        "method",
        "log_joint",
        "distinct",
        "iterations",
        "differences",
    ]
    assert [(row["M"], row["method"]) for row in rows if row["log_joint"] == "na"] == [
        ("n/8", "smm"),
        ("n/8", "bem"),
    ]


def test_simulated_data_is_called_so(finished):
    assert "SIMULATED" in finished.jobs.log
    assert "--config corpus=pdb" in finished.jobs.log
    assert "These results are from simulated data" in Page(finished.results / "report.html").text
    opening = Page(finished.results / "report.html").text.partition("Prior. Against")[0]
    assert "neither confirm nor refute" in opening
    assert "does not hold" not in opening
    assert all(
        "(simulated data)" in path.read_text() for path in finished.results.glob("tables/*.tex")
    )


def test_the_report_opens_with_the_answer_and_one_figure(finished):
    opening = (finished.results / "report.html").read_text().partition("<h2")[0]
    assert (opening.count("<img"), opening.count("<table"), "helix_4" in opening) == (1, 0, False)
    leads = [
        float(row["over_constant"])
        for split in ("similar", "arbitrary")
        for row in read_rows(finished.results / split / "goodness.tsv")
        if row["c"] == "0.005" and row["method"] in ("sem", "vb")
    ]
    assert f"{margin(pd.Series(leads))} a constant path" in opening


def test_each_table_with_the_frequentist_path_has_the_constant_one(finished):
    texts = {path.stem: path.read_text() for path in finished.results.glob("tables/*.tsv")}
    compared = {name for name, text in texts.items() if re.search("Frequentist|Viterbi", text)}
    assert len(compared) > 10
    assert [name for name in compared if not re.search("Constant|one state", texts[name])] == [
        name for name in compared if name.startswith("constant_leads")
    ]


def test_the_report_holds_every_table_and_needs_no_network(finished):
    page = Page(finished.results / "report.html")
    assert all(link.startswith(("#", "data:image/png")) for link in page.links)
    assert not page.tags & {"script", "link"}
    tables = [f"tables/{path.name}" for path in finished.results.glob("tables/*.tsv")]
    assert len(tables) == 28
    assert [name for name in tables if name not in page.text] == []


def test_snakemakes_own_report(checkout):
    checkout.run("--report", "own.html")
    assert "Beyond the paper" in (checkout.folder / "own.html").read_text()


@pytest.mark.slow
def test_the_users_names_stay_text(fresh, proteins, tmp_path):
    name = "a_<B>&c$(touch oops); touch oops"
    chains = [c._replace(id=f"=<b>_&$#%{number}") for number, c in enumerate(proteins)]
    hmmseg.write(fresh.folder / f"{name}.tsv", chains)
    fresh.run(corpus=f"{name}.tsv", splits="{similar: null}")
    results = fresh.folder / "results" / name
    page = Page(results / "report.html")
    assert "b" not in page.tags
    assert f"corpus {name}" in page.text
    assert "=<b>_&$#%" in (results / "tables/algorithms.json").read_text()
    assert "The best method here is" in page.text.partition("Terms")[0]
    assert not re.search(r"(?<!\.)claim|, paper|Control experiment|helix, strand or", page.text)
    assert (results / "arbitrary/paths.tsv").read_text().splitlines()[1].startswith("'=")
    assert not list(fresh.folder.glob("oops*"))
    assert r"a\_\textless{}B\textgreater{}\&c" in (results / "tables/scores_2b.tex").read_text()
    if shutil.which("pdflatex"):
        tables = "\\clearpage\n".join(path.read_text() for path in results.glob("tables/*.tex"))
        head = r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
        (tmp_path / "all.tex").write_text(head + tables + r"\end{document}")
        subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, check=True)


@pytest.mark.slow
def test_the_real_corpus(fresh, shared):
    fresh.run(
        "results/pdb/corpus.tsv",
        "results/pdb/label_distances.tsv",
        corpus="pdb",
        mirror=shared / "data",
    )
    steps = {
        row["step"]: int(row["chains"])
        for row in read_rows(fresh.folder / "results/pdb/cleaning.tsv")
    }
    assert steps["read"] == 11_156 + 18_545
    assert steps["kept"] == pytest.approx(21_500, abs=100)
    assert not fresh.plan("results/pdb/corpus.tsv", corpus="pdb").rules  # no mirror is needed again

    paper = json.loads((shared / "paper/model-2014.json").read_text())
    chains = load_chains(fresh.folder / "results/pdb/corpus.tsv")
    steps = Counter(step for chain in chains for step in pairwise(chain.labels))
    ours = np.array([[steps[a, b] for b in "123456"] for a in "123456"])
    ours, theirs = (m / m.sum(1, keepdims=True) for m in (ours, np.array(paper["transitions"])))
    distance = abs(ours - theirs).sum()
    assert distance < 0.05
    table = pd.read_csv(fresh.folder / "results/pdb/label_distances.tsv", sep="\t")
    nearest = table.loc[(table.transitions + table.emissions).idxmin()]
    assert (nearest.min_helix, nearest.min_strand) == (5, 3)
    assert nearest.transitions == pytest.approx(distance, abs=1e-3)


def test_own_sequences_in_shards(checkout):
    (checkout.folder / "my file.fa").write_text(">=a\nmkvlaXgiv\n>bad\nMKJ\n>c\nM\n")
    failed = checkout.attempt("segment", sequences="my file.fa")
    assert "my file.fa: record 'bad': position 3: symbol 'J'" in failed.stdout
    jobs = checkout.run("segment", sequences="my file.fa", skip_bad=True, shard_size=1)
    assert jobs.rules == {"check_own_sequences": 1, "segment_own_shard": 3, "join_own_paths": 1}
    assert "skipped 1 of 3" in jobs.log
    model = hmmseg.load(checkout.results / "arbitrary/model.json")
    with pytest.warns(hmmseg.InputWarning):
        wanted = [("=a", model.segment("MKVLAXGIV", starts=9).path), ("c", "3")]
    rows = read_rows(checkout.results / "segmented/my file.tsv")
    assert [(row["id"], row["path"]) for row in rows] == wanted


@pytest.mark.slow
def test_own_sequences_in_a_table_with_other_column_names(checkout, protein_model):
    (checkout.folder / "mine.csv").write_text("acc,protein\nP1,MKVLAAGIV\n")
    protein_model.save(checkout.folder / "own.json")
    columns = {"id_column": "acc", "sequence_column": "protein"}
    jobs = checkout.run(
        "segment", sequences="mine.csv", model="own.json", sequences_reading=columns
    )
    assert [row["id"] for row in read_rows(checkout.results / "segmented/mine.tsv")] == ["P1"]
    assert "The paths are in results/simulated/segmented/mine.tsv." in jobs.log
    assert "SIMULATED" not in jobs.log


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"test_sise": 5}, "did you mean 'test_size'"),
        ({"corpus": "absent.tsv"}, "there is no file 'absent.tsv'"),
        ({"train_size": 5000}, r"needs 5004 chains .* of the corpus's 1600"),
        ({"corpus": "pdb", "mirror": "nowhere"}, r"put it at data/raw/\S+"),
    ],
)
def test_a_failure_shows_its_cause(checkout, settings, words):
    done = checkout.attempt("comparison", **settings)
    assert done.returncode != 0
    assert re.search(words, done.stdout)
    assert "Traceback" not in done.stdout


@pytest.mark.slow
def test_one_job_at_a_time_gives_the_same_bytes(finished, fresh):
    target = "results/simulated/similar/goodness.tsv"
    fresh.run(target, "--resources", "mem_mb=1000", shard_size=3)
    ours = fresh.files()
    assert "similar/paths.tsv" in ours
    del ours["provenance.tsv"]  # it lists fewer files
    assert not differing(ours, {name: finished.files()[name] for name in ours})
