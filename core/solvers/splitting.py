"""Operator splitting (ADMM), for records of any length:

    maximise    Re(drive' x) - x' curvature x / 2
    subject to  conditions on the signals `offsets + gains x` at each instant

The unknowns and the signals are by row and term. The objective is separate by term, and the conditions are separate by
instant. So each round solves a small system at each term, goes to the time domain by FFT, and moves each sample to the
nearest allowed value. See docs/theory.md.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wecscope.core.base.deadline import check_time
from wecscope.core.base.fourier import ROOT_TWO
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import adjoint, apply, inverse, product
from wecscope.core.solvers.tables import Box, Step, Transform, transform_for

_RELAXATION = 1.8

Projection = Callable[[Real], Real]
"""From samples of the signals, by row and instant, to the nearest that are allowed."""


@dataclass(frozen=True, eq=False)
class Quadratic:
    """The objective and the signals. Matrices are by term, row and unknown."""

    curvature: Complex
    drive: Complex
    offsets: Complex
    gains: Complex
    believed_gains: Complex
    """What the controllers take the gains to be. They differ only under independent control."""


class Splitting:
    """Rounds run in single precision. The `penalties` say how hard each row is drawn to its allowed samples."""

    def __init__(self, quadratic: Quadratic, penalties: Real, state: Real) -> None:
        """The `state` holds samples of the signals, plus any multipliers over twice their penalties."""
        self.quadratic = quadratic
        self.penalties = penalties
        self.relaxation = _RELAXATION
        self.state: Real = state.astype(np.float32, order="C")
        self.signals: Real = self.state
        self.allowed = self.state
        # From the output of the FFT to terms.
        self._scale = np.full(quadratic.drive.shape[1], 2.0)
        self._scale[0] = ROOT_TWO
        self._take_gains()

    @property
    def unknowns(self) -> Complex:
        return self._unknowns.astype(complex)

    @property
    def multipliers(self) -> Real:
        """By row and instant. Their mean size is what the objective would gain from a unit more of room in a row."""
        return 2 * self.penalties[:, None] * (self.state - self.allowed)

    def run(self, rounds: int, nearest: Projection) -> None:
        """Run some rounds under any conditions."""
        check_time()
        unpulled, unknowns_per_aim, offset_spectrum, spectrum_per_unknown = self._step
        terms = len(self._scale)
        rows, samples = self.state.shape
        spectrum = np.zeros((rows, samples // 2 + 1), dtype=np.complex64)
        state = self.state.copy()
        allowed = nearest(state)
        for _ in range(rounds):
            aim = allowed + allowed
            aim -= state
            aim_spectrum = np.fft.rfft(aim, norm="forward")[:, :terms]
            unknowns = _combine(unpulled, unknowns_per_aim, aim_spectrum)
            spectrum[:, :terms] = _combine(offset_spectrum, spectrum_per_unknown, unknowns)
            signals = np.fft.irfft(spectrum, samples, norm="forward")
            step = np.subtract(signals, allowed, out=aim)
            step *= self.relaxation
            state += step
            allowed = nearest(state)
        self._unknowns = unknowns
        self.signals = signals
        self.state = state
        self.allowed = allowed

    def run_fused(self, rounds: int, box: Box) -> float:
        """Run the same rounds in compiled code, and give the box's new factor."""
        from wecscope.core.solvers.fused_rounds import run_rounds

        check_time()
        rows, samples = self.state.shape
        paired_rows = rows + rows % 2
        state = self.state.copy()
        allowed = np.empty_like(state)
        signals = np.zeros((paired_rows, samples), dtype=np.float32)
        unknowns = np.empty_like(self._step.unpulled)
        spectra = np.zeros((paired_rows, len(self._scale)), dtype=np.complex64)
        spare = np.empty((2, samples), dtype=np.float32)
        arrays = state, allowed, signals, unknowns, spectra, spare
        factor: float = run_rounds(rounds, self.relaxation, self._step, box, self._transform, *arrays)
        self._unknowns = unknowns
        self.signals = signals[:rows]
        self.state = state
        self.allowed = allowed
        return factor

    @cached_property
    def _transform(self) -> Transform:
        return transform_for(self.state.shape[1])

    def excess(self) -> Real:
        """Give, by row, the RMS distance of the state from what is allowed, at the instants when it has one."""
        beyond = self.state - self.allowed
        return np.sqrt(np.square(beyond).sum(axis=1) / np.maximum(np.count_nonzero(beyond, axis=1), 1))

    def scale_penalties(self, factors: Real) -> None:
        """Multiply each row's penalty, and leave its multipliers as they are."""
        self.state = self.allowed + (self.state - self.allowed) / factors[:, None].astype(np.float32)
        self.penalties = self.penalties * factors
        self._factorise()

    def change(self, quadratic: Quadratic) -> None:
        """Go on with another objective or other signals. That is quick if only the drive and the offsets are new."""
        is_shifted = quadratic.gains is self.quadratic.gains and quadratic.curvature is self.quadratic.curvature
        self.quadratic = quadratic
        if is_shifted:
            self._shift()
        else:
            self._take_gains()

    def _take_gains(self) -> None:
        """Work out what follows from the gains alone. The penalties change far more often."""
        quadratic = self.quadratic
        self._believed_adjoint = adjoint(quadratic.believed_gains)
        self._spectrum_per_unknown = _single(quadratic.gains.T / self._scale)
        self._factorise()

    def _factorise(self) -> None:
        weighted = self._believed_adjoint * self.penalties
        stiffness = self.quadratic.curvature + product(weighted, self.quadratic.gains)
        # No limit and no loss may fix a mean stroke, which then stays at zero.
        of_the_means = np.einsum("ii->i", stiffness[0])
        of_the_means += 1e-9 * np.abs(of_the_means) + 1e-30
        self._compliance = inverse(stiffness)
        self._pull = product(self._compliance, weighted)
        self._unknowns_per_aim = _single(self._pull.T * self._scale)
        self._shift()

    def _shift(self) -> None:
        quadratic = self.quadratic
        unpulled = apply(self._compliance, quadratic.drive) - apply(self._pull, quadratic.offsets)
        offset_spectrum = quadratic.offsets / self._scale
        self._step = Step(
            _single(unpulled), self._unknowns_per_aim, _single(offset_spectrum), self._spectrum_per_unknown
        )


def _single(values: Complex) -> Complex:
    return np.ascontiguousarray(values, dtype=np.complex64)


def _combine(start: Complex, columns: Complex, signals: Complex) -> Complex:
    """Add the matrices times the signals to a start. That is far quicker than `apply` for many small matrices."""
    total = start
    for place in range(len(columns)):
        total = total + columns[place] * signals[place]
    return total
