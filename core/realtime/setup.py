"""A case's simulation table, checked and made definite, and all that a controller is designed from."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Self

import numpy as np

from wecscope.core.analysis.solution import Solution
from wecscope.core.base.errors import CaseError
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import format_quantity
from wecscope.core.case import Case
from wecscope.core.case.building import build_problem
from wecscope.core.case.lumped import Lumped
from wecscope.core.case.realisation import lasting
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.realtime.decay import build_up_time, decay_time
from wecscope.core.realtime.forecast import Forecast, Incident, incident_waves
from wecscope.core.realtime.interaction import Interaction, fit_interaction
from wecscope.core.realtime.model import Model
from wecscope.core.realtime.radiation import Radiation, fit_radiation
from wecscope.core.waves.dispersion import group_velocity

RAMP_PERIODS = 3
_SETTLING_PERIODS = 5, 500
"""The least and the most that are allowed for the start from rest to die away."""
_HORIZON_PERIODS = 3, 8
_MAX_STEPS = 400_000
_MAX_HORIZON_STEPS = 1500
_SHORTEST_WAVES, _ECHO_PERIODS = 2.5, 6
"""An array remembers while waves of this many times the peak frequency cross it, and for so many periods more."""


@dataclass(frozen=True, eq=False)
class SimulationSetup:
    """Times are counted in the plant's steps, of which several make one control step."""

    solution: Solution
    updates: int
    terms: int
    step: float
    """s"""
    control_step: int
    horizon: int
    plan_life: int
    duration: int
    settling: int
    """Until the start from rest has died away, by the device's own decay."""

    @classmethod
    def of(cls, solution: Solution) -> Self:
        """Raises `CaseError`, at a key of the simulation table, if it does not suit the case."""
        given, period, waves = solution.case.simulation, solution.case.sea.peak_period, solution.problem.waves
        quickest = max(min(period, solution.problem.system.natural_period or period), period / 6)
        updates = given.updates or max(20, round(8 * period / quickest))
        finest = min(period / 80, quickest / 32, waves.repeat_period / (2.5 * len(waves.omega)))
        control_step = max(math.ceil(period / updates / finest - 1e-9), 1)
        # A whole number of steps makes one repeat period.
        step = waves.repeat_period / math.ceil(waves.repeat_period * updates * control_step / period - 1e-9)
        seconds = given.horizon or min(_usual_horizon(solution), 0.99 * _MAX_HORIZON_STEPS * step)
        horizon = round(seconds / step / control_step) * control_step
        terms = given.terms or int(np.clip(math.ceil(seconds * max(4.4 / period, 2.2 / quickest)), 4, 40))
        window = waves.repeat_period * math.ceil(10 * period / waves.repeat_period)
        settling = _settling_time(solution, window)
        usual = max(min(settling + window, 0.99 * _MAX_STEPS * step), _SETTLING_PERIODS[0] * period + window)
        life, duration = (given.reuse or 1) * control_step, math.ceil((given.duration or usual) / step - 1e-6)
        setup = cls(solution, updates, terms, step, control_step, horizon, life, duration, round(settling / step))
        setup._check()
        return setup

    @property
    def case(self) -> Case:
        return self.solution.case

    @property
    def limits(self) -> dict[str, float]:
        return self.solution.problem.limits

    @property
    def is_one_oscillator(self) -> bool:
        return isinstance(self.case.device, Lumped) and self.solution.problem.system.kinematics.tolist() == [[1]]

    @property
    def period(self) -> float:
        """The peak period, in steps."""
        return self.case.sea.peak_period / self.step

    @property
    def has_own_waves(self) -> bool:
        """Whether the run outlasts the case's record. It then gets a longer one, unless a repeat period is given."""
        case, seconds = self.case, self.solution.problem.waves.repeat_period
        may_repeat = case.numerics.repeat_period or not (case.sea.is_excerpt and case.simulation.duration)
        return not may_repeat and self.duration * self.step > 1.001 * seconds

    @cached_property
    def problem(self) -> Problem:
        """In the waves of the run."""
        own = self.solution.problem
        if not self.has_own_waves:
            return own
        record = lasting(self.case, own.system.natural_frequency, self.duration * self.step)
        return build_problem(record, own.system.hydrodynamics, own.system.equivalent_values)

    @property
    def repeat(self) -> int:
        if self.has_own_waves:
            seconds = self.case.sea.whole.own_repeat_period
            return round(seconds / self.step) if seconds else self.duration
        return round(self.solution.problem.waves.repeat_period / self.step)

    @property
    def measured_from(self) -> int:
        """The step from which means are taken: whole repeat periods before the end, if one fits after the settling.

        A run that ends before it has settled is measured as late as it can be.
        """
        earliest = math.floor(_SETTLING_PERIODS[0] * self.period + 1e-6) - 2
        if self.has_own_waves and self.repeat >= self.duration - self.settling:
            return max(min(self.settling, self.duration // 2), earliest)
        whole_periods = max((self.duration - self.settling + 2) // self.repeat, 1)
        return max(self.duration - whole_periods * self.repeat, earliest)

    @property
    def covers_whole_periods(self) -> bool:
        return (self.duration - self.measured_from) % self.repeat == 0

    def mean_power(self, energy: Real) -> float:
        """W over the measured time, from the energy (J) at each instant."""
        return float(energy[-1] - energy[self.measured_from]) / ((self.duration - self.measured_from) * self.step)

    @property
    def reference(self) -> Response:
        """A good periodic control of one device, for a sense of scale."""
        best = self.solution.global_control or self.solution.closest
        return best.devices[0] if self.case.devices > 1 else best

    @cached_property
    def planning_loss(self) -> float:
        """W/N². A plan is quadratic, so more loss stands in for an RMS limit and for the converter.

        It is the loss under which the best control without limits pushes as hard as the periodic optimum does.
        """
        problem, linear = self.solution.problem, self.solution.linear
        if problem.is_convex and "torque_rms" not in self.solution.limits_reached:
            return problem.loss
        wanted = np.linalg.norm(self.reference.problem.channels["effort"](self.reference.pto_velocity))
        for more in np.geomspace(1e-3, 30, 240) / usual_damping(self.solution):
            lossy = replace(linear, loss=problem.loss + more)
            if np.linalg.norm(lossy.channels["effort"](lossy.unconstrained_velocity)) <= wanted:
                break
        return float(lossy.loss)

    @cached_property
    def radiation(self) -> Radiation:
        """Of one device on its own."""
        return fit_radiation(self.solution.problem.alone)

    @cached_property
    def interaction(self) -> Interaction | None:
        if self.case.devices == 1:
            return None
        sea, water = self.case.sea, self.case.water
        slowest = group_velocity(np.array(_SHORTEST_WAVES * 2 * math.pi / sea.peak_period), water.seabed, water.gravity)
        crossing = max(math.dist(*pair) for pair in combinations(self.case.positions, 2)) / float(slowest)
        return fit_interaction(self.solution.problem, self.step, crossing + _ECHO_PERIODS * sea.peak_period)

    @property
    def radiation_error(self) -> float:
        return self.radiation.error + (self.interaction.error if self.interaction else 0)

    @cached_property
    def model(self) -> Model:
        """What the controllers believe: a linear device on its own, with stand-ins for any force laws."""
        return Model.of(self.solution.linear.system, self.radiation, self.step)

    @cached_property
    def waves(self) -> list[Incident]:
        """By device."""
        problem, count = self.problem, self.duration + self.horizon + 1
        return incident_waves(problem, problem.waves.elevation, self.repeat, count, RAMP_PERIODS * self.period)

    def forecasts(self, true: list[Incident]) -> list[Forecast]:
        """By device."""
        given, problem = self.case.simulation, self.problem
        seed, growth = 1 if given.seed is None else given.seed, (given.prediction_error or 0) / self.period
        phases = np.random.RandomState([seed, 1]).uniform(0, 2 * math.pi, problem.harmonics)
        amplitudes = problem.waves.elevation * np.exp(1j * phases)
        errors = incident_waves(problem, amplitudes, self.repeat, self.repeat + self.horizon + 1)
        return [Forecast(waves, self.horizon, growth, error, seed) for waves, error in zip(true, errors, strict=True)]

    def _check(self) -> None:
        def seconds(steps: float) -> str:
            return format_quantity(steps * self.step, "s")

        faults, shortest = {}, (_SETTLING_PERIODS[0] + 1) * self.period
        if not 2 * self.control_step <= self.horizon <= _MAX_HORIZON_STEPS:
            faults["horizon"] = (
                f"Here it must lie between {seconds(2 * self.control_step)} and {seconds(_MAX_HORIZON_STEPS)}."
            )
        elif self.plan_life >= self.horizon:
            faults["reuse"] = f"A plan lasts {self.horizon // self.control_step} steps, so use it for fewer."
        if not shortest <= self.duration <= _MAX_STEPS:
            faults["duration"] = (
                f"Here it must lie between {seconds(1.005 * shortest)} and {seconds(0.995 * _MAX_STEPS)}."
            )
        if self.case.simulation.nonlinearity and not (self.is_one_oscillator and "submergence" in self.limits):
            faults["nonlinearity"] = "This needs a lumped oscillator of one mode, with a submergence limit."
        if faults:
            raise CaseError(faults).within("simulation")


def usual_damping(solution: Solution) -> float:
    """That of a damper which suits the device in this sea, whatever the limits (N s/m)."""
    problem = solution.linear
    return float(
        np.average(np.abs(problem.port.impedance[:, 0, 0]), weights=np.abs(problem.blocked_force[0]) ** 2 + 1e-300)
    )


def _settling_time(solution: Solution, window: float) -> float:
    """Until what is left of the start, averaged over the `window` (s), is under half a percent."""
    period, gains = solution.case.sea.peak_period, solution.damper and solution.damper.gains
    damping = gains.dampings(solution.linear.takeoffs) if gains else usual_damping(solution)
    decay = decay_time(solution.linear.system, damping, 2 * math.pi / period)
    if solution.global_control:
        decay = max(decay, build_up_time(solution.global_control))
    after_the_ramp = decay * math.log(max(200 * min(decay / window, 1), 1))
    return period * float(np.clip(RAMP_PERIODS + after_the_ramp / period, *_SETTLING_PERIODS))


def _usual_horizon(solution: Solution) -> float:
    """Two bodies go on swinging together whatever the take-off does, so a plan must also see that die away."""
    period = solution.case.sea.peak_period
    locked = decay_time(solution.linear.system, 1e4 * usual_damping(solution), 2 * math.pi / period)
    return period * min(_HORIZON_PERIODS[0] + round(locked / period), _HORIZON_PERIODS[1])
