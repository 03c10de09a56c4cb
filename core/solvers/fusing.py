"""When splitting takes its fused rounds. They are compiled once on each machine, which takes a few seconds.

A program waits for that, so that all its results have the same digits. A server must not wait, and takes the plain
rounds until the fused ones are loaded. `python -m wecscope.core.solvers.fusing` compiles them.
"""

import subprocess
import sys
import threading
from collections.abc import Callable

import numpy as np

from wecscope.core.solvers.splitting import Quadratic, Splitting
from wecscope.core.solvers.tables import Box

_MOST_SAMPLES = 2**20
"""The tables of the fused FFT take some 90 bytes a sample."""

_is_loading = threading.Event()


def can_fuse(samples: int) -> bool:
    return samples <= _MOST_SAMPLES and not _is_loading.is_set()


def load() -> None:
    """Load the fused rounds by running one, and compile them first if need be."""
    terms = np.zeros((1, 2), dtype=complex)
    gains = np.ones((2, 1, 1), dtype=complex)
    splitting = Splitting(Quadratic(gains, terms, terms, gains, gains), np.ones(1), np.zeros((1, 8)))
    splitting.run_fused(1, Box.between(-np.ones((1, 1)), np.ones((1, 1)), samples=8))


def load_in_background(when_loaded: Callable[[], None]) -> None:
    """Let every search take the plain rounds until a thread has loaded the fused ones."""
    _is_loading.set()
    threading.Thread(target=_compile_and_load, args=[when_loaded], daemon=True).start()


def _compile_and_load(when_loaded: Callable[[], None]) -> None:
    # A compiler in this process would hold the interpreter's lock, and so hold up every request.
    subprocess.run([sys.executable, "-m", __name__], stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    load()
    _is_loading.clear()
    when_loaded()


if __name__ == "__main__":
    load()
