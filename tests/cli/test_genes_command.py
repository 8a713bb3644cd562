"""The commands genes and prior."""

import gzip
import io
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from Bio import SeqIO

from genomes import made_up_genome, write_genome
from hmmseg.cli import messages
from hmmseg.cli.gene_folder import GeneFolder
from hmmseg.cli.main import main
from hmmseg.genes import annotating
from hmmseg.genes.file_names import distinct_stems, stem
from hmmseg.genes.finding import find_genes
from hmmseg.genes.prior import load_prior
from hmmseg.io.tsv import read_rows
from hmmseg.kernels.simd import compiler, standalone
from hmmseg.kernels.simd.cache import announcing_compilation
from lifelike import lifelike_genome

A, B = lifelike_genome(1, 12)[0], lifelike_genome(2, 12)[0]
CONTIGS = "".join(f">c{at}\n{(A + B)[at : at + 1500]}\n" for at in range(0, len(A + B), 1500))
INPUTS = {"a.fa": f">chr\n{A}\n", "b.fa": f">chr\n{B}\n", "meta.fa": CONTIGS, "empty.fa": ""}
INPUTS |= {"protein.fa": ">p\nMKVLAAGIVQEFLLPESTRDW\n", "damaged.npz": "PK\x03\x04 cut short"}
INPUTS["bare.gff3"] = "##gff-version 3\nchr\t.\tCDS\t1\t90\t.\t+\t0\tID=a\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in INPUTS.items():
        Path(name).write_text(content)


def run(line):
    return main(line.split())


def text(name):
    return Path(name).read_text()


def new_files():
    return sorted(set(os.listdir()) - set(INPUTS))


def test_one_command_writes_what_the_library_does_and_sums_it_up(capsys):
    assert run("genes a.fa -o a.gff3 --proteins a.faa --nucleotides a.ffn") == 0
    genes, printed = find_genes("a.fa"), capsys.readouterr()
    assert [text(f"a.{kind}") for kind in ("gff3", "faa", "ffn")] == list(
        map(genes.text, ["gff3", "faa", "ffn"])
    )
    assert not printed.out
    assert f"hmmseg: a.fa: {len(genes)} genes" in printed.err
    assert printed.err.endswith("genetic code 11, detected\n")
    for kind in "gbk", "gtf", "bed", "faa":
        assert run(f"genes a.fa -o out.{kind} --quiet") == 0
        assert text(f"out.{kind}") == genes.text(kind)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("flags", "kind"), [("", "gff3"), ("--proteins -", "faa"), ("--output-format bed", "bed")]
)
def test_standard_input_and_output(capsys, monkeypatch, flags, kind):
    packed = gzip.compress(INPUTS["a.fa"].lower().encode())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert run(f"genes - {flags}") == 0
    assert capsys.readouterr().out == find_genes("a.fa").text(kind)


def test_its_own_genbank_reads_back_as_circular():
    cut = find_genes(A)[3].start + 200
    Path("turned.fa").write_text(f">chr\n{A[cut:]}{A[:cut]}\n")
    assert (
        run("genes turned.fa --circular -o first.gbk") == run("genes first.gbk -o second.gbk") == 0
    )
    assert text("first.gbk") == text("second.gbk")
    assert text("first.gbk").count("join(") == 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("protein.fa", "protein.fa: this looks like protein"),
        ("protein.fa --meta", "protein.fa: this looks like protein"),
        ("empty.fa", "empty.fa: the file is empty"),
        ("bare.gff3", "no sequences (##FASTA); give the genome's bases"),
        ("absent.fa", "absent.fa: cannot be read"),
        ("a.fa --prior damaged.npz", "damaged.npz"),
        ("a.fa --prior b.fa", "b.fa"),
        ("a.fa --code 7", "NCBI's tables"),
        ("a.fa empty.fa", "empty.fa: the file is empty"),
        ("a.fa b.fa", "both have a record 'chr'"),
        ("a.fa --nucleotides a.fa", "would replace an input"),
        ("a.fa --nucleotides gone/../a.fa", "would replace an input"),
        ("a.fa --nucleotides x.fa --proteins ./x.fa", "two outputs would go there"),
        ("a.fa --nucleotides x.gff3", "promises gff3"),
        ("a.fa --nucleotides gone/x.ffn", "its folder does not exist"),
        ("a.fa --plot x.png --id other", "no record has the id 'other'"),
        ("a.fa --plot x.png --region 900001-900500", "before the region"),
        ("a.fa --plot x.jpg", "must end in .png"),
        ("a.fa --region 1-500", "give --plot"),
        ("a.fa --output-dir out", "--output names one file"),
    ],
)
def test_a_fault_is_one_line_and_leaves_no_output(capsys, line, cause):
    assert run(f"genes -o out.gff3 --proteins out.faa {line}") == 1
    printed = capsys.readouterr()
    assert printed.err.startswith("hmmseg: error: ")
    assert printed.err.count("\n") == 1
    assert cause in printed.err
    assert (printed.out, new_files(), text("a.fa")) == ("", [], INPUTS["a.fa"])


