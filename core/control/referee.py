"""What gains do to a problem's machine. Their effort is `damping v + spring z`, cut off at the drive's limits."""

import copy
from contextlib import suppress
from functools import cached_property

import numpy as np

from wecscope.core.base.numeric import Complex
from wecscope.core.control.gains import Gains
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.simulated import SimulatedResponse
from wecscope.core.model.signals import CLIPPED_IN_THE_PLANT, LIMITS
from wecscope.core.plant.details import Details
from wecscope.core.plant.periodic import steady_motion
from wecscope.core.plant.plant import Plant, UnstableError, steps_for

_SPRING_SHARES = (1, 0.8, 0.5)


def plant_of(problem: Problem, details: Details, steps: int, displacement: float = 0.0) -> Plant:
    """Give the plant of a problem's machine and waves."""
    ratings = problem.cut_offs[: len(problem.system.device.takeoffs)]
    return Plant(problem.system, problem.waves, ratings, problem.converter, details, steps, displacement)


class Referee:
    def __init__(self, problem: Problem, details: Details) -> None:
        self.problem = problem
        self.details = details
        self._first = self

    def in_waves(self, elevation: Complex) -> "Referee":
        """Give the same in other phases of the waves. The two share the work of building the plant."""
        other = copy.copy(self._first)
        other.problem = self.problem.with_waves(elevation)
        return other

    def response(self, gains: Gains) -> Response:
        """Give the steady motion in the plant. Where that is linear throughout, its closed form is used."""
        return self._in_closed_form(gains) or self.simulated(gains)

    def response_to_tuned(self, gains: Gains) -> Response:
        """Give the same for gains from other waves. If a group here throws the hull out, the spring is weakened."""
        for share in _SPRING_SHARES:
            with suppress(UnstableError):
                return self.response(Gains.of(gains.damping, np.multiply(share, gains.spring)))
        return self.response(Gains(gains.damping))

    def tipping(self, response: Response) -> float:
        """Give the share of a real hull's reserve of buoyancy that a negative spring takes at the peak stroke.

        Beyond all of it the hull is pushed out of the water, or under it, for good.
        """
        water = self.details.water
        if not (water and self.details.surfaces and response.gains):
            return 0.0
        reserve = water.density * water.gravity * min(hull.least_reserve for hull in self.details.surfaces.values())
        push = -response.gains.springs(1)[0] * response.peaks["stroke"]
        return float(push / reserve) if self.problem.cut_offs[0].least > reserve else 0.0

    def simulated(self, gains: Gains) -> SimulatedResponse:
        plant = self._first._plant
        if self is not self._first:
            plant = plant.in_waves(self.problem.waves.elevation)
        takeoffs = self.problem.takeoffs
        steady = steady_motion(plant, plant.demand(gains.dampings(takeoffs), gains.springs(takeoffs)))
        return SimulatedResponse.of(self.problem, gains, steady)

    @cached_property
    def _plant(self) -> Plant:
        problem = self.problem
        return plant_of(problem, self.details, steps_for(problem.system, problem.waves)).for_many_runs()

    def _in_closed_form(self, gains: Gains) -> Response | None:
        problem = self.problem
        if problem.system.with_its_laws.laws or not self.details.are_ideal:
            return None
        velocity = gains.velocity(problem)
        for name, limit in problem.limits.items():
            is_a_stop = name == "stroke" and bool(self.details.end_stops)
            acts = LIMITS[name].is_cut or name in CLIPPED_IN_THE_PLANT or is_a_stop
            if acts and not problem.channels[name].is_within(velocity, limit, problem.measure(name)):
                return None
        return Response(problem, velocity, gains) if problem.holds_power(velocity) else None
