"""The one place that turns a file into text, and the one that replaces a file."""

import codecs
import errno
import io
import os
import re
import select
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

from hmmseg.errors import InputError, located, warn
from hmmseg.io import compression, delivery
from hmmseg.limits import MAX_FILE_BYTES

FilePath: TypeAlias = str | os.PathLike[str]
LINES_AT_ONCE = 50_000
STANDARD_STREAM = "-"

_OTHER_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or an Excel workbook",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
}
_HEAD_BYTES = 512
_TAR = re.compile(b".{257}ustar(\x00|  \x00)", re.DOTALL)
_BYTE_ORDER_MARKS = {  # UTF-32 first: its little-endian mark begins like UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL_CHARACTERS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x20))]
_FASTA_HEADER = re.compile("^>.*", re.MULTILINE)


class Excerpt(os.PathLike[str]):
    """Bytes that have been read already, which any reader takes as a file of this name."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data

    def __fspath__(self) -> str:
        return self.name


def display_name(path: FilePath) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a file must be given by its path, not as {type(path).__name__}")
    return "standard input" if path == STANDARD_STREAM else os.fspath(path)


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The file's text with \\n line ends, whatever its encoding, and compressed or not."""
    name = display_name(path)
    with located(name):
        text = _decode(within_limit(read_blocks(path)), encoding, name)
        # Marks inside the text come from joined files; Ctrl-Z ends a DOS file.
        text = text.replace("\ufeff", "").rstrip("\x1a")
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if "\x01" in text:  # NCBI joins the titles of identical sequences with Ctrl-A
            text = _FASTA_HEADER.sub(lambda header: header[0].replace("\x01", " "), text)
        # A search for each is, all told, several times as fast as one regular expression.
        if found := [at for at in map(text.find, _CONTROL_CHARACTERS) if at >= 0]:
            line, character = text.count("\n", 0, min(found)) + 1, text[min(found)]
            raise InputError(f"line {line} holds the character {character!r}: this is not text")
        if not text or text.isspace():
            raise InputError("the file is empty")
    return text


def read_blocks(path: FilePath) -> Iterator[bytes]:
    """The file's content, unpacked if it is compressed, in blocks and without a limit on its size.

    An error does not name the file: that is left to the caller.
    """
    head, blocks = _with_head(_stored_blocks(path))
    if outer := compression.compression_of(head):
        head, blocks = _with_head(compression.unpacked_blocks(blocks, outer))
        if inner := compression.compression_of(head):
            raise InputError(f"this is compressed twice, {inner} inside {outer}; unpack it once")
    for signature, container in _OTHER_CONTAINERS.items():
        if head.startswith(signature):
            raise InputError(f"this is {container}; save or unpack it as plain text")
    if _TAR.match(head):
        raise InputError("this is a tar archive; unpack it")
    yield from blocks


def _with_head(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Enough of the start to tell what the content is, and all of the content again."""
    head = b""
    for block in blocks:
        if len(head := head + block) >= _HEAD_BYTES:
            break
    return head, chain([head], blocks)


def _stored_blocks(path: FilePath) -> Iterator[bytes]:
    try:
        if isinstance(path, Excerpt):
            yield path.data
        elif path != STANDARD_STREAM:
            with open(path, "rb") as file:
                yield from _blocks(file)
        elif sys.stdin is None:
            raise OSError(errno.EBADF, "it is closed")
        else:
            yield from _blocks(sys.stdin.buffer)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    while (block := stream.read(compression.BLOCK_BYTES)) != b"":
        if block is None:  # a pipe that does not block has nothing yet, which is not its end
            select.select([stream], [], [])
        else:
            yield block


def within_limit(blocks: Iterable[bytes], remedy: str = "split it") -> bytes:
    """The blocks as one, unless they are too many to hold."""
    data = io.BytesIO()
    for block in blocks:
        data.write(block)
        if data.tell() > MAX_FILE_BYTES:
            raise InputError(f"its text exceeds the limit of {MAX_FILE_BYTES >> 20} MiB; {remedy}")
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


def format_suffix(path: FilePath) -> str:
    """The suffix that names the format, in lower case: ``.csv`` for x.csv and for x.CSV.gz."""
    name = os.path.basename(display_name(path)).lower()
    if name.endswith(compression.SUFFIXES):
        name = name.rpartition(".")[0]
    return name[name.rindex(".") :] if "." in name else ""


def check_output(output: FilePath, inputs: Iterable[FilePath] = ()) -> None:
    """Refuse, before any long work, an output that cannot be written or is one of the inputs."""
    with _writing(output):
        if output == STANDARD_STREAM:
            if sys.stdout is None:
                raise OSError(errno.EBADF, "it is closed")
        elif os.path.isdir(output) or not os.path.basename(output):
            raise OSError(errno.EISDIR, "it is a folder, not a file")
        elif delivery.named_descriptor(output):
            if not os.path.exists(output):
                raise OSError(errno.EBADF, "that descriptor is not open")
        elif not _is_stream(output):
            folder = os.path.dirname(os.path.realpath(output))
            if not os.path.isdir(folder):
                raise OSError(errno.ENOENT, "its folder does not exist")
            if not os.access(folder, os.W_OK):
                raise OSError(errno.EACCES, "its folder is read-only")
    refuse_overwriting([output], inputs)


def refuse_overwriting(outputs: Iterable[FilePath], inputs: Iterable[FilePath]) -> None:
    """Refuse an output that is one of the inputs, or an earlier output, under any name."""
    read = {_identity(path, sys.stdin): path for path in inputs}
    written: set[object] = set()
    for output in outputs:
        # The writer resolves the name first, which gives gone/../x a meaning that it lacked.
        real = os.path.realpath("/dev/stdout" if output == STANDARD_STREAM else output)
        name, stored = _output_name(output), _identity(output, sys.stdout)
        if not stored and output != STANDARD_STREAM:
            stored = _identity(real, None)
        if stored and stored in read:
            raise InputError(
                f"{name}: the output would replace an input "
                f"({display_name(read[stored])}); choose another name"
            )
        if (place := stored or real) in written and place != os.devnull:
            raise InputError(f"{name}: two outputs would go there; give each a name of its own")
        written.add(place)


def _identity(path: FilePath, standard: IO[str] | None) -> tuple[int, int] | None:
    """Which stored file this is, by any name. A terminal or a socket may serve both ways."""
    with suppress(OSError, ValueError):
        status = os.stat(standard.fileno() if path == STANDARD_STREAM and standard else path)
        if stat.S_ISREG(status.st_mode) or stat.S_ISBLK(status.st_mode):
            return status.st_dev, status.st_ino
    return None


@contextmanager
def replacing(path: FilePath, compress: bool = True, hold: bool = True) -> Iterator[IO[bytes]]:
    """Write a file so that it appears whole or not at all. ``-`` is standard output.

    A name that ends in .gz, .bz2 or .xz is compressed so, unless ``compress`` is false. What
    goes to a pipe or a descriptor waits in memory until the end, unless ``hold`` is false.
    """
    with _writing(path), _destination(path, hold) as file:
        # A link to a compressed file must not leave plain text under that file's name.
        names = [path] if delivery.named_descriptor(path) else [path, os.path.realpath(path)]
        suffixes = [Path(name).suffix.lower() for name in names if compress]
        suffix = next((each for each in suffixes if each in compression.SUFFIXES), "")
        with compression.packing(file, suffix) as stream:
            yield stream


@contextmanager
def replacing_all(paths: Sequence[FilePath]) -> Iterator[list[Callable[[bytes], None]]]:
    """A function that appends to each. No file appears unless all were written; a pipe flows."""

    def append(path: FilePath, file: IO[bytes], data: bytes) -> None:
        with _writing(path):
            file.write(data)
            file.flush()  # so that a full disk shows before the first file is put in place

    with ExitStack() as stack:
        yield [partial(append, p, stack.enter_context(replacing(p, hold=False))) for p in paths]


@contextmanager
def _destination(path: FilePath, hold: bool) -> Iterator[IO[bytes]]:
    process, descriptor = delivery.named_descriptor(path) or (None, -1)
    if path != STANDARD_STREAM and not process and not _is_stream(path):
        with delivery.through_draft(Path(os.path.realpath(path))) as file:
            yield file
        return
    whole = io.BytesIO()
    if hold:
        yield whole
    with ExitStack() as stack:
        # Opened anew, a descriptor of ours would lose its position and its mode.
        if path != STANDARD_STREAM and process != os.getpid():
            descriptor = stack.enter_context(open(path, "ab" if process else "wb", 0)).fileno()
        flow = _Flow(descriptor)
        if hold:
            flow.write(whole.getbuffer())
        else:
            yield cast("IO[bytes]", flow)


class _Flow(io.RawIOBase):
    """Passes all it gets to a descriptor, or with -1 to standard output."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def write(self, data: Any) -> int:
        if self._descriptor < 0:
            delivery.send_to_standard_output(memoryview(data))
        else:
            delivery.send(memoryview(data), self._descriptor)
        return len(data)


def _is_stream(path: FilePath) -> bool:
    """A pipe or a device."""
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def _writing(path: FilePath) -> Iterator[None]:
    name = _output_name(path)
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{name}: cannot be written: {error.strerror or error}") from None


def _output_name(path: FilePath) -> str:
    return "standard output" if path == STANDARD_STREAM else display_name(path)


def write_text(path: FilePath, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode())


def write_lines(path: FilePath, lines: Iterator[str]) -> None:
    with replacing(path) as file:
        while text := "".join(islice(lines, LINES_AT_ONCE)):
            file.write(text.encode())
