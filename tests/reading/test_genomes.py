"""One made-up genome, annotated as each program would: the same genes, or a clear word."""

import csv
import random
import re
import subprocess
import warnings

import pytest
import specimens
from Bio.Seq import reverse_complement
from specimens import lines

import hmmseg
from hmmseg import InputError, InputWarning, formats
from hmmseg.reading.known_formats import MARKED, Format
from hmmseg.reading.reader import read_annotated, read_genome

pytestmark = pytest.mark.filterwarnings("error::hmmseg.InputWarning")


def made_up(seed):
    """Bases, their labels, and eight genes as (first, last, strand), counted from 1."""
    chance, bases, labels, genes = random.Random(seed), "", "", []
    for strand in "+-+--++-":
        gap, size = chance.randint(5, 20), chance.randint(10, 20)
        inner = "".join(chance.choices(["GCT", "AAA", "CTG", "GAC", "CCG", "TGG"], k=size))
        gene = f"ATG{inner}{chance.choice(['TAA', 'TAG', 'TGA'])}"
        bases += "".join(chance.choices("CG", k=gap))
        genes.append((len(bases) + 1, len(bases) + len(gene), strand))
        bases += gene if strand == "+" else reverse_complement(gene)
        labels += "0" * gap + (
            f"ABC{'123' * size}DEF" if strand == "+" else f"ZYX{'654' * size}WVU"
        )
    return bases + "CCGGCCGG", labels + "0" * 8, genes


BASES, LABELS, GENES = made_up(1)
ID = "NC_1.1"
LESS_THE_FIRST = "0" * GENES[0][1] + LABELS[GENES[0][1] :]


def row(kind, first, last, strand, attributes=".", phase=0, record=ID):
    return "\t".join(map(str, [record, "x", kind, first, last, ".", strand, phase, attributes]))


def gff3(genes=GENES, record=ID, phase=lambda first: 0):
    rows = (row("CDS", *g, f"ID=c{g[0]};Parent=g{g[0]}", phase(g[0]), record) for g in genes)
    return lines("##gff-version 3", *rows)


def stopless(first, last, strand):
    return (first, last - 3, strand) if strand == "+" else (first + 3, last, strand)


def gtf(genes=GENES, cds=stopless):
    text = ""
    for first, last, strand in genes:
        names = f'gene_id "g{first}"; transcript_id "t{first}"; note "a=b; c";'
        stop = (last - 2, last) if strand == "+" else (first, first + 2)
        text += lines(
            row("gene", first, last, strand, f'gene_id "g{first}"; transcript_id "";', "."),
            row("CDS", *cds(first, last, strand), names),
            row("stop_codon", *stop, strand, names),
        )
    return text


def feature_table(genes=GENES, length=0):
    header = "# feature class genomic_accession start end strand locus_tag feature_interval_length"
    rows = (
        f"{kind}\tcoding\t{ID}\t{a}\t{b}\t{strand}\tt{a}\t{b - a + 1 + length * (b < a)}\t"
        for a, b, strand in genes
        for kind in ("gene", "CDS")
    )
    return lines(f"{header} attributes".replace(" ", "\t").replace("\t", " ", 1), *rows)


def tbl():
    places = (f"{a}\t{b}" if strand == "+" else f"{b}\t{a}" for a, b, strand in GENES)
    rows = (f"{p}\tgene\n\t\t\tgene\tabc\n{p}\tCDS\n\t\t\ttransl_table\t11" for p in places)
    return lines(f">Feature ref|{ID}|", *rows)


def genbank(bases=BASES, name=ID):
    places = (f"{a}..{b}" if s == "+" else f"complement({a}..{b})" for a, b, s in GENES)
    features = [(kind, place) for place in places for kind in ("gene", "CDS")]
    return specimens.genbank([(name, bases, None)], features)


def without_bases(text):
    return text.split("ORIGIN")[0] + "ORIGIN\n//\n"


