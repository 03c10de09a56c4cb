"""The limits as linear constraints that hold between samples too, with every product done by FFT.

Sampling a signal is not enough: it overshoots between samples. Here each harmonic is first divided by
`cos(pi k / M)`. The samples are then the corners of a polygon that touches the signal midway between them and encloses
its crests, so a limit on the corners gives away only a share of the local curvature. See docs/theory.md.
"""

import numpy as np
from scipy.fft import next_fast_len

from wecscope.core.base.fourier import ROOT_TWO, mean_of, sample
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import adjoint, apply, product, solve_per_harmonic
from wecscope.core.model.signals import Measure
from wecscope.core.solvers.normal_matrix import NormalMatrix

_SIDES = {"peak": (1.0, -1.0), "upper": (1.0, 0.0), "lower": (0.0, -1.0), "rms": (0.0, 0.0)}


def default_samples(harmonics: int) -> int:
    return int(next_fast_len(max(16 * harmonics, 640), real=True))


class Constraints:
    """The limited signals in units of their limits, as functions of scaled unknowns `x`.

    The unknowns are the harmonics' real and imaginary parts in turn, and then the means. They are zero where the
    signals have the least sum of squares. At each harmonic they are patterns of motion, chosen so that they weigh alike
    in the limits and add up in the power. So the programs have a diagonal hessian, and need no scale factor.
    """

    def __init__(
        self, measures: list[Measure], offsets: Complex, gains: Complex, curvature: Complex, samples: int
    ) -> None:
        """The rows' terms are `offsets + gains @ unknowns`, and `curvature` is minus the hessian of the power."""
        self.samples = samples
        self.sides = np.transpose([_SIDES[measure] for measure in measures]).reshape(2, -1, 1).copy()
        """By side and row, the sign with which the signal counts against the limit, or zero."""
        self.rms_rows = [row for row, measure in enumerate(measures) if measure == "rms"]
        of_harmonics = _diagonalise(gains[1:], curvature[1:])
        of_means = _diagonalise_means(gains[0].real, curvature[0].real)
        self.basis = np.concatenate([of_means[0][None], of_harmonics[0]])
        self._is_mean_free = of_means[0].any(axis=0)
        self.hessian = np.append(np.repeat(of_harmonics[1].ravel(), 2), of_means[1][self._is_mean_free])
        """The diagonal of minus the power's."""
        scaled = product(gains, self.basis)
        self.origin = -apply(self.basis, apply(adjoint(scaled), offsets))

        self._harmonics = offsets.shape[1] - 1
        self._widening = 1 / np.cos(np.pi * np.arange(1, self._harmonics + 1) / samples)
        at_origin = offsets + apply(gains, self.origin)
        self._offsets = at_origin[:, 1:] * self._widening
        self.offset = sample(self._offsets, samples) + mean_of(at_origin)[:, None]
        widened = scaled[1:].swapaxes(0, 1) * self._widening[:, None]
        self._gains = np.ascontiguousarray(widened[:, :, 0] if len(self.origin) == 1 else widened)
        self._mean_gains = scaled[0].real[:, self._is_mean_free] / ROOT_TWO
        self._first_mean = 2 * self._harmonics * len(self.origin)
        self._normal: dict[bool, NormalMatrix] = {}
        self._spectrum = np.zeros((len(offsets), samples // 2 + 1), dtype=complex)

    def terms(self, x: Real) -> Complex:
        """Give the problem's own unknowns, by take-off and term."""
        means = np.zeros(len(self.origin))
        means[self._is_mean_free] = x[self._first_mean :]
        return self.origin + apply(self.basis, np.vstack([means, self._patterns(x)]).T)

    def x_for(self, terms: Complex) -> Real:
        change = terms - self.origin
        means = np.linalg.pinv(self.basis[0].real) @ change[:, 0].real
        return self._joined(means, solve_per_harmonic(self.basis[1:], change[:, 1:]))

    def gradient_for(self, slope: Complex) -> Real:
        """Give the gradient against `x` from that against the problem's own unknowns."""
        turned = apply(adjoint(self.basis), slope)
        return self._joined(turned[:, 0].real, turned[:, 1:])

    def times(self, x: Real) -> Real:
        """`G x`, by row and sample."""
        self._spectrum[:, 0] = self._mean_gains @ x[self._first_mean :]
        self._spectrum[:, 1 : self._harmonics + 1] = self._forward(x / 2)
        return np.fft.irfft(self._spectrum, self.samples, norm="forward")

    def usages(self, x: Real) -> Real:
        """By side, row and sample. An RMS value stands at every sample of its row's first side."""
        signals = self.offset + self.times(x)
        usages = self.sides * signals
        for row in self.rms_rows:
            usages[0, row] = np.sqrt(np.mean(signals[row] ** 2))
        return usages

    def transposed_times(self, weights: Real) -> Real:
        """`G' y`."""
        spectra = np.fft.rfft(weights)
        return np.concatenate(
            [self._backward(spectra[:, 1 : self._harmonics + 1]), spectra[:, 0].real @ self._mean_gains]
        )

    def normal_matrix(self, weights: Real, rough: bool) -> Real:
        """`G' diag(weights) G`, in single precision if `rough`. The next call overwrites it."""
        first = self._first_mean
        if rough not in self._normal:
            self._normal = {rough: NormalMatrix(self._gains.astype(np.complex64 if rough else complex))}
            self._matrix = np.empty((len(self.hessian),) * 2, dtype=np.float32 if rough else float)
        spectra = np.fft.rfft(weights)
        matrix = self._matrix
        matrix[:first, :first] = self._normal[rough].fill(spectra)
        for place, gains in enumerate(self._mean_gains.T, first):
            matrix[place, :first] = self._backward(gains[:, None] * spectra[:, 1 : self._harmonics + 1])
            matrix[place, first:] = (gains * spectra[:, 0].real) @ self._mean_gains
        matrix[:first, first:] = matrix[first:, :first].T
        return matrix

    def discretisation_loss(self, x: Real, multipliers: Real) -> float:
        """A bound on what the polygon costs the objective."""
        corners, pull = self._offsets + self._forward(x), (self.sides * multipliers).sum(axis=0)
        return float(np.vdot(pull, sample(corners * (1 - 1 / self._widening), self.samples)))

    def _patterns(self, x: Real) -> Complex:
        return x[: self._first_mean].view(complex).reshape(self._harmonics, -1)

    def _joined(self, means: Real, patterns: Complex) -> Real:
        return np.append(patterns.T.ravel().view(float), means[self._is_mean_free])

    def _forward(self, x: Real) -> Complex:
        """What `x` adds to each row's harmonics."""
        if self._gains.ndim == 2:
            return self._gains * x[: self._first_mean].view(complex)
        return np.einsum("rkp,kp->rk", self._gains, self._patterns(x))

    def _backward(self, harmonics: Complex) -> Real:
        if self._gains.ndim == 2:
            return np.vecdot(self._gains.T, harmonics.T).view(float)
        return np.einsum("rkp,rk->kp", self._gains, harmonics.conj()).conj().ravel().view(float)


def _diagonalise(gains: Complex, curvature: Complex) -> tuple[Complex, Real]:
    """A basis in which the gains are orthonormal and the curvature is diagonal, and that diagonal."""
    if gains.shape[2] == 1:
        scale = 1 / np.linalg.norm(gains, axis=1)
        return scale[:, :, None], curvature[:, 0].real * scale**2
    whitening = np.linalg.inv(np.linalg.qr(gains, mode="r"))
    eigenvalues, rotation = np.linalg.eigh(adjoint(whitening) @ curvature @ whitening)
    return whitening @ rotation, eigenvalues


def _diagonalise_means(gains: Real, curvature: Real) -> tuple[Real, Real]:
    """Do the same for the means. A pattern that no limit feels is left at zero, and has a column of zeros."""
    scale = 1 / np.maximum(np.linalg.norm(gains, axis=0), 1e-300)
    sizes, patterns = np.linalg.eigh((gains * scale).T @ (gains * scale))
    is_felt = sizes > 1e-12
    whitening = (scale[:, None] * patterns)[:, is_felt] / np.sqrt(sizes[is_felt])
    eigenvalues, rotation = np.linalg.eigh(whitening.T @ curvature @ whitening)
    unfelt = int((~is_felt).sum())
    return np.pad(whitening @ rotation, [(0, 0), (0, unfelt)]), np.pad(eigenvalues.clip(0), (0, unfelt))
