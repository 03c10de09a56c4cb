"""The rounds of `Splitting.run` for a `Box`, fused into one loop. This is compiled.

In NumPy a round is some twenty calls on short arrays, which take about ten times as long. The tests hold the two to
each other. Two real rows share one complex FFT, as its real and its imaginary part.
"""

import numpy as np

from wecscope.core.base.compiling import compiled, inlined, vectorised
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.solvers.fused_fft import fft
from wecscope.core.solvers.tables import Box, Step, Transform


@compiled
def run_rounds(
    rounds: int,
    relaxation: float,
    step: Step,
    box: Box,
    transform: Transform,
    state: Real,
    allowed: Real,
    signals: Real,
    unknowns: Complex,
    spectra: Complex,
    spare: Real,
) -> float:
    """Advance the `state`, and fill in what is `allowed`, the `signals` and the `unknowns`. Give the box's new factor.

    The `signals` and the `spectra` have an even number of rows, of which any that the state lacks must be zero.
    """
    rows = len(state)
    factor = _nearest(state, allowed, box, box.factor)
    for _ in range(rounds):
        _reflect(state, allowed, signals)
        for row in range(0, rows, 2):
            _to_spectra(signals[row : row + 2], spectra[row], spectra[row + 1], spare, transform)
        _combine(step.unpulled, step.unknowns_per_aim, spectra, unknowns)
        _combine(step.offset_spectrum, step.spectrum_per_unknown, unknowns, spectra)
        for row in range(0, rows, 2):
            _to_samples(spectra[row], spectra[row + 1], signals[row : row + 2], spare, transform)
        _relax(state, allowed, signals, np.float32(relaxation))
        factor = _nearest(state, allowed, box, factor)
    return factor


@inlined
def _reflect(state: Real, allowed: Real, aim: Real) -> None:
    for row in range(len(state)):
        for instant in range(state.shape[1]):
            aim[row, instant] = allowed[row, instant] + allowed[row, instant] - state[row, instant]


@inlined
def _relax(state: Real, allowed: Real, signals: Real, relaxation: float) -> None:
    for row in range(len(state)):
        for instant in range(state.shape[1]):
            state[row, instant] += relaxation * (signals[row, instant] - allowed[row, instant])


@vectorised
def _to_spectra(pair: Real, first: Complex, second: Complex, spare: Real, transform: Transform) -> None:
    """Give the spectra of two real rows, which are overwritten. Each term and its mirror image tell the two apart."""
    fft(pair, spare, transform)
    samples = np.uint64(pair.shape[1])
    half = np.float32(0.5 / samples)
    first[0] = pair[0, 0] / samples
    second[0] = pair[1, 0] / samples
    for term in range(np.uint64(1), np.uint64(len(first))):
        mirror = samples - term
        first[term] = complex(half * (pair[0, term] + pair[0, mirror]), half * (pair[1, term] - pair[1, mirror]))
        second[term] = complex(half * (pair[1, term] + pair[1, mirror]), half * (pair[0, mirror] - pair[0, term]))


@vectorised
def _to_samples(first: Complex, second: Complex, pair: Real, spare: Real, transform: Transform) -> None:
    """Undo `_to_spectra`. The inverse of an FFT is the FFT of the mirror image."""
    samples = np.uint64(pair.shape[1])
    for part in range(2):
        for place in range(samples):
            pair[part, place] = 0
    pair[0, 0] = first[0].real
    pair[1, 0] = second[0].real
    for term in range(np.uint64(1), np.uint64(len(first))):
        pair[0, term] = first[term].real + second[term].imag
        pair[1, term] = second[term].real - first[term].imag
    for term in range(np.uint64(1), np.uint64(len(first))):
        pair[0, samples - term] = first[term].real - second[term].imag
        pair[1, samples - term] = second[term].real + first[term].imag
    fft(pair, spare, transform)


@vectorised
def _combine(start: Complex, columns: Complex, signals: Complex, total: Complex) -> None:
    for row in range(len(start)):
        for term in range(start.shape[1]):
            total[row, term] = start[row, term]
        for column in range(len(columns)):
            for term in range(start.shape[1]):
                total[row, term] += columns[column, row, term] * signals[column, term]


@inlined
def _nearest(state: Real, allowed: Real, box: Box, factor: float) -> float:
    if box.stiffness:
        factor = _balanced_factor(state, box, factor)
    _keep_within(state, allowed, box, factor)
    return factor


@vectorised
def _keep_within(state: Real, allowed: Real, box: Box, factor: float) -> None:
    for row in range(len(state)):
        stretch = np.float32(factor if box.stretch_weights[row] else 1)
        give = box.give[row]
        for instant in range(state.shape[1]):
            sample = state[row, instant]
            within = _clip(sample, stretch * box.lowest[row, instant], stretch * box.highest[row, instant])
            overrun = sample - within
            given_way = within + (overrun - _clip(overrun, -give, give))
            allowed[row, instant] = _clip(given_way, box.floor[row], box.ceiling[row])


@inlined
def _balanced_factor(state: Real, box: Box, factor: float) -> float:
    """Take the Newton step of `StretchedBounds.nearest`."""
    stretch = np.float32(factor)
    pull = -box.stiffness * factor
    stiffness = box.stiffness
    for row in range(len(state)):
        distance = np.float32(0)
        count = np.float32(0)
        for instant in range(state.shape[1]):
            sample = state[row, instant]
            within = _clip(sample, stretch * box.lowest[row, instant], stretch * box.highest[row, instant])
            distance += abs(sample - within)
            count += np.float32(sample != within)
        pull += box.stretch_weights[row] * distance
        stiffness += box.stretch_weights[row] * count
    return max(factor + pull / stiffness, 0.8 * factor, 1e-12)


@inlined
def _clip(value: float, lowest: float, highest: float) -> float:
    return max(min(value, highest), lowest)