FILES = {
    "gff3": gff3(),
    "gtf": gtf(),
    "gtf with the stop codon inside": gtf(cds=lambda *gene: gene),
    "feature table": feature_table(),
    "tbl": tbl(),
    "genbank": genbank(),
    "genbank without bases": without_bases(genbank()),
    "genbank of contigs": genbank().split("ORIGIN")[0] + "CONTIG      join(A1.1:1..9)\n//\n",
    "prodigal": f'DEFINITION  seqnum=1;seqlen={len(BASES)};seqhdr="{ID} a";version=Prodigal\n'
    + genbank()[genbank().index("FEATURES") : genbank().index("ORIGIN")]
    + "//\n",
    "bed": lines(*(f"{ID}\t{a - 1}\t{b}\tg\t0\t{strand}" for a, b, strand in GENES)),
}


@pytest.fixture
def labels(tmp_path):
    def of(text, sequences=None, scheme="genes", name="features", **options):
        sequences = sequences or {ID: BASES}
        (tmp_path / "in.fa").write_text(specimens.fasta(sequences.items(), 60))
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        records = hmmseg.read(tmp_path / "in.fa", scheme, label_file=tmp_path / name, **options)
        return " ".join(record.labels for record in records)

    return of


@pytest.mark.parametrize("form", FILES)
def test_each_format_gives_the_same_labels_however_it_is_saved(labels, form):
    text = FILES[form]
    for saved in [text, text.encode("utf-16"), text.encode("utf-8-sig"), text.rstrip("\n")]:
        assert labels(saved) == LABELS
    for end in ["\r\n", "\r", "\n\n", "\n \t\n"]:
        assert labels(text.replace("\n", end)) == LABELS
    for case in str.lower, str.upper:
        assert labels(case(text), {case(ID): BASES.lower()}) == LABELS


@pytest.mark.parametrize(
    "form", ["gtf", "feature table", "tbl", "genbank without bases", "prodigal"]
)
def test_an_annotation_alone_is_refused_with_the_remedy(read, form):
    with pytest.raises(InputError, match=r"no sequence.*label.file"):
        read(FILES[form])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (gff3(phase=lambda first: first % 3), ["phase of"]),
        (gff3([stopless(*gene) for gene in GENES]), ["8 coding sequences end just before"]),
        (gff3([stopless(*g) for g in GENES[:3]] + GENES[3:]), ["3 coding sequences end just"]),
        (gff3([stopless(*g) for g in GENES], phase=lambda a: a % 3), ["phase of", "just before"]),
        (gtf().replace("stop_codon", "exon"), ["8 coding sequences end just before"]),
        (gff3() + lines(row("signal_peptide", -5, 9, "+")), ["1 bad row.*not used.*line 10"]),
        (lines(row("tRNA", 9, 3, "+")) + gtf(), ["1 bad row"]),
        (genbank().replace("     gene", "stray\n     gene", 1), ["1 bad row.*'stray'"]),
        (
            genbank().replace("     gene", "     sig_peptide     join(1..5,\n     gene", 1),
            ["1 bad row"],
        ),
        (gff3() + gff3(record="plasmid"), ["8 on a sequence that is not given"]),
    ],
)
def test_a_known_habit_is_mended_with_a_warning(labels, text, words):
    with pytest.warns(InputWarning) as caught:
        assert labels(text) == LABELS
    assert len(caught) == len(words)
    for warning, pattern in zip(caught, words, strict=True):
        assert re.search(pattern, str(warning.message))


@pytest.mark.parametrize("form", ["gff3", "gtf", "feature table", "tbl", "bed"])
def test_a_bad_row_of_a_gene_is_refused_or_skipped(labels, form):
    start = f"{GENES[0][0] - (form == 'bed')}\t"
    text = re.sub(rf"(?m)(^|\t){start}", r"\1x\t", FILES[form])
    with pytest.raises(InputError, match=r"features: line \d+: .*--skip-bad"):
        labels(text, label_format=form.replace(" ", "-"))
    with pytest.warns(InputWarning, match="bad row"):
        assert labels(text, label_format=form.replace(" ", "-"), skip_bad=True) == LESS_THE_FIRST


@pytest.mark.parametrize(
    "place", ["-5..20", "20..5", "0..9", "x", "9..9999", "complement(bond(3,5))"]
)
def test_a_bad_location_of_an_unused_type_does_no_harm(labels, place):
    assert (
        labels(genbank().replace("     gene", f"     sig_peptide     {place}\n     gene", 1))
        == LABELS
    )


def test_a_file_cut_short_in_a_row_of_another_type_is_refused(labels):
    with pytest.raises(InputError, match="line 10: GFF3 has 9 columns"):
        labels(gff3() + row("gene", 1, 9, "+")[:-8])


