"""The limits as linear constraints that hold between samples too, with every product done by FFT.

Sampling a signal is not enough: it overshoots between samples. Here each harmonic is first divided by
`cos(pi k / M)`. The samples are then the corners of a polygon that touches the signal midway between them and encloses
its crests, so a limit on the corners gives away only a share of the local curvature. See docs/theory.md.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import next_fast_len

from wecscope.core.arrays import Complex, Real
from wecscope.core.control.problem import Problem
from wecscope.core.control.series import sample


def default_samples(problem: Problem) -> int:
    return int(next_fast_len(max(16 * len(problem.waves.omega), 640), real=True))


class Constraints:
    """The limited channels in units of their limits, as functions of scaled unknowns `x`.

    The unknowns are real and imaginary parts in turn. They are zero where the channels have the least sum of squares,
    and are scaled so that all harmonics weigh alike. That is why no user has to give a scale factor.
    """

    def __init__(self, problem: Problem, samples: int) -> None:
        self.samples = samples
        offsets = np.array([problem.channels[name].offset / limit for name, limit in problem.limits.items()])
        gains = np.array([problem.channels[name].gain / limit for name, limit in problem.limits.items()])
        self._harmonics = n = gains.shape[1]
        self.scale = 1 / np.linalg.norm(gains, axis=0)
        self.origin = -np.sum(gains.conj() * offsets, axis=0) * self.scale**2
        self._widening = 1 / np.cos(np.pi * np.arange(1, n + 1) / samples)
        self._offsets = (offsets + gains * self.origin) * self._widening
        self._gains = gains * self.scale * self._widening
        self.offset = sample(self._offsets, samples)
        self._spectrum = np.zeros((len(gains), samples // 2 + 1), dtype=complex)
        self._normal = _NormalMatrix(self._gains)

    @property
    def unknowns(self) -> int:
        return 2 * self._harmonics

    def velocity(self, x: Real) -> Complex:
        return self.origin + self.scale * x.view(complex)

    def unknowns_for(self, velocity: Complex) -> Real:
        return ((velocity - self.origin) / self.scale).view(float)

    def times(self, x: Real) -> Real:
        """`G x`, by channel and sample."""
        self._spectrum[:, 1 : self._harmonics + 1] = self._gains * x.view(complex) / 2
        return np.fft.irfft(self._spectrum, self.samples, norm="forward")

    def transposed_times(self, weights: Real) -> Real:
        """`G' y`."""
        return (self._gains.conj() * np.fft.rfft(weights)[:, 1 : self._harmonics + 1]).sum(axis=0).view(float)

    def normal_matrix(self, weights: Real) -> Real:
        """`G' diag(weights) G`. The next call overwrites it."""
        return self._normal.fill(np.fft.rfft(weights))

    def given_away(self, x: Real, pull: Real) -> float:
        """A bound on what the polygon costs the objective, from the signed multipliers `pull`."""
        corners = self._offsets + self._gains * x.view(complex)
        return float(np.vdot(pull, sample(corners * (1 - 1 / self._widening), self.samples)))


class _NormalMatrix:
    """For each channel, a Toeplitz plus a Hankel matrix in the FFT of the weights, with the gains on both sides.

    This is the solver's hot spot, so the views and buffers are made once.
    """

    def __init__(self, gains: Complex) -> None:
        channels, n = gains.shape
        self._lags = np.empty((channels, 3 * n), dtype=complex)  # From 1 - n to 2n.
        windows = sliding_window_view(self._lags, n, axis=1)
        self._toeplitz, self._hankel = windows[:, n - 1 :: -1], windows[:, n + 1 :]
        self._toeplitz_gains = gains[:, :, None] * gains.conj()[:, None, :] / 2
        self._hankel_gains = gains.conj()[:, :, None] * gains.conj()[:, None, :] / 2
        self._parts = np.empty((3, n, n), dtype=complex)
        self._matrix = np.empty((n, 2, n), dtype=complex)

    def fill(self, spectra: Complex) -> Real:
        n = len(self._matrix)
        self._lags[:, : n - 1] = spectra[:, n - 1 : 0 : -1].conj()
        self._lags[:, n - 1 :] = spectra[:, : 2 * n + 1]
        toeplitz, hankel, scratch = self._parts
        for total, lags, gains in (
            (toeplitz, self._toeplitz, self._toeplitz_gains),
            (hankel, self._hankel, self._hankel_gains),
        ):
            np.multiply(lags[0], gains[0], out=total)
            for channel in range(1, len(gains)):
                total += np.multiply(lags[channel], gains[channel], out=scratch)
        np.add(toeplitz, hankel, out=self._matrix[:, 0])
        np.multiply(np.subtract(toeplitz, hankel, out=scratch), 1j, out=self._matrix[:, 1])
        return self._matrix.view(float).reshape(2 * n, 2 * n)
