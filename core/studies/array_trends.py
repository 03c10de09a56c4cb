"""How an array's power under each control changes with its spacing, the heading, a limit, or one device's drift."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import combinations
from typing import Any

import numpy as np

from wecscope.core.analysis.array_solution import ArraySolution
from wecscope.core.analysis.solving import solve
from wecscope.core.base.errors import CaseError
from wecscope.core.base.labelled import Array, Contents, Labelled
from wecscope.core.base.mapping import Mapper
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import round_to_digits
from wecscope.core.case import Case
from wecscope.core.case.array import CLOSEST
from wecscope.core.case.building import build_problem
from wecscope.core.case.directions import mean_heading
from wecscope.core.control.grids import under_force_of
from wecscope.core.control.optimum import optimise
from wecscope.core.control.overrun import best_effort
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.hydro.coefficients import Hydrodynamics

AGAINST = {
    "spacing": ("Spacing", "m"),
    "heading": ("Heading", "°"),
    "force": ("Force limit", "N"),
    "stroke": ("Stroke limit", "m"),
    "drift": ("Drift of the last device along the waves", "m"),
}
CONTROLS = {
    "global": "Global",
    "independent": "Independent",
    "first_iteration": "Uninformed",
    "stale_model": "Global, model not moved",
    "stale_waves": "Global, model and waves not moved",
}
"""The last two are for a drift. They plan for the old positions, with the true excitation or the old one."""

Source = Callable[[Case], Hydrodynamics]
Point = dict[str, Any]
"""Its `value`, the `isolated_total` of as many lone devices, and by control the `power` and the limits' `usage`."""


@dataclass(frozen=True, repr=False)
class Trend(Labelled):
    """An array's power under each control while one input changes. `array_trend` gives it."""

    against: str
    points: list[Point]

    @property
    def values(self) -> list[float]:
        """The values of the input that changes (m, degrees or N)."""
        return [point["value"] for point in self.points]

    @property
    def controls(self) -> list[str]:
        return list(self.points[0]["power"]) if self.points else []

    def interaction_factor(self, control: str) -> list[float | None]:
        """The q-factor at each value, for a control such as "global" or "independent"."""
        return [_ratio(point["power"][control], point["isolated_total"]) for point in self.points]

    def over_global(self, control: str) -> list[float | None]:
        return [_ratio(point["power"][control], point["power"]["global"]) for point in self.points]

    def breaks_limits(self, control: str) -> list[bool]:
        return [(point["usage"][control] or 0) > 1.005 for point in self.points]

    def summary(self) -> dict[str, Any]:
        def of(control: str) -> dict[str, Any]:
            return {
                "mean_power": [point["power"][control] for point in self.points],
                "interaction_factor": self.interaction_factor(control),
                "over_global": self.over_global(control),
                "breaks_limits": self.breaks_limits(control),
            }

        return {"against": self.against, "values": self.values, "controls": {name: of(name) for name in self.controls}}

    def contents(self) -> Contents:
        controls, by_control = self.summary()["controls"], ("control", self.against)
        arrays: dict[str, Array] = {"control": ("control", self.controls, "")}
        arrays[self.against] = self.against, self.values, AGAINST[self.against][1]
        for key, unit in {"mean_power": "W", "interaction_factor": "", "over_global": "", "breaks_limits": ""}.items():
            arrays[key] = by_control, [each[key] for each in controls.values()], unit
        return Contents({"against": (self.against, ""), "points": (len(self.points), "")}, arrays)


def _ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole and whole > 0 else None


