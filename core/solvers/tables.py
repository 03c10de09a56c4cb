"""The arrays that the fused rounds of splitting read and write. All are in single precision."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wecscope.core.base.numeric import Complex, Real

_RADICES = (4, 2, 3, 5)
_MOST_REMEMBERED = 70_000
"""Samples."""


class Box(NamedTuple):
    """Conditions that bound each sample on its own. Some rows may give way, and some may be stretched."""

    lowest: Real
    highest: Real
    """Both are by row and instant. Those of a stretched row are multiplied by the `factor`."""
    give: Real
    """By row, the most that a sample is pulled back by."""
    floor: Real
    ceiling: Real
    """Both are by row. They hold however far a sample has given way."""
    stretch_weights: Real
    """By row, how hard a sample beyond its bound pulls on the `factor`. Zero for a row that is not stretched."""
    factor: float = 1.0
    stiffness: float = 0.0
    """How hard the factor is drawn to zero."""

    @classmethod
    def between(cls, lowest: Real, highest: Real, samples: int) -> "Box":
        """Give a box that neither gives way nor stretches. Its sides are by row, and by instant or in one column."""
        rows = len(lowest)
        sides = np.empty((2, rows, samples), dtype=np.float32)
        sides[0] = lowest
        sides[1] = highest
        endless = np.full(rows, np.inf, dtype=np.float32)
        return cls(sides[0], sides[1], endless, -endless, endless, np.zeros(rows, dtype=np.float32))


class Step(NamedTuple):
    """From the spectra that a round aims at to its unknowns, and on to those of its signals."""

    unpulled: Complex
    """The unknowns if all aims were zero, by unknown and term."""
    unknowns_per_aim: Complex
    """By row, unknown and term."""
    offset_spectrum: Complex
    """The signals if all unknowns were zero, by row and term."""
    spectrum_per_unknown: Complex
    """By unknown, row and term."""


class Transform(NamedTuple):
    """What an FFT of one length needs."""

    radices: NDArray[np.int64]
    """By stage. Their product is the length."""
    twiddles: Real
    """By stage, part (real or imaginary) and output."""
    order: NDArray[np.uint32]
    """By frequency, where the last stage leaves it."""


def transform_for(samples: int) -> Transform:
    """Give the tables for so many samples. That number has no prime factor above five."""
    return _remembered_transform(samples) if samples <= _MOST_REMEMBERED else _transform(samples)


def _transform(samples: int) -> Transform:
    roots = np.exp(-2j * np.pi * np.arange(samples) / samples).astype(np.complex64)
    radices = []
    twiddles = []
    sequences = 1
    for radix in _RADICES:
        while samples % (sequences * radix) == 0:
            places = np.arange(samples // radix) // sequences
            turns = roots[sequences * np.outer(np.arange(radix), places).ravel()]
            radices.append(radix)
            twiddles.append([turns.real, turns.imag])
            sequences *= radix
    order = np.arange(samples, dtype=np.uint32).reshape(radices).T.ravel()
    return Transform(np.array(radices, dtype=np.int64), np.array(twiddles), order)


_remembered_transform = lru_cache(maxsize=16)(_transform)
