"""A case's simulation table, checked and made definite, and all that a controller is designed from."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wecscope.core.case import Case
from wecscope.core.case.devices import Lumped
from wecscope.core.control.response import Response
from wecscope.core.errors import CaseError
from wecscope.core.realtime.forecast import Forecast, Incident
from wecscope.core.realtime.model import Model
from wecscope.core.realtime.radiation import Radiation, fit_radiation
from wecscope.core.solution import Solution
from wecscope.core.units import format_quantity

RAMP_PERIODS, SETTLING_PERIODS = 3, 5
_MOST_STEPS = 400_000
_MOST_HORIZON_STEPS = 1500


@dataclass(frozen=True, eq=False)
class Setting:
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

    @classmethod
    def of(cls, solution: Solution) -> Self:
        """Raises `CaseError`, at a key of the simulation table, if it does not suit the case."""
        given, period, waves = solution.case.simulation, solution.case.sea.peak_period, solution.problem.waves
        quickest = max(min(period, solution.problem.dynamics.natural_period or period), period / 6)
        updates = given.updates or max(20, round(8 * period / quickest))
        finest = min(period / 80, quickest / 32, waves.repeat_period / (2.5 * len(waves.omega)))
        control_step = max(math.ceil(period / updates / finest - 1e-9), 1)
        # A whole number of steps makes one repeat period.
        step = waves.repeat_period / math.ceil(waves.repeat_period * updates * control_step / period - 1e-9)
        seconds = given.horizon or 3 * period
        horizon = round(seconds / step / control_step) * control_step
        terms = given.terms or int(np.clip(math.ceil(seconds * max(4.4 / period, 2.2 / quickest)), 4, 40))
        usual = SETTLING_PERIODS * period + waves.repeat_period * math.ceil(10 * period / waves.repeat_period)
        life, duration = (given.reuse or 1) * control_step, math.ceil((given.duration or usual) / step - 1e-6)
        setting = cls(solution, updates, terms, step, control_step, horizon, life, duration)
        setting._check()
        return setting

    @property
    def case(self) -> Case:
        return self.solution.case

    @property
    def limits(self) -> dict[str, float]:
        return self.solution.problem.limits

    @property
    def period(self) -> float:
        """The peak period, in steps."""
        return self.case.sea.peak_period / self.step

    @property
    def repeat(self) -> int:
        return round(self.solution.problem.waves.repeat_period / self.step)

    @property
    def measured_from(self) -> int:
        """The step from which means are taken: whole repeat periods before the end, if one fits after the settling."""
        settled = self.duration - math.floor(SETTLING_PERIODS * self.period + 1e-6) + 2
        return self.duration - (settled // self.repeat * self.repeat or settled)

    @property
    def reference(self) -> Response:
        """A good periodic control, for a sense of scale."""
        return self.solution.optimum or self.solution.closest

    @cached_property
    def radiation(self) -> Radiation:
        return fit_radiation(self.solution.problem.dynamics.hydrodynamics)

    @cached_property
    def model(self) -> Model:
        """What the controllers believe: a linear device, with any drag as its equivalent damping."""
        return Model.of(self.solution.linear.dynamics, self.radiation, self.step)

    @cached_property
    def waves(self) -> Incident:
        problem, count = self.solution.problem, self.duration + self.horizon + 1
        return Incident.of(problem, problem.waves.elevation, self.repeat, count, RAMP_PERIODS * self.period)

    @cached_property
    def forecast(self) -> Forecast:
        given, problem = self.case.simulation, self.solution.problem
        seed = 1 if given.seed is None else given.seed
        phases = np.random.RandomState([seed, 1]).uniform(0, 2 * math.pi, len(problem.waves.omega))
        other = Incident.of(
            problem, problem.waves.elevation * np.exp(1j * phases), self.repeat, self.repeat + self.horizon + 1
        )
        return Forecast(self.waves, self.horizon, (given.prediction_error or 0) / self.period, other, seed)

    def _check(self) -> None:
        def seconds(steps: float) -> str:
            return format_quantity(steps * self.step, "s")

        faults, shortest = {}, (SETTLING_PERIODS + 1) * self.period
        if not 2 * self.control_step <= self.horizon <= _MOST_HORIZON_STEPS:
            faults["horizon"] = (
                f"Here it must lie between {seconds(2 * self.control_step)} and {seconds(_MOST_HORIZON_STEPS)}."
            )
        elif self.plan_life >= self.horizon:
            faults["reuse"] = f"A plan lasts {self.horizon // self.control_step} steps, so use it for fewer."
        if not shortest <= self.duration <= _MOST_STEPS:
            faults["duration"] = (
                f"Here it must lie between {seconds(1.005 * shortest)} and {seconds(0.995 * _MOST_STEPS)}."
            )
        if self.case.simulation.nonlinearity and not (
            isinstance(self.case.device, Lumped) and "submergence" in self.limits
        ):
            faults["nonlinearity"] = "This needs a lumped oscillator with a submergence limit."
        if faults:
            raise CaseError(faults).within("simulation")