def array_trend(case: Case, hydrodynamics: Source, against: str = "spacing", run: Mapper = map) -> Trend:
    """Follow an array's power under each control while one thing changes.

    Args:
        case: The case.
        hydrodynamics: The function that gives a case's coefficients, `wecscope.hydrodynamics`.
        against: "spacing", "heading", "force", "stroke" or "drift".
        run: A function like `map` that runs the solves, as `executor` gives.

    Returns:
        The trend, with its `values` (m, degrees or N) and each control's power (W) and interaction factor.
    """
    if case.devices == 1:
        raise CaseError({"array.layout": "Choose a layout, or give positions."})
    values = trend_values(case, build_problem(case, hydrodynamics(case)).alone, against)
    return Trend(against, list(trend_points(case, hydrodynamics, against, values, run)))


@lru_cache(maxsize=8)  # A page asks on every poll.
def trend_values(case: Case, alone: Problem, against: str) -> list[float]:
    if against not in AGAINST:
        raise ValueError(f'"{against}" is unknown. Choose from {", ".join(AGAINST)}.')
    radius = case.device.size
    if against == "spacing":
        return [round_to_digits(value) for value in radius * np.geomspace(2.2, 10, 12)]
    if against == "heading":  # Every layout's other half turn is a mirror image, or the same again.
        return [float(value) for value in (range(0, 181, 15) if case.array.layout else range(0, 360, 30))]
    if against == "drift":
        offsets = (radius * np.linspace(-2, 2, 9)).tolist()
        return [offset for offset in offsets if _nearest(_drifted(case, offset)) >= CLOSEST * radius]
    freed = alone.with_limits({name: limit for name, limit in alone.limits.items() if name != against})
    wanted = best_effort(freed.convex).reached(against)
    return [round_to_digits(value) for value in wanted * np.geomspace(0.15, 1.2, 10)]


def trend_points(case: Case, hydrodynamics: Source, against: str, values: list[float], run: Mapper) -> Iterator[Point]:
    return run(partial(_point, case.replace({"array.control": None}), hydrodynamics, against), values)


def _point(case: Case, hydrodynamics: Source, against: str, value: float) -> Point:
    changed = case.replace(_change(case, against, value))
    found = solve(changed, hydrodynamics(changed))
    assert isinstance(found, ArraySolution)
    controls: dict[str, Response | None] = {"global": found.global_control, "independent": found.independent.response}
    if against == "drift":
        believed = build_problem(case, hydrodynamics(case))
        for name, model in (
            ("stale_model", replace(believed, port=replace(believed.port, excitation=found.problem.port.excitation))),
            ("stale_waves", believed),
        ):
            plan = optimise(model).control
            controls[name] = plan and under_force_of(found.problem, plan)
    else:
        controls["first_iteration"] = found.first_iteration.response
    return {
        "value": value,
        "isolated_total": found.isolated_power and found.problem.takeoffs * found.isolated_power,
        "power": {name: each and each.mean_power for name, each in controls.items()},
        "usage": {name: each and each.usage for name, each in controls.items()},
    }


def trend_key(case: Case, against: str) -> str | None:
    """The one key of the case that holds the varied value, if there is one."""
    keys = {"spacing": case.array.layout and "array.spacing", "heading": "sea.heading", "drift": None}
    return keys.get(against, f"pto.{against}_max")


def _change(case: Case, against: str, value: float) -> dict[str, Any]:
    if key := trend_key(case, against):
        return {key: value}
    positions = np.array(case.positions)
    return {"array.positions": _drifted(case, value) if against == "drift" else positions * value / _nearest(positions)}


def _drifted(case: Case, offset: float) -> Real:
    positions, heading = np.array(case.positions, dtype=float), math.radians(mean_heading(case))
    positions[-1] += offset * np.array([math.cos(heading), math.sin(heading)])
    return positions


def _nearest(positions: Real) -> float:
    return min(math.dist(*pair) for pair in combinations(positions, 2))


def value_now(case: Case, against: str) -> float | None:
    """Where the case itself lies on a trend."""
    if against == "spacing":
        return _nearest(np.array(case.positions))
    return {"heading": mean_heading(case) % 360, "drift": 0.0}.get(against, case.values().get(f"pto.{against}_max"))
