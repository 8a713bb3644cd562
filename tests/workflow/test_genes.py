"""The target genes, on made-up genomes."""

import hashlib

import pytest
import yaml

from genomes import made_up_genome, write_genome
from hmmseg.io.tsv import read_rows


@pytest.fixture
def study(fresh, tmp_path):
    path = fresh.folder / "config/genes.yaml"
    settings = yaml.safe_load(path.read_text())
    settings |= {"window": 10_000, "pieces": {}, "genomes": {}, "credit": "<b>made up</b>"}
    for seed, name in enumerate(["one", "two"]):
        write_genome(tmp_path, name, *made_up_genome(seed, 60, 0.4 + 0.15 * seed))
        files = {"sequences": tmp_path / f"{name}.fa", "annotation": tmp_path / f"{name}.gff3"}
        settings["genomes"][name] = {
            kind: {"file": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()}
            for kind, file in files.items()
        }
    path.write_text(yaml.safe_dump(settings))
    return fresh


@pytest.mark.slow
def test_each_genome_is_scored_under_a_model_of_the_other(study, tmp_path):
    study.run("genes", "--notemp", mirror=tmp_path)
    results = study.folder / "results/genes"
    assert {row["id"].split("/")[0] for row in read_rows(results / "one/train.tsv")} == {"two"}
    scores, summary = (read_rows(results / f"{name}.tsv") for name in ("scores", "summary"))
    assert [row["method"] for row in summary] == ["viterbi", "sem", "vb", "pyrodigal"]
    each = [float(row["strand_accuracy"]) for row in scores if row["method"] == "vb"]
    assert min(each) > 90
    assert float(summary[2]["strand_accuracy"]) == pytest.approx(sum(each) / 2)
    page = (results / "report.html").read_text()
    assert f"{sum(each) / 2:.1f}%" in page
    assert all(words in page for words in ("work of gene finders", "single mode", "&lt;b&gt;made"))


@pytest.mark.slow
def test_a_changed_genome_is_refused(study, tmp_path):
    (tmp_path / "one.fa").write_text(">chr\nACGT\n")
    done = study.attempt("data/raw/one.fa", mirror=tmp_path)
    assert done.returncode != 0
    assert "one.fa: its SHA-256 checksum is" in done.stdout
