"""The verdict on a case's own record, in words."""

from wecscope.app.presentation.wording import listing, quantity, record_name
from wecscope.core import Solution
from wecscope.core.base.units import format_share

TONES = {"optimal": "optimal", "not_converged": "partly", "not_found": "partly", "infeasible": "infeasible"}
"""By status, how a banner is coloured."""
_WORDS = {"optimal": "Feasible", "not_converged": "Feasible", "not_found": "Not found", "infeasible": "Infeasible"}


def verdict(solution: Solution) -> tuple[str, str]:
    """Give one word, and the sentence that follows it."""
    finding = _of_the_optimum(solution) if solution.global_control else _of_the_failure(solution)
    if solution.case.sea.is_excerpt:
        finding = f"In {record_name(solution)}, {finding[0].lower()}{finding[1:]}".replace(" in this sea.", ".")
    return _WORDS[solution.status], finding


def why_no_power(solution: Solution) -> str:
    """Say it in a word or two, for a tile."""
    if solution.global_control:
        return "does not settle"
    return "infeasible" if solution.status == "infeasible" else "none found"


def _every(solution: Solution) -> str:
    count = len(solution.problem.limits)
    if solution.problem.converter.has_limits or count > 2:
        return "all limits"
    return "both limits" if count == 2 else "the limit"


def _of_the_failure(solution: Solution) -> str:
    where = " on every device" if solution.case.devices > 1 else ""
    if solution.status == "infeasible":
        return f"No control can keep {_every(solution)}{where} in this sea."
    return f"The search found no control that keeps {_every(solution)}{where}, but one may exist."


def _of_the_optimum(solution: Solution) -> str:
    if solution.mean_power is None:
        return "Global control holds the limits, but independent control does not converge within them."
    if solution.case.is_independent:
        return f"Under independent control the array absorbs {quantity(solution.mean_power, 'W')}."
    kind = " electrical" if solution.problem.is_electrical else " after the loss" if solution.problem.loss else ""
    power = quantity(solution.mean_power, "W") + kind
    if solution.status == "not_converged":
        return f"The search did not settle, so the optimum is at least {power}."
    ceiling = solution.ceiling_power
    if ceiling and 0 < solution.mean_power < 0.99 * ceiling:
        share = format_share(solution.mean_power / ceiling)
        return f"A local optimum gives {power}, {share} of the upper bound of {quantity(ceiling, 'W')}."
    if not solution.limits_reached:
        return _with_no_limit_reached(solution, power)
    if solution.mean_power <= 0:
        return f"{_reached(solution)} Holding them costs {quantity(-solution.mean_power, 'W')}: no power is gained."
    share = format_share(solution.mean_power / solution.unconstrained_power)
    return f"{_reached(solution)} {power} is {share} of the unconstrained optimum."


def _with_no_limit_reached(solution: Solution, power: str) -> str:
    opening = "No limit is reached" if solution.problem.limits else "No limits are set"
    if solution.problem.is_linear and solution.problem.is_convex:
        return f"{opening}, so the optimum is the unconstrained one: {power}."
    if solution.problem.converter.has_limits:
        return f"Within the limits on power, the best control found gives {power}."
    return f"{opening}, and the best control found gives {power}."


def _reached(solution: Solution) -> str:
    reached = solution.limits_reached
    if len(reached) == len(solution.problem.limits) > 1:
        return f"{'Both' if len(reached) == 2 else 'All'} limits are reached."
    names = listing([solution.case.terms.word(name) for name in reached])
    return f"The {names} {'limit is' if len(reached) == 1 else 'limits are'} reached."
