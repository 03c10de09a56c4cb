"""A case's own record, as the basis for remedies and smallest limits."""

from dataclasses import dataclass

from wecscope.core.case import Case
from wecscope.core.case.building import build_problem
from wecscope.core.control.problem import Problem
from wecscope.core.control.smallest_limit import BRACKET, estimate_limit
from wecscope.core.control.utilisation import utilisation

_LOCAL_BRACKET = 0.03
"""Under limits on power the edge of feasibility is ragged, and not worth finding more closely."""


@dataclass(frozen=True, eq=False)
class OwnRecord:
    case: Case
    problem: Problem
    utilisation: float
    """The least that any control was found to need."""
    room = 1.0

    @property
    def precision(self) -> float:
        return _LOCAL_BRACKET if self.problem.converter.has_limits else BRACKET

    def utilisation_of(self, case: Case) -> float:
        """Find that of this case with other limits or other heights. A solve of it never finds a higher one."""
        return utilisation(build_problem(case, self.problem.system.hydrodynamics), decide=False).value

    def estimate_limit(self, name: str) -> float | None:
        return estimate_limit(self.problem, name)
