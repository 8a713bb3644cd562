"""GFF3, BED and GenBank features as labels."""

import re

import pytest
from Bio import SeqIO

import hmmseg
from hmmseg import InputError, InputWarning
from hmmseg.reading.reader import read_chains


def gff3(*rows):
    """Rows of type, start, end, strand, phase and attributes, on the sequence s."""
    lines = []
    for row in rows:
        kind, start, end, *rest = row.split(" ")
        lines.append("\t".join(["s", ".", kind, start, end, ".", *rest]))
    return "\n".join(["##gff-version 3", *lines, ""])


@pytest.fixture
def labels(tmp_path):
    def of(text, scheme="genes", length=20, ids=("s",), **options):
        (tmp_path / "in.fa").write_text("".join(f">{i}\n{('ACGT' * 9)[:length]}\n" for i in ids))
        (tmp_path / "features").write_text(text)
        records = hmmseg.read(
            tmp_path / "in.fa", scheme, label_file=tmp_path / "features", **options
        )
        return " ".join(record.labels for record in records)

    return of


CIRCLE = "region 1 20 . . ID=s;Is_circular=true"


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (gff3("CDS 3 14 + 0 ID=a"), "00ABC123123DEF000000"),
        ("s\t2\t14\ta\t0\t+\n", "00ABC123123DEF000000"),
        (gff3("CDS 3 14 - 0 ID=a"), "00ZYX654654WVU000000"),
        ("browser hide all\ntrack name=x\n# note\ns 2 14 a 0 -\n", "00ZYX654654WVU000000"),
        (gff3("CDS 1 8 + 2 ID=a"), "23123DEF000000000000"),
        (gff3("CDS 14 20 - 1 ID=a"), "0000000000000ZYX6546"),
        (gff3("CDS 13 20 + 0 partial=true;end_range=20,."), "000000000000ABC12312"),
        (gff3("CDS 1 7 - 0 partial=10"), "4654WVU0000000000000"),
        (gff3("CDS 10 14 + 2 ID=a", "CDS 1 4 + 0 ID=a"), "ABC10000023DEF000000"),
        (gff3("CDS 1 4 + 0 Parent=m", "CDS 10 14 + 2 Parent=m"), "ABC10000023DEF000000"),
        (gff3("CDS 1 4 + 0 ID=a;Parent=m", "CDS 10 14 + 2 ID=b;Parent=m"), "ABC10000023DEF000000"),
        (gff3("CDS 1 6 + 0 ID=a;Parent=m", "CDS 9 14 + 0 ID=b;Parent=m"), "ABCDEF00ABCDEF000000"),
        (gff3("CDS 1 5 - 2 ID=a", "CDS 11 14 - 0 ID=a"), "ZYX65000004WVU000000"),
        ("s\t0\t18\ta\t0\t+\t2\t16\t0\t2\t6,7,\t0,11,\n", "00ABC10000023DEF0000"),
        (gff3(CIRCLE, "CDS 17 25 + 0 ID=a"), "23DEF00000000000ABC1"),
        (gff3(CIRCLE, "CDS 17 25 - 0 ID=a"), "54WVU00000000000ZYX6"),
        (gff3(CIRCLE, "CDS 1 5 + 2 ID=a", "CDS 17 20 + 0 ID=a"), "23DEF00000000000ABC1"),
        (gff3(CIRCLE, "CDS 1 5 - 0 ID=a", "CDS 17 20 - 1 ID=a"), "54WVU00000000000ZYX6"),
        (gff3("CDS 9 17 + 0 ID=b", "CDS 1 12 + 0 ID=a"), "ABC12312ABC123DEF000"),
        (gff3("CDS 3 14 + 0 ID=a") + "##FASTA\n>s\nACGT\n", "00ABC123123DEF000000"),
    ],
)
def test_genes_are_painted_as_the_specifications_say(labels, text, wanted):
    assert labels(text) == wanted


def test_escapes_are_undone(labels):
    assert labels("a%3Bb%25\t.\tCDS\t1\t6\t.\t+\t0\t.\n", length=7, ids=["a;b%"]) == "ABCDEF0"


