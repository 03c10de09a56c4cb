"""An array under global and independent control."""

from typing import Any

from wecscope.app.presentation.readouts.rows import quantity_rows
from wecscope.app.presentation.wording import NOTHING, quantity, title
from wecscope.core import Case
from wecscope.core.analysis.array_solution import FAILURES
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.units import format_share
from wecscope.core.model.terms import Terms
from wecscope.core.studies import array_trends as trends

_CONTROLS = ("global", "independent", "first_iteration", "unconstrained")
ARRAY_HEADER = ["", *map(title, _CONTROLS)]
_REMARKS = {
    "limits broken": "cannot hold the limits",
    "not converged": "does not converge",
    "not tried": "short samples only",
}


def independent_remark(found: dict[str, Any]) -> str:
    if found["outcome"] != "converged":
        return _REMARKS.get(found["outcome"], "")
    return (
        f"aims at {format_share(found['tightening'])} of the limit" if found["tightening"] < 1 else "within the limits"
    )


def array_rows(summary: dict[str, Any]) -> list[list[str]]:
    """From an array's summary."""
    count, alone = len(summary["positions"]), summary["isolated_power"]

    def column(name: str) -> dict[str, Any]:
        if not (found := summary["controllers"][name]):
            return {}
        own = {f"power_of_device_{n}": each["mean_power"] for n, each in enumerate(found.get("devices", []), 1)}
        comparable = alone and alone > 0 and name != "unconstrained"  # The lone device has the limits.
        return found | own | {"interaction_factor": found["mean_power"] / count / alone if comparable else None}

    units = {"mean_power": "W", "interaction_factor": "", "peak_force": "N", "peak_stroke": "m"}
    units |= {f"power_of_device_{n + 1}": "W" for n in range(count)}
    rows = quantity_rows(units, [column(name) for name in _CONTROLS], Terms())
    return [*rows, ["", "", *(independent_remark(summary[name]) for name in ("independent", "first_iteration")), ""]]


def trend_table(trend: trends.Trend) -> list[list[str]]:
    """With its header first. Each cell is a power, with the interaction factor in brackets."""
    label, unit = trends.AGAINST[trend.against]

    def cell(power: float | None, factor: float | None, broken: bool) -> str:
        if power is None:
            return NOTHING
        return f"{quantity(power, 'W')} ({quantity(factor)}){', over a limit' if broken else ''}"

    def column(name: str) -> list[str]:
        found = zip(trend.points, trend.interaction_factor(name), trend.breaks_limits(name), strict=True)
        return [cell(point["power"][name], factor, broken) for point, factor, broken in found]

    rows = zip([quantity(value, unit) for value in trend.values], *map(column, trend.controls), strict=True)
    return [[label, *(f"{trends.CONTROLS[name]} (q)" for name in trend.controls)], *map(list, rows)]


def independent_warnings(summary: dict[str, Any] | None) -> list[ModelWarning]:
    """Independent control is compared even where the case asks for global control, so its failure is told too."""
    failure = FAILURES.get(summary["independent"]["outcome"]) if summary else None
    return [failure] if failure else []


def positions_text(case: Case) -> str:
    return ", ".join(f"({x:.4g}, {y:.4g})" for x, y in case.positions) + " m"
