"""Sentences that the dashboard and the command line share."""

from collections.abc import Sequence

from wecscope.core import Case, Solution
from wecscope.core.case.attachment import Attachment
from wecscope.core.case.study import Ranges
from wecscope.core.codesign.outcome import Outcome
from wecscope.core.codesign.plan import OBJECTIVES, Plan
from wecscope.core.expressions import Expression
from wecscope.core.results import RESULTS, SITE_RESULTS, unit_of
from wecscope.core.units import format_quantity, format_share

NOTHING = "–"
CONTROLLERS = {"optimum": "Optimum", "pi": "Best PI", "damper": "Best damper", "unconstrained": "Unconstrained"}
PERIODS = {"te": "Energy period Te", "tp": "Peak period Tp"}


def quantity(value: float | None, unit: str = "") -> str:
    if value is None:
        return NOTHING
    if unit == "MWh":
        return format_quantity(1e6 * value, "Wh")
    return f"{value:.0f} h" if unit == "h" else format_quantity(value, unit)


def listing(items: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def title(key: str) -> str:
    return key.replace("_", " ").capitalize().replace("Rms", "RMS").replace(" hs", " Hs")


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def verdict(solution: Solution) -> tuple[str, str]:
    """One word, and the sentence that follows it."""
    limits, reached = solution.problem.limits, solution.limits_reached
    every = "both" if len(limits) == 2 else "all"
    if solution.status == "infeasible":
        finding = "No control can keep" if solution.problem.is_linear else "No control was found that keeps"
        return (
            "Infeasible",
            f"{finding} {every} limits{' on every device' * bool(solution.case.positions)} in this sea.",
        )
    if solution.mean_power is None:
        return "Feasible", "Global control holds the limits, but independent control does not settle within them."
    if solution.case.positions and solution.case.array.control:
        return "Feasible", f"Under independent control the array absorbs {quantity(solution.mean_power, 'W')}."
    power = quantity(solution.mean_power, "W") + " after the loss" * bool(solution.problem.loss)
    if not reached:
        opening = "No limit is reached" if limits else "No limits are set"
        return "Feasible", f"{opening}, so the optimum is the unconstrained one: {power}."
    if len(reached) == len(limits) > 1:
        opening = f"{every.title()} limits are reached."
    else:
        names = solution.case.terms.say(listing(reached))
        opening = f"The {names} {'limit is' if len(reached) == 1 else 'limits are'} reached."
    if solution.mean_power <= 0:
        return "Feasible", f"{opening} Holding them costs {quantity(-solution.mean_power, 'W')}: no power is gained."
    share = format_share(solution.mean_power / solution.unconstrained_power)
    return "Feasible", f"{opening} {power} is {share} of the unconstrained optimum."


def change(share: float | None) -> str:
    """A relative change, with its sign."""
    if share is None:
        return ""
    if abs(share) < 5e-4:
        return "same"
    return f"×{format_quantity(1 + share, digits=2)}" if share >= 9 else "−+"[share > 0] + format_share(abs(share))


def input_label(case: Case, key: str) -> str:
    table, _, name = key.rpartition(".")
    label = parameter.label if (parameter := case.parameter(key)) else table.title()
    return label + " limit" * name.endswith("_max")


def input_text(case: Case, key: str) -> str:
    """The value of a dotted key, for reading. A long list is only counted."""
    value, parameter = case.values().get(key), case.parameter(key)
    if key.endswith(".kind"):
        return getattr(case, key.removesuffix(".kind")).title
    if parameter is None:
        return NOTHING
    if value is None:
        return getattr(parameter, "off", "") or (
            NOTHING if parameter.excludes or key.startswith(("array.", "device.drag")) else "automatic"
        )
    if isinstance(value, Attachment):
        return value.name
    if isinstance(value, Ranges):
        return listing([key.partition(".")[2] for key in value])
    if isinstance(value, str | int):
        return str(value)
    items = value if isinstance(value, tuple) else (value,)
    if len(items) > 3 or isinstance(items[0], tuple):
        return f"{len(items)} {'points' if isinstance(items[0], tuple) else 'values'}"
    return "; ".join(format_quantity(item, parameter.unit, digits=6, pad=False) for item in items)


def expression_title(expression: Expression, plan: Plan) -> tuple[str, str]:
    """A label and a unit where they are known, and otherwise the text itself."""
    if expression.names == [expression.text]:
        name = plan.key_for(expression.text)
        known = (RESULTS | SITE_RESULTS).get(name)
        return plan.case.terms.say(known.label) if known else input_label(plan.case, name), unit_of(name, plan.case)
    if expression.text in OBJECTIVES:
        return OBJECTIVES[expression.text], "/".join(
            unit_of(plan.key_for(name), plan.case) for name in expression.names
        )
    return expression.text, ""


def design_text(outcome: Outcome, index: int, bare: bool = False) -> str:
    """Its values, a line each, and unless `bare` their names and what became of it."""
    design, variables = outcome.designs[index], outcome.plan.variables
    values = [quantity(value, each.parameter.unit) for each, value in zip(variables, design["values"], strict=True)]
    if bare:
        return ", ".join(values)
    lines = [f"{each.parameter.label} {value}" for each, value in zip(variables, values, strict=True)]
    power = design["results"][0]
    return "\n".join([*lines, design["status"] if power is None else quantity(power, "W")])
