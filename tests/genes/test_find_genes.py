"""find_genes: what it takes, what it gives, and the genomes that once went wrong."""

import gzip
import io

import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import hmmseg
from genomes import reverse_complement
from hmmseg import InputError, InputWarning, find_genes
from lifelike import lifelike_genome

SEQUENCE, TRUE = lifelike_genome(1)


def places(genes):
    return [(gene.start, gene.end, gene.strand) for gene in genes]


@pytest.fixture(scope="module")
def found():
    return find_genes({"chr": SEQUENCE})


def test_the_genes_of_a_made_up_genome_are_found(found):
    assert len(set(places(found)) & set(TRUE)) >= 0.9 * max(len(TRUE), len(found))
    assert found.codes == {"chr": 11}
    for gene in found:
        bases = SEQUENCE[gene.start : gene.end]
        assert gene.sequence == (bases if gene.strand == "+" else reverse_complement(bases))
        assert gene.partial or gene.translate() == "M" + Seq(gene.sequence[3:-3]).translate(11)
        assert 0 < gene.probability <= 1
        assert 0 <= gene.start_probability <= 1


def test_sequences_may_come_in_any_form(found, tmp_path):
    (tmp_path / "x.fa.gz").write_bytes(gzip.compress(f">chr\n{SEQUENCE}\n".encode()))
    record, theirs = hmmseg.Record("chr", SEQUENCE), SeqRecord(Seq(SEQUENCE), "chr")
    for given in (
        *(io.StringIO(f">chr\n{SEQUENCE}"), io.BytesIO((tmp_path / "x.fa.gz").read_bytes())),
        *(tmp_path / "x.fa.gz", str(tmp_path / "x.fa.gz"), f">chr x\n{SEQUENCE.lower()}"),
        *(record, [record], theirs, iter([theirs]), {"chr": theirs}, [("chr", SEQUENCE.encode())]),
    ):
        assert find_genes(given).text() == found.text()
    for bare in SEQUENCE, SEQUENCE.encode(), Seq(SEQUENCE), [SEQUENCE.replace("T", "u")]:
        assert places(find_genes(bare)) == places(found)


@pytest.mark.parametrize(
    ("given", "settings", "cause"),
    [
        ("MKVLAAGIVQEFLLPESTRDW", {}, "looks like protein"),
        ("", {}, "no sequence"),
        ([], {}, "no sequences"),
        ("genome", {}, "genome: cannot be read"),
        ("missing.fa", {}, "missing.fa: cannot be read"),
        (["a.fa", "b.fa"], {}, "once for each"),
        (None, {}, "not NoneType"),
        ([("a", "ACGT"), ("a", "ACGT")], {}, "two records have the id 'a'"),
        ("ACGT", {"code": 7}, "NCBI's tables"),
        ("ACGT", {"meta": "yes"}, "True or False"),
        ("ACGT", {"min_gene": 0}, "min_gene"),
        ("ACGT", {"threads": 0}, "threads"),
        ("ACGT", {"prefix": "a;b"}, "prefix"),
        ("ACGT", {"prior": 3}, "prior"),
    ],
)
def test_what_makes_no_sense_is_refused(given, settings, cause):
    with pytest.raises(InputError, match=cause):
        find_genes(given, **settings)


@pytest.mark.parametrize("meta", [False, True])
@pytest.mark.parametrize("sequence", ["A", "ATGTAA", "N" * 500, "A" * 500])
def test_there_is_no_least_size(sequence, meta):
    genes = find_genes(sequence, meta)
    assert len(genes) == 0
    assert str(genes.summary).endswith("code 11, assumed")


def test_ids_tell_genomes_apart_and_not_the_order_of_their_records():
    a, b, c = SEQUENCE[:9000], SEQUENCE[9000:], lifelike_genome(2, 5)[0]
    ids = [
        {g.id for g in find_genes(x)}
        for x in ({"1": a, "2": b}, {"2": b, "1": a}, {"1": a, "2": c})
    ]
    assert ids[0] == ids[1]
    assert ids[0].isdisjoint(ids[2])
    assert [find_genes({"r": c}, prefix=p)[0].id for p in ("", "ECO")] == ["r_1", "ECO_r_1"]


