"""A file that a setting names is used as it is, or the run is refused before it writes."""

import os
import shutil

import pytest

import hmmseg
from hmmseg import InputError
from hmmseg.io.tsv import read_rows
from hmmseg.study.corpora.chains import load_chains
from wiring.settings import load_settings
from wiring.user_files import named_files, refuse_to_replace, user_file

MODEL, TEST = "results/simulated/arbitrary/model.json", "results/simulated/arbitrary/test.tsv"


def everything(checkout):
    files = (checkout.folder / "results").rglob("*")
    return {path: path.read_bytes() for path in files if path.is_file()}


def test_results_of_the_study_as_the_model_and_the_sequences(checkout):
    before = everything(checkout)
    # Under this seed, the rules would make both files anew.
    jobs = checkout.run("segment", model=MODEL, sequences=TEST, seed=1)
    assert jobs.rules.keys() == {"check_own_sequences", "segment_own_shard", "join_own_paths"}
    del before[checkout.results / "provenance.tsv"]
    assert before.items() <= everything(checkout).items()
    rows = read_rows(checkout.results / "segmented/test.tsv")
    assert [row["id"] for row in rows] == [c.id for c in load_chains(checkout.folder / TEST)]


def test_a_file_that_the_run_must_make_anew_is_refused(checkout):
    before = everything(checkout)
    refused = checkout.attempt("segment", sequences=TEST, seed=1)
    assert refused.returncode != 0
    assert f"sequences: this run would replace {TEST}, so nothing was written" in refused.stdout
    assert refused.stdout.endswith("a results folder of its own\n")
    for flag in "--dry-run", "--no-hooks":
        assert "would replace" in checkout.attempt("segment", flag, sequences=TEST, seed=1).stdout
    assert everything(checkout) == before
    assert "split_corpus" not in checkout.plan("segment", "--forceall", sequences=TEST).rules


def test_nor_is_it_deleted_nor_a_config_file_replaced(checkout):
    (checkout.folder / "tiny.yaml").unlink()
    (checkout.folder / "tiny.yaml").symlink_to(checkout.results / "config.yaml")
    before = everything(checkout)
    assert "--configfile: this run would replace" in checkout.attempt(c_values=2).stdout
    assert everything(checkout) == before
    checkout.run("comparison", "--delete-all-output", model=MODEL, seed=1)
    assert everything(checkout)[checkout.folder / MODEL] == before[checkout.folder / MODEL]
    assert not (checkout.results / "similar/model.json").exists()


def test_a_corpus_is_not_replaced_by_its_own_relabelling(fresh, proteins):
    source = fresh.folder / "results/mine/corpus.tsv"
    source.parent.mkdir(parents=True)
    hmmseg.write(source, proteins)
    before = everything(fresh)
    refused = fresh.attempt("comparison", corpus=source, name="mine", min_helix=5)
    assert "corpus: this run would replace" in refused.stdout
    assert everything(fresh) == before


def test_files_among_the_downloads_are_read(fresh, proteins):
    raw = fresh.folder / "data/raw"
    raw.mkdir()
    hmmseg.write(raw / "mine.tsv", proteins)
    (raw / "splits.zip").write_text(">a\nMKV\n")  # a name that the download rule has
    settings = {"corpus": "data/raw/mine.tsv", "sequences": "data/raw/splits.zip"}
    planned = fresh.plan("segment", **settings)
    assert planned.rules.keys() >= {"read_corpus", "check_own_sequences"}
    assert "fetch_source" not in planned.rules


@pytest.mark.parametrize("spelling", ["plain", "absolute", "dots", "link", "folder", "hard link"])
def test_every_spelling_is_the_same_file(tmp_path, monkeypatch, spelling):
    monkeypatch.chdir(tmp_path)
    os.mkdir("results")
    (tmp_path / "results/a.tsv").write_text("mine")
    shutil.copy("results/a.tsv", "results/copy.tsv")
    os.symlink("results/a.tsv", "link")
    os.symlink("results", "elsewhere")
    os.link("results/a.tsv", "hard link")
    paths = {
        "plain": "results/a.tsv",
        "absolute": tmp_path / "results/a.tsv",
        "dots": "./results/../results//a.tsv",
        "folder": "elsewhere/a.tsv",
    }
    user_file("model", paths.get(spelling, spelling))
    refuse_to_replace(["results/copy.tsv", "results/absent.tsv"])
    for written in "results/a.tsv", "results", "elsewhere/a.tsv":
        with pytest.raises(InputError, match="model: this run would replace"):
            refuse_to_replace([written])


@pytest.mark.parametrize(
    ("setting", "overrides"),
    [
        ("corpus", {"corpus": "data/raw/x"}),
        ("reading.label_file", {"corpus": "other", "reading": {"label_file": "data/raw/x"}}),
        ("sequences", {"sequences": "data/raw/x"}),
        ("model", {"model": "data/raw/x"}),
        ("mirror", {"mirror": "data/raw"}),
    ],
)
def test_each_setting_declares_its_file(root, tmp_path, monkeypatch, setting, overrides):
    monkeypatch.chdir(tmp_path)
    os.makedirs("data/raw")
    for name in "data/raw/x", "other":
        (tmp_path / name).touch()
    named_files(load_settings(root / "config/config.yaml", overrides))
    with pytest.raises(InputError, match=f"{setting}: this run would replace"):
        refuse_to_replace(["data/raw/x"])
