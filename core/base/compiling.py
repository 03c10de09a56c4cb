"""How the inner loops are compiled. Numba takes a moment to load, so import this only where it is needed."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.compiler import Compiler

_SOURCES = (
    "base/compiling.py",
    *(f"solvers/{name}.py" for name in ("fused_fft", "fused_rounds", "tables")),
    *(f"plant/{name}.py" for name in ("drive", "stepping", "tables")),
    *(f"causal/{name}.py" for name in ("active_set", "deciding", "tables", "wiring")),
)
_VERSION = zlib.crc32(b"".join((Path(__file__).parents[1] / name).read_bytes() for name in _SOURCES))
# The loops allocate nothing, and counting references to their arrays would take most of their time.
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


class _WithoutOverlaps(Compiler):
    def define_pipelines(self) -> Any:
        self.state.flags.noalias = True
        return super().define_pipelines()


def vectorised(function: Callable[..., Any]) -> Any:
    """Compile a part whose arrays share no memory. Only then can a loop over many take vector instructions.

    Its arithmetic is strict. Otherwise a part that is not inlined rounds differently once it comes from the disk.
    """
    options: dict[str, Any] = _OPTIONS | {
        "pipeline_class": _WithoutOverlaps,
        "no_cpython_wrapper": True,
        "fastmath": False,
    }
    return njit(function, **options)


def compiled(function: Callable[..., Any]) -> Any:
    """Compile on first use, and keep the result on disk if some folder can be written."""
    # Numba's cache notices a change in one file alone. Its entries go by name, so the name covers the others.
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        return njit(function, cache=True, nogil=True, **_OPTIONS)
    except RuntimeError:
        return njit(function, nogil=True, **_OPTIONS)