def test_a_full_disk_is_named_and_leaves_no_other_output(capsys):
    assert run("genes a.fa -o out.gff3 --proteins /dev/full") == 1
    assert "/dev/full: cannot be written" in capsys.readouterr().err
    assert new_files() == []


@pytest.mark.parametrize("threads", [1, 3])
def test_a_metagenome_has_the_same_bytes_in_any_batches_and_on_any_threads(monkeypatch, threads):
    whole = find_genes("meta.fa", meta=True)
    monkeypatch.setattr(annotating, "BATCH_BYTES", 4000)
    assert run(f"genes meta.fa --meta --threads {threads} -o m.gff3 --proteins m.faa") == 0
    assert (text("m.gff3"), text("m.faa")) == (whole.text(), whole.text("faa"))


def test_a_metagenome_flows_out_with_progress_before_its_end_is_read(monkeypatch, capsys):
    monkeypatch.setattr(annotating, "BATCH_BYTES", 4000)
    monkeypatch.setattr(messages, "_SECONDS_BETWEEN_LINES", 0)
    Path("meta.fa").write_text(f"{CONTIGS}>last\n{A}?\n")
    assert run("genes meta.fa --meta --proteins m.faa") == 1
    printed = capsys.readouterr()
    assert "c1500\thmmseg\tCDS" in printed.out
    assert "hmmseg: progress: 4,500 bases" in printed.err
    assert new_files() == []


@pytest.mark.parametrize("threads", [1, 2])
def test_a_folder_goes_on_past_a_bad_file_and_keeps_stems_apart(capsys, threads):
    os.mkdir("other")
    Path("other/A.fna.gz").write_bytes(gzip.compress(INPUTS["b.fa"].encode()))
    assert run(f"genes a.fa protein.fa other meta.fa --output-dir out/x --threads {threads}") == 1
    assert "error: protein.fa: this looks like protein" in capsys.readouterr().err
    first, bad, *others = rows = read_rows("out/x/summary.tsv")
    assert [bool(row["error"]) for row in rows] == [False, True, False, False]
    assert not list(Path("out/x").glob(f"{bad['genome']}*"))
    for row in first, *others:
        genes = find_genes(row["file"])
        assert (row["code"], row["genes"]) == ("11", str(len(genes)))
        for kind in "gff3", "faa", "ffn":
            assert text(f"out/x/{row['genome']}.{kind}") == genes.text(kind)


def test_a_folder_keeps_the_users_files(capsys):
    for name in "a.gff3", "summary.tsv":
        Path(name).write_text("mine\tand\nmine\ttoo\n")
        assert run("genes a.fa b.fa --output-dir .") == 1
        assert f"{name} exists" in capsys.readouterr().err
        assert (new_files(), text(name)) == ([name], "mine\tand\nmine\ttoo\n")
        os.remove(name)
    Path("a.gbk").write_text("mine")
    assert run("genes a.fa --output-dir .") == run("genes a.fa --output-dir . --closed") == 0
    assert run("genes a.fa --output-dir . --output-format gbk") == 1
    assert text("a.gbk") == "mine"


def test_later_runs_add_to_a_folder_and_take_no_name_of_an_earlier_one():
    os.mkdir("other")
    Path("other/a.fa").write_text(INPUTS["b.fa"])
    for inputs in "a.fa", "other/a.fa", "other/a.fa a.fa", "./a.fa":
        assert run(f"genes {inputs} --output-dir out") == 0
    first, second = read_rows("out/summary.tsv")
    assert (first["genome"], second["genome"][:2], len(os.listdir("out"))) == ("a", "a-", 7)
    for row in first, second:
        assert text(f"out/{row['genome']}.gff3") == find_genes(row["file"]).text()


