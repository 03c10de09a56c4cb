"""The whole answer for an array."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from wecscope.core.case import Case
from wecscope.core.caveats import find_caveats
from wecscope.core.control.coupled import CoupledProblem
from wecscope.core.control.optimum import optimum
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.utilisation import utilisation
from wecscope.core.errors import Caveat
from wecscope.core.farm.independent import Independent, independent_control
from wecscope.core.farm.posing import pose_array
from wecscope.core.farm.response import ArrayResponse
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.solution import Solution

_INFEASIBLE = Independent("infeasible", 0)
_FAILURES = {
    "not converged": Caveat(
        "Independent control does not converge",
        "The controllers upset each other, and no steady power was found. More spacing or friction calms them.",
    ),
    "limits broken": Caveat(
        "Independent control cannot hold the limits",
        "Controllers that take their devices to be alone find no force that does. Global control can.",
    ),
}


@dataclass(frozen=True, eq=False)
class ArraySolution(Solution):
    """Its `optimum` is that of the case's `array.control`. It has no PI controller and no damper."""

    problem: CoupledProblem = field(repr=False)
    global_control: ArrayResponse | None = field(repr=False)
    alone: Problem = field(repr=False)
    """One device on its own, with the same linear damping for any drag."""
    hydrodynamics: Hydrodynamics = field(repr=False)
    known: Independent | None = field(repr=False)

    @cached_property
    def independent(self) -> Independent:
        return self.known or (independent_control(self.problem) if self.global_control else _INFEASIBLE)

    @cached_property
    def first_iteration(self) -> Independent:
        return independent_control(self.problem, first_iteration=True) if self.global_control else _INFEASIBLE

    @cached_property
    def isolated_power(self) -> float | None:
        """W, of one device on its own within the same limits."""
        return self.alone.mean_power(found.velocity) if (found := optimum(self.alone)) else None

    def factor(self, control: Response | None) -> float | None:
        """Its power over that of as many devices far apart."""
        alone = self.isolated_power
        return control.mean_power / (self.problem.count * alone) if control and alone and alone > 0 else None

    @property
    def interaction_factor(self) -> float | None:
        return self.factor(self.optimum)

    def over_global(self, control: Response | None) -> float | None:
        best = self.global_control
        return control.mean_power / best.mean_power if control and best and best.mean_power > 0 else None

    @property
    def controllers(self) -> dict[str, Response | None]:
        """Independent control is worked out when it is first asked for."""
        return {
            "optimum": self.optimum,
            "global": self.global_control,
            "independent": self.independent.response,
            "first_iteration": self.first_iteration.response,
            "unconstrained": self.unconstrained,
        }

    @cached_property
    def linear(self) -> Problem:
        return self.alone

    @cached_property
    def warnings(self) -> list[Caveat]:
        found = find_caveats(self.case, self.alone, self.optimum, self.hydrodynamics)
        failure = self.known and _FAILURES.get(self.known.outcome)
        return [failure, *found] if failure else found

    def summary(self) -> dict[str, Any]:
        found = super().summary() | {
            "control": self.case.array.control or "global",
            "positions": [list(position) for position in self.case.positions],
            "interaction_factor": self.interaction_factor,
            "isolated_power": self.isolated_power,
        }
        for name, each in {"independent": self.independent, "first_iteration": self.first_iteration}.items():
            found[name] = {"outcome": each.outcome, "rounds": each.rounds, "tightening": each.tightening}
            found[f"{name}_over_global"] = self.over_global(each.response)
        return found


def solve_array(case: Case, hydrodynamics: Hydrodynamics) -> ArraySolution:
    problem, alone = pose_array(case, hydrodynamics)
    verdict = utilisation(problem)
    found = optimum(problem, verdict)
    best = ArrayResponse(problem, found.velocity) if found else None
    known = independent_control(problem) if best and case.array.control else None
    prices = found.power_per_limit if found and not known else {}
    free = ArrayResponse(problem, problem.free_velocity)
    chosen = known.response if known else best
    return ArraySolution(
        case, problem, verdict.value, chosen, None, None, free, prices, best, alone, hydrodynamics, known
    )
