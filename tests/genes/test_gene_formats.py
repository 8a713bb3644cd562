"""The writers of genes, against Biopython and GenomeTools, on genes placed at random."""

import io
import shutil
import subprocess
from itertools import product
from urllib.parse import unquote

import numpy as np
import pytest
from Bio import SeqIO
from Bio.Data import CodonTable
from Bio.Seq import Seq

from hmmseg import InputError
from hmmseg.formats.called_genes import columns
from hmmseg.formats.called_genes.table import GeneTable
from hmmseg.genes.codes import CODES
from hmmseg.genes.file_names import FORMATS
from hmmseg.genes.gene_ids import gene_ids
from hmmseg.genes.results import Genes
from hmmseg.genes.summary import Summary
from hmmseg.reading.dna import Dna

IDS = ["plain", "a;b=c,d%25", "a,b=c;d%25", "no_genes", 'é"&<', "NODE_1_length_9_cov_31.02" * 3]
FIELDS = "record start end strand partial_left partial_right probability start_probability"
GENE = np.dtype(
    list(zip(FIELDS.split(), ["i4", "i8", "i8", "i1", "?", "?", "f4", "f4"], strict=True))
)


def genes_of(dna, rows, codes):
    genes = np.array(rows, GENE)
    names = gene_ids(dna, genes["record"], None, meta=False, tagged=False)
    lengths, circular = np.array(list(map(len, dna.sequences))), np.array(dna.circular)
    table = GeneTable(genes, names, dna.ids, dna.sequences, lengths, circular, np.array(codes))
    summary = Summary()
    summary.add(table)
    return Genes(table, summary)


@pytest.fixture(scope="module")
def genes():
    """Of both strands, with open ends, across the origin, and of lengths about a line's."""
    rng = np.random.default_rng(3)
    letters, shares = list(b"ACGTNRY"), [0.24] * 4 + [0.02, 0.01, 0.01]
    lengths = [1000, 1020, 999, 7, 1201, 1260]
    sequences = [bytes(rng.choice(letters, length, p=shares).tolist()) for length in lengths]
    circular, rows = [True, False, True, True, False, False], []
    for record in 0, 1, 2, 4, 5:
        for start in sorted(rng.choice(lengths[record] - 370, 12, replace=False)):
            end, ends = start + 3 * rng.choice([2, 20, 21, 60, 61, 121]), rng.random(2) < 0.3
            rows.append((record, start, end, rng.choice([1, -1]), *ends, *rng.random(2)))
        if circular[record]:
            rows.append((record, 950, 1100, 1 - record, False, False, 1, 0))
    return genes_of(Dna(IDS, sequences, circular), rows, [11, 4, 15, 11, 25, 11])


def fasta(text):
    return {record.id: str(record.seq) for record in SeqIO.parse(io.StringIO(text), "fasta")}


def gff3_genes(text):
    rows = [line.split("\t") for line in text.splitlines() if "\tCDS\t" in line]
    return [(row, dict(pair.split("=") for pair in row[8].split(";"))) for row in rows]


def test_proteins_and_bases_are_biopythons_of_the_gff3s_intervals(genes):
    sequences = dict(zip(IDS, genes.table.sequences, strict=True))
    proteins, bases = {}, {}
    for row, notes in gff3_genes(genes.text()):
        gene = Seq(2 * sequences[unquote(row[0])])[int(row[3]) - 1 : int(row[4])]
        ends = ["start_range" in notes, "end_range" in notes]
        if row[6] == "-":
            gene, ends = gene.reverse_complement(), ends[::-1]
        protein = str(gene.translate(int(notes["transl_table"])))
        protein = protein if ends[0] else "M" + protein[1:]
        proteins[notes["ID"]], bases[notes["ID"]] = protein if ends[1] else protein[:-1], str(gene)
        assert row[8].startswith("ID=")
        assert ("partial" in notes) == any(ends)
    assert len(proteins) == len(genes) == 62
    assert fasta(genes.text("faa")) == proteins == {gene.id: gene.translate() for gene in genes}
    assert fasta(genes.text("ffn")) == bases == {gene.id: gene.sequence for gene in genes}
    assert max(len(line) for line in genes.text("faa").splitlines() if line[0] != ">") == 60


@pytest.mark.parametrize("code", sorted(CODES))
def test_every_ambiguous_codon_is_translated_by_what_it_may_be(code):
    codons = list(map("".join, product("ACGTMRWSYKVHDBN", repeat=3)))
    dna = Dna(["all"], ["".join(codons).encode()], [False])
    (gene,) = genes_of(dna, [(0, 0, 3 * len(codons), 1, True, True, 1, 1)], [code])
    assert gene.translate() == Seq("".join(codons)).translate(CodonTable.ambiguous_dna_by_id[code])


