"""The verdict on a long record, from its wave groups.

One group decides whether limits can be held. A linear control that keeps all signals small shows where the high groups
are, and bounds what each needs. Those that may be the worst are cut out with tapered ends, and each gets the verdict
on a short record. See docs/theory.md.
"""

import math
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
import scipy
from scipy.fft import irfft, next_fast_len

from wecscope.core.base.fourier import as_terms, harmonics_of, sample
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import adjoint, apply, inverse, product
from wecscope.core.control.bounds import Bounds
from wecscope.core.control.grids import shortened
from wecscope.core.control.law_problem import LawProblem
from wecscope.core.control.problem import Problem
from wecscope.core.control.utilisation import utilisation
from wecscope.core.model.channels import SIDES
from wecscope.core.model.signals import OF_THE_HULL, can_conflict
from wecscope.core.solvers.splitting import Quadratic, Splitting
from wecscope.core.waves.records import taper

ALLOWANCE = 1.004
"""On a group's utilisation, for the room that splitting needs to hold the limits over a whole record."""
_SAMPLES_A_HARMONIC = 6
_FEWEST_WAVES, _FEWEST_HARMONICS, _MAX_UNKNOWNS = 10, 32, 400
"""Of a window."""
_MEMORIES = 7
"""A window is this many times as long as the controlled device remembers."""
_ROUNDS, _PRESSED_TO, _RELAXATION = 4, 0.88, 1.6
_COVERED = 0.3
"""The middle share of a window, whose crests its program answers for."""


@dataclass(frozen=True)
class WaveGroup:
    utilisation: float
    time: float | None
    """s from the start of the record. None if no group needs more than was asked about."""