def test_what_is_left_out_is_counted_by_cause(labels):
    rows = ["1 6 + 0 .", "8 14 + 0 .", "9 15 - 0 .", "8 13 . 0 .", "8 13 + 0 pseudo=true"]
    causes = (
        "left out 4 of 5 .*: 2 whose length is not a multiple of 3; 1 with no strand; 1 of a ps"
    )
    with pytest.warns(InputWarning, match=causes):
        assert labels(gff3(*(f"CDS {row}" for row in rows))) == "ABCDEF" + "0" * 14


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("chr1\t0\t6\ta\t0\t+\n", "features on 'chr1', but the sequences are 's'"),
        (gff3("CDS 17 25 + 0 ID=a"), "line 2: a feature ends at 25, but 's' has 20"),
        (gff3("CDS 0 5 + 0 ID=a"), "line 2: start and end"),
        (gff3("CDS 9 4 + 0 ID=a"), "line 2: start and end"),
        (gff3("CDS 1 6 + 3 ID=a"), "line 2: the phase"),
        (gff3("CDS 1 6 x 0 ID=a"), "line 2: the strand"),
        (gff3("CDS 1 6 +"), "line 2: GFF3 has 9 columns"),
        (gff3("gene 1 6 + . ID=a"), "no usable CDS: its features are of type 'gene'"),
        (gff3("CDS 1 6 + 0 .") + "##sequence-region s 1 90\n", "gives 's' 90 positions"),
        ('s\t.\tCDS\t1\t6\t.\t+\t0\tSequence "a";\n', "attribute of GFF2"),
        ("s\t0\t6\n", "1 with no strand"),
        ("s\t0\t6\ns\t9\t3\n", "line 2: a line of BED"),
        ("s\t0\t9\ta\t0\t+\t0\t9\t0\t2\t3,3\t0,4\n", "line 1: the blocks"),
        ("track type=bedGraph\ns\t0\t6\t0.5\n", "this is bedGraph"),
    ],
)
def test_a_bad_annotation_is_refused_with_its_place(labels, text, words):
    with pytest.raises(InputError, match=f"features: .*{re.escape(words)}"):
        labels(text)


def test_skip_bad_leaves_out_features_on_other_sequences(labels):
    with pytest.warns(InputWarning, match="1 on a sequence that is not given"):
        assert labels("s 0 6 a 0 +\nt 0 6 a 0 +\n", length=7, skip_bad=True) == "ABCDEF0"


def test_a_sequence_without_features_is_announced(labels):
    with pytest.warns(InputWarning, match=r"does not mention 1 of 2 sequences \('t'\)"):
        assert labels("s 0 6 a 0 +\n", length=6, ids="st") == "ABCDEF 000000"


def test_files_read_with_one_dict_share_their_states(labels):
    names = {}
    assert labels("s\t1\t3\texon\n", "as-is", 6, state_names=names) == ".EE..."
    assert labels("s\t0\t2\tenhancer\ns\t4\t5\texon\n", "as-is", 6, state_names=names) == "NN..E."
    assert labels("s\t0\t2\tE\n", "as-is", 6, state_names=names) == "AA...."
    assert names == {"E": "exon", "N": "enhancer", "A": "E"}


def test_the_shorter_of_nested_features_shows(labels):
    text = gff3("chromosome 1 8 . . .", "exon 3 4 + . .", "gene 2 7 + . .")
    with pytest.warns(InputWarning) as caught:
        assert labels(text, "as-is", 8) == ".GEEGGG."
    assert "1 standing for a whole sequence" in str(caught[0].message)
    assert "E for 'exon', G for 'gene'" in str(caught[1].message)


def test_as_many_names_as_fit_get_states_of_their_own(labels):
    def bed(count):
        return "".join(f"s\t0\t1\tpeak{number}\n" for number in range(count))

    names = {}
    labels(bed(63), "as-is", state_names=names)
    assert len(set("".join(names).upper())) == 63
    with pytest.raises(InputError, match=r"64 types or names.*cut -f1-3"):
        labels(bed(64), "as-is")


def test_genbank_locations(tmp_path):
    places = ["join(37..40,1..5)", "complement(join(7..11,14..17))", "<19..26", "28..>34"]
    table = [f"     CDS             {place}\n" for place in places]
    table[2] += " " * 21 + "/codon_start=3\n"
    (tmp_path / "a.gb").write_text(
        "LOCUS       a                         40 bp    DNA     circular BCT 01-JAN-2020\n"
        f"FEATURES             Location/Qualifiers\n{''.join(table)}"
        f"ORIGIN\n        1{' acgtacgtac' * 4}\n//\n"
    )
    (record,) = hmmseg.read(tmp_path / "a.gb", "genes")
    assert record.labels == "23DEF0ZYX65004WVU023123DEF0ABC123100ABC1"


@pytest.mark.parametrize("name", ["NC_005816.gb", "NC_000932.gb"])
def test_real_genbank_codons_are_where_biopython_reads_them(shared, name):
    path = shared / "formats" / name
    (chain,), record = read_chains(path, "genes"), SeqIO.read(path, "genbank")
    places = [list(feature.location) for feature in record.features if feature.type == "CDS"]
    covered = {at for positions in places for at in positions}
    assert covered == {at for at, label in enumerate(chain.labels) if label != "0"}
    in_codon = {(at, k % 3) for positions in places for k, at in enumerate(positions)}
    assert all((at, "ABC123DEFUVW456XYZ".index(chain.labels[at]) % 3) in in_codon for at in covered)
