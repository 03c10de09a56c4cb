"""The sea states to solve for a site, and the grid on which they are shown."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from wecscope.core.numeric import Real
from wecscope.core.readers.waves.data import SeaStates
from wecscope.core.units import round_step

_MOST_SOLVED = 600
_MOST_BINS = 24


@dataclass(frozen=True, eq=False)
class Scatter:
    hs: Real
    period: Real
    share: Real
    """Of the time. The shares sum to one."""
    hs_bins: Real
    """The centres of the grid."""
    period_bins: Real
    cell: NDArray[np.integer]
    """Each sea state's flat index in the grid, by height and period."""

    def summed(self, values: Real) -> Real:
        """On the grid, with NaN in the empty cells."""
        shape = len(self.hs_bins), len(self.period_bins)
        total, count = (np.bincount(self.cell, each, math.prod(shape)).reshape(shape) for each in (values, None))
        return np.where(count > 0, total, np.nan)

    def averaged(self, values: Real) -> Real:
        return self.summed(values * self.share) / self.summed(self.share)


@lru_cache(maxsize=8)
def scatter_of(states: SeaStates) -> Scatter:
    """A table's or a short list's sea states are solved as they are. Records are first gathered into cells."""
    calm = states.hs < 1e-4
    hs, period, share = np.where(calm, 1e-4, states.hs), states.period, states.weight / states.weight.sum()
    table = states.bins is not None and len(hs) <= _MOST_SOLVED
    bins = states.bins if table and states.bins else (_even_bins(hs), _even_bins(period))
    row, column = (
        np.searchsorted((ends[1:] + ends[:-1]) / 2, at, "right") for ends, at in zip(bins, (hs, period), strict=True)
    )
    cell = row * len(bins[1]) + column
    if not table and len(hs) > _MOST_SOLVED // 3:
        # This height and period keep each cell's wave power.
        cell, which = np.unique(cell, return_inverse=True)
        time, variance, flux = (np.bincount(which, share * each) for each in (1, hs**2, hs**2 * period))
        hs, period, share = np.sqrt(variance / time), flux / variance, time
    return Scatter(hs, period, share, *bins, cell)


def _even_bins(values: Real) -> Real:
    step = round_step(max(float(np.ptp(values)), 0.3 * float(values.max())) / 15)
    step *= 2 if np.ptp(values) / step > _MOST_BINS else 1
    return step * (np.arange(values.min() // step, values.max() // step + 1) + 0.5)
