"""Ways out of an infeasible case, each rounded to the side on which it works."""

import math
from dataclasses import dataclass, replace
from typing import Any

from wecscope.core.case import Case
from wecscope.core.case.parameter import Number
from wecscope.core.control.problem import Problem
from wecscope.core.control.utilisation import smallest_limit
from wecscope.core.control.utilisation import utilisation as verdict_on
from wecscope.core.units import format_quantity, round_to_digits


@dataclass(frozen=True)
class Remedy:
    key: str
    """The dotted key to change, as in `case.replace({remedy.key: remedy.value})`."""
    value: Any
    advice: str


def remedies(case: Case, problem: Problem, utilisation: float) -> list[Remedy]:
    """Each limit that can mend the case on its own, then the largest waves that the limits can hold."""
    if utilisation <= 1:
        return []
    found = []
    for name in problem.limits:
        parameter = case.parameter(f"pto.{name}_max")
        assert isinstance(parameter, Number)
        if (least := smallest_limit(problem, name, tolerance=3e-3)) and (
            value := round_to_digits(least, math.ceil)
        ) <= parameter.valid[1]:
            advice = f"raise the {case.terms.say(name)} limit to {format_quantity(value, parameter.unit)}"
            found.append(Remedy(f"pto.{name}_max", value, advice))
    key, factor = case.sea.height_key, _wave_factor(problem, utilisation)
    if isinstance(height := getattr(case.sea, key), tuple):
        factor = round_to_digits(factor, math.floor)
        scaled = tuple(float(f"{amplitude * factor:.10g}") for amplitude in height)
        return [*found, Remedy(f"sea.{key}", scaled, f"scale the waves to {100 * factor:.3g}%")]
    value = round_to_digits(height * factor, math.floor)
    label, unit = case.sea.parameters()[key].label.lower(), case.sea.parameters()[key].unit
    return [*found, Remedy(f"sea.{key}", value, f"lower the {label} to {format_quantity(value, unit)}")]


def _wave_factor(problem: Problem, utilisation: float) -> float:
    """What the waves must be multiplied by. With drag that is not in proportion, so it is tried."""
    factor = (1 - 1e-4) / utilisation
    for _ in range(0 if problem.is_linear else 8):
        calmer = replace(problem, waves=replace(problem.waves, elevation=factor * problem.waves.elevation))
        if (utilisation := verdict_on(calmer, good_enough=0.99).value) <= 0.995:
            break
        factor /= 1.01 * utilisation
    return factor
