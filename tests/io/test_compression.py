"""Compressed input is read whole or refused."""

import bz2
import gzip
import io
import lzma
import tarfile

import pytest

import hmmseg
from hmmseg.io import files
from hmmseg.io.files import format_suffix, read_text, replacing, write_text

FIRST, SECOND = b">a\nMKVLAAGIV\n", b">b\nEELLKK\n"
MODULES = {"gzip": gzip, "bzip2": bz2, "xz": lzma}
every_compression = pytest.mark.parametrize("name", MODULES)


@pytest.fixture
def text_of(tmp_path):
    def read(data):
        (tmp_path / "input").write_bytes(data)
        return read_text(tmp_path / "input")

    return read


@pytest.mark.parametrize("level", range(1, 10))
def test_bzip2_is_recognised_at_every_level(text_of, level):
    assert text_of(bz2.compress(FIRST, level)) == FIRST.decode()


@every_compression
def test_joined_and_padded_streams_are_all_read(text_of, name, rng):
    long = rng.choice(list(b"ACGT"), 400_000).astype("u1").tobytes()
    parts = [FIRST, b"", long, b"A" * 5_000_000, SECOND]
    packed = b"".join(MODULES[name].compress(part) + bytes(4) for part in parts)
    assert text_of(packed) == b"".join(parts).decode()


@every_compression
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_no_cut_or_damage_gives_other_text(text_of, name):
    first, second = map(MODULES[name].compress, (FIRST, SECOND))
    packed = first + second
    for end in {*range(6, len(packed))} - {len(first)}:
        with pytest.raises(hmmseg.InputError, match=f"input: the {name} data is damaged or cut"):
            text_of(packed[:end])
    for at in range(len(packed)):
        try:
            text = text_of(packed[:at] + bytes([packed[at] ^ 0x55]) + packed[at + 1 :])
        except hmmseg.InputError:
            continue
        assert text == (FIRST + SECOND).decode()
    with pytest.raises(hmmseg.InputError, match="damaged"):
        text_of(first + SECOND)


@every_compression
def test_the_limit_on_size_holds(text_of, name, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(hmmseg.InputError, match="exceeds the limit of 1 MiB"):
        text_of(MODULES[name].compress(b"A" * 2**19) * 3)


def test_other_containers_are_named(text_of):
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w:xz") as tar:
        tar.addfile(tarfile.TarInfo("a.fa"))
    with pytest.raises(hmmseg.InputError, match="tar archive"):
        text_of(archive.getvalue())
    with pytest.raises(hmmseg.InputError, match="twice, bzip2 inside gzip"):
        text_of(gzip.compress(bz2.compress(FIRST)))


def test_text_that_begins_like_bzip2_is_text(text_of):
    assert text_of(b"BZh9\tseq\n") == "BZh9\tseq\n"


def test_control_a_is_a_blank_in_a_header_only(text_of):
    assert text_of(b">a one\x01b two\nMK\n") == ">a one b two\nMK\n"
    with pytest.raises(hmmseg.InputError, match=r"line 2 .* not text"):
        text_of(b">a\nM\x01K\n")


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".BZ2", bz2), (".xz", lzma)])
def test_an_output_is_compressed_as_it_is_named(tmp_path, suffix, module):
    path = tmp_path / f"x.Fa{suffix}"
    assert format_suffix(path) == ".fa"
    write_text(path, FIRST.decode())
    assert module.decompress(path.read_bytes()) == FIRST
    with replacing(path, compress=False) as file:
        file.write(SECOND)
    assert path.read_bytes() == SECOND
