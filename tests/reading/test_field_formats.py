"""DSSP in both its forms, FASTQ and GenBank."""

import subprocess
import sys

import pytest
import specimens

import hmmseg
from hmmseg.reading.reader import read_chains

pytestmark = pytest.mark.filterwarnings("error::hmmseg.InputWarning")

CHAINS = [("1XYZ:A", "MKXLAAGIVEWD", "CHHHHTCEEBCC"), ("2XYZ:BB", "GSPDKN", "CGGGCC")]
READS = [("r1", "ACGTTGCAAC" * 8, None), ("r2", "ATGAAATTTTAACC", None), ("r3", "GGCAT", None)]


def without(text, start, count=1):
    """Less its first line that begins so."""
    lines = text.splitlines()
    at = next(at for at, line in enumerate(lines) if line.startswith(start))
    return specimens.lines(*lines[:at], *lines[at + count :])


@pytest.mark.parametrize(
    "write", [specimens.dssp, specimens.mmcif, lambda r: specimens.mmcif(r, summary=True)]
)
def test_each_form_of_dssp_gives_the_same_chains(read, write):
    assert read(write(CHAINS)) == CHAINS
    assert [record.id for record in read(write(CHAINS[:1] * 2))] == ["1XYZ:A", "1XYZ#2:A"]


@pytest.mark.parametrize("summary", [False, True])
def test_mmcif_is_broken_where_the_backbone_is(read, summary):
    found = read(specimens.mmcif(CHAINS[:1], summary, gap_before=4))
    assert found == [("1XYZ:A", "MKX", "CHH"), ("1XYZ:A.2", "LAAGIVEWD", "HHTCEEBCC")]


def test_mmcif_leaves_out_a_residue_without_its_backbone(read):
    found = read(without(specimens.mmcif(CHAINS[:1]), "Z 7 GLY A O"))
    assert [record.sequence for record in found] == ["MKXLAA", "IVEWD"]


def test_the_real_mmcif_agrees_with_the_classic_file(shared):
    classic, cif = (shared / "formats" / name for name in ("1cbs.dssp", "1cbs-dssp.cif"))
    assert hmmseg.read(cif) == hmmseg.read(classic)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (specimens.mmcif([("1XYZ:A", "MKV", "CCC")]), "mmCIF without secondary structure"),
        (specimens.mmcif(CHAINS).replace("HELX_RH_AL_P", "HELX_P"), "only its authors'"),
        (specimens.mmcif(CHAINS).split("Z 8 ILE")[0], "no coordinates.*cut short"),
        (specimens.mmcif(CHAINS).split(" ILE")[0], r"line \d+: not valid mmCIF"),
        (without(specimens.dssp(CHAINS), "    3    3"), "line 7 is residue 4, after 2"),
        (without(specimens.dssp(CHAINS), "   12   12"), "11 of its 12 residues"),
        (specimens.dssp(CHAINS).replace("CHAIN AUTHCHAIN", ""), "too long for its column"),
        (specimens.dssp(CHAINS) + specimens.dssp(CHAINS)[:99], "line 27.*cut short"),
        (specimens.fastq(READS)[:-3], r"'r3' \(line 9\).*cut short"),
        (specimens.genbank(READS)[:-3], r"'r3' \(line 14\).*cut short"),
        (without(specimens.genbank(READS), "       61"), "gives 80 positions, but it has 60"),
        (without(specimens.genbank(READS), "        1", 2), "no sequence"),
        (specimens.genbank(READS) + ">a\nACGT\n", "line 20 follows a record"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(read, text, words):
    with pytest.raises(hmmseg.InputError, match=f"in: .*{words}"):
        read(text)


@pytest.mark.parametrize("write", [specimens.fastq, specimens.genbank])
def test_reading_goes_on_after_a_bad_record(read, write):
    text = write(READS).replace("ATGAAATTTT", "ATG").replace("atgaaatttt", "atg")
    with pytest.warns(hmmseg.InputWarning, match="skipped 1 of 3 records: record 'r2'"):
        assert read(text, skip_bad=True) == [READS[0], READS[2]]


def test_fastq_may_be_wrapped(read):
    assert read("@r\nACG\nTT\n+r\n@II\n+I\n") == [("r", "ACGTT", None)]


@pytest.mark.parametrize("form", ["genbank", "gff3", "genbank beside", "gff3 beside", "bed beside"])
def test_an_annotation_labels_its_sequence(tmp_path, form):
    fasta = specimens.fasta(READS[1:2])
    annotation = {
        "genbank": specimens.genbank(READS[1:2], [("CDS", "1..12")]),
        "gff3": f"##gff-version 3\nr2\t.\tCDS\t1\t12\t.\t+\t0\tID=g\n##FASTA\n{fasta}",
        "bed": "r2\t0\t12\tg\t0\t+\n",
    }
    (tmp_path / "annotation").write_text(annotation[form.split()[0]])
    (tmp_path / "fasta").write_text(fasta)
    if "beside" in form:
        found = read_chains(tmp_path / "fasta", "genes", label_file=tmp_path / "annotation")
    else:
        found = read_chains(tmp_path / "annotation", "genes")
    assert found == [("r2", READS[1][1], "ABC123123DEF00")]


def test_fasta_needs_neither_biopython_nor_gemmi(tmp_path, root):
    (tmp_path / "in").write_text(specimens.fasta(READS))
    program = (
        "import sys, hmmseg; hmmseg.read(sys.argv[1]); print({'Bio', 'gemmi'} & {*sys.modules})"
    )
    command = [sys.executable, "-c", program, tmp_path / "in"]
    done = subprocess.run(command, capture_output=True, cwd=root / "workflow/lib", check=True)
    assert done.stdout == b"set()\n"
