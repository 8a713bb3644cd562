"""The target annotate: its plan of shards on its own, and whole runs on made-up genomes."""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from checkouts import ROOT
from genomes import made_up_genome
from hmmseg.errors import InputError
from hmmseg.io.tsv import read_rows
from wiring.stages.annotation import declare_genomes, lists_of, plan_shards

FOLDER = "results/annotate"


def write(path, seed):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(f">chr\n{made_up_genome(seed, 5)[0]}\n")


def script(name):
    return runpy.run_path(str(ROOT / f"scripts/annotate/{name}.py"))["main"]


def annotate(genomes, shard_size="auto"):
    """Run the shards that have no result, and return the names in them."""
    done, results = [], []
    shards = plan_shards(declare_genomes(genomes), FOLDER, shard_size, retry=True)
    for shard, members in shards.items():
        results.append(Path(FOLDER, "shards", f"{shard}.json"))
        if not results[-1].exists():
            results[-1].parent.mkdir(parents=True, exist_ok=True)
            script("annotate_shard")(results[-1], ["gff3"], {}, FOLDER, lists_of(FOLDER))
            done += members
    script("tabulate_genomes")(results, Path(FOLDER, "genomes.tsv"), lists_of(FOLDER))
    return done


def table(folder="."):
    return {row["genome"]: row for row in read_rows(Path(folder, FOLDER, "genomes.tsv"))}


@pytest.fixture
def three(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for seed, name in enumerate("abc"):
        write(f"in/{name}.fa", seed)
    assert annotate("in") == ["a", "b", "c"]


def test_only_a_new_or_changed_genome_is_run(three):
    os.utime("in/a.fa")
    assert annotate("in", shard_size=1) == []
    write("in/0.fa", 7)
    assert annotate("in") == ["0"]
    write("in/b.fa", 8)
    assert annotate("in") == ["b"]
    Path(FOLDER, "genes/c.gff3").unlink()
    assert annotate("in") == ["c"]
    output = Path(FOLDER, "genes/a.gff3")
    output.write_text(output.read_text().lower())
    assert annotate("in") == ["a"]
    os.rename("in", "moved")
    os.remove("moved/b.fa")
    assert annotate("moved") == []
    assert [row["file"] for row in table().values()] == ["moved/0.fa", "moved/a.fa", "moved/c.fa"]


def test_a_second_file_with_the_same_stem_leaves_the_first_alone(three):
    before = Path(FOLDER, "genes/a.gff3").read_bytes()
    write("other/A.fasta", 9)
    (name,) = annotate("other")
    assert name.startswith("A-")
    assert annotate(["in", "other"]) == []
    assert Path(FOLDER, "genes/a.gff3").read_bytes() == before
    assert Path(FOLDER, f"genes/{name}.gff3").read_bytes() != before


def test_a_file_that_goes_bad_loses_its_outputs_and_is_tried_again(three):
    Path("in/a.fa").write_text("")
    Path("in/list.txt").write_text("# from here, or beside the list\nin/a.fa\r\nb.fa\n\nlost.fa\n")
    assert annotate("in/list.txt") == annotate("in/list.txt") == ["a", "lost"]
    assert [bool(row["error"]) for row in table().values()] == [True, False, True]
    assert not Path(FOLDER, "genes/a.gff3").exists()


def test_a_name_that_is_no_utf8_is_shown_escaped(three):
    write(os.fsdecode(b"in/caf\xe9.fa"), 4)
    annotate("in")
    assert int(table()["caf\\xe9"]["genes"]) > 0


def test_an_output_never_replaces_an_input(three):
    write(f"{FOLDER}/genes/d.gbk", 4)
    os.symlink(f"../{FOLDER}/genes/d.gbk", "in/d.fa")
    with pytest.raises(InputError, match=r"would replace in/d\.fa"):
        annotate("in")


@pytest.mark.parametrize(
    ("genomes", "words"),
    [
        ("nowhere", "no file or folder 'nowhere'"),
        ("in/a.seq", "read as a list"),
        (".", "no file in"),
    ],
)
def test_a_setting_that_names_no_genome_is_refused(tmp_path, monkeypatch, genomes, words):
    monkeypatch.chdir(tmp_path)
    write("in/a.seq", 0)
    with pytest.raises(InputError, match=f"config: genomes: .*{words}"):
        declare_genomes(genomes)


def test_shards_have_the_size_that_was_asked_for(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for number in range(5):
        write(f"in/{number}.fa", 0)
    shards = plan_shards(declare_genomes("in"), FOLDER, 2, retry=True)
    assert [list(members) for members in shards.values()] == [["0", "1"], ["2", "3"], ["4"]]
    for shard, members in shards.items():
        assert json.loads(Path(lists_of(FOLDER), f"{shard}.json").read_text()) == members


@pytest.mark.slow
def test_a_run_gives_the_bytes_of_the_command_and_survives_a_bad_file(fresh, tmp_path):
    odd = "=$HOME {x} 'it\"s'; `ls`"
    for seed, name in enumerate(["a", odd]):
        write(tmp_path / f"in/{name}.fa", seed)
    (tmp_path / "in/bad.fa").write_text(">p\nMKVLEEFIPQRSTWYLLEEFIPQ\n")
    done = fresh.attempt("annotate", genomes=tmp_path / "in")
    assert done.returncode != 0
    assert "1 of 3 files are bad" in done.stdout
    rows = table(fresh.folder)
    assert {name: bool(row["error"]) for name, row in rows.items()} == {
        odd: False,
        "a": False,
        "bad": True,
    }

    write(tmp_path / "in/bad.fa", 2)
    first = fresh.folder / FOLDER / "genes/a.gff3"
    made = first.stat().st_mtime_ns
    fresh.run("annotate", genomes=tmp_path / "in")
    assert first.stat().st_mtime_ns == made
    command = [sys.executable, "-m", "hmmseg", "genes", "in", "--output-dir", "out"]
    subprocess.run(command, cwd=tmp_path, check=True)
    ours = fresh.files(first.parent)
    assert len(ours) == 9
    assert ours.items() <= fresh.files(tmp_path / "out").items()

    assert not fresh.plan("annotate", genomes=tmp_path / "in").rules
    changed = fresh.plan("annotate", genomes=tmp_path / "in", gene_finding="{closed: true}")
    assert changed.rules["annotate_shard"] == 2
