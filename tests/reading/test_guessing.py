"""A guess must not change the data: a dull line of a protein is still protein."""

import warnings

import pytest
import specimens
import trial

import hmmseg
from hmmseg.reading.reader import read_chains, read_sequences

pytestmark = pytest.mark.filterwarnings("error::hmmseg.InputWarning")

START = "MRSDWAKQLYNEFVAKGHDITVRMNPYQCA" * 2
STRUCTURE = "CCHHHHHHHHHHHHHCCCEEEEECCCCHHC" * 2
UNITS = ["GPP", "EAAAK", "GGGGS", "HE", "LE", "EC", "PTTT", "GPPGAPGPSGPL", "QQQQQQQQQQQQQPPPPPPP"]


@pytest.mark.parametrize("unit", [*UNITS, *specimens.AMINO_ACIDS, "gpp"])
def test_a_repeat_stays_in_its_protein(tmp_path, unit):
    line = (unit * 60)[:60]
    for parts in [
        (START, line),
        (line, START),
        (START, line, line),
        (START, START, line, line),
        ("GS" * 30, (unit[:5] * 60)[:60]),
    ]:
        for ids in "a", "abc":
            text = specimens.fasta([(name, "".join(parts)) for name in ids], 60)
            (tmp_path / "in").write_text(text)
            for read in hmmseg.read, read_sequences:
                with warnings.catch_warnings(action="ignore"):
                    found = read(tmp_path / "in")
                assert found == [(name, "".join(parts).upper(), None) for name in ids]


@pytest.mark.parametrize("unit", ["GPP", "EAAAK", "GGGGS"])
def test_a_collagen_or_a_linker_raises_no_doubt(read, unit):
    assert read(f">a\n{START}\n{(unit * 60)[:60]}\n")[0].labels is None


@pytest.mark.parametrize(
    "records",
    [
        [("a", START, "i" * 20 + "M" * 20 + "o" * 20)],
        [("a", START, "0" * 60)],
        [("a", START, STRUCTURE)],
        [("a", START, "E" * 60), ("b", START[:41], "E" * 41)],
    ],
)
def test_who_wants_only_sequences_is_told_of_lines_taken_for_labels(tmp_path, records):
    (path := tmp_path / "in").write_text(specimens.fasta(records))
    wanted = [(name, sequence, None) for name, sequence, _ in records]
    with pytest.warns(hmmseg.InputWarning, match="taken for labels.*--input-format fasta"):
        assert read_sequences(path) == wanted
    assert read_sequences(path, format="labelled-fasta") == wanted
    assert hmmseg.read(path) == records


def test_files_of_two_widths_may_be_joined(tmp_path):
    records = [(f"w{n}", (START * 2)[:n] + ("GPP" * n)[:n], None) for n in (60, 80)]
    (tmp_path / "in").write_text("".join(specimens.fasta([r], len(r[1]) // 2) for r in records))
    with warnings.catch_warnings(action="ignore"):
        assert hmmseg.read(tmp_path / "in") == read_sequences(tmp_path / "in") == records


def test_a_line_that_could_be_either_gets_a_warning_and_a_flag(tmp_path):
    (path := tmp_path / "in").write_text(f">a\n{START}\n{'E' * 60}\n")
    whole, divided = [("a", START + "E" * 60, None)], [("a", START, "E" * 60)]
    for read, wanted in [(read_sequences, whole), (hmmseg.read, whole), (read_chains, divided)]:
        with pytest.warns(hmmseg.InputWarning, match="--input-format"):
            assert read(path) == wanted
    assert read_sequences(path, format="fasta") == whole
    assert read_chains(path, format="labelled-fasta") == divided


@pytest.mark.parametrize("files", [280, pytest.param(5000, marks=pytest.mark.slow)])
def test_no_clean_file_is_misread_in_silence(tmp_path, files):
    results = (
        (seed, *result) for seed in range(files) for result in trial.outcomes(seed, tmp_path / "in")
    )
    assert [result for result in results if result[2] in ("misread", "refused")] == []
