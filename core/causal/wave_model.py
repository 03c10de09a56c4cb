"""The waves' forces as a small linear system that white noise drives.

Its states are the mixtures of the recent past that tell most about the near future. With all of them kept, it would be
the autoregressive model of Yule and Walker. Most tell nothing, so a machine of many modes needs hardly more than one.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from wecscope.core.base.numeric import Complex, Real

_SAMPLES = 80
"""Of the past and of the future. They span about two peak periods."""
_WHITE = 1e-7
"""The share of the variance that is taken to be white. It keeps the fit well conditioned."""
_COHERENT_PERIODS = 40
"""No sea is trusted to stay in step with itself for longer. Otherwise a regular wave would take ages to learn."""
_NEGLIGIBLE = 1e-3
"""A state that tells this much less about the future than the first is left out."""
_MOST_BANDS = 800


@dataclass(frozen=True, eq=False)
class WaveModel:
    """Its states have unit variance."""

    transition: Real
    noise: Real
    """The covariance of what each interval adds to the state."""
    outputs: Real
    """By signal and state."""

    @classmethod
    def of(cls, omega: Real, signals: Complex, interval: float, period: float) -> Self:
        """`signals` are amplitudes by signal and frequency, and the `period` is the peak period in intervals."""
        sizes = np.linalg.norm(signals, axis=1) / np.sqrt(2)
        is_present = sizes > 0
        scaled = signals[is_present] / sizes[is_present, None]
        covariances = _covariances(omega * interval, scaled, _COHERENT_PERIODS * period)
        past = -np.arange(_SAMPLES)
        future = np.arange(_SAMPLES)

        root = cholesky(_between(covariances, past, past), lower=True)
        told = solve_triangular(root, _between(covariances, past, future), lower=True)
        strengths, directions = np.linalg.eigh(told @ told.T)
        kept = directions[:, strengths > _NEGLIGIBLE**2 * strengths.max()]
        of_past = solve_triangular(root.T, kept).T

        transition = of_past @ _between(covariances, past + 1, past) @ of_past.T
        outputs = np.zeros((len(signals), len(transition)))
        outputs[is_present] = sizes[is_present, None] * _between(covariances, past[:1], past) @ of_past.T
        return cls(transition, np.eye(len(transition)) - transition @ transition.T, outputs)


def _covariances(turns: Real, signals: Complex, coherence: float) -> Real:
    """Give them by lag, later signal and earlier signal. `turns` are the frequencies in radians an interval."""
    starts = np.arange(0, len(turns), -(-len(turns) // _MOST_BANDS))
    spectrum = np.add.reduceat(np.einsum("ik,jk->kij", signals, signals.conj()) / 2, starts)
    variance = np.square(np.abs(signals)).sum(axis=0) + 1e-300
    centres = np.add.reduceat(variance * turns, starts) / np.add.reduceat(variance, starts)
    lags = np.arange(2 * _SAMPLES)
    covariances = np.tensordot(np.exp(1j * np.outer(lags, centres)), spectrum, 1).real
    covariances *= np.exp(-np.square(lags / coherence))[:, None, None]
    covariances[0] += _WHITE * np.eye(len(signals))
    return covariances


def _between(covariances: Real, rows: np.ndarray, columns: np.ndarray) -> Real:
    """Give the covariance of the signals at two lists of instants."""
    lags = rows[:, None] - columns
    blocks = covariances[np.abs(lags)]
    blocks = np.where((lags < 0)[..., None, None], blocks.mT, blocks)
    return blocks.transpose(0, 2, 1, 3).reshape(len(rows) * covariances.shape[1], -1)
