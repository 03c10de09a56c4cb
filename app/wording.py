"""Sentences that the dashboard and the command line share."""

from collections.abc import Sequence

from wecscope.core import Solution
from wecscope.core.units import format_quantity, format_share

NOTHING = "–"
CONTROLLERS = {"optimum": "Optimum", "pi": "Best PI", "damper": "Best damper", "unconstrained": "Unconstrained"}
UNITS = {"force": "N", "stroke": "m", "velocity": "m/s", "submergence": "m"}


def quantity(value: float | None, unit: str = "") -> str:
    return NOTHING if value is None else format_quantity(value, unit)


def listing(items: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def verdict(solution: Solution) -> tuple[str, str]:
    """One word, and the sentence that follows it."""
    limits, reached = solution.problem.limits, solution.limits_reached
    every = "both" if len(limits) == 2 else "all"
    if solution.mean_power is None:
        return "Infeasible", f"No control can keep {every} limits in this sea."
    power = quantity(solution.mean_power, "W") + " after the loss" * bool(solution.problem.loss)
    if not reached:
        opening = "No limit is reached" if limits else "No limits are set"
        return "Feasible", f"{opening}, so the optimum is the unconstrained one: {power}."
    if len(reached) == len(limits) > 1:
        opening = f"{every.title()} limits are reached."
    else:
        opening = f"The {listing(reached)} {'limit is' if len(reached) == 1 else 'limits are'} reached."
    if solution.mean_power <= 0:
        return "Feasible", f"{opening} Holding them costs {quantity(-solution.mean_power, 'W')}: no power is gained."
    share = format_share(solution.mean_power / solution.unconstrained_power)
    return "Feasible", f"{opening} {power} is {share} of the unconstrained optimum."
