"""What only an array has: independent control, and its power over that of lone devices."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from wecscope.core.analysis.further import isolated_powers
from wecscope.core.analysis.solution import Solution
from wecscope.core.analysis.validity import model_warnings
from wecscope.core.base.errors import ModelWarning
from wecscope.core.control.independent import Independent, first_iteration, independent_control
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.hydro.coefficients import Hydrodynamics

_INFEASIBLE = Independent("infeasible", 0)
FAILURES = {
    "not converged": ModelWarning(
        "Independent control does not converge",
        "The controllers destabilise each other, so no steady power was found. Try more spacing or friction.",
    ),
    "limits broken": ModelWarning(
        "Independent control cannot hold the limits",
        "Controllers that ignore the interaction find no force that meets them. Global control can meet them.",
    ),
}
_NONE_ALONE = ModelWarning(
    "There is no interaction factor",
    "On its own, one of the devices could not hold the limits in the waves at its position.",
)


@dataclass(frozen=True, eq=False, repr=False)
class ArraySolution(Solution):
    """The `Solution` of an array, with its interaction factor. Its `optimum` is that of `array.control`."""

    known_independent: Independent | None = field(default=None, repr=False, kw_only=True)
    """Independent control, if the case asks for it."""
    known_isolated_powers: list[float | None] | None = field(default=None, repr=False, kw_only=True)

    @property
    def optimum(self) -> Response | None:
        """The `Response` under the control that `array.control` names."""
        return self.known_independent.response if self.known_independent else self.global_control

    @property
    def alone(self) -> Problem:
        """One device on its own, with the same linear damping for any drag."""
        return self.problem.alone

    @property
    def hydrodynamics(self) -> Hydrodynamics:
        return self.problem.system.hydrodynamics

    @cached_property
    def independent(self) -> Independent:
        return self.known_independent or (independent_control(self.problem) if self.global_control else _INFEASIBLE)

    @cached_property
    def first_iteration(self) -> Independent:
        return first_iteration(self.problem) if self.global_control else _INFEASIBLE

    @cached_property
    def isolated_powers(self) -> list[float | None]:
        """The power (W) of each device in isolation, with the same limits and the waves at its own position."""
        return self.known_isolated_powers or isolated_powers(self.problem)

    @property
    def isolated_power(self) -> float | None:
        """The mean of the `isolated_powers` (W). None if one of the devices cannot hold the limits."""
        powers = [power for power in self.isolated_powers if power is not None]
        return sum(powers) / len(powers) if len(powers) == self.problem.takeoffs else None

    def factor(self, control: Response | None) -> float | None:
        """The power of this control divided by that of the same devices in isolation."""
        alone = self.isolated_power
        return control.mean_power / (self.problem.takeoffs * alone) if control and alone and alone > 0 else None

    @property
    def interaction_factor(self) -> float | None:
        """The q-factor: the array's power divided by that of the same devices in isolation."""
        return self.factor(self.optimum)

    def over_global(self, control: Response | None) -> float | None:
        best = self.global_control
        return control.mean_power / best.mean_power if control and best and best.mean_power > 0 else None

    @property
    def controllers(self) -> dict[str, Response | None]:
        """The `Response` of each controller by name, independent control included."""
        of_arrays = {
            "global": self.global_control,
            "independent": self.independent.response,
            "first_iteration": self.first_iteration.response,
        }
        return self.responses | of_arrays

    @cached_property
    def warnings(self) -> list[ModelWarning]:
        warnings = [*model_warnings(self.case, self.problem, self.optimum), *self._of_controllers()]
        if self.global_control and self.isolated_power is None:
            warnings.append(_NONE_ALONE)
        failure = self.known_independent and FAILURES.get(self.known_independent.outcome)
        return [failure, *warnings] if failure else warnings

    def summary(self) -> dict[str, Any]:
        found = super().summary() | {
            "control": self.case.array.control or "global",
            "positions": [list(position) for position in self.case.positions],
            "interaction_factor": self.interaction_factor,
            "isolated_power": self.isolated_power,
            "isolated_powers": self.isolated_powers,
        }
        for name, each in {"independent": self.independent, "first_iteration": self.first_iteration}.items():
            found[name] = {"outcome": each.outcome, "rounds": each.rounds, "tightening": each.tightening}
            found[f"{name}_over_global"] = self.over_global(each.response)
        return found
