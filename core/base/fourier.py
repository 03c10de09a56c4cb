"""Fourier series `mean + Re sum c_k exp(i k theta)`, k = 1..n, along the last axis: samples and true peaks.

The *terms* of a series are the root of two times its mean, and then its harmonics. Each adds half its square to the
mean square, so the solvers can treat the mean as one more harmonic.
"""

from functools import lru_cache

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from wecscope.core.base.numeric import Complex, Real

ROOT_TWO = 2**0.5
_NEIGHBOURS = np.arange(-4, 5)
_CLOSE_UP = np.vander(np.arange(-17, 18) / 32, 9) @ np.linalg.inv(np.vander(_NEIGHBOURS))
"""Interpolates nine samples by a polynomial, at 1/32 of their spacing round the middle one."""


def sample(coefficients: Complex, count: int) -> Real:
    """Give the values at `count` even steps of one period, with the end point left out and a mean of zero."""
    harmonics = coefficients.shape[-1]
    stride = 2 * harmonics // count + 1
    spectrum = np.zeros((*coefficients.shape[:-1], stride * count // 2 + 1), dtype=coefficients.dtype)
    spectrum[..., 1 : harmonics + 1] = coefficients / 2
    return irfft(spectrum, stride * count, norm="forward")[..., ::stride]


def harmonics_of(samples: Real, count: int) -> Complex:
    """The first `count` coefficients of the series with these values. It undoes `sample`."""
    return 2 * rfft(samples, norm="forward")[..., 1 : count + 1]


def as_terms(mean: Real, coefficients: Complex) -> Complex:
    return np.concatenate([ROOT_TWO * mean[..., None], coefficients], axis=-1)


def mean_of(terms: Complex) -> Real:
    return terms[..., 0].real / ROOT_TWO


def sample_terms(terms: Complex, count: int) -> Real:
    return sample(terms[..., 1:], count) + mean_of(terms)[..., None]


def terms_of(samples: Real, harmonics: int) -> Complex:
    """Give the terms of the series with these values, up to this many harmonics. It undoes `sample_terms`."""
    terms = 2 * rfft(samples, norm="forward")[..., : harmonics + 1]
    terms[..., 0] /= ROOT_TWO
    return terms


@lru_cache(maxsize=8)
def smoothing(harmonics: int, knots: int) -> Real:
    """Give, by term, the factor by which straight lines between evenly spaced knots weaken a series."""
    factors = np.sinc(np.arange(harmonics + 1) / knots) ** 2
    factors.flags.writeable = False
    return factors


def knot_values(coefficients: Complex, knots: int) -> Real:
    """Give the corners of the line that is straight between evenly spaced knots, and has these first harmonics."""
    return sample(coefficients / smoothing(coefficients.shape[-1], knots)[1:], knots)


def through_knots(values: Real, count: int) -> Real:
    """Give `count` even steps of the periodic line that is straight between these values, which are by row and knot."""
    knots = values.shape[1]
    instants = np.arange(count) * (knots / count)
    return np.array([np.interp(instants, np.arange(knots + 1), np.append(row, row[0])) for row in values])


def approximate_peaks(coefficients: Complex, oversampling: int, side: int = 0) -> Real:
    """As `peak` for each of many series, from a parabola through its highest samples."""
    harmonics = coefficients.shape[-1]
    if harmonics == 1 or not coefficients.size:
        return np.abs(coefficients[..., 0])
    count = next_fast_len(max(oversampling * harmonics, 128), real=True)
    size = _towards(side, sample(coefficients.reshape(-1, harmonics).astype(np.complex64), count))
    rows, highest = np.arange(len(size)), size.argmax(axis=1)
    return _vertex(*(size[rows, (highest + step) % count] for step in (-1, 0, 1))).reshape(coefficients.shape[:-1])


def peak(coefficients: Complex, side: int = 0, mean: float = 0.0) -> float:
    """The largest magnitude of one series at any instant, or with a `side` of 1 or -1 its reach that way."""
    if not coefficients.any():
        return float(side * mean if side else abs(mean))
    # On a long record, fewer samples save more time than their extra candidates cost.
    oversampling = 32 if len(coefficients) <= 200 else 8
    values = mean + sample(coefficients, next_fast_len(oversampling * len(coefficients), real=True))
    size = _towards(side, values)
    # Between samples the series gains at most this factor, so the peak is beside one of these. A flat crest may
    # ripple between two samples, so each is looked at closely. The result has six to nine digits.
    index = np.flatnonzero(size > size.max() - (1 - np.cos(np.pi / oversampling)) * np.abs(values).max())
    if oversampling < 32:
        before, after = size[index - 1], size.take(index + 1, mode="wrap")
        reach = size[index] + np.abs(2 * size[index] - before - after) / 4
        index = index[reach >= size.max() - 5e-4 * abs(size.max())]
    close = _towards(side, _CLOSE_UP @ values.take(index + _NEIGHBOURS[:, None], mode="wrap"))
    before, here, after = close[:-2], close[1:-1], close[2:]
    crest = (here >= before) & (here >= after)
    return float(_vertex(before[crest], here[crest], after[crest]).max(initial=size.max()))


def _towards(side: int, values: Real) -> Real:
    return side * values if side else np.abs(values)


def _vertex(before: Real, here: Real, after: Real) -> Real:
    """The top of the parabola through a highest sample and its neighbours."""
    bend = 4 * here - 2 * (before + after)
    shift = (after - before) / np.where(bend > 0, bend, np.inf)
    return here + (after - before) * shift / 4
