"""gzip, bzip2 and xz: told from the content on reading, and from the name on writing."""

import gzip
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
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
_FEED_BYTES = 2**16
_GZIP_LEVEL = 6  # gzip's own default; Python's, 9, is several times slower on DNA
_XZ_MEMORY_BYTES = 2**31  # more than the largest dictionary that xz writes


def compression_of(data: bytes) -> str | None:
    return next((name for name, mark in _SIGNATURES.items() if mark.match(data)), None)


def unpacked_blocks(data: bytes | Iterable[bytes], compression: str) -> Iterator[bytes]:
    """The content, a block at a time, so that neither it nor ``data`` need fit in memory."""
    feeds = _feeds([data] if isinstance(data, bytes) else data)
    # Here and below, imported late: Python can be built without them.
    try:
        if compression == "gzip":
            yield from _every_stream(feeds, _GzipDecompressor, zlib.error)
        elif compression == "bzip2":
            import bz2

            yield from _every_stream(feeds, bz2.BZ2Decompressor, OSError)
        else:
            import lzma

            options = lzma.FORMAT_XZ, _XZ_MEMORY_BYTES
            yield from _every_stream(feeds, lambda: lzma.LZMADecompressor(*options), lzma.LZMAError)
    except ImportError:
        raise InputError(f"this Python was built without {compression}; unpack the file") from None
    except (EOFError, OSError) as error:
        raise InputError(f"the {compression} data is damaged or cut short ({error})") from None


def _feeds(blocks: Iterable[bytes]) -> Iterator[bytes]:
    for block in blocks:
        yield from (block[at : at + _FEED_BYTES] for at in range(0, len(block), _FEED_BYTES))


class _GzipDecompressor:
    """zlib's, with the interface that those of bz2 and lzma share."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, feed: bytes, most: int) -> bytes:
        block = self._zlib.decompress(feed or self._zlib.unconsumed_tail, most)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        self.needs_input = len(block) < most
        return block


def _every_stream(
    feeds: Iterator[bytes], new_decompressor: Any, damage: type[Exception]
) -> Iterator[bytes]:
    """``bz2.open`` and ``lzma.open`` would drop, in silence, a later stream that starts badly."""
    feed = next(feeds, b"")
    while feed:
        decompressor = new_decompressor()
        while not decompressor.eof:
            if decompressor.needs_input and not (feed := feed or next(feeds, b"")):
                raise EOFError("it ends inside a stream")
            try:
                yield decompressor.decompress(feed, BLOCK_BYTES)
            except damage as error:
                raise OSError(error) from None
            feed = b""
        unpadded = (rest.lstrip(b"\0") for rest in chain([decompressor.unused_data], feeds))
        feed = next(filter(None, unpadded), b"")


def packing(file: IO[bytes], suffix: str) -> AbstractContextManager[IO[bytes]]:
    """A stream into ``file``, compressed if the suffix says so, and free of names and dates."""
    if suffix == ".gz":
        return cast("IO[bytes]", gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0))
    if suffix == ".bz2":
        import bz2

        return cast("IO[bytes]", bz2.BZ2File(file, "wb"))
    if suffix == ".xz":
        import lzma

        return cast("IO[bytes]", lzma.LZMAFile(file, "wb"))
    return nullcontext(file)
