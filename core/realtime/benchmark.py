"""The optimum that real-time controllers are measured against, in the same waves."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.control.optimum import optimise
from wecscope.core.control.overrun import best_effort
from wecscope.core.control.response import Response
from wecscope.core.realtime.setup import SimulationSetup


@dataclass(frozen=True, eq=False)
class Benchmark:
    """It is measured over the same time as the controllers, had the waves always been there.

    A controller's force is not held to any harmonics that the case gives, so neither is this optimum's.
    """

    response: Response
    energy: Real
    """J absorbed up to each instant of the run."""
    mean_power: float

    @classmethod
    def of(cls, setup: SimulationSetup) -> Self | None:
        """None if the case has no control in its own record, and that is what the run plays."""
        best = _converged_optimum(setup)
        if not best:
            return None
        samples_a_step = math.ceil(4.1 * best.problem.harmonics / setup.repeat)  # The power has twice the harmonics.
        power = best.total_power(samples_a_step * setup.repeat).reshape(-1, samples_a_step).mean(axis=1)
        energy = np.append(0, np.cumsum(np.resize(power, setup.duration))) * setup.step
        return cls(best, energy, setup.mean_power(energy))

    def summary(self) -> dict[str, Any]:
        peaks = {f"peak_{name}": value for name, value in self.response.peaks.items()}
        limits = self.response.problem.limits
        overshoot = {name: max(self.response.reached(name) / limit - 1, 0.0) for name, limit in limits.items()}
        return {
            "mean_power": self.mean_power,
            "harmonics": self.response.problem.harmonics,
            "overshoot": overshoot,
        } | peaks


def _converged_optimum(setup: SimulationSetup) -> Response | None:
    problem = replace(setup.problem, is_bandlimited=False)
    if setup.has_own_waves:  # Among many waves a few groups may be too high for any control.
        return best_effort(problem)
    own = setup.solution.global_control
    return optimise(problem, rivals=[own] if own else []).control if setup.problem.is_bandlimited else own
