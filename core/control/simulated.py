"""A response that the plant gave. Its signals are the plant's own samples, which its harmonics only approach."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np

from wecscope.core.base.fourier import harmonics_of, through_knots
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.control.gains import Gains
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.model.signals import Measure, measured
from wecscope.core.plant.periodic import Steady
from wecscope.core.plant.trace import Trace

_FEWEST_SAMPLES = 1024


@dataclass(frozen=True, eq=False, repr=False)
class SimulatedResponse(Response):
    steady: Steady = field(kw_only=True, repr=False)
    takeoff: int | None = field(default=None, kw_only=True)
    """For one of the `devices`, its place in the trace."""

    @classmethod
    def of(cls, problem: Problem, gains: Gains | None, steady: Steady) -> Self:
        return cls(problem, _harmonics(steady.trace.signal("velocity"), problem), gains, steady=steady)

    @property
    def trace(self) -> Trace:
        return self.steady.trace

    def _own(self, by_takeoff: Real) -> Real:
        return by_takeoff if self.takeoff is None else by_takeoff[[self.takeoff]]

    def _own_modes(self, by_mode: Real) -> Real:
        """One device of an array has only its own mode. One take-off of a machine has them all."""
        return self._own(by_mode) if self.trace.system.copies_of else by_mode

    def _signal(self, name: str) -> Real:
        signal = self.trace.signal(name)
        if name == "motion":
            return self.problem.limited_modes[0] @ self._own_modes(signal)
        return signal if name == "tension" else self._own(signal)

    @cached_property
    def devices(self) -> list[Response]:
        if self.problem.takeoffs == 1:
            return [self]
        return [
            SimulatedResponse(
                self.problem.seen_from(index, self.pto_velocity),
                velocity[None],
                self.gains and self.gains.of_takeoff(index),
                steady=self.steady,
                takeoff=index,
            )
            for index, velocity in enumerate(self.pto_velocity)
        ]

    @cached_property
    def mean_power(self) -> float:
        return self.steady.mean_power if self.takeoff is None else float(self._own(self.trace.power).mean())

    @property
    def mechanical_power(self) -> float:
        return float((self._signal("force") * self._signal("velocity")).mean(axis=1).sum())

    @property
    def end_stop_force(self) -> float | None:
        return self.trace.end_stop_force

    @property
    def pto_force(self) -> Complex:
        return _harmonics(self._signal("force"), self.problem)

    @property
    def is_balanced(self) -> bool:
        return True

    @cached_property
    def holds_all(self) -> bool:
        return self.keeps(self.problem.limits)

    def _measure(self, name: str, measure: Measure) -> list[float]:
        values = np.array([measured(row, measure) for row in self._signal(name)])
        limits = self.problem.limits.get(name, np.inf) / self.problem.channels[name].weights
        # What the drive holds at its limit differs from that by round-off.
        return np.where(np.abs(values / limits - 1) < 1e-6, limits, values).tolist()

    @property
    def samples(self) -> int:
        return self.trace.steps * -(-_FEWEST_SAMPLES // self.trace.steps)

    def history(self, name: str, samples: int) -> Real:
        return _resampled(self._signal(name), samples)

    @property
    def mode_velocities(self) -> Complex:
        return _harmonics(self._own_modes(self.trace.velocities), self.problem).T

    def motions(self, samples: int) -> Real:
        return _resampled(self._own_modes(self.trace.positions), samples)

    @property
    def peak_motions(self) -> list[float]:
        return np.abs(self._own_modes(self.trace.positions)).max(axis=1).tolist()

    @property
    def emergences(self) -> list[float]:
        return self._own_modes(self.trace.rises).max(axis=1).tolist()

    def _law_power(self) -> float:
        return self.trace.resisted_work / (self.trace.steps * self.trace.step)

    def _mean_squares(self, name: str) -> Real:
        return np.square(self._signal(name)).mean(axis=1)

    def _power(self, samples: int) -> Real:
        return _resampled(self._own(self.trace.power), samples)

    @property
    def _power_samples(self) -> int:
        return self.trace.steps


def _harmonics(samples: Real, problem: Problem) -> Complex:
    resolved = harmonics_of(samples, min(problem.harmonics, (samples.shape[1] - 1) // 2))
    return np.pad(resolved, [(0, 0), (0, problem.harmonics - resolved.shape[1])])


def _resampled(samples: Real, count: int) -> Real:
    return samples if count == samples.shape[1] else through_knots(samples, count)