def test_genometools_passes_the_gff3_and_reads_the_gtf(genes, tmp_path):
    if not shutil.which("gt"):
        pytest.skip("needs GenomeTools")
    for command, name in ("gff3validator", "genes.gff3"), ("gtf_to_gff3", "genes.gtf"):
        genes.write(tmp_path / name)
        done = subprocess.run(["gt", command, tmp_path / name], capture_output=True, check=True)
        assert command == "gtf_to_gff3" or not done.stderr
    assert done.stdout.count(b"\tCDS\t") == len(genes)


@pytest.mark.filterwarnings("error")
def test_biopython_reads_the_genbank(genes):
    records = list(SeqIO.parse(io.StringIO(genes.text("gbk")), "genbank"))
    assert [(r.id, bytes(r.seq)) for r in records] == list(
        zip(IDS, genes.table.sequences, strict=True)
    )
    assert [r.annotations["topology"] == "circular" for r in records] == list(genes.table.circular)
    found = [(r, feature) for r in records for feature in r.features if feature.type == "CDS"]
    for gene, (record, feature) in zip(genes, found, strict=True):
        assert feature.extract(record.seq) == gene.sequence
        assert feature.qualifiers["locus_tag"] == [gene.id]
        assert feature.qualifiers["translation"] == [gene.translate()]
        assert feature.qualifiers["transl_table"] == [str(gene.code)]
        marks = "<" in str(feature.location), ">" in str(feature.location)
        assert marks == (gene.partial_left, gene.partial_right)


def test_bed_and_gff3_give_each_genes_place_and_probabilities(genes):
    lines = zip(genes, genes.text("bed").splitlines(), gff3_genes(genes.text()), strict=True)
    for gene, bed, (row, notes) in lines:
        score = round(1000 * gene.probability)
        assert bed == f"{gene.record}\t{gene.start}\t{gene.end}\t{gene.id}\t{score}\t{gene.strand}"
        assert row[3:8] == [
            str(gene.start + 1),
            str(gene.end),
            f"{score / 1000:.3f}",
            gene.strand,
            "0",
        ]
        assert float(notes["start_probability"]) == pytest.approx(gene.start_probability, abs=6e-4)


def test_in_gtf_the_cds_and_the_stop_codon_make_the_gene(genes):
    rows = {}
    for row in (line.split("\t") for line in genes.text("gtf").splitlines()):
        rows[row[8].split('"')[1], row[2]] = list(range(int(row[3]) - 1, int(row[4])))
    for gene in genes:
        way = 1 if gene.strand == "+" else -1
        no_start, no_stop = (gene.partial_left, gene.partial_right)[::way]
        places = list(range(gene.start, gene.end))[::way]
        start, cds, stop = (
            rows.get((gene.id, k), [])[::way] for k in ("start_codon", "CDS", "stop_codon")
        )
        assert cds + stop == places == rows[gene.id, "exon"][::way]
        assert (start, len(stop)) == ([] if no_start else places[:3], 0 if no_stop else 3)


def test_the_coding_share_counts_each_base_once(genes):
    lengths = dict(zip(IDS, genes.table.lengths, strict=True))
    coding = {(g.record, at % lengths[g.record]) for g in genes for at in range(g.start, g.end)}
    assert genes.summary.coding_share == len(coding) / sum(lengths.values())


@pytest.mark.parametrize("format", FORMATS)
def test_a_record_without_genes_gives_a_file_without_genes(format):
    text = genes_of(Dna(["x"], [b"ACG"], [False]), [], [11]).text(format)
    assert "CDS" not in text
    assert bool(text) == (format in ("gff3", "gbk"))


@pytest.mark.parametrize("format", ["gbk", "gtf", "bed"])
@pytest.mark.parametrize("id", ["two words", "#first", "line\nbreak"])
def test_an_id_that_a_format_cannot_hold_is_refused(format, id):
    found = genes_of(Dna([id], [b"ATGTAA"], [False]), [(0, 0, 6, 1, False, False, 1, 1)], [11])
    with pytest.raises(InputError, match="would not survive"):
        found.text(format)
    assert unquote(gff3_genes(found.text())[0][0][0]) == id
    assert fasta(found.text("faa")) == {found[0].id: "M"}


def test_columns_of_numbers_are_pythons(rng):
    values = np.append(
        rng.integers(0, 10 ** rng.integers(1, 10, 500)), [0, 9, 10, 100, 999_999_999]
    )
    assert columns.as_strings(columns.numbers(values)) == list(map(str, values))
    assert columns.as_strings(columns.numbers(values, 3)) == [f"{value:03}" for value in values]
