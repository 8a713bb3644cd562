"""What the reader does to labels and records on request: short runs, unknown labels, windows."""

from argparse import Namespace

import pytest

import hmmseg
from hmmseg.cli.inputs import labelling, read_labelled
from hmmseg.model.symbols import UNKNOWN_LABEL

pytestmark = pytest.mark.filterwarnings("error::hmmseg.InputWarning")


@pytest.fixture
def labels_of(tmp_path):
    def labels_of(written, labels, **options):
        (tmp_path / "in").write_text(f"seq\tlabels\n{'A' * len(written)}\t{written}\n")
        return hmmseg.read(tmp_path / "in", labels, **options)[0].labels.replace(UNKNOWN_LABEL, "?")

    return labels_of


@pytest.mark.parametrize(
    ("written", "labels", "wanted"),
    [
        ("HHHHCGGHHHEECBEE", "three", "CCCCCHHHHHCCCEEE"),
        ("HHHHCGGHHHEECBEE", "six", "3333311111333222"),
        ("111322344446666", "six", "333333344446666"),
    ],
)
def test_short_runs_become_coil(labels_of, written, labels, wanted):
    assert labels_of(written, labels, min_helix=5, min_strand=3) == wanted


@pytest.mark.parametrize(
    ("written", "labels", "mark", "wanted"),
    [
        ("--0011-", "as-is", "-", "??0011?"),
        ("--GHT-E", "three", "-", "??HHC?E"),
        ("XHHHHHHHHXHE", "six", "X", "?44446666?12"),
        ("U123", "three", "U", "?HEC"),
        ("UUU", "six", "U", "???"),
    ],
)
def test_a_missing_label_survives_every_scheme(labels_of, written, labels, mark, wanted):
    assert labels_of(written, labels, missing_label=mark) == wanted


@pytest.mark.parametrize(
    ("labels", "options", "words"),
    [
        ("as-is", {"min_helix": 5}, "needs the labels three or six"),
        ("genes", {"min_strand": 2}, "needs the labels three or six"),
        ("six", {"min_helix": 0}, "min_helix must be a whole number"),
        ("six", {"window": 0}, "window must be a whole number"),
        ("six", {"missing_label": "NA"}, "one character"),
        ("genes", {}, "GFF3"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(labels_of, labels, options, words):
    with pytest.raises(hmmseg.InputError, match=words):
        labels_of("HEC", labels, **options)


@pytest.mark.parametrize("format", ["tsv", "fasta"])
@pytest.mark.parametrize("mark", [None, "?"])
def test_unknown_labels_read_back(tmp_path, format, mark):
    records = [hmmseg.Record("a", "MKVLA", f"HH{UNKNOWN_LABEL}EC")]
    hmmseg.write(tmp_path / "out", records, format, missing_label=mark)
    assert hmmseg.read(tmp_path / "out", missing_label=mark) == records
    with pytest.raises(hmmseg.InputError, match="has a state 'H'"):
        hmmseg.write(tmp_path / "out", records, format, missing_label="H")


@pytest.mark.parametrize(
    ("name", "mark", "states"),
    [("caid_disorder_pdb.fasta", "-", "01"), ("tmbed_alpha.fasta", "U", "12HSh")],
)
def test_real_files_with_unknown_labels(shared, name, mark, states):
    path = shared / "formats" / name
    labels = "".join(record.labels for record in hmmseg.read(path, missing_label=mark))
    assert set(labels) == {*states, UNKNOWN_LABEL}
    assert labels.replace(UNKNOWN_LABEL, mark) == "".join(path.read_text().splitlines()[2::3])


def test_windows_are_cut_after_the_states_are_assigned(tmp_path):
    (tmp_path / "in").write_text("id,seq,labels\na,MKVLAAGIVEE,CHHHHHHHHHC\nb,MKVLA,CEEEC\n")
    assert hmmseg.read(tmp_path / "in", "six", window=5) == [
        ("a:1-5", "MKVLA", "34444"),
        ("a:6-10", "AGIVE", "56666"),
        ("a:11-11", "E", "3"),
        ("b", "MKVLA", "32223"),
    ]


def test_each_input_has_its_own_label_file(tmp_path):
    for name, text in {"a": "MK", "b": "VLA", "a.ss": "HC", "b.ss": "EEC"}.items():
        (tmp_path / name).write_text(f">x\n{text}\n")
    data = [str(tmp_path / name) for name in "ab"]
    chosen = Namespace(data=data, label_file=[f"{path}.ss" for path in data])
    assert read_labelled(chosen, {"labels": "six"}) == [("x", "MK", "13"), ("x#2", "VLA", "223")]
    chosen.label_file.pop()
    with pytest.raises(hmmseg.InputError, match="once for each input"):
        read_labelled(chosen, {"labels": "six"})


def test_labels_follow_the_model_unless_the_user_is_told():
    trained = {"labels": "six", "min_helix": 5, "min_strand": 3}
    assert labelling(Namespace(labels=None), "123456", trained) == trained
    assert labelling(Namespace(labels="six"), "123456", trained) == trained
    assert labelling(Namespace(labels=None), "CEH", {}) == {"labels": "three"}
    with pytest.warns(hmmseg.InputWarning, match="--min-helix 1 .* had .*--min-helix 5"):
        rule = labelling(Namespace(labels=None, min_helix=1), "123456", trained)
    assert rule == {"labels": "six", "min_strand": 3}


def test_a_model_of_bases_takes_u_for_t_and_x_for_an_unknown_base():
    for own, other in ("TU", "UT"):
        with pytest.warns(hmmseg.InputWarning, match="no variation"):
            model = hmmseg.fit([(f"ACG{own * 3}GCA{own}", "PPPQQQPPPP")] * 2, pseudocount=1)
        with pytest.warns(hmmseg.InputWarning, match="1 position.*unknown residue"):
            found = [
                model.segment(f"A{t}{t.lower()}{n}G", "viterbi")
                for t, n in [(own, "N"), (other, "X")]
            ]
        assert found[0].log_joint == found[1].log_joint
