"""Sentences that the dashboard and the command line share."""

import math
from collections.abc import Sequence
from typing import Any

from wecscope.core import Case
from wecscope.core.analysis import controllers
from wecscope.core.analysis.results import RESULTS, SITE_RESULTS, unit_of
from wecscope.core.base.expressions import Expression
from wecscope.core.base.units import format_hours, format_quantity, format_share, round_to_digits
from wecscope.core.case.arrangements import Place, Places
from wecscope.core.case.cost import Money
from wecscope.core.case.parameter import Choice, Numbers, Parameter
from wecscope.core.case.presets import EDITED, preset_titled
from wecscope.core.case.seas import Regular
from wecscope.core.case.several import Several
from wecscope.core.case.study import Ranges
from wecscope.core.io.attachment import Attachment
from wecscope.core.model.terms import TRANSLATION, Terms
from wecscope.core.studies.codesign.outcome import Outcome
from wecscope.core.studies.codesign.plan import OBJECTIVES, Plan

NOTHING = "–"
CONTROLLERS = {
    name: controller.title for name, controller in (controllers.CONTROLLERS | controllers.OVER_HOURS).items()
}
_ABSENT_UNLESS_GIVEN = (
    "array.",
    "drivetrain.",
    "pto.own_",
    "pto.end_stop",
    "simulation.delay",
    *(f"device.{key}" for key in ("dr", "line", "fairlead", "quadratic", "coulomb_f", "spring")),
)
PERIODS = {"te": "Energy period Te", "tp": "Peak period Tp"}
_LEAST_LIMITS = ("min_force", "min_stroke", "design_force", "design_stroke", "enough")
"""At zero, one of these says that any limit will do. It is no rating."""
_SAFE_SIDES = {
    **dict.fromkeys([*_LEAST_LIMITS, "power_bound"], math.ceil),
    **dict.fromkeys(["largest_hs", "design_hs"], math.floor),
}
_PLAINER = {
    "reverse_power": "mean_reverse_power",
    "per_hour": "an_hour",
    "equivalent_force_range": "fatigue_range",
    "first_iteration": "uninformed",
}


def quantity(value: float | None, unit: str = "") -> str:
    if value is None:
        return NOTHING
    if isinstance(value, int) and not unit:
        return str(value)
    if unit == "MWh":
        return format_quantity(1e6 * value, "Wh")
    return format_hours(value) if unit == "h" else format_quantity(value, unit)


def result_text(name: str, value: float | None, unit: str) -> str:
    """Write a named result. A least limit is rounded up and a largest wave down, so that each holds as it is shown."""
    rating = name.removeprefix(controllers.AS_BUILT.prefix).removeprefix(controllers.CAUSAL.prefix)
    if value is not None and rating == "chance_within_limits":
        return format_share(value)
    if value == 0 and rating in _LEAST_LIMITS:
        return "any"
    if value is not None and rating in _SAFE_SIDES:
        value = round_to_digits(value, _SAFE_SIDES[rating])
    return quantity(value, unit)


def of_wave_power(power: float | None) -> str:
    """Say what a capture width is taken of."""
    return "needs the depth" if power is None else f"in waves of {quantity(power, 'W/m')}"


def largest_wave(case: Case, hs: float | None) -> tuple[str, str]:
    """Give the word for the size of this sea's waves, and that size for a significant height."""
    if isinstance(case.sea, Regular):
        return "amplitude", result_text("largest_hs", hs and hs / math.sqrt(8), "m")
    return "height", result_text("largest_hs", hs, "m")


def listing(items: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def title(key: str, terms: Terms = TRANSLATION) -> str:
    for own, plain in _PLAINER.items():
        key = key.replace(own, plain)
    words = map(terms.word, key.split("_"))
    return " ".join(words).capitalize().replace("Rms", "RMS").replace(" hs", " Hs")


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def change(share: float | None) -> str:
    """Write a relative change with its sign. One that is within the error comes here as zero."""
    if share is None:
        return ""
    if not share:
        return "same"
    if share >= 9:
        return f"×{format_quantity(1 + share, digits=2)}"
    return ("+" if share > 0 else "−") + format_share(abs(share))


def case_title(case: Case) -> str:
    """Its name, unless that would pass it off as a preset. Without one, what its device is."""
    if not case.name:
        return file.name if (file := getattr(case.device, "file", None)) else case.device.title
    source = preset_titled(case.name)
    return case.name.removesuffix(EDITED) + EDITED if source and case != source else case.name


def input_label(case: Case, key: str) -> str:
    parameter = case.parameter(key)
    return parameter_label(key, parameter) if parameter else key.rpartition(".")[0].title()


def parameter_label(key: str, parameter: Parameter) -> str:
    return parameter.label + (" limit" if key.endswith(("_max", "_min")) else "")


def input_text(case: Case, key: str, digits: int = 6) -> str:
    """The value of a dotted key, for reading."""
    value, parameter = case.values().get(key), case.parameter(key)
    if key.endswith(".kind"):
        return getattr(case, key.removesuffix(".kind")).title
    if parameter is None:
        return NOTHING
    if value is None and isinstance(parameter, Money):
        return "built-in estimate"
    if value is None:
        return getattr(parameter, "off", "") or (
            NOTHING if parameter.excludes or key.startswith(_ABSENT_UNLESS_GIVEN) else "automatic"
        )
    return value_text(parameter, value, digits)


def value_text(parameter: Parameter, value: Any, digits: int = 6) -> str:
    """A long list is only counted."""
    if isinstance(value, Attachment):
        return value.name
    if isinstance(value, Ranges):
        return listing([key.partition(".")[2] for key in value])
    if isinstance(parameter, Choice) and value in parameter.options:
        return parameter.options[value]
    if value is None or isinstance(value, str | int):
        return str(value)
    items = value if isinstance(value, tuple) else (value,)
    if isinstance(parameter, Places):
        return "; ".join(map(place_text, items))
    if isinstance(items[0], tuple):
        rows = "points" if isinstance(parameter, Numbers) else "rows" if isinstance(parameter, Several) else "lines"
        return f"{len(items)} {rows}"
    if len(items) > (6 if isinstance(parameter, Several) else 3):
        return f"{len(items)} values"
    return "; ".join(
        item if isinstance(item, str) else format_quantity(item, parameter.unit, digits=digits, pad=False)
        for item in items
    )


def place_text(place: Place) -> str:
    return place if isinstance(place, str) else ", ".join(f"{weight:g}" for weight in place)


def expression_title(expression: Expression, plan: Plan) -> tuple[str, str]:
    """A label and a unit where they are known, and otherwise the text itself."""
    if expression.names == [expression.text]:
        name = plan.key_for(expression.text)
        known = (RESULTS | SITE_RESULTS).get(name)
        return known.label_in(plan.case.terms) if known else input_label(plan.case, name), unit_of(name, plan.case)
    if expression.text in OBJECTIVES:
        return plan.case.terms.say(OBJECTIVES[expression.text]), "/".join(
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
