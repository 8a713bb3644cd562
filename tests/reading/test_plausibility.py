"""Files that could be misread: each gives the right records, or says what is wrong with it."""

import pytest
import specimens

import hmmseg

pytestmark = pytest.mark.filterwarnings("error::hmmseg.InputWarning")

SEQ, SS = "MRSDWAKQLYNEFVAKGHDITVRMNPYQCA", "CCHHHHHHHHHHHHHCCCEEEEECCCCHHC"
DNA, DIGITS = "ACGGTCATTGACCATGCAAGTCGATTACGA", "987766554433221100112233445566"
ONE, PLAIN = [("a", SEQ, SS)], [("a", SEQ, None)]
TWO = [*ONE, ("b", SEQ[::-1][:24], SS[::-1][:24])]


def row(sequence, labels):
    return f"id\tseq\tlabels\na\t{sequence}\t{labels}\n"


def listed(opening, item, separator, closing):
    return row(*(opening + separator.join(map(item.format, s)) + closing for s in (SEQ, SS)))


READ_RIGHTLY = {
    "comment": (f">a\n;checked\n{SEQ[:9]}\n;\n{SEQ[9:]}\n#unreviewed\n", PLAIN),
    "comment above labels": (f">a\n{SEQ}\n;DSSP\n{SS}\n", ONE),
    "ctrl-a": (f">a\x01b other\n{SEQ}\n", PLAIN),
    "final dot": (f">a\n{SEQ}.\n", PLAIN),
    "final dot above labels": (f">a\n{SEQ}.\n{SS}\n", ONE),
    "joined": (specimens.fasta(TWO[:1])[:-1] + specimens.fasta(TWO[1:]), TWO),
    "joined twice": (f">a\n{SEQ}>b\n{SEQ}>c\n{SEQ}\n", [(name, SEQ, None) for name in "abc"]),
    "topology": (f">a\n{SEQ}\n{'I' * 15}{'O' * 15}\n", [("a", SEQ, "I" * 15 + "O" * 15)]),
    "row names, one column": (f'"sequence"\n"a1" "{SEQ}"\n', [("a1", SEQ, None)]),
    "sequence wrapped": (specimens.fasta(TWO, 7, label_width=99), TWO),
    "labels wrapped": (specimens.fasta(TWO, 99, label_width=7), TWO),
    "interleaved": (specimens.fasta(TWO, 6, interleaved=True), TWO),
    "interleaved, last lines short": (specimens.fasta(TWO, 7, interleaved=True), TWO),
    "rnafold": (">r\nGGCAAAGCC\n(((...))) (-12.30)\n", [("r", "GGCAAAGCC", "(((...)))")]),
    "python list": (listed("[", "'{}'", ", ", "]"), ONE),
    "numpy array": (listed("[", "'{}'", " ", "]"), ONE),
    "r vector": (listed("c(", '"{}"', ", ", ")"), ONE),
    "commas": (listed("", "{}", ",", ""), ONE),
    "list of numbers": (row("MKV", "[0, 1, 1]"), [("a", "MKV", "011")]),
    "list with blanks": (row("MKV", "[' ', 'H', ' ']"), [("a", "MKV", "CHC")]),
    "blocks of ten": (row(*(" ".join(specimens.wrapped(s, 10)) for s in (SEQ, SS))), ONE),
    "codons": (row("ATG GCC TAA", "111 222 333"), [("a", "ATGGCCTAA", "111222333")]),
    "row names": (f'"id" "seq" "labels"\n"7" "a" "{SEQ}" "{SS}"\n', ONE),
    "row names as ids": (f"seq\tlabels\na\t{SEQ}\t{SS}\n", ONE),
    "row names, no labels": (f"id,seq\n1,a1,{SEQ}\n", [("a1", SEQ, None)]),
    "markdown": (f"| id | seq | labels |\n|---|:--|---|\n| a | {SEQ} | {SS} |\n", ONE),
    "soft-masked": (f">a\n{SEQ[:9]}{SEQ[9:22].lower()}{SEQ[22:]}\n", PLAIN),
    "histidine tag": (">a\nFKDPNRLYYVASLEHHHHHH\n", [("a", "FKDPNRLYYVASLEHHHHHH", None)]),
    "masked line": (f">a\n{SEQ * 2}\n{'X' * 60}\n", [("a", SEQ * 2 + "X" * 60, None)]),
    "ambiguous bases": (f">a\n{DNA}R\n{'N' * 31}\n", [("a", DNA + "R" + "N" * 31, None)]),
}


@pytest.mark.parametrize("case", READ_RIGHTLY)
def test_an_ordinary_file_gives_the_right_records(read, case):
    text, wanted = READ_RIGHTLY[case]
    assert read(text) == wanted


