"""Zero-mean Fourier series `Re sum c_k exp(i k theta)`, k = 1..n, along the last axis: samples and true peaks."""

import numpy as np
from scipy.fft import irfft, next_fast_len

from wecscope.core.numeric import Complex, Real

_NEIGHBOURS = np.arange(-4, 5)
_CLOSE_UP = np.vander(np.arange(-17, 18) / 32, 9) @ np.linalg.inv(np.vander(_NEIGHBOURS))
"""Interpolates nine samples by a polynomial, at 1/32 of their spacing round the middle one."""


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
    return _vertex(*(size[rows, (highest + step) % count] for step in (-1, 0, 1))).reshape(coefficients.shape[:-1])


def peak(coefficients: Complex) -> float:
    """The largest magnitude of one series at any instant, not only at samples."""
    if not coefficients.any():
        return 0.0
    values = sample(coefficients, next_fast_len(32 * len(coefficients), real=True))
    size = np.abs(values)
    # Between samples the series gains at most 1 / cos(pi / 32), so the peak is beside one of these. A flat crest may
    # ripple between two samples, so each is looked at closely. The result has about nine digits.
    index = np.flatnonzero(size > 0.995 * size.max())
    close = np.abs(_CLOSE_UP @ values.take(index + _NEIGHBOURS[:, None], mode="wrap"))
    before, here, after = close[:-2], close[1:-1], close[2:]
    crest = (here >= before) & (here >= after)
    return float(_vertex(before[crest], here[crest], after[crest]).max(initial=size.max()))


def _vertex(before: Real, here: Real, after: Real) -> Real:
    """The top of the parabola through a highest sample and its neighbours."""
    bend = 4 * here - 2 * (before + after)
    shift = (after - before) / np.where(bend > 0, bend, np.inf)
    return here + (after - before) * shift / 4
