"""The JONSWAP family of spectra. A peak enhancement `gamma` of one gives Bretschneider's."""

import math
from functools import lru_cache

import numpy as np

from wecscope.core.numeric import Real


def spectrum(omega: Real, hs: float, tp: float, gamma: float) -> Real:
    """Variance density (m² s/rad) at `omega` (rad/s), scaled so that it integrates to `hs² / 16` exactly."""
    peak = 2 * math.pi / tp
    return hs**2 / 16 * _shape(omega / peak, gamma) / (peak * _moment(0, gamma))


def energy_period_ratio(gamma: float) -> float:
    """Te / Tp."""
    return _moment(-1, gamma) / _moment(0, gamma)


def _shape(x: Real, gamma: float) -> Real:
    x = np.maximum(x, 0.1)  # The density is already exactly zero here.
    width = np.where(x <= 1, 0.07, 0.09)
    return x**-5 * np.exp(-1.25 * x**-4) * gamma ** np.exp(-((x - 1) ** 2) / (2 * width**2))


@lru_cache(maxsize=64)
def _moment(order: int, gamma: float) -> float:
    log_x = np.linspace(-1.5, 6, 3001)
    return float(np.trapezoid(np.exp((order + 1) * log_x) * _shape(np.exp(log_x), gamma), log_x))
