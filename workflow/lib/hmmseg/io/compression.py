"""gzip, bzip2 and xz: told from the content on reading, and from the name on writing."""

import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import IO, Any, cast

from hmmseg.errors import InputError

SUFFIXES = (".gz", ".bz2", ".xz")
BLOCK_BYTES = 2**22

_SIGNATURES = {
    "gzip": re.compile(b"\x1f\x8b"),
    # "BZh9" could begin a text, so the mark of a block, or of the end, must follow.
    "bzip2": re.compile(b"BZh[1-9](1AY|\x17rE|1?A?\\Z)"),
    "xz": re.compile(b"\xfd7zXZ"),
}
_PADDING = re.compile(b"\x00*")
_FEED_BYTES = 2**16
_XZ_MEMORY_BYTES = 2**31  # more than the largest dictionary that xz writes


def compression_of(data: bytes) -> str | None:
    return next((name for name, mark in _SIGNATURES.items() if mark.match(data)), None)


def unpacked_blocks(data: bytes, compression: str) -> Iterator[bytes]:
    """The content, a block at a time, so that the caller can stop an endless one."""
    # Here and below, imported late: Python can be built without them.
    try:
        if compression == "gzip":
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
                yield from iter(lambda: stream.read(BLOCK_BYTES), b"")
        elif compression == "bzip2":
            import bz2

            yield from _every_stream(data, bz2.BZ2Decompressor, OSError)
        else:
            import lzma

            options = lzma.FORMAT_XZ, _XZ_MEMORY_BYTES
            yield from _every_stream(data, lambda: lzma.LZMADecompressor(*options), lzma.LZMAError)
    except ImportError:
        raise InputError(f"this Python was built without {compression}; unpack the file") from None
    except (EOFError, OSError, zlib.error) as error:
        raise InputError(f"the {compression} data is damaged or cut short ({error})") from None


def _every_stream(data: bytes, new_decompressor: Any, damage: type[Exception]) -> Iterator[bytes]:
    """``bz2.open`` and ``lzma.open`` would drop, in silence, a later stream that starts badly."""
    position = 0
    while position < len(data):
        decompressor = new_decompressor()
        while not decompressor.eof:
            feed = data[position : position + _FEED_BYTES] if decompressor.needs_input else b""
            if decompressor.needs_input and not feed:
                raise EOFError("it ends inside a stream")
            position += len(feed)
            try:
                yield decompressor.decompress(feed, BLOCK_BYTES)
            except damage as error:
                raise OSError(error) from None
        position -= len(decompressor.unused_data)
        position = cast("re.Match[bytes]", _PADDING.match(data, position)).end()


def packing(file: IO[bytes], suffix: str) -> AbstractContextManager[IO[bytes]]:
    """A stream into ``file``, compressed if the suffix says so, and free of names and dates."""
    if suffix == ".gz":
        return cast("IO[bytes]", gzip.GzipFile("", "wb", fileobj=file, mtime=0))
    if suffix == ".bz2":
        import bz2

        return cast("IO[bytes]", bz2.BZ2File(file, "wb"))
    if suffix == ".xz":
        import lzma

        return cast("IO[bytes]", lzma.LZMAFile(file, "wb"))
    return nullcontext(file)
