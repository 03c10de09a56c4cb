"""The row of headline numbers."""

from dash import html

from wecscope.app.components import tile
from wecscope.app.wording import UNITS, quantity
from wecscope.core import Solution
from wecscope.core.units import format_share


def tiles(solution: Solution) -> list[html.Div]:
    power, limits = solution.mean_power, solution.problem.limits

    def peak(name: str) -> html.Div:
        unit = UNITS[name]
        value = solution.optimum.peaks[name] if solution.optimum else None
        if name not in limits:
            remark = "no limit"
        else:
            remark = (
                f"{format_share(value / limits[name])} of limit" if value else f"limit {quantity(limits[name], unit)}"
            )
        return tile("Submergence" if name == "submergence" else f"Peak {name}", quantity(value, unit), remark, name)

    def rival(label: str, value: float | None) -> html.Div:
        if value is None or power is None:
            return tile(label, quantity(None), "none holds limits")
        return tile(label, quantity(value, "W"), f"{format_share(value / power)} of optimum" if power > 0 else "")

    extra = [peak(name) for name in ("velocity", "submergence") if name in limits]
    context = [
        tile("Capture width", quantity(solution.capture_width, "m"), f"of {quantity(solution.wave_power, 'W/m')}"),
        tile("Unconstrained", quantity(solution.unconstrained_power, "W"), "with no limits"),
    ]
    how = "after the loss" if solution.problem.loss else "optimal control"
    return [
        tile("Mean power", quantity(power, "W"), how if solution.optimum else "infeasible", "power"),
        peak("force"),
        peak("stroke"),
        *extra,
        tile("Utilisation", quantity(solution.utilisation), "feasible up to 1", "ink" if solution.optimum else "alert"),
        *context[len(extra) :],  # The row has room for eight.
        rival("Best PI", solution.pi_power),
        rival("Best damper", solution.damper_power),
    ]
