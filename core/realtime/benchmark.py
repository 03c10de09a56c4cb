"""The optimum that the controllers are measured against, in the same waves."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from wecscope.core.analysis.solving import solve
from wecscope.core.base.numeric import Real
from wecscope.core.case.building import build_problem
from wecscope.core.case.realisation import lasting
from wecscope.core.control.optimum import optimise
from wecscope.core.control.overrun import best_effort
from wecscope.core.control.response import Response
from wecscope.core.realtime.setup import MOST_PLANNED_STEPS, SimulationSetup


@dataclass(frozen=True, eq=False)
class Benchmark:
    """It is measured over the same time as a controller, had the waves always been there.

    A controller's force is not held to any harmonics that the case gives, so neither is this optimum's.
    """

    response: Response | None
    """None if the case has no control in its own record and that is what the run plays, or if the run is very long."""
    power: Real
    """W, over each step of one repeat period."""
    own_power: float | None
    """W, the mean power that `solve` gives for the case's own record."""
    global_power: float | None

    def energy(self, first: int, steps: int, step: float) -> Real:
        """Give the energy (J) from the `first` step up to the end of each of the next."""
        return np.cumsum(self.power.take(np.arange(first, first + steps), mode="wrap")) * step

    def mean_power(self, first: int, steps: int) -> float:
        periods, rest = divmod(steps, len(self.power))
        return float(periods * self.power.sum() + self.energy(first, rest, 1.0)[-1:].sum()) / steps

    def summary(self, first: int, steps: int) -> dict[str, Any] | None:
        best = self.response
        if not best:
            return None
        return {
            "mean_power": self.mean_power(first, steps),
            "harmonics": best.problem.harmonics,
            "overshoot": {
                name: max(best.reached(name) / limit - 1, 0.0) for name, limit in best.problem.limits.items()
            },
            "overruns_per_hour": best.overruns_per_hour,
            **{f"peak_{name}": value for name, value in best.peaks.items()},
        }


@lru_cache(maxsize=1)
def benchmark_of(setup: SimulationSetup) -> Benchmark:
    """All runs of one setup share it."""
    if setup.is_still:
        return Benchmark(None, np.zeros(1), None, None)
    solution = solve(setup.case, setup.hydrodynamics)
    best = solution.global_control
    if setup.has_own_waves:
        best = _in_a_longer_record(setup, solution.problem.system.equivalent_values)
    elif solution.problem.is_bandlimited:
        best = optimise(replace(solution.problem, is_bandlimited=False), rivals=[best] if best else []).control
    power = np.zeros(1)
    if best:
        # The power has twice the harmonics. A step is centred on its sample.
        samples = 2 * math.ceil(2.05 * best.problem.harmonics / setup.repeat) + 1
        power = np.roll(best.total_power(samples * setup.repeat), samples // 2).reshape(-1, samples).mean(axis=1)
    return Benchmark(best, power, solution.mean_power, solution.global_power)


def _in_a_longer_record(setup: SimulationSetup, equivalents: list[float]) -> Response | None:
    """Among many waves a few groups may be too high for any control, so this one may overrun."""
    if setup.duration > MOST_PLANNED_STEPS:  # Its memory would grow with the run.
        return None
    longer = lasting(setup.case, setup.record.system.natural_frequency, setup.duration * setup.step)
    return best_effort(replace(build_problem(longer, setup.hydrodynamics, equivalents), is_bandlimited=False))