def test_a_gene_across_the_origin_is_one_gene_if_the_record_is_circular(found):
    gene = found[5]
    cut = gene.start + 301
    turned = SeqRecord(Seq(SEQUENCE[cut:] + SEQUENCE[:cut]), "chr")
    assert sum(each.partial for each in find_genes(turned)) == 2
    assert not any(each.partial for each in find_genes(turned, closed=True))
    asked = find_genes(turned, circular=True)
    turned.annotations["topology"] = "circular"
    assert list(find_genes(turned)) == list(asked)
    assert [each.translate() for each in asked if each.end > len(SEQUENCE)] == [gene.translate()]


def test_code_4_is_detected_with_a_word_on_25():
    sequence = lifelike_genome(3, 100, code=4)[0]
    with pytest.warns(InputWarning, match="4 and 25 .* cannot be told apart"):
        detected = find_genes(sequence)
    given = find_genes(sequence, code=25)
    assert ({g.code for g in detected}, {g.code for g in given}) == ({4}, {25})
    assert given.summary.warnings == []


def test_the_result_does_not_overwrite_its_input(tmp_path):
    (tmp_path / "genome").write_text(f">chr\n{SEQUENCE[:3000]}\n")
    genes = find_genes(tmp_path / "genome")
    with pytest.raises(InputError, match="would replace an input"):
        genes.write(tmp_path / "genome")
    with pytest.raises(InputError, match="promises tsv"):
        genes.write(tmp_path / "genes.tsv")
    genes.write(tmp_path / "genes.faa.gz")
    assert gzip.decompress((tmp_path / "genes.faa.gz").read_bytes()).decode() == genes.text("faa")


@pytest.mark.filterwarnings("ignore:TGA is read through")
class TestSharedCases:
    @pytest.fixture
    def case(self, shared):
        return lambda name: find_genes(shared / "cases/genes" / name)

    @pytest.fixture
    def true(self, shared):
        def read(name):
            lines = (shared / "cases/genes" / name).read_text().splitlines()
            rows = [line.split("\t") for line in lines if "\tCDS\t" in line]
            return {(row[0], int(row[3]) - 1, int(row[4]), row[6]) for row in rows}

        return read

    @staticmethod
    def whole(genes):
        return {(gene.record, gene.start, gene.end, gene.strand) for gene in genes}

    @staticmethod
    def stops(genes):
        return {(id, end if strand == "+" else start, strand) for id, start, end, strand in genes}

    def test_code_4_is_stated(self, case):
        genes = case("code4.fa")
        assert genes.text().count(";transl_table=4;") == len(genes) > 0

    def test_a_draft_has_one_code(self, case, true):
        genes = case("code4_draft.fa")
        assert set(genes.codes.values()) == {4}
        assert self.stops(true("code4_draft.short_genes.gff3")) <= self.stops(self.whole(genes))

    def test_code_15_gives_whole_genes(self, case, true):
        genes = case("code15.fa")
        assert set(genes.codes.values()) == {15}
        assert self.stops(self.whole(genes)) == self.stops(true("code15.genes.gff3"))

    def test_the_order_of_records_does_not_count(self, case):
        assert set(case("order_a.fa")) == set(case("order_b.fa")) != set()

    def test_the_other_strand_gives_mirrored_genes(self, case):
        a, b = case("strand_a.fa"), case("strand_b.fa")
        length, other = a.summary.bases, {"+": "-", "-": "+"}
        mirrored = {(length - gene.end, length - gene.start, other[gene.strand]) for gene in b}
        assert set(places(a)) == mirrored != set()

    @pytest.mark.parametrize("name", ["rna.fa", "xmasked.fa", "prokka_locus.gbk", "loose_locus.gb"])
    def test_other_spellings_are_read(self, case, name):
        assert places(case(name))[:1] == places(case("plain.fa"))[:1] != []
