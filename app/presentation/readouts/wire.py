"""From the wave to the wire in numbers: the power at each stage, and what each limit is used for and worth."""

from typing import NamedTuple

from wecscope.app.presentation.readouts.solution import own_slope
from wecscope.app.presentation.wording import NOTHING, quantity
from wecscope.core import Solution
from wecscope.core.case.several import first_of
from wecscope.core.control.response import Response
from wecscope.core.model.signals import LIMITS

LIMITS_HEADER = ["", "Limit", "Reached", "Power gained by a 1% higher limit"]
_OF_HULL = {"radiated": "Radiated", "friction": "Hull friction", "drag": "Drag"}
_OF_TAKEOFF = {
    "shaft_friction": "Shaft friction",
    "windings": "Windings",
    "stated_loss": "Heat loss",
    "converter": "Converter",
}


class Stage(NamedTuple):
    title: str
    power: float
    """W"""
    is_total: bool = False
    """If not, it is a loss."""


def wave_to_wire(response: Response) -> list[Stage]:
    flow, losses = response.power_flow(), response.losses()
    stages = [Stage("Work of the waves", sum(flow.values()), is_total=True)]
    stages += [Stage(title, flow[key]) for key, title in _OF_HULL.items() if flow[key]]
    stages.append(Stage("Mechanical", response.mechanical_power, is_total=True))
    if lost := [Stage(title, losses[key]) for key, title in _OF_TAKEOFF.items() if losses[key]]:
        stages += [
            *lost,
            Stage("Electrical" if response.problem.is_electrical else "Delivered", response.mean_power, is_total=True),
        ]
    return stages


def limit_rows(solution: Solution) -> list[list[str]]:
    """For each signal and each limit, and the power at one take-off's terminals."""
    response, problem, terms = solution.shown, solution.problem, solution.case.terms
    rows = []
    for name, kind in LIMITS.items():
        limit, slope = problem.limits.get(name), own_slope(solution, name)
        if limit or (name in problem.signals and name not in ("velocity", "submergence")):
            stated = [limit and kind.stated(limit), kind.stated(response.reached(name))]
            if not limit and response.rated_peaks.get(name, 0) is None:
                stated[1] = None
            gain = quantity(slope * limit / 100, "W") if limit and slope is not None else NOTHING
            rows.append([terms.title(name), *(quantity(value, terms.of(name)) for value in stated), gain])
    power, pto = response.problem.terminal_power(response.pto_velocity), solution.case.pto
    of_one = ", one take-off" if problem.takeoffs > 1 else ""
    return [
        *rows,
        [f"Power{of_one}", quantity(first_of(pto.power_max), "W"), quantity(float(power.max()), "W"), NOTHING],
        [
            f"Reverse power{of_one}",
            quantity(first_of(pto.reverse_power_max), "W"),
            quantity(max(-float(power.min()), 0.0), "W"),
            NOTHING,
        ],
    ]