FIRST, GENE_ID = GENES[0], f"ID=g{GENES[0][0]}"
QUALIFIER = "\n" + " " * 21


@pytest.mark.parametrize(
    "text",
    [
        gff3().replace("ID=c", "pseudo=True;ID=c", 1),
        gff3().replace("ID=c", "pseudogene=unitary;ID=c", 1),
        gff3() + lines(row("gene", *FIRST, f"{GENE_ID};pseudo=true")),
        gff3() + lines(row("gene", *FIRST, f"{GENE_ID};gene_biotype=pseudogene")),
        gff3()
        + lines(row("mRNA", *FIRST, f"{GENE_ID};Parent=p"), row("pseudogene", *FIRST, "ID=p")),
        gff3().replace(f"Parent=g{FIRST[0]}\n", "locus_tag=t\n")
        + lines(row("gene", *FIRST, "locus_tag=t;pseudo")),
        gtf().replace('transcript_id "";', 'transcript_id ""; pseudo "true";', 1),
        feature_table().replace("gene\tcoding", "gene\tpseudogene", 1),
        tbl().replace("gene\tabc", "pseudo", 1),
        genbank().replace("\n     CDS", f"{QUALIFIER}/pseudo\n     CDS", 1),
        genbank().replace("\n     CDS", f'{QUALIFIER}/pseudogene="unknown"\n     CDS', 1).upper(),
    ],
)
def test_a_pseudogene_is_left_out_wherever_it_is_marked(labels, tmp_path, text):
    with pytest.warns(InputWarning, match="left out 1 of 8 coding sequences: 1 of a pseudogene"):
        assert labels(text) == LESS_THE_FIRST
    with pytest.warns(InputWarning):
        _, annotation = read_annotated(tmp_path / "in.fa", tmp_path / "features")
    assert {gene.parts for gene in annotation.pseudogenes} == {((FIRST[0] - 1, *FIRST[1:]),)}
    assert len(annotation.whole_genes) == 7


@pytest.mark.parametrize("other", ["NC_1", "NC_1.2", "gi|7|ref|NC_1.1|", "NZ_NC_1.1", "contig"])
@pytest.mark.parametrize("form", ["gff3", "genbank without bases"])
def test_another_id_is_matched_where_there_is_no_doubt(labels, form, other):
    with pytest.warns(InputWarning, match=f"taken for a sequence's other id: '{ID}' for"):
        assert labels(FILES[form], {other: BASES}) == LABELS


@pytest.mark.parametrize(
    ("text", "sequences"),
    [
        (gff3(), {"contig": BASES[::-1]}),
        (gff3(GENES[:2]), {"contig": BASES}),
        (gff3(record="NC_1"), {"NC_1.1": BASES, "NC_1.2": BASES}),
        (without_bases(genbank()), {"a": BASES, "b": BASES}),
        (gff3(record="scaffold.1"), {"scaffold.2": BASES[::-1]}),
    ],
)
def test_an_id_in_doubt_is_refused(labels, text, sequences):
    with pytest.raises(InputError, match="its ids do not match"):
        labels(text, sequences)


@pytest.mark.parametrize(
    ("text", "bases", "words"),
    [
        (genbank(), BASES + "ACGT", "positions, but the sequence has"),
        (without_bases(genbank()), BASES + "ACGT", "positions, but the sequence has"),
        (
            gff3() + lines(row("region", 1, len(BASES), "+", "Is_circular=true")),
            BASES[:400],
            "positions, but",
        ),
        (genbank(), BASES[::-1], "differs from the given one"),
        (f"{gff3()}##FASTA\n>{ID}\n{BASES}\n", BASES[::-1], "differs from the given one"),
    ],
)
def test_the_annotation_of_other_bases_is_refused(labels, text, bases, words):
    with pytest.raises(InputError, match=words):
        labels(text, {ID: bases})


def test_masked_bases_are_the_same_and_a_corrected_one_is_announced(labels):
    assert labels(genbank(), {ID: "NNNN" + BASES[4:].lower().replace("t", "u")}) == LABELS
    with pytest.warns(InputWarning, match="differs from the given one at 1 positions"):
        assert labels(genbank(), {ID: "A" + BASES[1:]}) == LABELS


