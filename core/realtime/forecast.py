"""The waves that come, and the little of them that a controller is told."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from wecscope.core.control.problem import Problem
from wecscope.core.control.series import sample
from wecscope.core.numeric import Complex, Real

_LARGEST_ERROR = 1.5


@dataclass(frozen=True, eq=False)
class Incident:
    elevation: Real
    """m, at the start of each step."""
    excitation: Real
    """N, at the middle of each step, by step and mode."""

    @classmethod
    def of(cls, problem: Problem, amplitudes: Complex, steps_a_repeat: int, count: int, ramp: float = 0) -> Self:
        """`count` steps of these harmonics, which grow smoothly from nothing over the first `ramp` steps."""
        omega, index = problem.waves.omega, np.arange(count)
        half_step = np.exp(0.5j * omega * problem.waves.repeat_period / steps_a_repeat)
        forces = problem.dynamics.hydrodynamics.at(omega).excitation.T * amplitudes * half_step
        elevation, *excitation = sample(np.vstack([amplitudes, forces]), steps_a_repeat)[:, index % steps_a_repeat]

        def grown(at: np.ndarray) -> Real:
            return np.sin(np.pi / 2 * np.minimum(at / ramp, 1)) ** 2 if ramp else np.ones(count)

        return cls(elevation * grown(index), (np.array(excitation) * grown(index + 0.5)).T)


class Forecast:
    """A controller's only view of the waves. The error is another sea of the same spectrum, new for each forecast."""

    def __init__(self, true: Incident, horizon: int, growth: float, other: Incident, seed: int) -> None:
        """`growth` is the error's size over the waves', for each step ahead. `other` outlasts the horizon."""
        self._true, self._other, self._seed, self.horizon = true, other, seed, horizon
        self._size = np.minimum(growth * np.arange(horizon + 1), _LARGEST_ERROR)

    def excitation_now(self, now: int) -> Real:
        """The present is measured, so it has no error."""
        return self._true.excitation[now]

    def at(self, now: int) -> Incident:
        """`horizon` steps from now, and the elevation at their end."""
        elevation, excitation = (
            self._true.elevation[now:][: self.horizon + 1],
            self._true.excitation[now:][: self.horizon],
        )
        if not self._size[-1]:
            return Incident(elevation, excitation)
        golden = (now + 7919 * self._seed) * (math.sqrt(5) - 1) / 2  # Its fractions never come near each other soon.
        start = int(golden % 1 * (len(self._other.elevation) - self.horizon - 1))
        return Incident(
            elevation + self._size * self._other.elevation[start:][: self.horizon + 1],
            excitation + self._size[:-1, None] * self._other.excitation[start:][: self.horizon],
        )
