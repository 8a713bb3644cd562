"""Fetching a source file and proving that it is the pinned one."""

import hashlib
import http.client
import urllib.parse
import urllib.request
from pathlib import Path

from hmmseg.errors import InputError
from hmmseg.files import replacing

_TIMEOUT_SECONDS = 10
_LARGEST_SOURCE = 64 * 2**20


def fetch(url: str, sha256: str, target: Path, mirror: str | None = None) -> None:
    """Get ``target`` from its address, or by its name from a mirror: a folder or a base URL."""
    if not mirror:
        source = url
    elif "://" in mirror:
        source = f"{mirror.rstrip('/')}/{urllib.parse.quote(target.name)}"
    else:
        source = str(Path(mirror, target.name).expanduser())
    try:
        data = _contents(source)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise InputError(
            f"cannot get {source} ({getattr(error, 'reason', error)}). Download {url} on any "
            f"machine and put it at {target}, or set mirror to a folder that holds {target.name}"
        ) from None
    verify(data, sha256, source)
    with replacing(target) as file:
        file.write(data)


def _contents(source: str) -> bytes:
    if "://" not in source:
        return Path(source).read_bytes()
    with urllib.request.urlopen(source, timeout=_TIMEOUT_SECONDS) as response:
        return bytes(response.read(_LARGEST_SOURCE))


def verify(data: bytes, sha256: str, source: str) -> None:
    found = hashlib.sha256(data).hexdigest()
    if found != sha256:
        raise InputError(
            f"{source}: its SHA-256 checksum is {found}, not {sha256}: "
            "the file is damaged, cut short or another version; remove or replace it"
        )
