"""Annotations in and intervals out, through the command."""

import shutil
import subprocess

import numpy as np
import pytest

import hmmseg
from genomes import made_up_genome, write_genome
from hmmseg.cli.main import main
from hmmseg.formats.writing import write_features
from hmmseg.genes.from_paths.calls import path_features
from hmmseg.io.tsv import read_rows
from hmmseg.methods.first_paths import first_paths
from hmmseg.reading.annotations import parse_annotation


def run(line):
    return main(line.split())


def features_in(path):
    return parse_annotation(path.read_text().split("\n"), path.name).features


def tool(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("genes")
    for seed, (name, gc) in enumerate([("a", 0.55), ("b", 0.65), ("new", 0.35)]):
        write_genome(folder, name, *made_up_genome(seed, 24 if name == "new" else 80, gc))
    sequence = hmmseg.read(folder / "new.fa")[0].sequence
    contigs = [f">c;{at}%\n{sequence[at : at + 1501]}\n" for at in range(0, len(sequence), 1501)]
    (folder / "contigs.fa").write_text("".join(contigs))
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        files = "a.fa b.fa --label-file a.gff3 --label-file b.gff3 --labels genes"
        assert (
            run(f"fit {files} --order 2 --window 10000 --concentration likelihood -o g.json") == 0
        )
        for name in "contigs.gff3", "contigs.bed":
            assert run(f"segment g.json contigs.fa --method vb --together -o {name}") == 0
    return folder


@pytest.fixture(autouse=True)
def folder(home, tmp_path, monkeypatch):
    shutil.copytree(home, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_two_commands_find_the_genes_of_an_unlike_genome(folder):
    model = hmmseg.load("g.json")
    assert (len(model.states), model.order, model.labelling) == (19, 2, {"labels": "genes"})
    assert run("segment g.json new.fa --method vb -o found.gff3") == 0
    found, true = (
        hmmseg.read("new.fa", "genes", label_file=f"{n}.gff3")[0] for n in ("found", "new")
    )
    assert np.mean([a == b for a, b in zip(found.labels, true.labels, strict=True)]) > 0.95


def test_a_long_sequence_gets_one_first_path_that_is_already_adapted():
    model, (sequence, genes) = hmmseg.load("g.json"), made_up_genome(5, 300, 0.3)
    (path,) = first_paths(model, model.encode(sequence))
    coding = np.zeros(len(sequence), bool)
    for start, end, _ in genes:
        coding[start:end] = True
    assert np.mean((path != model.states.index("0")) == coding) > 0.95


def test_gff3_and_bed_read_back_as_the_genes_of_the_paths(folder):
    assert run("segment g.json contigs.fa --method vb --together -o paths.csv") == 0
    sequences = {record.id: record.sequence for record in hmmseg.read("contigs.fa")}
    rows, model = read_rows("paths.csv"), hmmseg.load("g.json")
    genes = path_features(sequences, {row["id"]: row["path"] for row in rows}, model.labelling)
    assert {gene.phase for gene in genes} == {0, 1, 2}
    for name in "contigs.gff3", "contigs.bed":
        assert [gene._replace(line=0) for gene in features_in(folder / name)] == genes
    for row in rows:
        assert float(row["log_joint"]) == model.log_joint(sequences[row["id"]], row["path"])


def test_short_contigs_gain_from_one_adaptation(capsys):
    line = "evaluate g.json new.fa --label-file new.gff3 --window 1000 --method vb -o e.tsv"
    scores = []
    for flag in "", "--together":
        assert run(f"{line} {flag}") == 0
        scores.append(read_rows("e.tsv")[0])
    assert float(scores[0]["class_accuracy"]) < float(scores[1]["class_accuracy"])
    assert float(scores[1]["gene_f1"]) > 85
    assert run("segment g.json contigs.fa -o o.gff3") == 0
    assert "use --together" in capsys.readouterr().err


def test_genometools_accepts_the_gff3(folder):
    odd = {"a b>": "AAAAAA", "#é": "AA"}
    labelling = {"state_names": {"C": "CDS", "X": "a; b=c\t%"}}
    runs = list(path_features(odd, {"a b>": "CCC.XX", "#é": "Xy"}, labelling))
    write_features("odd.gff3", runs, odd)
    assert [feature._replace(line=0) for feature in features_in(folder / "odd.gff3")] == runs
    for name in "contigs.gff3", "odd.gff3":
        assert "valid GFF3" in tool("gt", "gff3validator", name)


def test_bedtools_cuts_whole_genes_from_start_to_stop():
    options = "-s", "-tab", "-nameOnly", "-fi", "contigs.fa", "-bed", "contigs.bed"
    rows = [line.split("\t") for line in tool("bedtools", "getfasta", *options).splitlines()]
    whole = [text for name, text in rows if "partial" not in name]
    assert len(whole) > 5
    assert {(text[1:3], len(text) % 3) for text in whole} == {("TG", 0)}
    assert {text[-3:] for text in whole} <= {"TAA", "TAG", "TGA"}


@pytest.fixture
def islands(folder, rng):
    """Two files, in which the names would take the same letter if each were read alone."""
    for name, kind, bases in ("i", "island", "CG"), ("j", "intron", "AT"):
        parts = [rng.choice(list(letters), 100) for letters in ("ACGT", bases, "ACGT", bases)]
        (folder / f"{name}.fa").write_text(f">s\n{''.join(np.concatenate(parts))}\n")
        (folder / f"{name}.bed").write_text(f"s\t100\t200\t{kind}\ns\t300\t400\t{kind}\n")
    assert run("fit i.fa j.fa --label-file i.bed --label-file j.bed -o m.json") == 0


def test_feature_names_come_out_again(folder, islands):
    for name, kind in ("i", "island"), ("j", "intron"):
        assert run(f"segment m.json {name}.fa --method viterbi -o o.bed") == 0
        assert [feature.kind for feature in features_in(folder / "o.bed")] == [kind] * 2
        assert run(f"evaluate m.json {name}.fa --label-file o.bed --method viterbi -o e.tsv") == 0
        row = read_rows("e.tsv")[0]
        assert {row["state_accuracy"], row["segment_f1"], row[f"recall_{kind}"]} == {"100.0"}


def test_bedgraph_holds_the_probabilities_of_the_table(folder, islands):
    for flags in "-o p.tsv", "-o all.bedgraph", "--state island --state intron -o p.bedgraph":
        assert run(f"posterior m.json i.fa --method marginal {flags}") == 0
    assert (folder / "all.bedgraph").read_text().count("track type=bedGraph") == 2
    _, *rows = (line.split("\t") for line in (folder / "p.bedgraph").read_text().splitlines())
    assert [row[1] for row in rows] == ["0"] + [row[2] for row in rows[:-1]]
    values = [float(value) for _, start, end, value in rows for _ in range(int(start), int(end))]
    wanted = [float(row["p_island"]) + float(row["p_intron"]) for row in read_rows("p.tsv")]
    np.testing.assert_allclose(values, wanted, atol=6e-5)


def test_plot_draws_a_region_by_frame(folder):
    assert run("plot g.json new.fa --label-file new.gff3 --region 10,001-12,000 -o r.svg") == 0
    drawing = (folder / "r.svg").read_text()
    assert all(words in drawing for words in ("reverse, frame 2", "labels", "<!-- 11000 -->"))
    assert "<!-- 2000 -->" not in drawing


def test_evaluate_reduces_labels_by_the_models_rule_or_says_so(folder, capsys):
    labels = "CCHHHCCEECCHHHHHHCCEEEECC"
    hmmseg.write("p.tsv", [hmmseg.Record(i, "MKVLAAGIVEELLKKAEELGVDWYF", labels) for i in "ab"])
    assert run("fit p.tsv --labels three --min-helix 5 --min-strand 3 -o m.json") == 0
    capsys.readouterr()
    for flags, coil, warned in ("", 15, False), ("--min-helix 1", 12, True):
        assert run(f"evaluate m.json p.tsv --method viterbi {flags} -o e.tsv") == 0
        assert float(read_rows("e.tsv")[-1]["class_accuracy"]) == 100 * coil / 25
        assert ("the model's had" in capsys.readouterr().err) == warned


def test_a_missing_label_is_no_state_and_is_not_scored(folder):
    (folder / "d.tsv").write_text("id\tseq\tlabels\na\tAAACCCCC\t000111--\nb\tAC\t--\n")
    assert run("fit d.tsv --missing-label - -o m.json") == 0
    assert hmmseg.load("m.json").states == "01"
    assert run("evaluate m.json d.tsv --missing-label - --method marginal -o e.tsv") == 0
    assert [row["state_accuracy"] for row in read_rows("e.tsv")][1:] == ["50.0"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("fit a.fa b.fa --label-file a.gff3 --labels genes -o o", "once for each input"),
        ("segment g.json new.fa -o o.bedgraph", "comes from hmmseg posterior"),
        ("posterior g.json new.fa -o o.bed", "comes from hmmseg segment"),
        ("posterior g.json new.fa --state up -o o.bedgraph", "no state 'up'"),
        ("segment g.json new.fa --min-gene 0 -o o.bed", "--min-gene must be"),
        ("segment m.json i.fa --min-gene 9 -o o.bed", "--min-gene needs"),
        ("segment m.json track.fa -o o.bed", "'track1' would not survive BED"),
        ("plot g.json new.fa --region 900000-900100 -o o.png", "before the region"),
        ("evaluate m.json a.fa --label-file a.gff3 -o o", "no state for features named 'CDS'"),
    ],
)
def test_a_fault_is_named_and_writes_nothing(folder, islands, capsys, line, words):
    (folder / "track.fa").write_text(">track1\nACGT\n")
    assert run(line) == 1
    assert words in capsys.readouterr().err
    assert not (folder / line.split()[-1]).exists()
