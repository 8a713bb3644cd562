"""Reading files as people save them, and refusing those that are damaged."""

import contextlib
import gzip
import random

import pytest

import hmmseg
from hmmseg import Record
from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.records.structure import to_six, to_three

pytestmark = pytest.mark.filterwarnings("ignore::hmmseg.InputWarning")

RECORDS = [Record("1E10", "MKVLAAGIV", "CHHHHEEEC"), Record("prot-é", "NA", "CC")]
TSV = "id\tsequence\tlabels\n1E10\tMKVLAAGIV\tCHHHHEEEC\nprot-é\tNA\tCC\n"
FASTA = ">1E10 a description\nMKVLAAGIV\nCHHHHEEEC\n>prot-é\nNA\nCC\n"


@pytest.fixture
def read(tmp_path):
    def read(content, labels="as-is", **options):
        path = tmp_path / "input.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return hmmseg.read(path, labels, **options)

    return read


def dssp(*residues):
    """Classic DSSP output from (chain, residue, structure) triples."""
    head = "==== Secondary Structure Definition by the program DSSP ====\n"
    head += "  #  RESIDUE AA STRUCTURE BP1 BP2  ACC\n"
    lines = (
        f"{n:5}{n:5} {c} {r}  {s}           0   0  100\n" for n, (c, r, s) in enumerate(residues, 1)
    )
    return head + "".join(lines)


SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no final line end": str.rstrip,
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "title": lambda text: "Exported sequence data, 2026\n" + text,
    "gzip": lambda text: gzip.compress(text.encode()),
    "lower case": lambda text: text.replace("MKVLAAGIV", "mkvLAAgiv"),
    "stop sign": lambda text: text.replace("GIV", "GIV*"),
    "spaced": lambda text: text.replace("MKVLAAGIV", " ".join("MKVLAAGIV")),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text", [TSV, TSV.replace("\t", ","), TSV.replace("\t", ";"), FASTA])
def test_every_way_of_saving_reads_alike(read, text, saving):
    assert read(SAVINGS[saving](text)) == RECORDS


@pytest.mark.parametrize(
    ("text", "options", "wanted"),
    [
        ("Name,Primary,sst8\nx,AC,GT", {}, ("x", "AC", "HC")),
        ("pdb_id,chain_code,seq,sst3\n1ABC,A,AC,HE", {}, ("1ABC:A", "AC", "HE")),
        ('input,dssp3\n"A C","H E"', {}, ("1", "AC", "HE")),
        ("chain_id,input,expected\nx,AC,LB", {}, ("x", "AC", "CE")),
        (
            "k,aa,ss\nx,AC,HP",
            {"id_column": "k", "sequence_column": "aa", "label_column": "ss"},
            ("x", "AC", "HC"),
        ),
        (">1A:B:sequence\nACD\n>1A:B:secstr\n H \n", {}, ("1A:B", "ACD", "CHC")),
        (
            ">1A:B:sequence\nAC\nD\n>1A:B:secstr\n  \nE\n>1A:B:disorder\nXX\n-\n",
            {},
            ("1A:B", "ACD", "CCE"),
        ),
        (">x\nMKVL\nAAG\nCHHH\nHEC\n", {}, ("x", "MKVLAAG", "CHHHHEC")),
        (dssp("AaP", "AGH", "Aa "), {}, ("input:A", "CGC", "CHC")),
    ],
)
def test_layouts(read, text, options, wanted):
    assert read(text, "three", **options) == [wanted]


def test_wrapped_fasta_is_not_taken_for_labels(read):
    assert read(">a\nMKVLAAGI\nWYRNDQKM\n>b\naGa\n") == [
        ("a", "MKVLAAGIWYRNDQKM", None),
        ("b", "AGA", None),
    ]
    assert read(">a\nACGTACGT\nGGCCTTCC\n") == [("a", "ACGTACGTGGCCTTCC", None)]