class WaveGroups:
    """For any waves with this problem's spectrum."""

    def __init__(self, problem: Problem) -> None:
        problem = problem.convex
        self._floor = _rms_utilisation(problem) if "torque_rms" in problem.limits else 0.0
        self._problem = problem = problem.with_limits(
            {name: at for name, at in problem.limits.items() if name != "torque_rms"} or problem.limits
        )
        linear = problem.equivalent(problem.matched_velocity)
        for _ in range(1 if problem.is_linear else 3):
            weights = _balancing_weights(linear)
            velocity = _least_squares(linear, weights)
            linear = problem.equivalent(velocity)
        unit = linear.with_waves(np.ones(problem.harmonics, dtype=complex))
        self._velocity_per_wave = _least_squares(unit, weights)
        self.velocity = self._velocity_per_wave * problem.waves.elevation
        """Of the linear control."""
        offsets, gains = unit.limited_rows()
        self._rows_per_wave = offsets + apply(gains, self._velocity_per_wave)
        self._weights = weights
        self._gains = np.concatenate([np.zeros_like(gains[:1]), gains])
        """By term. The means stay as they are."""
        self._stride = _windows_in_record(linear, weights)
        self._port = problem.port.every(self._stride)
        self._window = next_fast_len(_SAMPLES_A_HARMONIC * (len(self._port.omega) + 1), real=True)

    def worst(self, elevation: Complex, floor: float = 0.0, enough: float = math.inf) -> WaveGroup:
        """Groups that need less than the `floor` are passed over, and one that needs over `enough` ends the search."""
        worst = WaveGroup(max(floor, self._floor), None)
        if not can_conflict(self._problem.limits):
            return worst
        problem = self._problem.with_waves(elevation)
        velocity = self._velocity_per_wave * elevation
        count = self._stride * self._window
        rows = self._rows_per_wave * elevation if problem.is_linear else _limited(problem, velocity)
        bound = self._usage(_sampled(rows, count))
        signals = cache(partial(_signals_to_cut, problem, velocity, count))
        span = np.arange(self._window) - self._window // 2
        covered = span[np.abs(span) <= _COVERED * self._window / 2]
        is_pressed = False
        while bound.max() > worst.utilisation and worst.utilisation <= enough:
            if worst.utilisation and not is_pressed:
                # Each of the two controls vouches for the stretches in which it stays low.
                pressed = self._pressed(problem, velocity, rows, _PRESSED_TO * worst.utilisation)
                bound = np.minimum(bound, scipy.ndimage.maximum_filter1d(pressed, self._window // 4, mode="wrap"))
                is_pressed = True
                continue
            centre = int(bound.argmax())
            cut_out = {name: signal.take(centre + span, axis=1, mode="wrap") for name, signal in signals().items()}
            needed = ALLOWANCE * utilisation(self._cut(cut_out), worst.utilisation / ALLOWANCE, decide=False).value
            if needed > worst.utilisation:
                worst = WaveGroup(needed, centre / count * problem.waves.repeat_period)
            bound[(centre + covered) % count] = 0
        return worst

    def _pressed(self, problem: Problem, velocity: Complex, rows: Complex, level: float) -> Real:
        """The usage at each instant of a control whose crests a few rounds of splitting have pressed to this level."""
        count = self._stride * self._window
        no_drive = np.zeros((problem.takeoffs, problem.harmonics + 1), dtype=complex)
        no_curvature = np.zeros((problem.harmonics + 1, problem.takeoffs, problem.takeoffs))
        offsets = as_terms(np.zeros(len(rows)), rows)
        quadratic = Quadratic(no_curvature, no_drive, offsets, self._gains, self._gains)
        splitting = Splitting(quadratic, self._weights, _sampled(rows, count))
        splitting.relaxation = _RELAXATION
        Bounds(self._problem.row_measures, np.full((len(rows), 1), level)).run(splitting, _ROUNDS)
        if problem.is_linear:
            return ALLOWANCE * self._usage(splitting.signals)
        pressed_rows = _limited(
            problem, velocity + splitting.unknowns[:, 1:], problem.known_motion_along_laws(velocity)
        )
        return ALLOWANCE * self._usage(_sampled(pressed_rows, count))

    def _usage(self, rows: Real) -> Real:
        """At each instant, the largest of the limited rows."""
        measures = self._problem.row_measures
        return np.max(
            [SIDES[each] * row if SIDES.get(each) else np.abs(row) for row, each in zip(rows, measures, strict=True)],
            axis=0,
        )

    def _cut(self, signals: dict[str, Real]) -> Problem:
        """A short problem whose tapered motion gives the tapered signals, so that no resonance is struck anew."""
        omega, fade = self._port.omega, taper(self._window)
        tapered = {name: harmonics_of(fade * each, len(omega)).astype(complex) for name, each in signals.items()}
        calm = replace(self._problem.waves, omega=omega, elevation=np.zeros(len(omega), dtype=complex))
        window, velocity = replace(self._problem, waves=calm, port=self._port), 1j * omega * tapered["stroke"]
        modes = 1j * omega * tapered["modes"] if "modes" in tapered else window.mode_velocities(velocity)
        window = window.moving_as(modes, tapered["effort"], velocity)
        if "submergence" not in tapered:
            return window
        of_waves = tapered["submergence"] - window.channels["submergence"](velocity)
        return replace(window, disturbance={**window.disturbance, "submergence": of_waves})


def _rms_utilisation(problem: Problem) -> float:
    """An RMS value belongs to the whole record and to no group.

    A short record shows what it needs beside the others.
    """
    short = shortened(problem, 128)
    return ALLOWANCE * utilisation(short.equivalent(short.matched_velocity), decide=False).value


def _limited(problem: Problem, velocity: Complex, along_laws: Complex | None = None) -> Complex:
    """Give the harmonics of the limited rows, in units of their limits. A near motion `along_laws` saves work."""
    if isinstance(problem, LawProblem):
        problem.along_laws(velocity, along_laws, is_passing=True)
    return np.concatenate([problem.channels[name].weighted(velocity) / limit for name, limit in problem.limits.items()])


def _signals_to_cut(problem: Problem, velocity: Complex, count: int) -> dict[str, Real]:
    names = {"stroke", "effort"} | (problem.limits.keys() & {"submergence"})
    harmonics = {name: problem.channels[name](velocity) for name in names}
    if not problem.is_linear or problem.limits.keys() & OF_THE_HULL:
        harmonics["modes"] = problem.mode_velocities(velocity) / (1j * problem.port.omega)
    return {name: _sampled(signal, count) for name, signal in harmonics.items()}


def _sampled(harmonics: Complex, count: int) -> Real:
    return sample(harmonics.astype(np.complex64), count)


def _pseudoinverse(gains: Complex, weights: Real) -> Complex:
    weighted = adjoint(gains) * weights
    return product(inverse(product(weighted, gains)), weighted)


def _least_squares(problem: Problem, weights: Real) -> Complex:
    """The velocity for which the limited rows' mean squares have the least weighted sum."""
    offsets, gains = problem.limited_rows()
    return -apply(_pseudoinverse(gains, weights), offsets)


def _balancing_weights(problem: Problem) -> Real:
    """By Lawson's method, weights on the limited rows that make their largest RMS value small."""
    (offsets, gains), weights = problem.limited_rows(), np.ones(len(problem.row_names))
    for _ in range(4):
        sizes = np.linalg.norm(offsets + apply(gains, _least_squares(problem, weights)), axis=1)
        weights = np.maximum(weights * sizes / (sizes.max() or 1), 1e-3 * weights.max())
    return weights


def _windows_in_record(problem: Problem, weights: Real) -> int:
    """How many would fit end to end. A lightly damped device under a weak force remembers longer, and has fewer."""
    count, waves = problem.harmonics, problem.waves.count
    # How the first limit's share of the effort varies with frequency is a filter, whose length is the memory.
    effort = (np.abs(problem.limited_rows()[1][:, :, 0]) ** 2 * weights).T
    share = effort[: problem.takeoffs].sum(axis=0) / effort.sum(axis=0)
    echo = irfft(np.append(share[0], share) * np.cos(np.linspace(0, np.pi / 2, count + 1)) ** 2)[2:count] ** 2
    memory = (2 + np.searchsorted(np.cumsum(echo), 0.9 * echo.sum())) / (2 * count)
    stride = min(waves / _FEWEST_WAVES, count / _FEWEST_HARMONICS, 1 / (_MEMORIES * memory))
    longest = (
        _MAX_UNKNOWNS
        if not problem.system.equivalents or problem.system.copies_of
        else _MAX_UNKNOWNS / 4 * problem.takeoffs**0.5
    )
    return next_fast_len(max(int(stride), math.ceil(count * problem.takeoffs / longest)), real=True)