@pytest.mark.parametrize("bases", [BASES[100:] + BASES[:100], reverse_complement(BASES)])
def test_genes_without_their_codons_get_a_warning(labels, bases):
    with pytest.warns(InputWarning, match="of 8 whole genes, [5-8] end in no stop codon"):
        labels(gff3(), {ID: bases})


def test_a_gene_across_the_origin(labels):
    cut, n = GENES[0][0] + 9, len(BASES)
    genes = [((a - cut - 1) % n + 1, (b - cut - 1) % n + 1, strand) for a, b, strand in GENES]
    beyond = [(genes[0][0], genes[0][1] + n, "+"), *genes[1:]]
    for text in feature_table(genes, n), gff3(beyond):
        assert labels(text, {ID: BASES[cut:] + BASES[:cut]}) == LABELS[cut:] + LABELS[:cut]


@pytest.mark.parametrize(
    ("head", "name", "circular"),
    [
        ("LOCUS       pOne   {} bp ds-DNA  circular\nACCESSION   .\nVERSION     .", "pOne", True),
        (
            "LOCUS       NODE_4_cov_31.25{} bp   DNA linear\nACCESSION\nVERSION",
            "NODE_4_cov_31.25",
            False,
        ),
        ("LOCUS my plasmid {} bp DNA Circular\nACCESSION   unknown", "my_plasmid", True),
        ("LOCUS\tx\t{} bp\nACCESSION   AB1 AB2\nVERSION     AB1.2  GI:7", "AB1.2", False),
    ],
)
def test_a_locus_line_need_not_keep_its_columns(tmp_path, head, name, circular):
    (tmp_path / "in").write_text(head.format(len(BASES)) + genbank()[genbank().index("\n") :])
    assert hmmseg.read(tmp_path / "in", "genes") == [(name, BASES, LABELS)]
    assert read_genome(tmp_path / "in")[1] == ({name} if circular else set())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{ID}\t0\t5\t0.5\n{ID}\t5\t9\t-1e-3\n", "bedGraph.*--label-format bed"),
        (f"{ID} 0 5 3\n{ID} 5 9 12\n", "bedGraph"),
        (f"585\t{ID}\t0\t5\tCpG: 4\t5\n", "UCSC.*cut -f2-4"),
        ("some words\n", "no format of labels"),
    ],
)
def test_what_is_no_annotation_is_refused_by_name(labels, text, words):
    with pytest.raises(InputError, match=words):
        labels(text, scheme="as-is")


def test_numbers_can_name_states(labels):
    text, given = "s\t0\t2\t1\ns\t2\t3\t2\n", {"sequences": {"s": "ACGT"}, "scheme": "as-is"}
    assert labels(text, label_format="bed", **given) == "112."
    with pytest.warns(InputWarning, match="as in bedGraph"):
        assert labels(text, name="a.bed", **given) == "112."


@pytest.mark.slow
def test_the_real_genomes_have_their_whole_genes(shared, tmp_path):
    def table(name):
        return csv.DictReader((shared / "genomes" / name).read_text().splitlines(), delimiter="\t")

    subprocess.run([shared / "genomes/unpack", tmp_path], check=True)
    files = {(row["name"], row["holds"]): tmp_path / row["file"] for row in table("files.tsv")}
    wanted, found = {row["name"]: int(row["whole_cds"]) for row in table("genomes.tsv")}, {}
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        for name in wanted:
            sequence = files.get((name, "both")) or files[name, "sequence"]
            _, annotation = read_annotated(sequence, files.get((name, "annotation")))
            found[name] = len(annotation.whole_genes)
    assert found == wanted


def test_the_guide_to_adding_a_format(root, labels, tmp_path, monkeypatch):
    guide = (root / "docs/how-to/add-a-format.md").read_text()
    module, new_row = re.findall(r"(?ms)^```python\n(.*?)^```", guide)
    (tmp_path / "glimmer.py").write_text(module)
    monkeypatch.setattr(formats, "__path__", [*formats.__path__, str(tmp_path)])
    monkeypatch.setitem(MARKED, *eval(f"{{{new_row}}}", {"Format": Format}).popitem())
    rows = (f"orf {a} {b} +1 1.5" if s == "+" else f"orf {b} {a} -2 1.5" for a, b, s in GENES)
    assert labels(lines(f">{ID} a genome", *rows)) == LABELS
