"""How the inner loop is compiled. Numba takes a moment to load, so import this only where it is needed."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba import njit

_SOURCES = (
    *(f"plant/{name}.py" for name in ("compiling", "drive", "stepping", "tables")),
    *(f"causal/{name}.py" for name in ("active_set", "deciding", "tables", "wiring")),
)
_VERSION = zlib.crc32(b"".join((Path(__file__).parents[1] / name).read_bytes() for name in _SOURCES))
# The loop allocates nothing, and counting references to its arrays would take most of its time.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},
    "error_model": "numpy",
}


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a part of the loop into it."""
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return njit(function, **options)


def compiled(function: Callable[..., Any]) -> Any:
    """Compile on first use, and keep the result on disk if some folder can be written."""
    # Numba's cache notices a change in one file alone. Its entries go by name, so the name covers the others.
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        return njit(function, cache=True, nogil=True, **_OPTIONS)
    except RuntimeError:
        return njit(function, nogil=True, **_OPTIONS)