def test_a_pair_of_fasta_files_is_matched_by_id(read, tmp_path):
    (tmp_path / "labels.fa").write_text(">b\nE\n>a\nH\nC\n")
    found = read(">a\nMK\n>b\nV\n", label_file=tmp_path / "labels.fa")
    assert found == [("a", "MK", "HC"), ("b", "V", "E")]
    with pytest.raises(hmmseg.InputError, match=r"'c'.*labels\.fa has 0 records"):
        read(">a\nMK\n>b\nV\n>c\nA\n", label_file=tmp_path / "labels.fa")


def test_no_transition_is_counted_across_a_dssp_break(read):
    records = read(dssp("AMH", "AKH", " ! ", "AVE", "ALE", " ! ", "BGT", "BAT"), "three")
    assert [record.id for record in records] == ["input:A", "input:A.2", "input:B"]
    assert (hmmseg.fit(records).alpha > 0).sum() == 3


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id,seq,labels\nok,A,H\nx,AC,H\n", r"record 'x' \(line 3\): 2 symbols but 1 labels"),
        ("id,seq,labels\nok,A,H\nok,C,H\n", "record 'ok'.*duplicate"),
        ("id,seq,labels\nok,A,H\nx", "record 'x'.*cut short"),
        ("id,seq,labels\nok,A,H\nx,AC,HQ\n", "record 'x'.*position 2: label 'Q'"),
        (">ok\nA\nH\n>x\nAC\nH\n", "record 'x'.*2 symbols but 1 labels"),
        (">ok:sequence\nA\n>ok:secstr\nH\n>x:sequence\nAC\n", "record 'x'.*cut short"),
    ],
)
def test_a_bad_record_is_named_or_skipped(read, content, words):
    with pytest.raises(hmmseg.InputError, match=rf"input\.dat: {words}"):
        read(content, "three")
    with pytest.warns(hmmseg.InputWarning, match="skipped 1 of 2"):
        assert read(content, "three", skip_bad=True) == [("ok", "A", "H")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("id,seq,labels\n", "only a header"),
        ("id,aa\nx,A\n", "sequence column option"),
        ("seq,input\nA,C\n", "could each be the sequence"),
        ('id,seq\n"x,A\n', "quote"),
        (b"PK\x03\x04rest", "zip archive"),
        (b"\x00\x01\x02\x03\x04\x05", "not text"),
        (gzip.compress(TSV.encode(), mtime=0)[:-9], "cut short"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(read, content, words):
    with pytest.raises(hmmseg.InputError, match=rf"input\.dat: .*{words}"):
        read(content)


def test_an_endless_gzip_is_refused(read):
    with pytest.raises(hmmseg.InputError, match="exceeds the limit"):
        read(gzip.compress(b"A" * 2**24) * 4000)


def test_a_million_symbols_fit_in_a_cell(read):
    assert len(read("id,seq\nx," + "ACGT" * 250_000)[0].sequence) == 10**6


@pytest.mark.parametrize(
    ("dssp_codes", "states"),
    [
        ("CHHHHHHHC", "311111113"),
        ("HHHHGGII", "44446666"),
        ("EHHHHHHHHHHB", "244445566662"),
        ("TSPCL -_.~", "3333333333"),
    ],
)
def test_the_six_states(dssp_codes, states):
    assert to_six(dssp_codes) == to_six(states) == states
    assert to_three(states) == to_three(dssp_codes)


@pytest.mark.parametrize("format", ["tsv", "fasta"])
def test_what_is_written_reads_back(tmp_path, format):
    chance = random.Random(4)
    odd = "=+-@'\",;#<>é0E1." + (" \t" if format == "tsv" else "")
    for _ in range(150):
        letters, states = chance.choice(
            [("ACDEFGHIKLMNPQRSTVWY", "HEC"), ("ACGT", "+-"), ("ACGT", "01")]
        )
        records = []
        for number in range(chance.randint(1, 4)):
            name = ("".join(chance.choices(odd, k=chance.randint(0, 3))) + str(number)).strip()
            length = chance.randint(1, 90)
            records.append(
                Record(name, *("".join(chance.choices(s, k=length)) for s in (letters, states)))
            )
        hmmseg.write(tmp_path / "out", records, format)
        assert hmmseg.read(tmp_path / "out") == records


def mangled(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        data[at : at + chance.choice([0, 1, 5, 999])] = chance.choices(
            b'\n\t,">:! \x00\xffA1[]{}', k=chance.randint(0, 3)
        )
    return bytes(data)


def test_mangled_files_give_a_result_or_an_input_error(read, tmp_path):
    chance, results = random.Random(5), 0
    rcsb = ">a:A:sequence\nACD\n>a:A:secstr\n H \n>b:A:sequence\nAC\n>b:A:secstr\nE \n"
    samples = [text.encode() for text in (TSV, FASTA, rcsb, dssp("AMH", " ! ", "BGT"))]
    for sample in [*samples, gzip.compress(TSV.encode(), mtime=0), TSV.encode("utf-16")] * 400:
        with contextlib.suppress(hmmseg.InputError):
            for record in read(mangled(sample, chance), chance.choice(["as-is", "six"])):
                assert record.labels is None or len(record.labels) == len(record.sequence)
                results += 1
    hmmseg.fit(RECORDS).save(tmp_path / "model.json")
    saved = (tmp_path / "model.json").read_bytes()
    for _ in range(500):
        (tmp_path / "model.json").write_bytes(mangled(saved, chance))
        with contextlib.suppress(hmmseg.InputError):
            assert hmmseg.load(tmp_path / "model.json").states
    assert results > 200


@pytest.mark.parametrize(
    "name", ["netsurfp_spaced.csv", "netsurfp_unspaced_CASP12.csv", "cb6133.csv"]
)
def test_real_tables_read_as_pandas_reads_them(shared, name):
    import pandas as pd

    frame = pd.read_csv(shared / "formats" / name, keep_default_na=False).rename(columns=str.strip)
    records = hmmseg.read(shared / "formats" / name, "three")
    labels = frame["expected" if "expected" in frame else "dssp8"].str.replace(" ", "")
    assert [record.sequence for record in records] == list(frame["input"].str.replace(" ", ""))
    assert [r.labels.count("H") for r in records] == list(labels.str.count("[HGI]"))
    assert [r.labels.count("E") for r in records] == list(labels.str.count("[EB]"))


def test_the_real_rcsb_file_is_cut_short(shared):
    path = shared / "formats/rcsb_ss_dis.txt"
    with pytest.raises(hmmseg.InputError, match=r"rcsb_ss_dis\.txt: record .*cut short"):
        hmmseg.read(path, "six")
    with pytest.warns(hmmseg.InputWarning, match="skipped 1 of 407"):
        records = hmmseg.read(path, skip_bad=True)
    written = [
        part.split(">")[0].replace("\n", "") for part in path.read_text().split(":secstr\n")[1:]
    ]
    assert [record.labels for record in records] == [w.replace(" ", "C") for w in written[:406]]


def test_the_real_dssp_file(shared):
    lines = (shared / "formats/1cbs.dssp").read_text().split("  #  RESIDUE")[1].splitlines()[1:]
    (record,) = hmmseg.read(shared / "formats/1cbs.dssp", "three")
    assert (record.id, len(record.sequence)) == ("1CBS:A", 137)
    assert record.labels.count("E") == sum(line[16] in "EB" for line in lines)


def test_a_table_written_again_keeps_its_numbers_and_its_guards(tmp_path):
    path, numbers = tmp_path / "table.tsv", [-3, -1438.83, -1e-7, -2.5e30, -float("inf")]
    texts = ["-1+1", "-1e5+A1", "-A1", "-1\n=2", "+1", "@1", "'=1"]
    write_rows(path, [{"value": value} for value in numbers + texts])
    first = path.read_text()
    assert [row["value"] for row in read_rows(path)] == [*map(str, numbers), *texts]
    assert first.startswith("value\n-3\n-1438.83\n-1e-07\n-2.5e+30\n-inf\n'-1+1\n")
    assert all(f"'{text}" in first for text in texts)
    write_rows(path, read_rows(path))
    assert path.read_text() == first
