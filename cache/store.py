"""A store of bytes on disk, shared by all processes. It only saves time: when it fails, work goes on without it."""

import io
import logging
import os
import sqlite3
import zipfile
from functools import cache
from pathlib import Path
from typing import Any

import diskcache
import numpy as np
from platformdirs import user_cache_path

_SIZE_LIMIT = 2**30
_FAILURES = (OSError, sqlite3.Error, diskcache.Timeout, ValueError)
_log = logging.getLogger(__name__)


class _NoPickle(diskcache.Disk):
    """Whoever can write to the cache folder must not thereby run code in the server."""

    def store(self, value: Any, read: bool, key: Any = diskcache.UNKNOWN) -> Any:
        if not isinstance(value, bytes):
            raise TypeError("The store holds bytes only.")
        return super().store(value, read, key)

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode == diskcache.core.MODE_PICKLE:
            raise ValueError("A pickled entry was refused.")
        return super().fetch(mode, filename, value, read)


def cache_folder() -> Path:
    return Path(os.environ.get("WECSCOPE_CACHE_DIR") or user_cache_path("wecscope", appauthor=False))


@cache
def _open(folder: Path) -> diskcache.Cache:
    return diskcache.Cache(folder / "store", timeout=5, disk=_NoPickle, size_limit=_SIZE_LIMIT)


def read(key: str) -> bytes | None:
    try:
        content = _open(cache_folder()).get(key)
    except _FAILURES as error:
        _log.warning("The cache in %s cannot be read: %s", cache_folder(), error)
        return None
    return content if isinstance(content, bytes) else None


def write(key: str, content: bytes, expire: float | None = None) -> bool:
    """False if it could not be stored. `expire` is in seconds."""
    try:
        return bool(_open(cache_folder()).set(key, content, expire))
    except _FAILURES as error:
        _log.warning("The cache in %s cannot be written: %s", cache_folder(), error)
        return False


def pack(arrays: dict[str, Any]) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, **arrays)
    return buffer.getvalue()


def unpack(content: bytes) -> dict[str, Any] | None:
    """None if the bytes are damaged."""
    try:
        return dict(np.load(io.BytesIO(content), allow_pickle=False))
    except (ValueError, EOFError, OSError, TypeError, zipfile.BadZipFile):
        return None
