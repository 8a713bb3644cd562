"""A file that is probably misread gets a warning, and an ordinary one gets none."""

import random
import textwrap

import pytest

import hmmseg

pytestmark = pytest.mark.filterwarnings("error::hmmseg.InputWarning")

DNA, PROTEIN = "ACGGTCAT" * 6, "ACDEFGHIKLMNPQRSTVWY"


@pytest.mark.parametrize(
    ("text", "labels", "words", "remedy"),
    [
        (f"seq,labels\n{DNA},{'BI' * 24}", "six", "DNA or RNA", {"labels": "as-is"}),
        (f"seq,labels\n{DNA},{'BI' * 24}", "three", "DNA or RNA", {"labels": "as-is"}),
        (f">d\n{DNA}\n{'CN' * 24}", "as-is", "only C, N", {"format": "labelled-fasta"}),
        (f">p\n{PROTEIN}\n{'H' * 10 + 'C' * 9}", "as-is", "only C, H", {"format": "fasta"}),
        (
            f"seq,labels\n{'HECC' * 5},{PROTEIN}",
            "as-is",
            "swapped",
            {"sequence_column": "labels", "label_column": "seq"},
        ),
    ],
)
def test_a_doubt_is_a_warning_that_the_right_option_ends(tmp_path, text, labels, words, remedy):
    (tmp_path / "in").write_text(text)
    with pytest.warns(hmmseg.InputWarning, match=f"in: .*{words}"):
        hmmseg.read(tmp_path / "in", labels)
    assert len(hmmseg.read(tmp_path / "in", **remedy)) == 1


@pytest.mark.parametrize("alphabet", ["ACGT", PROTEIN])
def test_wrapped_sequences_raise_no_doubt(tmp_path, alphabet):
    draw = random.Random(0)
    for _ in range(200):
        sequence = "".join(draw.choices(alphabet, k=draw.randint(100, 120)))
        (tmp_path / "in").write_text(">a\n" + textwrap.fill(sequence, 60))
        assert hmmseg.read(tmp_path / "in")[0].sequence == sequence


def test_dna_whose_labels_stay_as_they_are_raises_no_doubt(tmp_path):
    (tmp_path / "in").write_text(f"seq,labels\n{DNA},{'123456' * 8}")
    assert hmmseg.read(tmp_path / "in", "six")[0].labels == "123456" * 8
