"""The verdict on a case's own sample, in words."""

from wecscope.app.presentation.wording import listing, quantity
from wecscope.core import AsBuilt, Reliability, Solution
from wecscope.core.base.units import format_duration, format_share
from wecscope.core.case.details import is_nonlinear

TONES = {"optimal": "optimal", "not_converged": "partly", "not_found": "partly", "infeasible": "infeasible"}
"""By status, how a banner is coloured."""
_WORDS = {"optimal": "Feasible", "not_converged": "Feasible", "not_found": "Not found", "infeasible": "Infeasible"}


def verdict(solution: Solution) -> tuple[str, str]:
    """Give one word, and the sentence that follows it."""
    finding = _of_the_optimum(solution) if solution.global_control else _of_the_failure(solution)
    if solution.case.sea.is_excerpt:
        finding = f"In {sample_name(solution)}, {finding[0].lower()}{finding[1:]}".replace(" in this sea.", ".")
    return _WORDS[solution.status], finding


def sample_name(solution: Solution) -> str:
    return f"a sample of {format_duration(solution.problem.waves.repeat_period)}"


def why_the_sample_differs(solution: Solution, reliability: Reliability, built: AsBuilt | None) -> str:
    """Say why the short sample on show seems to contradict a verdict on the whole duration, if it does."""
    holds = reliability.status != "fails" or bool(built and built.status != "fails")
    if holds and not solution.global_control:
        return "The short sample below has a rare wave group that is too high. Try another seed."
    if reliability.status == "fails" and solution.global_control:
        return "The short sample below lacks the highest wave groups."
    if built and built.holds and solution.mean_power is not None and solution.mean_power < built.mean_power:
        return "The short sample below gives less power than hours of this sea do."
    return ""


def why_as_built_is_ahead(solution: Solution, built: AsBuilt, ideal_holds: bool) -> str:
    """Say why the machine as built seems to beat its own bound, if it does."""
    case = solution.case
    is_same_sea = not case.sea.is_excerpt and solution.mean_power is not None
    gives_more = is_same_sea and built.mean_power > 1.001 * (solution.mean_power or 0)
    if not (gives_more or (built.holds and not ideal_holds)):
        return ""
    if not built.holds:
        return "As built, more is gained only by overrunning."
    if built.end_stop_force:
        return "Ideal control may not touch the end stop, and the machine does."
    if case.numerics.harmonics:
        return f"Ideal control has only {case.numerics.harmonics} of the harmonics here, and the machine has all."
    if is_nonlinear(case):
        return "Ideal control is on a linear hull, and the machine on the nonlinear one."
    return "The two are within their errors of each other."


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
    if solution.waits_for_a_pause:
        return f"{_reached(solution)} The optimum gives {power}."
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
