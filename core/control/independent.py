"""Independent control (thesis, sections 5.2.3 and 5.6.3): each device optimises as if it were alone.

Every controller plans its force for the waves that it feels, and the array answers. A controller whose device then
passes a limit on its motion plans for a tighter one. The result is the Nash equilibrium, in which no controller sees a
gain in changing its plan. Plans that are applied whole, as in the thesis, often swing ever wider about it. Operator
splitting goes there by small steps.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from wecscope.core.base.per_harmonic import diagonal
from wecscope.core.control.beliefs import uncoupled
from wecscope.core.control.converter_stages import close_in
from wecscope.core.control.grids import under_force_of
from wecscope.core.control.holding import hold_limits
from wecscope.core.control.most_power import is_coarse, power_search, settle
from wecscope.core.control.optimum import optimise
from wecscope.core.control.outcomes import ACCURACY, share_of_power
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.search import Search
from wecscope.core.model.signals import OF_THE_HULL

_MOST_TIGHTENINGS = 10
_TIGHTEST = 0.05
"""The smallest share of a limit that a controller plans for."""
_AIM = 0.998
"""In the first iteration, a tightened limit aims at this share of the real one."""


@dataclass(frozen=True, eq=False)
class Independent:
    outcome: Literal["converged", "not converged", "limits broken", "infeasible"]
    rounds: int
    """How often the controllers chose their limits."""
    response: Response | None = None
    """None unless it converged within the limits."""
    tightening: float | None = None
    """The smallest share of a limit that a controller plans for: the thesis's alpha."""


def independent_control(problem: Problem, accuracy: float = ACCURACY) -> Independent:
    with np.errstate(all="ignore"):  # Controllers may destabilise each other.
        search = power_search(problem.convex, is_independent=True)
        search, rounds, has_settled = _equilibrium(search, accuracy)
        if not has_settled:
            return Independent("not converged", rounds)
        if not problem.is_convex:
            search = power_search(
                replace(search.problem, converter=problem.converter), search.control(), search.bounds, True
            )
            search = close_in(search, accuracy)
            search, more_rounds, _ = _equilibrium(search, accuracy)
            rounds += more_rounds
        control = hold_limits(search, None, problem.limits, np.inf)
    if not control:
        return Independent("limits broken", rounds)
    return Independent("converged", rounds, control, float(search.bounds.reach.min(initial=1)))


def first_iteration(problem: Problem) -> Independent:
    """Let each controller plan once, knowing only how the others move with their take-offs off."""
    felt = diagonal(problem.port.impedance) * problem.motion_under(0)
    believed = replace(uncoupled(problem), disturbance={"effort": felt - problem.blocked_force})
    weights = dict(problem.system.limit_weights)
    shares = {name: np.ones(problem.takeoffs) for name in problem.limits if name not in OF_THE_HULL}
    for rounds in range(1, _MOST_TIGHTENINGS + 1):
        tighter = weights | {name: weights.get(name, 1) / share for name, share in shares.items()}
        plan = optimise(
            replace(believed, system=replace(problem.system, limit_weights=tighter)), 1.5 * ACCURACY
        ).control
        if not plan:
            break
        control = under_force_of(problem, plan)
        if control.holds_all:
            return Independent("converged", rounds, control, float(min(map(min, shares.values()), default=1)))
        for name, share in shares.items():
            usages = control.usages(name)
            shares[name] = np.where(usages > 1, _AIM * share * plan.usages(name) / usages, share)
    return Independent("limits broken", rounds)


def _equilibrium(search: Search, accuracy: float) -> tuple[Search, int, bool]:
    """Settle and tighten in turn. Give the search on its last grid, the number of turns, and whether it settled."""
    for rounds in range(1, _MOST_TIGHTENINGS + 1):
        power, drift = settle(search, accuracy, most_rounds=400)
        if not share_of_power(drift, power, search.sensitivities().sum()) <= accuracy:
            return search, rounds, False
        if search.can_refine and is_coarse(search, power, accuracy):
            search = search.refined()
            continue
        believed = search.sampled_usages()
        reach = np.clip(believed / search.control().row_usages.clip(1e-9), _TIGHTEST, 1)[:, None]
        reach = np.where(believed[:, None] > 0.98 * np.minimum(reach, search.bounds.reach), reach, search.bounds.reach)
        if np.abs(reach - search.bounds.reach).max(initial=0) < 0.2 * accuracy:
            break
        search.bounds.set_reach(reach)
    return search, rounds, True
