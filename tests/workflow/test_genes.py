"""The target genes, on made-up genomes."""

import hashlib
import http.server
import threading
from functools import partial

import pytest
import yaml

from genomes import made_up_genome, write_genome
from hmmseg.genes.prior import load_prior
from hmmseg.io.tsv import read_rows, write_rows
from wiring.stages.genomes import lacking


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


@pytest.mark.slow
def test_the_finder_is_scored_under_a_prior_of_other_genomes(fresh, tmp_path):
    rows = []
    for seed, role in enumerate(["train", "train", "test", "test", "phage"]):
        sequence, genes = made_up_genome(seed, 30, 0.45 + 0.02 * seed)
        write_genome(tmp_path, f"g{seed}", sequence, genes)
        write_genome(tmp_path, f"v{seed}", sequence, genes[:7])
        files = {"sequences": f"g{seed}.fa", "annotation": f"g{seed}.gff3"}
        for holds, file in (files | ({"verified": "v2.gff3"} if seed == 2 else {})).items():
            sha256 = hashlib.sha256((tmp_path / file).read_bytes()).hexdigest()
            source = {"file": file, "sha256": sha256, "url": (tmp_path / file).as_uri()}
            rows.append({"genome": f"g{seed}", "role": role, "code": 11, "holds": holds} | source)
    write_rows(fresh.folder / "config/genomes.tsv", rows)
    fresh.edit("config/gene-finder.yaml", "Public records", "<b>Made-up</b> records")
    assert "gene_paths is left out" in fresh.run("genes", mirror=tmp_path).log

    results = fresh.folder / "results/genes/finder"
    assert load_prior(results / "prior.npz").names == ("g0", "g1")
    scores = [row for row in read_rows(results / "scores.tsv") if row["trial"] == "genomes"]
    each = [float(row["f1_stop"]) for row in scores if row["method"] == "hmmseg"]
    assert {row["annotated"] for row in scores} == {"30"}
    assert min(each) > 80
    headline = (results / "tables/headline.md").read_text().splitlines()
    assert headline[2].split(" | ")[3] == f"{sum(each) / 2:.1f}"
    assert "of 7 verified starts" in headline[4]
    page = (results / "report.html").read_text()
    assert all(words in page for words in ("It differs from the prior", "&lt;b&gt;Made-up"))


def test_a_study_is_left_out_only_if_the_mirror_serves_another(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    studies = {"first": ["a", "b"], "second": ["c"]}
    assert lacking(studies, str(tmp_path)) == []
    (tmp_path / "b").touch()
    handler = partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        mirrors = [str(tmp_path), tmp_path.as_uri(), f"http://127.0.0.1:{server.server_port}"]
        found = [lacking(studies, mirror) for mirror in mirrors]
        server.shutdown()
    assert found == [["second"]] * 3
    assert lacking(studies, None) == []
    (tmp_path / "data/raw").mkdir(parents=True)
    (tmp_path / "data/raw/c").touch()
    assert lacking(studies, str(tmp_path)) == []
