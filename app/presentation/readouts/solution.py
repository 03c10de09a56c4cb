"""One case: its controllers, what a limit costs, and what the bounds prove."""

from typing import Any

import numpy as np

from wecscope.app.presentation.readouts.rows import quantity_rows
from wecscope.app.presentation.wording import CONTROLLERS, listing, quantity, result_text
from wecscope.core import Case, Feasibility, Solution
from wecscope.core.base.units import engineering_unit, format_share
from wecscope.core.control.response import Response
from wecscope.core.model.signals import SIGNALS
from wecscope.core.studies.sizing import LimitCurve

_ROUNDING = 1e-9
"""A reverse power below this share of the mean is rounding error."""


def controller_header(solution: Solution) -> list[str]:
    return ["", *(CONTROLLERS[name] for name in solution.responses)]


def controller_rows(solution: Solution) -> list[list[str]]:
    summaries = [response.summary() if response else {} for response in solution.responses.values()]
    columns = [summary | (summary.get("gains") or {}) for summary in summaries]
    for column in filter(None, columns):
        if column["reverse_power"] < _ROUNDING * abs(column["mean_power"]):
            column["reverse_power"] = 0.0
    units = {"mean_power": "W"} | ({"mechanical_power": "W"} if solution.problem.is_electrical else {})
    units |= {"damping": "N s/m", "spring": "N/m", "peak_force": "N", "rms_force": "N"}
    units |= {
        f"peak_{name}": signal.unit
        for name, signal in SIGNALS.items()
        if name == "stroke" or name in solution.problem.limits
    }
    units |= {"overruns_per_hour": ""} if solution.problem.limits else {}
    units |= {"end_stop_force": "N"} if solution.referee.details.end_stops else {}
    units |= {"peak_power": "W", "reverse_power": "W"}
    if solution.case.takeoffs == solution.case.devices:
        return quantity_rows(units, columns, solution.case.terms)
    shared = {key: unit for key, unit in units.items() if key.endswith(("power", "hour", "stop_force"))}
    own = {key: unit for key, unit in units.items() if key not in shared and key != "rms_force"}
    rows = quantity_rows(shared, columns, solution.case.terms)
    return rows + _rows_by_takeoff(solution, own, summaries)


def _rows_by_takeoff(solution: Solution, units: dict[str, str], summaries: list[dict[str, Any]]) -> list[list[str]]:
    rows = []
    for index, takeoff in enumerate(solution.problem.system.takeoffs):
        parts: list[dict[str, Any]] = [summary["devices"][index] if summary else {} for summary in summaries]
        columns = [part | (part.get("gains") or {}) for part in parts]
        rows += [[f"{title}, {takeoff.name}", *cells] for title, *cells in quantity_rows(units, columns, takeoff.terms)]
    return rows


def marginal_power(case: Case, name: str, slope: float | None) -> tuple[str, str]:
    """The power gained by one more step of a limit, from the `slope` (W per unit of it), and that step."""
    limit = case.limits.get(name)
    factor, step = engineering_unit(min(limit or 1e3, 1e3), case.terms.of(name))
    return quantity(slope and slope * factor, "W"), {"m": "metre", "rad": "radian"}.get(step, step)


def limit_that_keeps(curve: LimitCurve, case: Case, least_as_built: float | None = None) -> str:
    """Say which limit keeps the curve's share of the power, and whether the machine needs more than that."""
    if not (curve.enough and curve.unlimited_power):
        return ""
    limit = result_text("enough", curve.enough, case.terms.of(curve.name))
    unlimited = f"the {quantity(curve.unlimited_power, 'W')} with no {case.terms.word(curve.name)} limit"
    warning = ", but fails as built" if least_as_built and curve.enough < least_as_built else ""
    return f"{limit} keeps {format_share(curve.share)} of {unlimited}{warning}."


def own_slope(solution: Solution, name: str) -> float | None:
    """In the case's own record."""
    if not solution.optimum:
        return None
    is_reached = name in solution.limits_reached or solution.case.is_independent
    return solution.power_per_limit.get(name, 0.0) if is_reached else 0.0


def gains_text(response: Response, name: str) -> str:
    """Write the "damping" or the "spring" of each take-off that has its own."""
    values = np.ravel(getattr(response.gains, name))
    unit = "N s/m" if name == "damping" else "N/m"
    takeoffs = response.problem.system.takeoffs
    return listing(
        [quantity(float(value), takeoff.terms.unit(unit)) for value, takeoff in zip(values, takeoffs, strict=False)]
    )


def certificate(feasibility: Feasibility) -> str:
    if not feasibility.bounds:
        return ""
    if feasibility.utilisation is None:
        return "The case lies too near the edge to tell."
    exact = "feasible" if feasibility.utilisation <= 1 else "infeasible"
    if feasibility.certificate == exact:
        return f"The RMS bounds alone prove this case {exact}, as the exact verdict does."
    return f"The RMS bounds cannot decide. The exact calculation shows that the case is {exact}."
