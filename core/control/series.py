"""Zero-mean Fourier series `Re sum c_k exp(i k theta)`, k = 1..n, along the last axis: samples and true peaks."""

import numpy as np
from scipy.fft import next_fast_len

from wecscope.core.arrays import Complex, Real


def sample(coefficients: Complex, count: int) -> Real:
    """Values at `count` even steps of one period, with the end point left out. `count` must exceed 2n."""
    spectrum = np.zeros((*coefficients.shape[:-1], count // 2 + 1), dtype=coefficients.dtype)
    spectrum[..., 1 : coefficients.shape[-1] + 1] = coefficients / 2
    return np.fft.irfft(spectrum, count, norm="forward")


def phasors(angles: Real, harmonics: int) -> Complex:
    """`exp(i k theta)` by angle and harmonic."""
    return np.cumprod(np.broadcast_to(np.exp(1j * angles)[:, None], (len(angles), harmonics)), axis=1)


def crests(coefficients: Complex, oversampling: int) -> tuple[Real, Real]:
    """Angles and heights of the local maxima of one series' magnitude, from parabolas through its samples."""
    count = next_fast_len(max(oversampling * len(coefficients), 64), real=True)
    size = np.abs(sample(coefficients, count))
    around = np.concatenate([size[-1:], size, size[:1]])
    index = np.flatnonzero((size >= around[:-2]) & (size >= around[2:]))
    before, here, after = around[index], size[index], around[index + 2]
    shift = (after - before) / np.maximum(4 * here - 2 * (before + after), 1e-300)
    return 2 * np.pi / count * (index + shift), here + (after - before) * shift / 4


def peak(coefficients: Complex) -> float:
    """The largest magnitude at any instant, not only at samples."""
    if not coefficients.any():
        return 0.0
    angles, heights = crests(coefficients, 32)
    k = np.arange(1, len(coefficients) + 1)
    derivatives = coefficients[:, None] * (1j * k[:, None]) ** np.arange(3)
    value, slope, curvature = (phasors(angles[heights > 0.999 * heights.max()], len(k)) @ derivatives).real.T
    # One Newton step from so close a start reaches the crest to about ten digits. It must stay near its sample.
    reach = 2 * np.pi / (32 * len(k))
    step = np.clip(-slope / np.where(curvature == 0, 1.0, curvature), -reach, reach)
    return float(np.maximum(np.abs(value), np.abs(value + slope * step + curvature * step**2 / 2)).max())
