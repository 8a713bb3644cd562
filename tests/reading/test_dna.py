"""Reading DNA for the gene finder: the quick route gives what the general reader gives."""

import gzip

import pytest

from hmmseg import InputError, InputWarning
from hmmseg.io import compression
from hmmseg.reading import dna
from hmmseg.reading.dna import Dna, read_dna, stream_dna

A, B = "ACGTTGCAAC" * 7 + "NNGT", "GGATCCATTA" * 3
FASTA = f">a first\n{A[:60]}\n{A[60:]}\n>b circular=true\n{B}\n"
WANTED = Dna(["a", "b"], [A.encode(), B.encode()], [False, True])
SPELLINGS = {
    "plain": FASTA.encode(),
    "lower case": FASTA.lower().encode(),
    "RNA, masked": FASTA.replace("T", "U").replace("N", "X").encode(),
    "Windows": FASTA.replace("\n", "\r\n").encode("utf-8-sig"),
    "CRLF": FASTA.replace("\n", "\r\n").encode(),
    "CR": FASTA.replace("\n", "\r").encode(),
    "UTF-16": FASTA.encode("utf-16"),
    "UTF-16 unmarked": FASTA.encode("utf-16-le"),
    "blanks": FASTA.replace(">", "\n> ").replace("\n", " \n").encode(),
    "joined without a line end": FASTA.replace("\n>", ">").encode(),
    "a > in a header": FASTA.replace("first", "5'->3'").encode(),
    "a comment": f"; made up\n{FASTA}".encode(),
    "NCBI's topology": FASTA.replace("circular=true", "[topology=circular]").rstrip().encode(),
    "gzip in two parts": gzip.compress(FASTA[:9].encode()) + gzip.compress(FASTA[9:].encode()),
}


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "in.fa").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "in.fa"

    return write


def streamed(path, size=40, **options):
    batches = list(stream_dna(path, size, **options))
    return Dna(*([item for part in parts for item in part] for parts in zip(*batches, strict=True)))


@pytest.mark.parametrize("read", [read_dna, streamed])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_records(file, spelling, read):
    assert read(file(SPELLINGS[spelling])) == WANTED


def test_the_quick_route_agrees_with_the_general_reader_on_damaged_files(file, rng):
    quick = 0
    for _ in range(300):
        data = bytearray(FASTA.encode())
        for at in rng.integers(0, len(data), rng.integers(1, 3)):
            data[at] = rng.choice(list(b">\n\n\r \t;*-1EacN\x00\x01\x1c\x85"))
        if found := dna._plain(bytes(data)):
            quick += 1
            assert found == read_dna(file(bytes(data)), format="fasta")
    assert 30 < quick < 270


@pytest.mark.parametrize("size", [1, 50, 333, 10_000])
def test_batches_hold_whole_records_wherever_the_blocks_end(file, monkeypatch, rng, size):
    monkeypatch.setattr(compression, "BLOCK_BYTES", 7)
    path = file(gzip.compress("".join(f">r{n}\n{A[: 30 + n]}\n" for n in range(40)).encode()))
    assert streamed(path, size) == read_dna(path)
    assert max(sum(map(len, batch.sequences)) for batch in stream_dna(path, size)) < size + 70


@pytest.mark.parametrize("read", [read_dna, streamed])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "the file is empty"),
        (">p\nMKVLAAGIVQEFLLPESTRDW*\n", "looks like protein"),
        (">p\nMKVAAGSVRDW\n", "looks like protein"),
        (f"{FASTA}>p\nMKVLAAGIVQEF\n", "protein"),
        (f"{FASTA}>c\n{A}E{A}\n", "record 'c'.*position 75: 'E'"),
        (f"{FASTA}>c\n{A}--{A}\n", "record 'c'.*position 75: '-'"),
        (f">c\n{FASTA}", "record 'c'.*no sequence"),
        (f"{FASTA}>a\n{B}\n", "record 'a'.*same id"),
        (gzip.compress(FASTA.encode(), mtime=0)[:-9], "damaged or cut short"),
    ],
)
def test_what_is_not_dna_is_refused_by_name(file, read, content, cause):
    with pytest.raises(InputError, match=rf"in\.fa.*{cause}"):
        read(file(content))


@pytest.mark.parametrize("size", [1, 10_000])
@pytest.mark.parametrize("bad", [f">a\n{B}\n", f">c\n{A}E\n", ">c\n", ">p\nMKVLAAGIVQEF\n"])
def test_bad_records_can_be_skipped_even_if_a_batch_has_no_others(file, bad, size):
    with pytest.warns(InputWarning, match="skipped"):
        assert streamed(file(FASTA + bad), size, skip_bad=True) == WANTED


def test_a_fault_in_a_later_batch_is_placed_in_the_file(file):
    with pytest.raises(InputError, match=r"counting from its line 6: record 'c' \(line 1\)"):
        streamed(file(f"{FASTA}>c\n{A}--{A}\n"), size=1)
