"""The command line."""

import gzip
import io
import os
import pty
import subprocess
import sys
import termios
from pathlib import Path

import numpy as np
import pytest

import hmmseg
from hmmseg.cli.main import main
from hmmseg.io.tsv import read_rows
from hmmseg.methods.table import METHODS

COMMAND = [sys.executable, "-m", "hmmseg"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, proteins, protein_model, root):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(root / "workflow/lib"))
    hmmseg.write("train.tsv", proteins[:200])
    hmmseg.write("test.tsv", proteins[200:209])
    protein_model.save("model.json")
    (tmp_path / "in.fasta").write_text(">=1+1\nMKVLAAGIV\n>b\nmkXXlaa\n>c\nMKX\n")
    return tmp_path


def run(line):
    return main(line.split())


def test_fit_saves_what_the_library_fits(proteins):
    assert run("fit train.tsv --labels six --concentration likelihood -o new.json") == 0
    wanted = hmmseg.fit(proteins[:200], "likelihood")
    np.testing.assert_array_equal(hmmseg.load("new.json").beta, wanted.beta)
    assert '"format_version": 1,' in Path("new.json").read_text()


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"smm", "bem"}))
def test_segment_writes_what_the_library_finds(protein_model, proteins, method):
    options = f"--method {method} --starts 9 --seed 3 --threads 2"
    assert run(f"segment model.json test.tsv {options} -o o.tsv") == 0
    for row, chain in zip(read_rows("o.tsv"), proteins[200:209], strict=True):
        best = protein_model.segment(chain.sequence, method, 9, 3)
        assert (row["id"], row["path"], float(row["log_joint"])) == (
            chain.id,
            best.path,
            best.log_joint,
        )


def test_standard_streams_one_warning_and_no_formula(folder, monkeypatch, capsys):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO((folder / "in.fasta").read_bytes()))
    )
    assert run("segment model.json -") == 0
    out, err = capsys.readouterr()
    assert [line.split("\t")[0] for line in out.splitlines()] == ["id", "'=1+1", "b", "c"]
    assert err.count("\n") == 1
    assert "3 position(s) in 2 sequence(s)" in err


def test_fasta_output_reads_back_as_labels(folder):
    name = "my paths; touch oops.fasta"
    assert main(["segment", "model.json", "in.fasta", "-o", name]) == 0
    assert [len(r.labels) for r in hmmseg.read("in.fasta", label_file=folder / name)] == [9, 7, 3]


def test_an_output_named_gz_is_compressed(folder):
    for name in "o.fna", "o.fna.gz":
        assert run(f"segment model.json in.fasta --method viterbi -o {name}") == 0
    plain = (folder / "o.fna").read_bytes()
    assert plain.startswith(b">")
    assert gzip.decompress((folder / "o.fna.gz").read_bytes()) == plain


def test_segment_by_posterior_adds_the_likeliest_classes(protein_model, proteins):
    assert run("segment model.json test.tsv --method posterior --starts 8 -o o.tsv") == 0
    p = protein_model.posterior(proteins[200].sequence, 8)
    totals = np.column_stack([p[:, [0, 3, 4, 5]].sum(axis=1), p[:, 1], p[:, 2]])
    assert read_rows("o.tsv")[0]["classes"] == "".join("HEC"[k] for k in totals.argmax(axis=1))


def test_a_protein_model_warns_of_dna(folder, capsys):
    (folder / "dna.fa").write_text(">d\n" + "ACGT" * 20)
    assert run("segment model.json dna.fa --method viterbi") == 0
    assert "dna.fa: the sequences look like DNA" in capsys.readouterr().err


def test_posterior_writes_the_librarys_probabilities(protein_model):
    assert run("posterior model.json in.fasta -o p.tsv") == 0
    rows = read_rows("p.tsv")[:9]
    found = [[float(row[f"p_{state}"]) for state in "123456"] for row in rows]
    np.testing.assert_allclose(found, protein_model.posterior("MKVLAAGIV"), atol=1e-6)
    assert [row["position"] for row in rows] == list("123456789")


def test_evaluate_counts_correct_positions(protein_model, proteins):
    assert (
        run("evaluate model.json test.tsv --methods viterbi,sem --starts 5 --c 1e9 -o e.tsv") == 0
    )
    viterbi, _, baseline = read_rows("e.tsv")
    truth = "".join(chain.labels for chain in proteins[200:209])
    guess = "".join(protein_model.segment(c.sequence, "viterbi").path for c in proteins[200:209])
    correct = sum(a == b for a, b in zip(truth, guess, strict=True))
    assert float(viterbi["state_accuracy"]) == pytest.approx(100 * correct / len(truth), abs=1e-4)
    assert float(baseline["class_accuracy"]) == pytest.approx(
        100 * truth.count("3") / len(truth), abs=1e-4
    )
    assert float(viterbi["sum_percent"]) == pytest.approx(100)


def test_a_methods_own_paths_get_its_scores_at_each_c(protein_model, proteins):
    assert run("segment model.json test.tsv --starts 5 -o mine.csv") == 0
    options = "--paths mine.csv --methods sem --starts 5 --c 1,0.005"
    assert run(f"evaluate model.json test.tsv {options} -o e.tsv") == 0
    rows = read_rows("e.tsv")
    assert list(rows[0])[:2] == ["method", "c"]
    assert [row.pop("method") for row in rows] == ["mine.csv", "sem", "constant"] * 2
    assert rows[0] == rows[1] != rows[3] == rows[4]
    sums = np.zeros(2)
    for _, sequence, labels in proteins[200:209]:
        target = protein_model.adapted(sequence, labels, 0.005).segment(sequence, "viterbi").path
        paths = "3" * len(sequence), target
        sums += [protein_model.goodness(sequence, labels, path, 0.005) for path in paths]
    assert rows[5]["c"] == "0.005"
    assert float(rows[5]["sum_percent"]) == pytest.approx(100 * sums[0] / sums[1], abs=1e-4)
    lead = float(rows[4]["sum_percent"]) - float(rows[5]["sum_percent"])
    assert float(rows[4]["over_constant"]) == pytest.approx(lead, abs=2e-4)


