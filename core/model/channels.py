"""Signals as functions of the harmonics of the take-offs' velocities."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from wecscope.core.base.fourier import ROOT_TWO, as_terms, knot_values, peak, sample, through_knots
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import apply, as_diagonal, solve_per_harmonic
from wecscope.core.model.port import Port
from wecscope.core.model.signals import SIGNALS, Measure, Mix, measured

SIDES = {"peak": 0, "upper": 1, "lower": -1}
_ALIKE = np.ones(1)
_NO_MEAN = np.zeros(1)


@dataclass(frozen=True, eq=False)
class Channel:
    """A signal at each take-off, whose harmonics are `offset + gain @ velocity`."""

    offset: Complex
    """By take-off and harmonic."""
    gain: Complex
    """By harmonic, take-off and take-off."""
    weights: Real = field(default_factory=lambda: _ALIKE, kw_only=True)
    """Where take-offs have limits of their own: the first's limit over each one's. The peaks are weighted so."""
    mean: Real = field(default_factory=lambda: _NO_MEAN, kw_only=True)
    """By take-off."""
    knots: int = field(default=0, kw_only=True)
    """If any, the signal is straight between so many even instants, and its harmonics are only the first of its own."""

    def __call__(self, velocity: Complex) -> Complex:
        return self.offset + apply(self.gain, velocity)

    def mean_under(self, velocity: Complex) -> Real:
        """Give its mean by take-off. Only force laws make that depend on the velocity."""
        return self.mean + np.zeros(len(self.offset))

    def terms(self, velocity: Complex) -> Complex:
        return as_terms(self.mean_under(velocity), self(velocity))

    def weighted(self, velocity: Complex) -> Complex:
        return self.weights[:, None] * self(velocity)

    def history(self, velocity: Complex, count: int) -> Real:
        """Give the signal by take-off, in `count` even steps over one repeat period."""
        if self.knots:
            swing = through_knots(knot_values(self(velocity), self.knots), count)
        else:
            swing = sample(self(velocity), count)
        return swing + self.mean_under(velocity)[:, None]

    def peaks(self, velocity: Complex, measure: Measure = "peak") -> list[float]:
        """Give what a limit with this measure bounds, by take-off and weighted."""
        harmonics = self.weighted(velocity)
        means = self.weights * self.mean_under(velocity)
        if measure == "rms":
            return np.hypot(means, np.linalg.norm(harmonics, axis=1) / ROOT_TWO).tolist()
        if self.knots:
            return [measured(corners, measure) for corners in knot_values(harmonics, self.knots) + means[:, None]]
        return [peak(signal, SIDES[measure], mean) for signal, mean in zip(harmonics, means, strict=True)]

    def peak(self, velocity: Complex, measure: Measure = "peak") -> float:
        return max(self.peaks(velocity, measure))

    def is_within(self, velocity: Complex, limit: float, measure: Measure = "peak") -> bool:
        """Quick where an RMS value already exceeds the limit."""
        if measure == "peak" and self.peak(velocity, "rms") > limit:
            return False
        return self.peak(velocity, measure) <= limit

    def nulled(self) -> Complex:
        """The velocity that holds this signal at zero, or as near to that as the take-offs can."""
        return self.undoing(self.offset)

    def undoing(self, signal: Complex) -> Complex:
        if self.gain.shape[1] == self.gain.shape[2]:
            return -solve_per_harmonic(self.gain, signal)
        return -apply(np.linalg.pinv(self.weights[:, None] * self.gain), self.weights[:, None] * signal)


def mixed(mixes: Sequence[Mix], port: Port, blocked_force: Complex) -> Channel:
    """Each take-off has its mix. The effort is the `blocked_force` less the port's impedance times the velocity."""
    if all(mix == Mix(1) for mix in mixes):
        return Channel(blocked_force, -port.impedance)
    own = as_diagonal(np.array([mix.per_velocity(port.omega) for mix in mixes]))
    if not mixes[0].has_effort:
        return Channel(0 * blocked_force, own)
    per_effort = np.array([mix.per_effort(port.omega) for mix in mixes])
    return Channel(per_effort * blocked_force, own - per_effort.T[:, :, None] * port.impedance)


def position_along(rows: Real, port: Port, blocked_motion: Complex) -> Channel:
    """Of combinations of the modes, which are by row and mode."""
    rate = 1j * port.omega
    return Channel(rows @ blocked_motion / rate, rows @ port.mode_shape / rate[:, None, None])


def submergence(port: Port, elevation: Complex, blocked_motion: Complex) -> Channel:
    modes, rate = port.takeoff_modes, 1j * port.omega
    when_blocked = port.incident[modes] * elevation - blocked_motion[modes] / rate
    return Channel(when_blocked, -port.mode_shape[:, modes] / rate[:, None, None])


def channel_of(signal: str, port: Port, elevation: Complex) -> Channel:
    """In these waves, with nothing else pushing on the port."""
    if signal == "submergence":
        return submergence(port, elevation, port.blocked_motion * elevation)
    return mixed([SIGNALS[signal].mix(train) for train in port.drivetrains], port, port.excitation * elevation)
