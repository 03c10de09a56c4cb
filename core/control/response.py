"""What a machine does under one control: its power, its peaks and its time histories."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from scipy.fft import next_fast_len

from wecscope.core.base.crests import Crests
from wecscope.core.base.fourier import peak, sample, through_knots
from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.control.gains import Gains
from wecscope.core.control.problem import Problem
from wecscope.core.control.time_series import TimeSeries
from wecscope.core.model.drivetrain import Converter
from wecscope.core.model.signals import LIMITS, OVERRUN_SLACK, SIGNALS, Measure


@dataclass(frozen=True, eq=False, repr=False)
class Response(Labelled):
    """The motion, force and power under one controller. Powers are summed over the take-offs.

    Peaks and RMS values are the highest among the take-offs that have the first one's units. `devices` has each one's.
    """

    problem: Problem = field(repr=False)
    pto_velocity: Complex = field(repr=False)
    """Complex amplitudes (m/s), by take-off and harmonic."""
    gains: Gains | None = None
    """The `damping` (N s/m) and the `spring` (N/m) of a damper or a PI controller, or a tuple by take-off."""

    @property
    def pto_force(self) -> Complex:
        """Complex amplitudes (N), by take-off and harmonic. The force is positive when it resists upward motion."""
        return self.problem.channels["force"](self.pto_velocity)

    @cached_property
    def devices(self) -> list["Response"]:
        """One for each take-off, with what the others cause as part of its excitation."""
        if self.problem.takeoffs == 1:
            return [self]
        return [
            Response(
                self.problem.seen_from(index, self.pto_velocity),
                velocity[None],
                self.gains.of_takeoff(index) if self.gains else None,
            )
            for index, velocity in enumerate(self.pto_velocity)
        ]

    def under(self, converter: Converter) -> "Response":
        """Give the same motion and force in a machine with another converter."""
        if converter == self.problem.converter:
            return self
        return replace(self, problem=replace(self.problem, converter=converter))

    def within(self, limits: dict[str, float]) -> "Response":
        """Give the same motion and force in a machine with other limits, which it need not keep."""
        return replace(self, problem=self.problem.with_limits(limits))

    @cached_property
    def mean_power(self) -> float:
        """The mean power (W) that is delivered, after all losses."""
        return self.problem.mean_power(self.pto_velocity)

    @property
    def mechanical_power(self) -> float:
        """W, the mean of the force on the hull times its velocity."""
        return float(np.vdot(self.pto_velocity, self.pto_force).real) / 2

    @cached_property
    def peaks(self) -> dict[str, float]:
        """The largest magnitude, at any instant, of each signal that can be limited."""
        alike = self.problem.system.like_the_first
        return {name: max(compress(self._measured(name, "peak"), alike)) for name in self.problem.signals}

    @property
    def rated_peaks(self) -> dict[str, float | None]:
        """The `peaks`, but None for a signal that has impulses."""
        if not self.has_impulses:
            return dict(self.peaks)
        return {name: None if self.problem.follows_effort(name) else peak for name, peak in self.peaks.items()}

    @property
    def has_impulses(self) -> bool:
        """Whether the ideal force has no peak: it stops the hull at a limit, and nothing limits it or makes it cost."""
        problem = self.problem
        is_free = not (
            problem.loss or any(problem.follows_effort(name) and name != "tension" for name in problem.limits)
        )
        return bool(problem.knots and is_free and {"stroke", "submergence", "motion"} & {*self.limits_reached})

    @property
    def limits_reached(self) -> list[str]:
        near = 0.99 if self.problem.is_convex else 0.98
        return [name for name, limit in self.problem.limits.items() if self.reached(name) > near * limit]

    def reached(self, name: str) -> float:
        """How much this control needs of a limit: mostly the peak of its signal."""
        weights = self.problem.weights(name)
        return float((weights * self._measured(name, self.problem.measure(name))).max())

    def usages(self, name: str) -> Real:
        """Give how much of a limit each of its rows needs."""
        weights = self.problem.weights(name)
        return weights * self._measured(name, self.problem.measure(name)) / self.problem.limits[name]

    @property
    def row_usages(self) -> Real:
        """By limited row."""
        return np.concatenate([np.empty(0), *map(self.usages, self.problem.limits)])

    @property
    def is_balanced(self) -> bool:
        """Whether its motion is known, that along any force laws too."""
        return bool(np.isfinite(self.pto_velocity).all()) and self.problem.is_balanced(self.pto_velocity)

    def keeps(self, names: Iterable[str]) -> bool:
        """Say whether these limits hold at every instant."""
        return self.is_balanced and all((self.usages(name) <= 1).all() for name in names)

    @cached_property
    def holds_all(self) -> bool:
        """Whether every limit holds at every instant, those on power too."""
        return self.keeps(self.problem.limits) and self.problem.holds_power(self.pto_velocity)

    def _measured(self, name: str, measure: Measure) -> list[float]:
        """By take-off. Each is found once, when it is first asked for."""
        if (name, measure) not in self._known:
            self._known[name, measure] = self._measure(name, measure)
        return self._known[name, measure]

    @cached_property
    def _known(self) -> dict[tuple[str, Measure], list[float]]:
        return {}

    def _measure(self, name: str, measure: Measure) -> list[float]:
        channel = self.problem.channels[name]
        return np.divide(channel.peaks(self.pto_velocity, measure), channel.weights).tolist()

    @property
    def samples(self) -> int:
        """Enough of them for statistics of its crests."""
        if self.problem.knots:
            return self.problem.knots * math.ceil(1024 / self.problem.knots)
        return next_fast_len(max(8 * self.problem.harmonics, 1024), real=True)

    def history(self, name: str, samples: int) -> Real:
        """One of those signals by take-off, in even steps over one repeat period."""
        return self.problem.channels[name].history(self.pto_velocity, samples)

    def weighted_history(self, name: str) -> Real:
        """Of a limit's signal, scaled so that the problem's value of the limit applies to every row."""
        return self.problem.weights(name)[:, None] * self.history(name, self.samples)

    @property
    def usage(self) -> float:
        """The largest of the peaks over their limits."""
        return max((self.reached(name) / limit for name, limit in self.problem.limits.items()), default=0.0)

    @property
    def mode_velocities(self) -> Complex:
        """By harmonic and mode (m/s)."""
        return self.problem.mode_velocities(self.pto_velocity).T

    @property
    def positions(self) -> Complex:
        """By harmonic and mode (m)."""
        return self.mode_velocities / (1j * self.problem.port.omega[:, None])

    def motions(self, samples: int) -> Real:
        """Give each mode's position (m) in even steps over one repeat period."""
        return sample(self.positions.T, samples) + self.problem.mean_positions[:, None]

    @property
    def peak_motions(self) -> list[float]:
        """By mode (m)."""
        return [
            peak(swing, mean=mean) for swing, mean in zip(self.positions.T, self.problem.mean_positions, strict=True)
        ]

    @property
    def emergences(self) -> list[float]:
        """By mode, how far it rises above the undisturbed wave (m)."""
        relative = self.positions.T - self.problem.port.incident * self.problem.waves.elevation
        return (sample(relative, self.problem.fine_samples).max(axis=1) + self.problem.mean_positions).tolist()

    def power_flow(self) -> dict[str, float]:
        """Where the mean power (W) of the excitation goes."""
        problem, system, motion = self.problem, self.problem.system, self.mode_velocities

        def dissipated(damping: Real) -> float:
            return float(np.vdot(motion, damping @ motion[:, :, None]).real) / 2

        return {
            "absorbed": self.mean_power,
            "pto_loss": sum(self.losses().values()),
            "friction": dissipated(system.friction - system.drag_friction),
            "drag": self._law_power(),
            "radiated": dissipated(system.hydrodynamics.at(problem.port.omega).radiation_damping),
        }

    def _law_power(self) -> float:
        """Give the mean power (W) that the force laws take, or their linear equivalents."""
        motion = self.mode_velocities
        of_equivalents = float(np.vdot(motion, self.problem.system.drag_friction @ motion[:, :, None]).real) / 2
        return self.problem.drag_power(self.pto_velocity) + of_equivalents

    def _mean_squares(self, name: str) -> Real:
        return np.linalg.norm(self.problem.channels[name].terms(self.pto_velocity), axis=1) ** 2 / 2

    def losses(self) -> dict[str, float]:
        """Each loss (W) from the hull to the wire. Together they are the mechanical power less the delivered."""
        problem = self.problem
        trains = problem.port.drivetrains
        efforts = self._mean_squares("effort")
        speeds = self._mean_squares("velocity")
        losses = {
            "shaft_friction": float(speeds @ [train.gear_ratio**2 * train.friction for train in trains]),
            "windings": float(efforts @ [train.loss for train in trains]),
            "stated_loss": (problem.loss - trains[0].loss) * float(efforts.sum()),
        }
        is_ideal = problem.converter.efficiency == 1
        return losses | {
            "converter": 0.0 if is_ideal else self.mechanical_power - sum(losses.values()) - self.mean_power
        }

    @property
    def rms_force(self) -> float:
        return float(max(compress(self._measured("force", "rms"), self.problem.system.like_the_first)))

    def total_power(self, samples: int) -> Real:
        """W, delivered, in even steps over one repeat period."""
        return self._power(samples).sum(axis=0)

    def takeoff_powers(self) -> Real:
        """Give the power (W) that each take-off delivers, in steps that are fine enough for its peaks."""
        return self._power(self._power_samples)

    @cached_property
    def power_swing(self) -> tuple[float, float]:
        """The peak power (W), and the mean of the power that flows back into the sea."""
        power = self.total_power(self._power_samples)
        is_passive = self.gains and not (self.gains.has_spring or self.problem.loss or self.problem.has_drivetrain)
        return float(power.max()), 0.0 if is_passive else abs(float(np.minimum(power, 0).mean()))

    @property
    def _power_samples(self) -> int:
        return self.problem.fine_samples

    @property
    def end_stop_force(self) -> float | None:
        """The largest force (N) of an end stop. None where no simulation had one."""
        return None

    @cached_property
    def motion_crests(self) -> dict[str, list[Crests]]:
        """For each limit on the motion, the crests of each of its rows in units of that limit."""
        crests = {}
        for name, limit in self.problem.limits.items():
            if not LIMITS[name].is_held:
                histories = self.weighted_history(name) / limit
                is_one_sided = LIMITS[name].measure == "upper"
                crests[name] = [Crests.of(row.clip(0) if is_one_sided else row, row) for row in histories]
        return crests

    def count_overruns(self, slack: float = OVERRUN_SLACK) -> int:
        """Count the crests and troughs of the worst take-off that pass a limit on the motion by over this share."""
        return max((row.count_above(1 + slack) for rows in self.motion_crests.values() for row in rows), default=0)

    @property
    def overruns_per_hour(self) -> float:
        """The crests and troughs an hour that pass a limit on the motion, at the rate of this record."""
        return 3600 * self.count_overruns() / self.problem.waves.repeat_period

    def summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = {
            "mean_power": self.mean_power,
            "mechanical_power": self.mechanical_power,
            "gains": vars(self.gains) if self.gains else None,
            **self._named_peaks(),
            "overruns_per_hour": self.overruns_per_hour,
            "end_stop_force": self.end_stop_force,
            "rms_force": self.rms_force,
            "peak_power": self.power_swing[0],
            "reverse_power": self.power_swing[1],
            "power_flow": self.power_flow(),
            "losses": self.losses(),
        }
        if len(self.devices) > 1:
            summary["devices"] = [device._as_one_of_several() for device in self.devices]
        return summary

    def time_series(self, samples: int | None = None) -> TimeSeries:
        """Its `TimeSeries` over one repeat period, by default with enough samples to show its peaks."""
        problem = self.problem
        usual = 2 * problem.knots or max(16 * problem.harmonics, 256)
        count = usual if samples is None else samples
        if count < 2:
            raise ValueError(f"A time series needs 2 samples or more, not {count}.")
        elevation = [device.problem.waves.elevation for device in self.devices]
        excitation = [device.problem.blocked_force[0] for device in self.devices]
        waves = sample(np.array([elevation, excitation]), count)
        position, velocity, force = (self.history(name, count) for name in ("stroke", "velocity", "force"))
        time = np.arange(count) * problem.waves.repeat_period / count
        more: dict[str, Real] = {"mechanical_power": force * velocity} if problem.is_electrical else {}
        more |= {name: self.history(name, count) for name in problem.signals if SIGNALS[name].needs_drivetrain}
        terms = tuple(takeoff.terms for takeoff in problem.system.takeoffs)
        return TimeSeries.of(time, [*waves, position, velocity, force, self._power(count)], more, terms)

    def _power(self, samples: int) -> Real:
        problem = self.problem
        if problem.has_cut_power and not self.gains:
            power = problem.terminal_power(self.pto_velocity).clip(min=-problem.converter.most_drawn[:, None])
            return problem.converter.delivered(through_knots(power, samples))
        effort = self.history("effort", samples)
        if any(train.inductance for train in problem.port.drivetrains):
            return problem.converter.delivered(effort * self.history("flow", samples))
        return problem.converter.delivered(effort * (self.history("velocity", samples) - problem.losses * effort))

    def _as_one_of_several(self) -> dict[str, Any]:
        terms = self.problem.system.takeoffs[0].terms
        return {
            "mean_power": self.mean_power,
            **self._named_peaks(),
            "rms_force": self.rms_force,
            "gains": vars(self.gains) if self.gains else None,
            "force_unit": terms.of("force"),
            "stroke_unit": terms.of("stroke"),
        }

    def _named_peaks(self) -> dict[str, float | None]:
        return {f"peak_{name}": value for name, value in self.rated_peaks.items()}

    def contents(self) -> Contents:
        terms = self.problem.system.takeoffs[0].terms
        peaks = {f"peak_{name}": (self.rated_peaks[name], terms.of(name)) for name in ("force", "stroke")}
        return Contents({"mean_power": (self.mean_power, "W")} | peaks, self.time_series().contents().arrays)
