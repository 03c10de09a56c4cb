"""The limits as linear constraints that hold between samples too, with every product done by FFT.

Sampling a signal is not enough: it overshoots between samples. Here each harmonic is first divided by
`cos(pi k / M)`. The samples are then the corners of a polygon that touches the signal midway between them and encloses
its crests, so a limit on the corners gives away only a share of the local curvature. See docs/theory.md.
"""

from collections.abc import Mapping

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from wecscope.core.control.channels import Channel
from wecscope.core.control.normal_matrix import NormalMatrix
from wecscope.core.control.series import sample
from wecscope.core.numeric import Complex, Real


def default_samples(harmonics: int) -> int:
    return int(next_fast_len(max(16 * harmonics, 640), real=True))


class Constraints:
    """The limited channels in units of their limits, as functions of scaled unknowns `x`.

    The unknowns are real and imaginary parts in turn. They are zero where the channels have the least sum of squares,
    and are scaled so that all harmonics weigh alike. That is why no user has to give a scale factor.

    Here each harmonic of a signal depends on that of one velocity. Subclasses couple devices, or harmonics.
    """

    def __init__(self, channels: Mapping[str, Channel], limits: Mapping[str, float], samples: int) -> None:
        offsets = np.array([channels[name].offset / limit for name, limit in limits.items()])
        gains = np.array([channels[name].gain / limit for name, limit in limits.items()])
        self.scale = 1 / np.linalg.norm(gains, axis=0)
        self.origin = -np.sum(gains.conj() * offsets, axis=0) * self.scale**2
        self._lay_out(list(limits), offsets + gains * self.origin, samples)
        self._gains = gains * self.scale * self._widening

    def _lay_out(self, names: list[str], offsets: Complex, samples: int) -> None:
        self.names, self.samples, self._harmonics = names, samples, offsets.shape[1]
        """The channel that each row of samples belongs to."""
        self._widening = 1 / np.cos(np.pi * np.arange(1, self._harmonics + 1) / samples)
        self._offsets = offsets * self._widening
        self.offset = sample(self._offsets, samples)
        self._normal: dict[bool, NormalMatrix] = {}
        self._spectrum = np.zeros((len(offsets), samples // 2 + 1), dtype=complex)

    @property
    def unknowns(self) -> int:
        return 2 * self.origin.size

    def velocity(self, x: Real) -> Complex:
        return self.origin + self.scale * x.view(complex)

    def unknowns_for(self, velocity: Complex) -> Real:
        return ((velocity - self.origin) / self.scale).view(float)

    def times(self, x: Real) -> Real:
        """`G x`, by row and sample."""
        self._spectrum[:, 1 : self._harmonics + 1] = self._forward(x) / 2
        return irfft(self._spectrum, self.samples, norm="forward")

    def transposed_times(self, weights: Real) -> Real:
        """`G' y`."""
        return self._backward(rfft(weights)[:, 1 : self._harmonics + 1])

    def normal_matrix(self, weights: Real, rough: bool) -> Real:
        """`G' diag(weights) G`, in single precision if `rough`. The next call overwrites it."""
        if rough not in self._normal:
            self._normal = {rough: NormalMatrix(self._gains.astype(np.complex64 if rough else complex))}
        return self._normal[rough].fill(rfft(weights))

    def given_away(self, x: Real, pull: Real) -> float:
        """A bound on what the polygon costs the objective, from the signed multipliers `pull`."""
        corners = self._offsets + self._forward(x)
        return float(np.vdot(pull, sample(corners * (1 - 1 / self._widening), self.samples)))

    def _forward(self, x: Real) -> Complex:
        """What `x` adds to each row's harmonics."""
        return self._gains * x.view(complex)

    def _backward(self, harmonics: Complex) -> Real:
        return (self._gains.conj() * harmonics).sum(axis=0).view(float)
