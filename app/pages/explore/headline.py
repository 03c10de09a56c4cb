"""The row of headline numbers."""

from dash import html

from wecscope.app.components import tile
from wecscope.app.wording import change, quantity
from wecscope.core import Feasibility, Solution
from wecscope.core.comparison.side_by_side import Column, relative_change
from wecscope.core.results import RESULTS
from wecscope.core.units import format_share


def tiles(feasibility: Feasibility, baseline: Column | None) -> list[html.Div]:
    solution = feasibility.solution
    power, limits = solution.mean_power, solution.problem.limits

    def of(key: str, remark: str, idea: str = "ink") -> html.Div:
        result, against = RESULTS[key], ""
        value, unit = result.of(feasibility), result.unit_in(solution.case.terms)
        if baseline and result.unit_in(baseline.case.terms) == unit:
            old = baseline.value(key)
            moved = change(relative_change(value, old))
            wording = "same as" if moved == "same" else f"{moved} on"
            against = f"{wording} pin {baseline.letter}" if moved else f"pin {baseline.letter}: {quantity(old, unit)}"
        return tile(result.label.replace("Peak subm", "Subm"), quantity(value, unit), remark, idea, against)

    def peak(name: str) -> html.Div:
        return of(f"peak_{name}", peak_remark(solution, name), name)

    def rival(key: str) -> html.Div:
        value = RESULTS[key].of(feasibility)
        if value is None or power is None:
            return of(key, "none holds limits")
        return of(key, f"{format_share(value / power)} of optimum" if power > 0 else "")

    extra = [peak(name) for name in ("velocity", "submergence") if name in limits]
    context = [
        of("capture_width", f"of {quantity(solution.wave_power, 'W/m')}"),
        of("unconstrained_power", "with no limits"),
    ]
    return [
        of("mean_power", _power_remark(solution), "power"),
        peak("force"),
        peak("stroke"),
        of("utilisation", "feasible up to 1", "ink" if solution.optimum else "alert"),
        *extra,
        *context[len(extra) :],  # The row has room for eight.
        rival("pi_power"),
        rival("damper_power"),
    ]


def _power_remark(solution: Solution) -> str:
    if not solution.optimum:
        return "infeasible"
    if not solution.problem.is_linear and ("force" in solution.limits_reached or solution.problem.loss):
        return "a local optimum"
    return "after the loss" if solution.problem.loss else "optimal control"


def peak_remark(solution: Solution, name: str) -> str:
    if not (limit := solution.problem.limits.get(name)):
        return "no limit"
    if solution.optimum:
        return f"{format_share(solution.optimum.peaks[name] / limit)} of limit"
    return f"limit {quantity(limit, solution.case.terms.of(name))}"
