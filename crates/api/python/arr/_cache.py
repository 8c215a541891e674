"""Compiled code on disk. An entry is its own SHA-256 and then an image, and appears whole or not at all.

Whatever goes wrong here, the program is compiled as if there were no cache.
"""

import contextlib
import functools
import hashlib
import os
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

from . import _native

DEFAULT_BYTES = 1 << 30
#: An entry, or what is left of writing one.
OURS = re.compile(r"[0-9a-f]{64}\.arr.*")


@functools.cache
def _maker() -> bytes:
    """Two builds may have one version, so this has the package's files too."""
    files = [it for it in sorted(Path(__file__).parent.iterdir()) if it.suffix in (".py", ".so")]
    return repr([_native.image_key(), *((it.stat().st_size, it.stat().st_mtime_ns) for it in files)]).encode()


def key(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in (_maker(), *parts))).hexdigest()


def _folder() -> Path:
    caches = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(os.environ.get("ARR_CACHE_DIR") or Path(caches, "arr"))


def _limit() -> int:
    text = os.environ.get("ARR_CACHE_BYTES", "")
    return int(text) if text.isdecimal() else DEFAULT_BYTES


def _checksum(name: str, image: bytes) -> bytes:
    checksum = hashlib.sha256(name.encode())
    checksum.update(image)
    return checksum.digest()


def read(name: str) -> bytes | None:
    path = _folder() / f"{name}.arr"
    try:
        entry = path.read_bytes() if _limit() else b""
    except OSError:
        return None
    with contextlib.suppress(OSError):
        os.utime(path)
    checksum, image = entry[:32], entry[32:]
    return image if checksum == _checksum(name, image) else None


def write(name: str, image: bytes) -> None:
    folder, limit = _folder(), _limit()
    if len(image) + 32 > limit:
        return
    with contextlib.suppress(OSError):
        folder.mkdir(0o700, parents=True, exist_ok=True)
        descriptor, temporary = tempfile.mkstemp(prefix=f"{name}.arr", dir=folder)
        try:
            with open(descriptor, "wb") as file:
                file.writelines([_checksum(name, image), image])
            os.replace(temporary, folder / f"{name}.arr")
        finally:
            Path(temporary).unlink(missing_ok=True)
        _trim(folder, limit)


def _trim(folder: Path, limit: int) -> None:
    """Keeps the entries that were used last."""
    entries = []
    for entry in os.scandir(folder):
        with contextlib.suppress(OSError):
            if OURS.fullmatch(entry.name):
                entries.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
    for _, size, path in sorted(entries, reverse=True):
        limit -= size
        if limit < 0:
            Path(path).unlink(missing_ok=True)
