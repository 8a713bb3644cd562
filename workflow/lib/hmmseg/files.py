"""The one place that turns a file into text, and the one that replaces a file."""

import codecs
import gzip
import io
import os
import re
import secrets
import shutil
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeAlias, cast

from hmmseg.errors import InputError, located, warn
from hmmseg.limits import MAX_FILE_BYTES

FilePath: TypeAlias = str | os.PathLike[str]
STANDARD_STREAM = "-"

_GZIP = b"\x1f\x8b"
_OTHER_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or an Excel workbook",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
    b"BZh91AY": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
}
_BYTE_ORDER_MARKS = {  # UTF-32 first: its little-endian mark begins like UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0e-\x1f]")


def display_name(path: FilePath) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a file must be given by its path, not as {type(path).__name__}")
    return "standard input" if path == STANDARD_STREAM else os.fspath(path)


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The file's text with \\n line ends, whatever its encoding, and gzipped or not."""
    name = display_name(path)
    with located(name):
        text = _decode(_read_bytes(path), encoding, name)
        # Marks inside the text come from joined files; Ctrl-Z ends a DOS file.
        text = text.replace("\ufeff", "").rstrip("\x1a")
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if found := _CONTROL_CHARACTER.search(text):
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"line {line} holds the character {found[0]!r}: this is not text")
        if not text or text.isspace():
            raise InputError("the file is empty")
    return text


def _read_bytes(path: FilePath) -> bytes:
    try:
        if path == STANDARD_STREAM:
            data = _read_bounded(sys.stdin.buffer)
        else:
            with open(path, "rb") as file:
                data = _read_bounded(file)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if data.startswith(_GZIP):
        try:
            data = _read_bounded(gzip.GzipFile(fileobj=io.BytesIO(data)))
        except (EOFError, OSError, zlib.error) as error:
            raise InputError(f"the gzip data is damaged or cut short ({error})") from None
    for signature, container in _OTHER_CONTAINERS.items():
        if data.startswith(signature):
            raise InputError(f"this is {container}; save or unpack it as plain text")
    return data


def _read_bounded(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    data = io.BytesIO()
    while block := stream.read(2**22):
        data.write(block)
        if data.tell() > MAX_FILE_BYTES:
            raise InputError(f"its text exceeds the limit of {MAX_FILE_BYTES >> 20} MiB; split it")
    return data.getvalue()


def _decode(data: bytes, encoding: str | None, name: str) -> str:
    declared = encoding or _evident_encoding(data)
    try:
        return data.decode(declared or "utf-8")
    except LookupError:
        raise InputError(f"there is no encoding called {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        problem = f"line {line} is not valid {declared or 'UTF-8'}"
    if not declared:
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError:
            pass
        else:
            warn(f"{name}: {problem}; read as Windows-1252 (the encoding option names another)")
            return text
    raise InputError(f"{problem}: the file is damaged, or needs the encoding option")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16: mostly ASCII, so every other byte is zero.
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


@contextmanager
def replacing(path: FilePath) -> Iterator[IO[bytes]]:
    """Write a file so that it appears whole or not at all. ``-`` is standard output."""
    name = display_name(path)
    if path == STANDARD_STREAM:
        whole = io.BytesIO()
        yield whole
        sys.stdout.buffer.write(whole.getbuffer())
        sys.stdout.buffer.flush()
        return
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            with open(path, "wb") as stream:
                yield stream
        else:
            yield from _through_draft(Path(os.path.realpath(path)))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{name}: cannot be written: {error.strerror or error}") from None


def _through_draft(target: Path) -> Iterator[IO[bytes]]:
    draft = target.with_name(f".hmmseg-{secrets.token_hex(6)}.part")
    try:
        with open(draft, "xb") as file:
            if target.suffix.lower() == ".gz":
                with gzip.GzipFile("", "wb", fileobj=file, mtime=0) as packed:
                    yield cast("IO[bytes]", packed)
            else:
                yield file
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: FilePath, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode())
