"""The JONSWAP family of spectra. A peak enhancement `gamma` of one gives Bretschneider's."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from wecscope.core.base.numeric import Complex, Real

_MOST_REMEMBERED = 16_000
"""Harmonics."""


def spectrum(omega: Real, hs: float, tp: float, gamma: float) -> Real:
    """Variance density (m² s/rad) at `omega` (rad/s), scaled so that it integrates to `hs² / 16` exactly."""
    peak = 2 * math.pi / tp
    return hs**2 / 16 * _shape(omega / peak, gamma) / (peak * _moment(0, gamma))


def energy_period_ratio(gamma: float) -> float:
    """Te / Tp."""
    return _moment(-1, gamma) / _moment(0, gamma)


def zero_crossing_ratio(gamma: float) -> float:
    """Tz / Tp."""
    return math.sqrt(_moment(0, gamma) / _moment(2, gamma))


def _shape(x: Real, gamma: float) -> Real:
    x = np.maximum(x, 0.1)  # The density is already exactly zero here.
    width = np.where(x <= 1, 0.07, 0.09)
    return x**-5 * np.exp(-1.25 * x**-4) * gamma ** np.exp(-((x - 1) ** 2) / (2 * width**2))


@lru_cache(maxsize=64)
def _moment(order: int, gamma: float) -> float:
    log_x = np.linspace(-1.5, 6, 3001)
    return float(np.trapezoid(np.exp((order + 1) * log_x) * _shape(np.exp(log_x), gamma), log_x))


def random_waves(variance: Real, seed: int | Sequence[int]) -> Complex:
    """Harmonic k takes the k-th draw, so the wave groups stay put while other values change.

    NumPy promises never to change RandomState's stream, so a saved seed keeps its sea.
    """
    harmonics = len(variance)
    seeds = tuple(seed) if isinstance(seed, Sequence) else seed
    if harmonics > _MOST_REMEMBERED:
        return np.sqrt(2 * variance) * _phasors(seeds, harmonics)
    return np.sqrt(2 * variance) * _remembered_phasors(seeds, 2 ** harmonics.bit_length())[:harmonics]


def _phasors(seed: int | tuple[int, ...], count: int) -> Complex:
    return np.exp(1j * np.random.RandomState(seed).uniform(0, 2 * math.pi, count))


_remembered_phasors = lru_cache(maxsize=128)(_phasors)
"""Every sea state of a site, and every trial of a remedy, meets the same few dozen seeds."""


def band_variances(harmonics: Real, omega: Real, density: Real) -> Real:
    """Each harmonic takes the variance of its own band of a spectrum, so that no narrow peak falls between two."""
    held = np.concatenate([[0], np.cumsum(np.diff(omega) * (density[1:] + density[:-1]) / 2)])
    return np.diff(np.interp(np.append(harmonics, harmonics[-1] + harmonics[0]) - harmonics[0] / 2, omega, held)).clip(
        0
    )


def per_radian(frequency: Real, density: Real) -> tuple[Real, Real]:
    """Measured spectra (Hz, and m²/Hz along the last axis) in rad/s, falling to zero one band beyond each end."""
    omega = 2 * math.pi * frequency
    ends = [max(2 * omega[0] - omega[1], 0), 2 * omega[-1] - omega[-2]]
    padded = np.pad(density, [(0, 0)] * (density.ndim - 1) + [(1, 1)])
    return np.insert(omega, [0, len(omega)], ends), padded / (2 * math.pi)