def test_an_interrupted_run_can_be_repeated(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(GeneFolder, "record", lambda *_: signal.default_int_handler(2, None))
        assert run("genes a.fa --output-dir out") == 130
    assert read_rows("out/summary.tsv")[0]["error"] == "not finished"
    assert run("genes a.fa --output-dir out") == 0
    assert read_rows("out/summary.tsv")[0]["error"] == ""


def test_a_folder_never_replaces_an_input(capsys):
    assert run("genes a.fa --output-dir . --output-format gbk,bed") == 0
    assert new_files() == ["a.bed", "a.gbk", "summary.tsv"]
    os.remove("summary.tsv")
    assert run("genes a.gbk --output-dir . --output-format gbk") == 1
    assert "would replace an input" in capsys.readouterr().err


@pytest.mark.parametrize("flags", ["", "--prefix X", "--meta"])
def test_the_ids_of_several_genomes_differ(capsys, flags):
    assert run(f"genes a.fa b.fa --proteins - {flags}") == 0
    ids = [record.id for record in SeqIO.parse(io.StringIO(capsys.readouterr().out), "fasta")]
    assert len(set(ids)) == len(ids) >= 20


def test_a_copy_under_any_name_is_said_to_share_its_ids(capsys):
    copy = os.fsdecode(b"=c\xf6py 1.fa")
    Path(copy).write_text(INPUTS["a.fa"])
    sys.stderr.reconfigure(errors="backslashreplace")  # as the real one has
    assert main(["genes", "a.fa", "b.fa", copy, "--output-dir", "out"]) == 0
    rows = read_rows("out/summary.tsv")
    assert ["repeats sequences of a.fa" in row["warnings"] for row in rows] == [False, False, True]
    assert "\n'=c\\xf6py 1\t" in text("out/summary.tsv")


def test_a_mixture_is_pointed_out(capsys):
    rich, poor = (made_up_genome(1, 20, gc)[0] for gc in (0.7, 0.25))
    Path("mixed.fa").write_text(f">rich\n{rich}\n>poor\n{poor}\n")
    for line, said in ("mixed.fa", True), ("mixed.fa --meta", False), ("meta.fa", False):
        assert run(f"genes {line}") == 0
        assert ("look like a mixture" in capsys.readouterr().err) == said


def test_stems():
    names = ["x.fa", "a/x.y.FNA.GZ", "x.gz", "x", "NC_1.3", "NC_1.3.gb.xz", "-"]
    assert list(map(stem, names)) == ["x", "x.y", "x", "x", "NC_1.3", "NC_1.3", "stdin"]
    assert len(set(distinct_stems(["a/x.fa", "b/x.fa", "a/x.gbk"]))) == 3


def test_a_region_is_drawn():
    assert run("genes meta.fa --meta -o m.gff3 --plot m.svg --id c3000 --region 101-9000") == 0
    assert "c3000, 101 to 1,500 (genetic code 11)" in text("m.svg")


@pytest.mark.parametrize("kernel", [compiler.kernel, standalone.kernel])
def test_compiling_is_announced_once_and_loading_never(tmp_path, monkeypatch, kernel):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def announcements():
        said = []
        with announcing_compilation(lambda: said.append("compiling")):
            assert (kernel(halve)(4), kernel(halve)(4.0)) == (2, 2)
        return said

    assert [announcements(), announcements()] == [["compiling"], []]


def halve(number):
    return number / 2


def test_the_main_path_imports_nothing_that_it_does_not_need():
    find_genes("a.fa").text("faa")  # compiling needs more
    script = "import sys; from hmmseg.cli.main import main; main(); print(*sys.modules)"
    line = [sys.executable, "-c", script, *["genes", "a.fa", "-o", "a.gff3", "--proteins", "a.faa"]]
    modules = subprocess.check_output(line, text=True).split()
    slow = {"Bio", "matplotlib", "numba", "scipy", "tqdm", "filelock", "hmmseg.reading.reader"}
    assert slow.isdisjoint(modules)
    assert text("a.faa")


@pytest.mark.parametrize("flag", ["", pytest.param("--from-scratch", marks=pytest.mark.slow)])
def test_a_prior_of_ones_own(tmp_path, capsys, flag):
    for seed in range(3):
        write_genome(tmp_path, f"g{seed}", *lifelike_genome(10 + seed, 50))
    labels = " ".join(f"--label-file g{seed}.gff3" for seed in range(3))
    assert run(f"prior g0.fa g1.fa g2.fa {labels} {flag} -o own.npz") == 0
    assert "150 genes of 3" in capsys.readouterr().err
    assert run("genes a.fa --prior own.npz -o own.bed") == 0
    rows = [line.split("\t") for line in text("own.bed").splitlines()]
    assert {(int(r[1]), int(r[2]), r[5]) for r in rows} >= set(lifelike_genome(1, 12)[1][1:-1])
    assert load_prior("own.npz").names == (
        *(() if flag else load_prior().names),
        "g0.fa",
        "g1.fa",
        "g2.fa",
    )
    assert find_genes("a.fa", prior="own.npz").text("bed") == text("own.bed")
    assert list(find_genes("a.fa", prior="own.npz")) != list(find_genes("a.fa"))
