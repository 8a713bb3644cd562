"""An output gets the format that its name promises, or a refusal, and never replaces an input."""

import os

import pytest

import hmmseg
from hmmseg.cli.main import main
from hmmseg.formats.gff3 import format_gff3
from hmmseg.records.features import Feature, Part

RECORDS = [hmmseg.Record(name, "ACGTTGCA" * 3, "PPPPQQQQ" * 3) for name in "ab"]
COMMANDS = ["fit", "segment m.json", "posterior m.json", "evaluate m.json"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hmmseg.write("data", RECORDS)
    hmmseg.fit(RECORDS).save("m.json")
    return tmp_path


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("name", ["o.faa", "o.fastq", "o.GBK", "o.gtf.gz", "o.xlsx", "o.png"])
def test_a_command_refuses_a_name_for_another_format(folder, capsys, command, name):
    assert main([*command.split(), "data", "-o", name]) == 1
    assert "the name promises" in capsys.readouterr().err
    assert not (folder / name).exists()


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("name", ["./data", "link", "twin", "absent/../data", "data/.", "{}/data"])
def test_no_command_replaces_its_input(folder, command, name):
    os.symlink("data", "link")
    os.link("data", "twin")
    assert main([*command.split(), "data", "-o", name.format(folder)]) == 1
    assert hmmseg.read("data") == RECORDS


def test_write_follows_the_name(folder):
    plain = [record._replace(labels=None) for record in RECORDS]
    for name, records, start in [
        ("o.fa", RECORDS, ">a"),
        ("o.fna", plain, ">a"),
        ("o.csv", plain, "id,"),
    ]:
        hmmseg.write(name, records)
        assert (folder / name).read_text().startswith(start)
        assert hmmseg.read(name) == records
    for name, format in [("o.gbk", None), ("o.gff3", "tsv"), ("o.faa", "tsv"), ("o.faa", None)]:
        with pytest.raises(hmmseg.InputError, match="the name promises"):
            hmmseg.write(name, RECORDS, format)
    with pytest.warns(hmmseg.InputWarning, match="written as fasta"):
        hmmseg.write("o.tsv", RECORDS, "fasta")


def test_gff3_escapes_only_what_it_must_and_invents_no_phase():
    features = [Feature("a b", kind, (Part(0, 2),)) for kind in ("CpG é;1%", "CDS")]
    rows = [line.rstrip().split("\t") for line in format_gff3({"a b": 2}, features)][2:]
    assert [(row[0], row[2], row[7], row[8]) for row in rows] == [
        ("a%20b", "CpG é;1%25", ".", "ID=CpG é%3B1%25_1"),
        ("a%20b", "CDS", ".", "ID=CDS_2"),
    ]
