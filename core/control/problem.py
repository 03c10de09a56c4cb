"""The control problem: a system in a sea, and the channels that must stay within limits.

Its unknowns are the harmonics of the take-offs' velocities, and their mean strokes. Those, and all signals, are by
take-off and harmonic.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from scipy.fft import next_fast_len

from wecscope.core.base.fourier import sample_terms, smoothing
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import adjoint, apply, diagonal, floor_eigenvalues, product, solve_per_harmonic
from wecscope.core.model.channels import Channel, mixed, position_along, submergence
from wecscope.core.model.cut_off import CutOff
from wecscope.core.model.drivetrain import IDEAL, MAX_EXCESS, Converter
from wecscope.core.model.port import Port
from wecscope.core.model.signals import LIMITS, OF_THE_HULL, SIGNALS, UNLIMITED, Measure, Mix, measure_of
from wecscope.core.model.system import System
from wecscope.core.waves.harmonics import Waves

_MANY_KNOTS = 100_000
_CURVATURE_FLOOR = 1e-6
"""Without friction, high harmonics cost nothing and the optimum is not unique. This floor picks the calmest one."""
_SHARED = ("wave_count", "losses", "blocked_force", "blocked_motion", "curvature", "drive")
"""What a problem has worked out that holds for any limits and any mean stroke. A search makes many such problems."""


@dataclass(frozen=True)
class Channels:
    """Each is built when it is first asked for."""

    built: dict[str, Channel]
    build: Callable[[str], Channel]

    def __getitem__(self, name: str) -> Channel:
        if name not in self.built:
            self.built[name] = self.build(name)
        return self.built[name]


@dataclass(frozen=True, eq=False)
class Problem:
    system: System
    waves: Waves
    port: Port
    limits: dict[str, float]
    """The limits that apply, by name. Where take-offs differ, these are the first's, and the system has the ratios."""
    loss: float = 0.0
    """The first take-off loses this times its effort squared (W/N²), in its windings or otherwise."""
    disturbance: Mapping[str, Complex] = field(default_factory=dict)
    """What is added to the "effort", the "modes" and the "submergence" besides the waves, with take-offs held.

    The "mean_effort" and the "mean_modes" are added to their means.
    """
    converter: Converter = IDEAL
    is_bandlimited: bool = False
    """Whether the force has only the harmonics of the waves, as the user asked. Otherwise it may have any."""
    knots: int = 0
    """If any, the force is straight between so many even instants, and these are its first harmonics."""
    mean_stroke: Real | None = None
    """m, by take-off: where a mean force holds it."""

    is_linear: ClassVar[bool] = True
    """If not, it has force laws."""

    @property
    def takeoffs(self) -> int:
        return self.port.takeoffs

    @property
    def harmonics(self) -> int:
        return len(self.waves.omega)

    @cached_property
    def wave_count(self) -> float:
        """The number of waves in one repeat period. A wave group that was cut out has only their force."""
        if self.waves.elevation.any():
            return self.waves.count
        return replace(self.waves, elevation=np.linalg.norm(self.blocked_force, axis=0)).count

    def with_waves(self, elevation: Complex) -> Self:
        """Other waves on the same harmonics."""
        return replace(self, waves=replace(self.waves, elevation=elevation))

    def with_limits_times(self, factor: float) -> Self:
        return self.with_limits({name: factor * limit for name, limit in self.limits.items()})

    def with_limits(self, limits: dict[str, float]) -> Self:
        return self._sharing(limits=limits)

    def displaced(self, mean_stroke: Real) -> Self:
        if mean_stroke.any():
            return self._sharing(mean_stroke=mean_stroke)
        return self if self.mean_stroke is None else self._sharing(mean_stroke=None)

    def _sharing(self, **changes: Any) -> Self:
        """Give a problem with these changes, which starts with what this one has worked out."""
        other = replace(self, **changes)
        known = vars(self)
        vars(other).update({name: known[name] for name in _SHARED if name in known}, _at_the_origin=self._at_the_origin)
        return other

    def is_displaced_copy_of(self, other: "Problem") -> bool:
        """Say whether the two were made from one problem, and differ by no more than a mean stroke."""
        return self._at_the_origin is other._at_the_origin and self.limits == other.limits

    def weights(self, name: str) -> Real:
        """Give those of a channel's rows."""
        return self._undisplaced(name)[0].weights

    @property
    def channels(self) -> Channels:
        """By the name of a signal or a limit, and the generator's "effort" and "flow", whose product is its power."""
        return Channels(self._built, self._channel)

    @cached_property
    def _built(self) -> dict[str, Channel]:
        return {}

    @cached_property
    def _at_the_origin(self) -> dict[str, tuple[Channel, Real]]:
        """By name, each channel with no mean stroke, and what a unit of each mean stroke adds to it."""
        return {}

    @cached_property
    def losses(self) -> Real:
        """The `loss` of each take-off, as a column."""
        return np.array([[self.loss + (train.loss - self.port.drivetrain.loss)] for train in self.port.drivetrains])

    def mix(self, name: str, takeoff: int = 0) -> Mix:
        train = self.port.drivetrains[takeoff]
        if name == "flow":
            return Mix(-float(self.losses[takeoff, 0]), -train.inductance / train.effort_per_current**2, velocity=1)
        return Mix(1) if name == "effort" else SIGNALS[LIMITS[name].signal].mix(train)

    def mixes(self, name: str) -> list[Mix]:
        return [self.mix(name, takeoff) for takeoff in range(self.takeoffs)]

    def _channel(self, name: str) -> Channel:
        channel, per_mean_stroke = self._undisplaced(name)
        if self.mean_stroke is None:
            return channel
        return replace(channel, mean=channel.mean + per_mean_stroke @ self.mean_stroke)

    def _undisplaced(self, name: str) -> tuple[Channel, Real]:
        if name not in self._at_the_origin:
            system = self.system
            per_mean_stroke = self.at_rest(name, -system.rest_stiffness, np.eye(self.takeoffs), system.rest_shape)
            self._at_the_origin[name] = self._channel_at_the_origin(name), per_mean_stroke
        return self._at_the_origin[name]

    def _channel_at_the_origin(self, name: str) -> Channel:
        no_stroke = np.zeros(self.takeoffs)
        effort = no_stroke + self._mean_disturbance("mean_effort")
        positions = np.zeros(len(self.system.modes)) + self._mean_disturbance("mean_modes")
        mean = self.at_rest(name, effort[:, None], no_stroke[:, None], positions[:, None])[:, 0]
        weights = self.system.limit_weights.get(name, np.ones(1))
        if name == "motion":
            rows, weights = self.limited_modes
            channel = position_along(rows, self.port, self.blocked_motion)
        elif name == "tension":
            channel = self._tension_drop()
            mean = mean + self.system.line_offsets
        elif name == "submergence":
            channel = submergence(self.port, self.waves.elevation, self.blocked_motion)
            channel = replace(channel, offset=channel.offset + self.disturbance.get(name, 0))
        else:
            channel = mixed(self.mixes(name), self.port, self.blocked_force)
        return replace(channel, weights=weights, mean=mean, knots=self.knots if self.follows_effort(name) else 0)

    def _tension_drop(self) -> Channel:
        spring = position_along(self.system.line_springs, self.port, self.blocked_motion)
        force = mixed(self.mixes("force"), self.port, self.blocked_force)
        along = self.system.line_takeoffs
        return Channel(-spring.offset - along @ force.offset, -spring.gain - along @ force.gain)

    def follows_effort(self, name: str) -> bool:
        """Say whether a signal jumps with the effort. The others are smoothed by the hull's inertia."""
        return bool(self.system.line_takeoffs.any()) if name == "tension" else self.mix(name).has_effort

    def at_rest(self, name: str, effort: Real, stroke: Real, positions: Real) -> Real:
        """Give a channel's value for each column of a constant effort, stroke and position of the modes."""
        if name == "motion":
            return self.limited_modes[0] @ positions
        if name == "tension":
            force = self.at_rest("force", effort, stroke, positions)
            return -self.system.line_springs @ positions - self.system.line_takeoffs @ force
        if name == "submergence":
            return -positions[self.port.takeoff_modes]
        mixes = self.mixes(name)
        per_effort = np.array([[mix.effort] for mix in mixes])
        per_stroke = np.array([[mix.position] for mix in mixes])
        return per_effort * effort + per_stroke * stroke

    def per_mean_stroke(self, name: str) -> Real:
        """Give what a unit of each take-off's mean stroke adds to a channel's mean, by row and take-off."""
        return self._undisplaced(name)[1]

    @property
    def mean_strokes(self) -> Real:
        return np.zeros(self.takeoffs) if self.mean_stroke is None else self.mean_stroke

    @property
    def mean_positions(self) -> Real:
        """m, by mode."""
        return self.system.rest_shape @ self.mean_strokes + self._mean_disturbance("mean_modes")

    @property
    def _linear_mean_effort(self) -> Real:
        return -self.system.rest_stiffness @ self.mean_strokes + self._mean_disturbance("mean_effort")

    def _mean_disturbance(self, name: str) -> Real | float:
        return self.disturbance[name].real if name in self.disturbance else 0.0

    @property
    def limited_modes(self) -> tuple[Real, Real]:
        """The rows of the limit on "motion", and their weights. The take-offs' rows follow, for a full rank."""
        weights, system = self.system.limit_weights["motion"], self.system
        rows = np.vstack([np.eye(len(weights))[weights > UNLIMITED], system.kinematics])
        return rows, np.append(weights[weights > UNLIMITED], np.full(self.takeoffs, UNLIMITED))

    @property
    def signals(self) -> list[str]:
        """Those that every take-off of this machine has."""
        return [
            name
            for name, each in SIGNALS.items()
            if (self.has_drivetrain or not each.needs_drivetrain) and not each.needs_limit
        ]

    @property
    def has_drivetrain(self) -> bool:
        return self.port.drivetrain.is_given

    @property
    def is_electrical(self) -> bool:
        """Whether its power is that of a generator or a converter, with a mechanical one to set beside it."""
        return self.has_drivetrain or self.converter.efficiency < 1

    @cached_property
    def blocked_force(self) -> Complex:
        return self.port.excitation * self.waves.elevation + self.disturbance.get("effort", 0)

    @cached_property
    def blocked_motion(self) -> Complex:
        return self.port.blocked_motion * self.waves.elevation + self.disturbance.get("modes", 0)

    def motion_under(self, effort: Complex | float) -> Complex:
        """The velocity that the linear part has under this effort of the take-offs."""
        return solve_per_harmonic(self.port.impedance, self.blocked_force - effort)

    @cached_property
    def matched_velocity(self) -> Complex:
        """A motion of ordinary size: that under a damper which is matched to the device at each frequency."""
        impedance = diagonal(self.port.impedance)
        return self.blocked_force / (impedance + np.abs(impedance))

    def mode_velocities(self, velocity: Complex) -> Complex:
        """By mode and harmonic."""
        return self.blocked_motion + apply(self.port.mode_shape, velocity)

    # The power.

    def harmonic_power(self, velocity: Complex) -> Real:
        """Mean power (W) of each harmonic, at the terminals. The reactance is left out, since its terms only cancel."""
        mechanical = ((self.blocked_force - apply(self.port.impedance.real, velocity)) * velocity.conj()).real
        return (mechanical - self.losses * np.abs(self.channels["effort"](velocity)) ** 2).sum(axis=0) / 2

    def mean_power(self, velocity: Complex) -> float:
        """W, delivered."""
        if self.converter.efficiency < 1:
            return float(self.converter.delivered(self.terminal_power(velocity)).mean(axis=1).sum())
        mean_effort = self.channels["effort"].mean_under(velocity)
        return float(self.harmonic_power(velocity).sum() - self.losses[:, 0] @ mean_effort**2)

    def terminal_power(self, velocity: Complex) -> Real:
        """W, by take-off, in steps over one repeat period that are fine enough for its peaks."""
        effort = self.channels["effort"]
        flow = self.channels["flow"]
        if not self.has_cut_power:
            return effort.history(velocity, self.fine_samples) * flow.history(velocity, self.fine_samples)
        mean_flow = flow.terms(velocity) * smoothing(self.harmonics, self.knots)
        return effort.history(velocity, self.knots) * sample_terms(mean_flow, self.knots)

    @property
    def has_cut_power(self) -> bool:
        """Whether the power is its mean round each knot, as when a drive switches to cut off reverse power."""
        return bool(self.knots) and self.converter.limits_reverse_power

    @property
    def fine_samples(self) -> int:
        """Enough to find the peak of a product of two signals. Among many crests, fewer find the highest as well."""
        if self.knots:
            return self.knots * (4 if self.knots <= _MANY_KNOTS else 2)
        return next_fast_len(max(12 * self.harmonics, min(64 * self.harmonics, 32_000), 2048), real=True)

    @property
    def is_convex(self) -> bool:
        """But for any drag. If not, only a local optimum can be found."""
        return self.converter == IDEAL

    @cached_property
    def convex(self) -> Self:
        """Without the limits on power and the converter's losses."""
        return self if self.is_convex else replace(self, converter=IDEAL)

    @property
    def passive(self) -> Self:
        """For a machine that cannot return power."""
        return replace(self, converter=replace(self.converter, reverse_power_max=0.0))

    @cached_property
    def curvature(self) -> Complex:
        """At each harmonic, the power is a constant plus `Re(drive' v) - v' curvature v / 2`."""
        impedance = self.port.impedance
        return impedance.real + product(adjoint(impedance), self.losses * impedance)

    @cached_property
    def drive(self) -> Complex:
        return self.blocked_force / 2 + apply(adjoint(self.port.impedance), self.losses * self.blocked_force)

    @cached_property
    def unconstrained_velocity(self) -> Complex:
        """Some motions of a close array radiate next to nothing. Those lost in round-off are left out."""
        round_off = 1e-11 * diagonal(self.curvature).real.sum(axis=0) + np.finfo(float).tiny
        return solve_per_harmonic(floor_eigenvalues(self.curvature, round_off), self.drive)

    @property
    def importance(self) -> Real:
        """Each harmonic's share of the power that is available without limits."""
        available = self.harmonic_power(self.unconstrained_velocity).clip(0)
        return available / (available.sum() or 1)

    def drag_power(self, velocity: Complex) -> float:
        """W, which the force laws take."""
        return 0.0

    # The limits.

    def measure(self, name: str) -> Measure:
        return measure_of(name, self.limits)

    def usage(self, velocity: Complex) -> dict[str, float]:
        """Each limited channel's true peak over its limit."""
        return {
            name: self.channels[name].peak(velocity, self.measure(name)) / limit for name, limit in self.limits.items()
        }

    def worst_usage(self, velocity: Complex) -> float:
        return max(self.usage(velocity).values(), default=0.0)

    def within_limits(self, velocity: Complex) -> bool:
        return all(
            self.channels[name].is_within(velocity, limit, self.measure(name)) for name, limit in self.limits.items()
        )

    def holds_power(self, velocity: Complex) -> bool:
        return not self.converter.has_limits or self.converter.excess(self.terminal_power(velocity)) <= MAX_EXCESS

    @property
    def power_can_conflict(self) -> bool:
        """Whether limits on power may clash with the others. A hull adrift holds them, and any on the force."""
        return self.converter.has_limits and not all(LIMITS[name].is_held for name in self.limits)

    def is_balanced(self, velocity: Complex) -> bool:
        """Say whether the motion along any force laws was found for this velocity."""
        return True

    def known_motion_along_laws(self, velocity: Complex) -> Complex | None:
        """Give that motion if it has just been found, as a start for the next."""
        return None

    def limits_of(self, takeoff: int) -> dict[str, float]:
        """Give one take-off's own limits."""
        limits = {}
        for name, limit in self.limits.items():
            if name in OF_THE_HULL:
                continue
            weights = self.system.limit_weights.get(name)
            weight = 1 if weights is None else weights[takeoff]
            if weight > UNLIMITED:
                limits[name] = float(limit / weight)
        return limits

    @property
    def cut_offs(self) -> list[CutOff]:
        """By take-off."""
        return [
            CutOff.of(self.limits_of(takeoff), train, self.converter.of(takeoff), self.losses[takeoff, 0])
            for takeoff, train in enumerate(self.port.drivetrains)
        ]

    @cached_property
    def row_names(self) -> list[str]:
        """The channel of each of the `limited_rows`."""
        return [name for name in self.limits for _ in self._undisplaced(name)[0].offset]

    @cached_property
    def row_measures(self) -> list[Measure]:
        return list(map(self.measure, self.row_names))

    def limited_rows(self) -> tuple[Complex, Complex]:
        """The offsets and gains of the limited signals in units of their limits, with a row for each take-off."""
        scaled = [(self.channels[name], self.channels[name].weights[:, None] / at) for name, at in self.limits.items()]
        offsets, gains = [each.offset * by for each, by in scaled], [each.gain * by for each, by in scaled]
        none = self.channels["effort"]
        return np.concatenate([none.offset[:0], *offsets]), np.concatenate([none.gain[:, :0], *gains], axis=1)

    # What the solvers are given.

    @cached_property
    def floored_curvature(self) -> Complex:
        """The floor follows the resistance alone. A loss's curvature has no bound in the longest waves."""
        floor = _CURVATURE_FLOOR * float(np.abs(self.port.impedance.real).max())
        return floor_eigenvalues(self.curvature, np.full(self.harmonics, floor))

    def linearised(self, values: Sequence[float]) -> "Problem":
        """With a linear damping or spring in place of each force law."""
        return self

    def equivalent(self, velocity: Complex, near: "Problem | None" = None) -> "Problem":
        """A plain linear problem that loses as much power in this motion, or in that of one which is `near`."""
        return self

    def moving_as(self, modes: Complex, effort: Complex, velocity: Complex) -> Self:
        """Disturbed so that under this velocity it has these modes' velocities and this effort."""
        lacking = {
            "modes": modes - self.mode_velocities(velocity),
            "effort": effort - self.channels["effort"](velocity),
        }
        more = {name: self.disturbance.get(name, 0) + each for name, each in lacking.items()}
        return replace(self, disturbance={**self.disturbance, **more})

    # One take-off of several.

    def through(self, takeoff: int, dampings: Real) -> "Problem":
        """This linear machine as one take-off sees it, while the others act as these dampers."""
        system = self.system.through(takeoff, dampings)
        return self._of_one(takeoff, system, system.port(self.waves.omega, spread=True))

    def _of_one(self, takeoff: int, system: System, port: Port) -> "Problem":
        loss, converter = float(self.losses[takeoff, 0]), self.converter.of(takeoff)
        grid = self.is_bandlimited, self.knots
        return Problem(system, self.waves, port, self.limits_of(takeoff), loss, {}, converter, *grid)

    @cached_property
    def alone(self) -> "Problem":
        """One device on its own, at the origin."""
        if not (device := self.system.copies_of):
            return self
        return replace(self._of_one(0, device, device.port(self.waves.omega)), limits=self.limits)

    def alone_at(self, takeoff: int) -> "Problem":
        """That take-off's device without its neighbours, in the wave groups that reach its position."""
        arrival = self.port.incident[self.port.takeoff_modes[takeoff]]
        return self.alone.with_waves(self.waves.elevation * arrival)

    def seen_from(self, takeoff: int, velocity: Complex) -> "Problem":
        """One take-off as it truly is, while the others move like this. What they cause is part of its excitation."""
        own = velocity[[takeoff]]
        if self.system.copies_of:
            alone = self.alone_at(takeoff)
            alone = replace(alone, port=replace(alone.port, impedance=self.port.only(takeoff).impedance))
            modes = own
            mean_modes = self.mean_positions[[takeoff]]
        else:
            system = self.system.through(takeoff, np.zeros(self.takeoffs))
            alone = self._of_one(takeoff, system, self.port.only(takeoff))
            modes = self.mode_velocities(velocity)
            mean_modes = self.mean_positions
        effort = self.channels["effort"]
        alone = alone.displaced(self.mean_strokes[[takeoff]])
        means = {
            "mean_effort": effort.mean_under(velocity)[[takeoff]] - alone._linear_mean_effort + 0j,
            "mean_modes": mean_modes - alone.mean_positions + 0j,
        }
        return replace(alone, disturbance=means).moving_as(modes, effort(velocity)[[takeoff]], own)
