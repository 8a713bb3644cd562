"""No result is stale, mixed or overwritten without a word."""

import json
import os
import shutil
import time

import pytest
import yaml

import hmmseg
from hmmseg import InputError
from hmmseg.io.tsv import read_rows
from wiring.settings import load_settings, names_for

MODEL = "results/simulated/similar/model.json"


def test_a_copy_that_is_put_back_is_judged_by_its_own_records(checkout, finished):
    checkout.run(MODEL, seed=1)
    wanted = (checkout.folder / MODEL).read_bytes()
    assert wanted != (finished.folder / MODEL).read_bytes()
    for clock_ahead in False, True:
        shutil.rmtree(checkout.results)
        shutil.copytree(finished.results, checkout.results)
        for path in checkout.results.rglob("*") if clock_ahead else ():
            os.utime(path, (time.time() + 3600,) * 2)
        assert "Out of date, as settings changed (seed)" in checkout.run(MODEL, seed=1).log
        assert (checkout.folder / MODEL).read_bytes() == wanted


def test_without_snakemakes_records_only_what_is_unaccounted_for_is_made(checkout):
    shutil.rmtree(checkout.folder / ".snakemake")
    shutil.rmtree(checkout.results / "similar/shards")
    (checkout.results / "logs/plot_sensitivity.made.json").unlink()
    planned = checkout.plan()
    assert planned.rules == {"plot_sensitivity": 1, "write_report": 1}
    assert "no record of how they were made: results/simulated/figures/sens" in planned.log


def test_a_variant_that_needs_another_corpus_is_made_anew(checkout):
    # The split's own settings stay; only the file that it reads is another.
    shutil.rmtree(checkout.folder / ".snakemake")
    target = "results/simulated/sensitivity/helix_4/similar/test.tsv"
    planned = checkout.plan(target, sensitivity="{variants: {helix_4: {min_helix: 1, starts: 2}}}")
    assert planned.rules == {"split_corpus": 1}


@pytest.mark.slow
def test_files_of_one_name_never_replace_each_other(fresh, protein_model):
    protein_model.save(fresh.folder / "model.json")
    for folder, sequence in ("a", "MKV"), ("b", "LAAGI"):
        (fresh.folder / folder).mkdir()
        (fresh.folder / folder / "q.fasta").write_text(f">{folder}\n{sequence}\n")

    def lengths(name):
        rows = read_rows(fresh.folder / f"results/{name}/segmented/q.tsv")
        return [len(row["path"]) for row in rows]

    fresh.run("segment", sequences="a/q.fasta", model="model.json")
    refused = fresh.attempt("segment", sequences="b/q.fasta", model="model.json")
    assert refused.returncode != 0
    assert "was made from a/q.fasta" in refused.stdout
    assert "name=NAME" in refused.stdout
    fresh.run("segment", sequences="b/q.fasta", model="model.json", name="second")
    assert (lengths("simulated"), lengths("second")) == ([3], [5])

    shutil.rmtree(fresh.folder / ".snakemake")
    (fresh.folder / "a/q.fasta").write_text(">a\nMKVL\n")
    fresh.run("segment", sequences="a/q.fasta", model="model.json")
    assert lengths("simulated") == [4]


@pytest.mark.parametrize(
    ("file", "name", "words"),
    [
        ("pdb.tsv", None, "kept for the project's own study; add name=NAME"),
        ("Simulated.tsv.gz", None, "kept for the project's own study"),
        ("mine.tsv", "pdb", "kept for the project's own study"),
        ("mine.tsv", "../up", "cannot be a folder's name"),
        ("a{b}.tsv", "fine", "Snakemake cannot use the name .* rename the file"),
        ("a<logs>.tsv", None, "Snakemake cannot use the name"),
    ],
)
def test_a_name_that_would_go_astray_is_refused(root, tmp_path, proteins, file, name, words):
    hmmseg.write(tmp_path / file, proteins[:2])
    config = load_settings(root / "config/config.yaml", {"corpus": str(tmp_path / file)})
    with pytest.raises(InputError, match=words):
        names_for(config | {"name": name})


def test_an_own_corpus_called_pdb_needs_a_name(fresh, proteins):
    hmmseg.write(fresh.folder / "pdb.tsv", proteins[:2])
    assert "name=NAME" in fresh.attempt("comparison", corpus="pdb.tsv").stdout
    planned = fresh.plan("comparison", corpus="pdb.tsv", name="1.10")
    assert {output.split("/")[1] for output in planned.outputs} == {"1.10"}


@pytest.mark.slow
def test_a_folder_with_two_seeds_says_which_made_what(checkout):
    def other_settings():
        rows = read_rows(checkout.results / "provenance.tsv")
        return {r["file"]: json.loads(r["other_settings"].replace("na", "{}", 1)) for r in rows}

    assert not any(other_settings().values())
    jobs = checkout.run("algorithms", seed=1)
    assert "also holds files made with other settings (seed)" in jobs.log
    assert yaml.safe_load((checkout.results / "config.yaml").read_text())["seed"] == 1
    made = other_settings()
    assert made["similar/goodness.tsv"] == made["report.html"] == {"seed": 0}
    assert made["algorithms/2b.tsv"] == made["corpus.tsv"] == {}


def test_the_terminal_is_short_and_a_dry_run_complete(finished, fresh):
    assert len(finished.jobs.log.splitlines()) < 250
    assert "The report is results/simulated/report.html" in finished.jobs.log
    planned = fresh.plan()
    assert sorted(planned.outputs) == sorted(finished.jobs.outputs)
    assert planned.log.count("    reason: ") > planned.rules.total()


def test_expected_bounds_are_in_the_log_and_nothing_warns(finished):
    assert "warning" not in finished.jobs.log.lower()
    logs = "".join(path.read_text() for path in finished.results.glob("logs/*/fit_*.log"))
    assert "concentration set to 1e+06" in logs