def test_impossible_paths_score_0_and_the_baseline_never_sees_the_labels(folder):
    (folder / "t.tsv").write_text("id\tsequence\tlabels\na\tMKV\t222\nb\tMK\t22\n")
    (folder / "sem").write_text("id\tpath\nb\t35\na\t353\nspare\t?\n")
    assert run("evaluate model.json t.tsv --paths sem --methods sem --starts 2 -o e.tsv") == 0
    given, ours, baseline = read_rows("e.tsv")
    assert (given["method"], given["sum_percent"], given["impossible_paths"]) == (
        "./sem",
        "0.0",
        "2",
    )
    assert (ours["impossible_paths"], baseline["state_accuracy"]) == ("0", "0.0")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("a\t333\n", "p.tsv: there is no path for record 'b'"),
        ("a\t333\nb\t333\n", "p.tsv: record 'b': the path has length 3, but the sequence 2"),
        ("a\t3H3\nb\t33\n", "p.tsv: record 'a': position 2: state 'H' is not among"),
        ("a\t333\nb\t33\n", "would replace an input"),
    ],
)
def test_a_bad_table_of_paths_is_refused_by_file_and_record(folder, capsys, rows, words):
    (folder / "t.tsv").write_text("id\tsequence\tlabels\na\tMKV\t222\nb\tMK\t22\n")
    (folder / "p.tsv").write_text(f"id\tpath\n{rows}")
    assert run("evaluate model.json t.tsv --paths p.tsv" + " -o p.tsv" * ("replace" in words)) == 1
    assert words in capsys.readouterr().err


@pytest.mark.parametrize("method", ["sem", "posterior"])
def test_together_each_record_begins_in_a_state_that_can_come_first(method):
    options = f"--together --method {method} --starts 8 --max-iterations 8"
    assert run(f"segment model.json test.tsv {options} -o o.tsv") == 0
    hmmseg.Model("ab", "01", [1, 0], [[2, 2], [2, 2]], [[9, 1], [1, 9]], unknown="?").save("m.json")
    Path("b.fa").write_text("".join(f">{n}\nbbbb\n" for n in range(12)))
    assert run(f"segment m.json b.fa {options} -o b.tsv") == 0
    assert {row["path"][0] for row in read_rows("b.tsv")} == {"0"}
    assert "-inf" not in {row["log_joint"] for row in read_rows("o.tsv") + read_rows("b.tsv")}


def test_plot_draws_the_chosen_ids_as_text(folder):
    (folder / "odd.tsv").write_text("id\tseq\tsst8\n$\\frac<b>$\tMKVL\tTHHE\nother\tMK\tCC\n")
    assert main(["plot", "model.json", "odd.tsv", "--id", "$\\frac<b>$", "-o", "t.svg"]) == 0
    drawing = (folder / "t.svg").read_text()
    assert "$\\frac&lt;b&gt;$" in drawing
    assert "other" not in drawing


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("segment model.json bad.fasta", "bad.fasta: record 'x': position 3: symbol 'J'"),
        ("posterior model.json bad.fasta", "record 'x': position 3"),
        ("segment model.json absent.fasta", "absent.fasta: cannot be read"),
        ("segment in.fasta in.fasta", "in.fasta: not a saved model"),
        ("segment model.json in.fasta --method smm", "model.json: smm needs"),
        ("segment model.json in.fasta --starts 0", "starts must be"),
        ("segment - -", "only one file"),
        ("segment model.json kept.png", "would replace an input"),
        ("fit in.fasta", "in.fasta: record '=1+1' (line 1): it has no labels"),
        ("evaluate model.json test.tsv --labels three", "is not among the model's states"),
        ("evaluate model.json test.tsv --methods sem,best", "no method 'best'"),
        ("evaluate model.json test.tsv --c nan", "--c must be"),
        ("plot model.json in.fasta --id z", "no record has the id 'z'"),
    ],
)
def test_a_fault_is_one_line_and_leaves_the_output_alone(folder, capsys, line, words):
    (folder / "bad.fasta").write_text(">ok\nMXK\n>x\nMKJ\n")
    (folder / "kept.png").write_text("precious")
    before = sorted(folder.iterdir())
    assert run(f"{line} -o kept.png") == 1
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert words in err
    assert (folder / "kept.png").read_text() == "precious"
    assert sorted(folder.iterdir()) == before


def test_skip_bad_counts_what_it_skips(folder, capsys):
    (folder / "bad.fasta").write_text(">ok\nMK\n>x\nMKJ\n")
    assert run("segment model.json bad.fasta --skip-bad -o o.tsv") == 0
    assert [row["id"] for row in read_rows("o.tsv")] == ["ok"]
    assert "skipped 1 of 2" in capsys.readouterr().err


@pytest.mark.parametrize("arguments", [["--help"], ["segment", "--help"], ["--version"]])
def test_help_imports_no_numba(arguments):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "hmmseg" in done.stdout
    assert "argparse" in done.stderr
    assert "numba" not in done.stderr


def test_a_terminal_gets_a_progress_bar():
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    subprocess.run(
        [*COMMAND, "segment", "model.json", "test.tsv", "-o", "o.tsv"], stderr=theirs, check=True
    )
    assert b"0/9" in os.read(ours, 10_000)
    os.close(ours)
    os.close(theirs)
