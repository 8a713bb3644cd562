"""Fetching a source file and proving that it is the pinned one."""

import hashlib
import http.client
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path

import tenacity

from hmmseg.errors import InputError
from hmmseg.io.files import replacing

ATTEMPTS = 5
FIRST_WAIT_SECONDS = 0.5  # doubled after each failure
_TIMEOUT_SECONDS = 60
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
    with replacing(target, compress=False) as file:
        file.write(data)


def _contents(source: str) -> bytes:
    if "://" not in source:
        return Path(source).read_bytes()
    retrying = tenacity.Retrying(
        retry=tenacity.retry_if_exception(_may_pass),
        stop=tenacity.stop_after_attempt(ATTEMPTS),
        wait=tenacity.wait_exponential(FIRST_WAIT_SECONDS),
        reraise=True,
    )
    return retrying(_download, source)


def _download(url: str) -> bytes:
    with urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
        data = bytes(response.read(_LARGEST_SOURCE))
        if len(data) < min(int(response.headers.get("Content-Length", 0)), _LARGEST_SOURCE):
            raise ConnectionError(f"cut short after {len(data):,} bytes, so its checksum is wrong")
    return data


def _may_pass(error: BaseException) -> bool:
    if isinstance(error, urllib.error.HTTPError):
        return error.code in (408, 429) or error.code >= 500
    return isinstance(error, OSError | http.client.HTTPException)


def verify(data: bytes, sha256: str, source: str) -> None:
    found = hashlib.sha256(data).hexdigest()
    if found != sha256:
        raise InputError(
            f"{source}: its SHA-256 checksum is {found}, not {sha256}: "
            "the file is damaged, cut short or another version; remove or replace it"
        )
