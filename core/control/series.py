"""Zero-mean Fourier series `Re sum c_k exp(i k theta)`, k = 1..n, along the last axis: samples and true peaks."""

import numpy as np
from scipy.fft import irfft, next_fast_len

from wecscope.core.numeric import Complex, Real


def sample(coefficients: Complex, count: int) -> Real:
    """Values at `count` even steps of one period, with the end point left out. `count` must exceed 2n."""
    spectrum = np.zeros((*coefficients.shape[:-1], count // 2 + 1), dtype=coefficients.dtype)
    spectrum[..., 1 : coefficients.shape[-1] + 1] = coefficients / 2
    return irfft(spectrum, count, norm="forward")


def approximate_peaks(coefficients: Complex, oversampling: int) -> Real:
    """The largest magnitude of each of many series, from a parabola through its highest samples."""
    harmonics = coefficients.shape[-1]
    if harmonics == 1 or not coefficients.size:
        return np.abs(coefficients[..., 0])
    count = next_fast_len(max(oversampling * harmonics, 128), real=True)
    size = np.abs(sample(coefficients.reshape(-1, harmonics).astype(np.complex64), count))
    rows, highest = np.arange(len(size)), size.argmax(axis=1)
    return _vertex(*(size[rows, (highest + step) % count] for step in (-1, 0, 1)))[1].reshape(coefficients.shape[:-1])


def peak(coefficients: Complex) -> float:
    """The largest magnitude of one series at any instant, not only at samples."""
    if not coefficients.any():
        return 0.0
    n = len(coefficients)
    count = next_fast_len(32 * n, real=True)
    size = np.abs(sample(coefficients, count))
    # Between samples the series gains at most 1 / cos(pi / 32), so no other crest can be the highest.
    index = np.flatnonzero(size > 0.995 * size.max())
    before, here, after = size[index - 1], size[index], size[(index + 1) % count]
    crest = (here >= before) & (here >= after)
    step = 2 * np.pi / count
    angles = step * (index + _vertex(before, here, after)[0])[crest]
    turns = np.cumprod(np.broadcast_to(np.exp(1j * angles)[:, None], (len(angles), n)), axis=1)
    value, slope, curvature = (turns @ (coefficients[:, None] * np.vander(1j * np.arange(1, n + 1), 3, True))).real.T
    # One Newton step from so close a start gives the crest to about ten digits.
    shift = np.clip(-slope / np.where(curvature == 0, 1.0, curvature), -step, step)
    return float(np.maximum(np.abs(value), np.abs(value + slope * shift + curvature * shift**2 / 2)).max())


def _vertex(before: Real, here: Real, after: Real) -> tuple[Real, Real]:
    """Where, in samples, the parabola through a highest sample and its neighbours peaks, and how high."""
    bend = 4 * here - 2 * (before + after)
    shift = (after - before) / np.where(bend > 0, bend, np.inf)
    return shift, here + (after - before) * shift / 4
