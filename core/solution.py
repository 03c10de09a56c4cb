"""The whole answer for a case: the verdict, the optimal control, and the controllers that it is compared with."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from wecscope.core.case import Case
from wecscope.core.caveats import find_caveats
from wecscope.core.control.baselines import baselines
from wecscope.core.control.optimum import optimum
from wecscope.core.control.posing import pose
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response, TimeSeries
from wecscope.core.control.utilisation import utilisation
from wecscope.core.errors import Caveat
from wecscope.core.hydro.coefficients import Hydrodynamics


@dataclass(frozen=True, eq=False)
class Solution:
    """A value that does not exist, such as the power of an infeasible case, is None."""

    case: Case = field(repr=False)
    problem: Problem = field(repr=False)
    utilisation: float
    """The smallest factor on all limits that some control can meet. The case is feasible when it is at most one."""
    optimum: Response | None = field(repr=False)
    pi: Response | None = field(repr=False)
    damper: Response | None = field(repr=False)
    unconstrained: Response = field(repr=False)
    power_per_limit: dict[str, float] = field(repr=False)
    """Mean power (W) gained per unit of each limit that applies."""

    @property
    def controllers(self) -> dict[str, Response | None]:
        return {"optimum": self.optimum, "pi": self.pi, "damper": self.damper, "unconstrained": self.unconstrained}

    @property
    def status(self) -> Literal["optimal", "infeasible"]:
        return "optimal" if self.utilisation <= 1 else "infeasible"

    @property
    def mean_power(self) -> float | None:
        """W"""
        return self.optimum.mean_power if self.optimum else None

    @property
    def peak_force(self) -> float | None:
        """N"""
        return self.optimum.peaks["force"] if self.optimum else None

    @property
    def peak_stroke(self) -> float | None:
        """m, from rest"""
        return self.optimum.peaks["stroke"] if self.optimum else None

    @property
    def unconstrained_power(self) -> float:
        return self.unconstrained.mean_power

    @property
    def pi_power(self) -> float | None:
        return self.pi.mean_power if self.pi else None

    @property
    def damper_power(self) -> float | None:
        return self.damper.mean_power if self.damper else None

    @property
    def wave_power(self) -> float:
        """W per metre of crest"""
        return self.problem.waves.power

    @property
    def capture_width(self) -> float | None:
        """The length of crest (m) that carries the absorbed power."""
        return self.optimum.mean_power / self.wave_power if self.optimum else None

    @property
    def equivalent_damping(self) -> float | None:
        """N s/m, for a device with drag."""
        return self.linear.dynamics.drag_damping or None

    @property
    def limits_reached(self) -> list[str]:
        peaks = self.optimum.peaks if self.optimum else {}
        return [name for name, limit in self.problem.limits.items() if peaks.get(name, 0) > 0.995 * limit]

    @cached_property
    def closest(self) -> Response:
        """A control that needs little more of the limits than any must. The very closest one chatters."""
        return Response(self.problem, utilisation(self.problem, good_enough=1.06 * self.utilisation).velocity)

    @cached_property
    def linear(self) -> Problem:
        """The problem with any drag as the damping that is equivalent in the control on show. The pictures use it."""
        return (
            self.problem if self.problem.is_linear else self.problem.equivalent((self.optimum or self.closest).velocity)
        )

    @cached_property
    def warnings(self) -> list[Caveat]:
        return find_caveats(self.case, self.problem, self.optimum)

    def time_series(self, samples: int | None = None) -> TimeSeries:
        if not self.optimum:
            raise ValueError("No control meets the limits, so there is no time series.")
        return self.optimum.time_series(samples)

    def summary(self) -> dict[str, Any]:
        """What `wecscope solve --json` prints."""
        names = ["status", "mean_power", "peak_force", "peak_stroke", "utilisation", "limits_reached"]
        names += ["unconstrained_power", "pi_power", "damper_power", "wave_power", "capture_width"]
        waves = self.problem.waves
        return {name: getattr(self, name) for name in names} | {
            "equivalent_damping": self.equivalent_damping,
            "harmonics": len(waves.omega),
            "repeat_period": waves.repeat_period,
            "variance_share": waves.variance_share,
            "controllers": {name: item.summary() if item else None for name, item in self.controllers.items()},
            "warnings": [str(caveat) for caveat in self.warnings],
        }


def solve_device(case: Case, hydrodynamics: Hydrodynamics) -> Solution:
    problem = pose(case, hydrodynamics)
    unconstrained, verdict = Response(problem, problem.free_velocity), utilisation(problem)
    found = optimum(problem, verdict)
    if not found:
        return Solution(case, problem, verdict.value, None, None, None, unconstrained, {})

    damper, pi = baselines(problem, found.velocity)
    best = Response(problem, found.velocity)
    if pi and pi.mean_power > best.mean_power and problem.worst_usage(pi.velocity) <= 1:
        best = Response(problem, pi.velocity)  # The optimum is a sinusoid, which PI finds to more digits.
    return Solution(case, problem, verdict.value, best, pi, damper, unconstrained, found.power_per_limit)