@pytest.mark.parametrize(
    ("sequence", "labels"),
    [
        ("316266645", "FFFLLLLFF"),
        ("0110100101", "aaabbbbbaa"),
        ("+-+--=++-=", "0001110011"),
        ("(()[]),'()", "xxxyyyyyxx"),
        ("0A1FB93CE2D7", "llllhhhhhlll"),
        (";.;,;;.:,,", "xxxxyyyyxx"),
        ("=*-*+=-*", "xxxxxxxx"),
        ("F41CD66E75D35E37", "llllhhhhhllllhhh"),
        ("YOU,TOO,BOB.", "wwwpwwwpwwwp"),
        (DNA, "((((..[[..))))..]]..<<..>>,,,,"),
        (DNA, "..>>>" + "x" * 20 + "<<<.."),
        (SEQ, "#####" + "HHHHH;;;;;" * 2 + "#####"),
        (SEQ, "111111HHHHHHHHHHHH22222222UUUU"),
    ],
)
@pytest.mark.parametrize("write", [specimens.table, specimens.fasta])
def test_alphabets_that_are_digits_or_signs_raise_no_doubt(read, sequence, labels, write):
    records = [("a", sequence, labels), ("b", sequence[:-2], labels[:-2])]
    assert read(write(records)) == records


REFUSED = {
    "numbered": (f">a\n 1 {SEQ[:10]} {SEQ[10:20]}\n21 {SEQ[20:]}\n", "'1' stands among"),
    "confidence": (f">a\n{SEQ}\n{SS}\n{DIGITS}\n", r"\(line 1\): 2 tracks"),
    "four tracks": (f">a\n{SEQ}\n{SS}\n{SS}\n{DIGITS}\n", "3 tracks"),
    "interleaved tracks": (specimens.fasta([("a", SEQ, SS, DIGITS)], 10, True), "2 tracks"),
    "labels wrapped along": (specimens.fasta([("a", SEQ + SS)], 25), "look like labels"),
    "labels in the cell": (f"id,seq\na,{SEQ}{SS}\n", "look like labels"),
    "labels lost": (specimens.fasta(TWO) + f">c\n{SEQ}\n{SEQ}\n", "'c'"),
    "ensemble": (">r\nGGCAAAGCC\n(((...))) (-2.30)\n(((...))) [-2.51]\n", r"'\(' stands"),
    "title": (f">a\nA small protein\n{SEQ}\n", "is words"),
    "title in capitals": (f">a\nSMALL KINASE\n{SEQ}\n", "is words"),
    "captions": (f">a\nAA: {SEQ}\nSS: {SS}\n", "caption"),
    "table under fasta": (f">a\n{SEQ}\nid\tseq\nb\t{SEQ}\n", "is words"),
    "fastq under fasta": (f">a\n{DNA}\n@r\n{DNA}\n+\n{'I' * 30}\n", "another format"),
    "one column joined": (f"seq\n{SEQ}seq\n{SEQ}\n", "ends in a header"),
    "words of one length": (row("sunny rainy sunny", "happy tired happy"), "one character"),
    "numbers and commas": (row("10,11,12", "LO,HI,LO"), "one character"),
    "row for each number": ("t,seq,label\n1,10,LO\n2,11,HI\n3,12,HI\n", "one row for each"),
    "header lost": (f">a\n{SEQ}\nb kinase domain\n{SEQ}\n", "lost its '>'"),
    "header lost at the top": (f"{SEQ}\n>b\n{SEQ}\n", "line 1: a sequence comes before"),
    "gaps": (f">a\n{SEQ[:9]}--{SEQ[9:]}\n", "position 10.*aligned.*--literal"),
    "dots for gaps": (f">a\n..{DNA}\n", "aligned"),
    "modified residue": (f"seq\n{SEQ[:9]}[ph]{SEQ[9:]}\n", "modified residue"),
    "quotes": (row("'0101'", "'abba'"), "quotes"),
    "comma in labels": (row(SEQ, SS[:9] + "," + SS[10:]), "among labels"),
    "numbers": (row("10 11 12", "LO HI HI"), "one character"),
    "numbers alone": ("seq\n3 14 15 9 2\n", "one character"),
    "fractions": (">a\n0.5 1.5 0.5\n", "one character"),
    "words": (row("walk shop walk", "dry wet dry"), "one character"),
    "words alone": ("seq\nwalk shop clean look\n", "one character"),
    "words as labels": (row("A C G", "exon exon intron"), "one character"),
    "list of words": (row("[10, 11]", "['LO', 'HI']"), "one character"),
    "three-letter names": (">a\nMetLysValLeuAla\n", "one character"),
    "three-letter names, spaced": (">a\nMET LYS VAL LEU\n", "one character"),
    "rounded": ("id,seq\na,1.23457E+29\n", "spreadsheet"),
    "missing": (f"id,seq\na,{SEQ}\nb,nan\n", "missing value"),
    "missing in R": (f"id,seq,labels\na,{SEQ},{SS}\nb,NA,NA\n", "missing value"),
    "row for each residue": ("id,seq,label\na,M,C\na,K,H\na,V,H\n", "one row for each residue"),
    "row for each name": ("n,seq\n1,MET\n2,LYS\n3,VAL\n", "one row for each residue"),
    "sorted": (f"a,{SEQ}\nid,seq\nz,{SEQ}\n", "line 1 is a record"),
    "two tables": (f"id,seq\na,{SEQ}\nseq,id\n{SEQ},b\n", "line 3 is a second header"),
    "unnamed last column": (f"id,seq\n1,{SEQ},{SS}\n", "3 cell"),
    "other text": ("some words\n" * 20 + "sequence\nMKV\n", "--input-format table"),
    "pir": (f">F1;a\nA fragment\n{SEQ}*\n", "PIR"),
    "stockholm": (f"# STOCKHOLM 1.0\na {SEQ}\n//\n", "Stockholm"),
    "clustal": (f"CLUSTAL O(1.2.4) multiple sequence alignment\n\na   {SEQ}\n", "Clustal"),
    "pdb": ("ATOM      1  N   MET A   1      1.000   2.000   3.000\nEND\n", "PDB.*DSSP"),
    "psipred": (f"Conf: {DIGITS}\nPred: {SS}\n  AA: {SEQ}\n", "PSIPRED"),
    "psipred under a header": (f">a\nConf: {DIGITS}\nPred: {SS}\n  AA: {SEQ}\n", "PSIPRED"),
    "psipred's columns": ("   1 M C   0.999  0.001  0.001\n", "PSIPRED"),
    "embl": ("ID   X1; SV 1; linear; DNA; STD; PRO; 4 BP.\nSQ   Sequence 4 BP;\n", "EMBL"),
    "gff": ("##gff-version 3\na\t.\tCDS\t1\t9\t.\t+\t0\tID=g\n", "GFF3 has no sequences"),
    "bed": ("a\t0\t9\tisland\n", "BED.*--label-file"),
    "web page": ("<!DOCTYPE html>\n<html\n>\n", "HTML"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_an_ambiguous_file_is_refused_with_its_cause(read, case):
    text, words = REFUSED[case]
    with pytest.raises(hmmseg.InputError, match=f"in: .*{words}"):
        read(text)


def test_a_bad_record_can_be_skipped_or_taken_as_it_stands(read):
    text = f">a\n{SEQ}\n>b\nMKV-LA\n"
    with pytest.raises(hmmseg.InputError, match=r"'b' \(line 3\).*--skip-bad"):
        read(text)
    with pytest.warns(hmmseg.InputWarning, match="skipped 1 of 2"):
        assert read(text, skip_bad=True) == PLAIN
    assert read(text, literal=True) == read(text, alphabet="-") == [*PLAIN, ("b", "MKV-LA", None)]


def test_dssp_cysteines_are_doubted_and_can_be_read(read):
    text = f">a\nMKaVLDEbaRWNbQ{SEQ[:12].lower()}\n"
    for options in [{}, {"keep_case": True, "alphabet": specimens.AMINO_ACIDS}]:
        with pytest.warns(hmmseg.InputWarning, match="cysteine; --dssp-cysteines"):
            read(text, **options)
    assert read(text, dssp_cysteines=True)[0].sequence == f"MKCVLDECCRWNCQ{SEQ[:12]}"
    assert read(text, keep_case=True)[0].sequence == text[3:-1]
    assert read(">d\nACGTaCGTTGcAACGT\n", dssp_cysteines=True)[0].sequence == "ACGTACGTTGCAACGT"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (">a\n3162666451\n6451233162\n", "has the symbols of the upper"),
        (">a\n0110\n0011\n>b\n10011\n11100\n", "two lines of one length"),
        (f">a\n{SEQ}\n>b\n{SEQ}\n>c\n{SEQ}\n{SS[1:]}\n", "record 'c'.*read as sequence"),
        (f">a\n{SEQ}\n>a_ss\n{SS}\n", "'a_ss'.*labels of the one above"),
        (row(SEQ, SS[:9] + "1" + SS[10:]), "a few digits"),
    ],
)
def test_what_may_be_misread_gets_a_warning(read, text, words):
    with pytest.warns(hmmseg.InputWarning, match=words):
        read(text)


def test_labels_are_padded_only_if_just_the_last_blanks_were_lost(read):
    records = [(f"{name}:A", sequence, labels) for name, sequence, labels in TWO]
    records[1] = ("b:A", SEQ, "CCCEEEECHHHHHHHHHHCCCCCCCCCCCC")
    lines = specimens.rcsb(records).splitlines()
    assert read(specimens.lines(*map(str.rstrip, lines))) == records
    for lose in [str.strip, lambda s: s.replace(" ", ""), lambda s: " ".join(f"x{s}".split())[1:]]:
        with pytest.raises(hmmseg.InputError, match="blanks, which mean coil, removed"):
            read(specimens.lines(*map(lose, lines)))


def test_gaps_that_have_labels_are_symbols_with_a_warning(tmp_path):
    gapped = f"{SEQ[:9]}--{SEQ[9:]}"
    (tmp_path / "a.tsv").write_text(f"id\tsequence\tlabels\na\t{gapped}\t{'H' * len(gapped)}\n")
    with pytest.warns(hmmseg.InputWarning, match="'-' is read as a symbol"):
        assert hmmseg.read(tmp_path / "a.tsv")[0].sequence == gapped
