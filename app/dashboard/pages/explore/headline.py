"""The row of headline numbers."""

from dash import html

from wecscope.app.dashboard.components import tile
from wecscope.app.presentation.captions import gains_basis
from wecscope.app.presentation.verdict import why_no_power
from wecscope.app.presentation.wording import change, of_wave_power, quantity
from wecscope.core import Feasibility, Solution
from wecscope.core.analysis.controllers import CONTROLLERS
from wecscope.core.analysis.results import RESULTS
from wecscope.core.analysis.validity import NOTABLE_PRESSURE_LOSS
from wecscope.core.base.units import format_duration, format_share
from wecscope.core.model.signals import LIMITS
from wecscope.core.plant.plant import is_compiled
from wecscope.core.studies.comparison.side_by_side import Column, relative_change

IN_A_DRAG = "when you pause"


def tiles(
    feasibility: Feasibility, baseline: Column | None, pin: str, later: str = "", tuned_later: str = ""
) -> list[html.Div]:
    """`pin` is what the baseline is called. The last two say when the passive control and the gains will follow."""
    solution = feasibility.solution
    power, limits = solution.mean_power, solution.problem.limits

    labels = {"peak_submergence": "Submergence", "mechanical_power": "Mechanical"}
    labels |= {f"peak_{name}": solution.case.terms.title(name) for name in ("torque", "speed")}
    labels |= {"mean_power": "Electrical power"} if solution.problem.is_electrical else {}

    def of(key: str, remark: str | html.Span, idea: str = "ink") -> html.Div:
        result, against = RESULTS[key], ""
        value, unit = result.of(feasibility), result.unit_in(solution.case.terms)
        if baseline and result.unit_in(baseline.case.terms) == unit:
            old = baseline.value(key)
            moved = change(relative_change(value, old))
            wording = "same as" if moved == "same" else f"{moved} on"
            against = f"{wording} {pin}" if moved else f"{pin}: {quantity(old, unit)}"
        return tile(
            labels.get(key) or result.label_in(solution.case.terms),
            quantity(value, unit),
            remark,
            idea,
            against,
        )

    def peak(name: str) -> html.Div:
        if f"peak_{name}" not in RESULTS:
            terms, value = (
                solution.case.terms,
                LIMITS[name].stated(solution.optimum.reached(name)) if solution.optimum else None,
            )
            return tile(terms.title(name), quantity(value, terms.of(name)), peak_remark(solution, name), name)
        return of(f"peak_{name}", peak_remark(solution, name), name)

    def of_optimum(value: float) -> str:
        return format_share(value / power) if power and power > 0 else ""

    def passive() -> html.Div:
        if later and solution.optimum and not solution.has_passive:
            return tile("Best passive", "…", later)
        value = solution.passive_power
        return of(
            "passive_power", "none found" if value is None else of_optimum(value) and f"{of_optimum(value)} of optimum"
        )

    def under_gains(name: str) -> html.Div:
        if tuned_later and (name != "fixed" or not is_compiled()):
            return tile(CONTROLLERS[name].title, "…", tuned_later)
        response = getattr(solution, name)
        stroke = quantity(response.peaks["stroke"], solution.case.terms.of("stroke"))
        remark = " · ".join(filter(None, [of_optimum(response.mean_power), stroke]))
        if response.count_overruns():
            remark = f"⚠ over: {stroke}"
        return of(f"{name}_power", html.Span(remark, title=gains_basis(solution.case, response)))

    further = [name for name in limits if name not in ("force", "stroke")]
    further.sort(key=lambda name: name not in solution.limits_reached)
    mechanical = [of("mechanical_power", "at the hull")] * solution.problem.is_electrical
    extra = [under_gains("fixed")] if solution.case.pto.has_gains else []
    extra = [*map(peak, further[: max(2 - len(mechanical), 1)]), *extra]
    context = [
        of("capture_width", of_wave_power(solution.wave_power)),
        of("unconstrained_power", "with no limits"),
    ]
    return [
        of("mean_power", _power_remark(solution), "power"),
        *mechanical,
        peak("force"),
        peak("stroke"),
        of("utilisation", utilisation_remark(solution), "ink" if solution.global_control else "alert"),
        *extra,
        *context[len(extra) + len(mechanical) :],  # The row has room for nine.
        passive(),
        under_gains("pi"),
        under_gains("damper"),
    ]


def _power_remark(solution: Solution) -> str:
    if not solution.optimum:
        return why_no_power(solution)
    if solution.status == "not_converged":
        return "a lower bound"
    loss = solution.pressure_loss
    if loss and loss > NOTABLE_PRESSURE_LOSS:
        return f"real hull: −{format_share(loss)}"
    if solution.case.devices > 1:
        return f"of all {solution.case.devices} devices"
    if not (solution.problem.is_convex and solution.problem.is_linear):
        return "a local optimum"
    return (
        "after the loss"
        if solution.problem.loss and not solution.problem.is_electrical
        else _in_record(solution) or "optimal control"
    )


def utilisation_remark(solution: Solution) -> str:
    return "unknown" if solution.utilisation is None else _in_record(solution) or "feasible up to 1"


def _in_record(solution: Solution) -> str:
    seconds = format_duration(solution.problem.waves.repeat_period)
    return f"in these {seconds}" if solution.case.sea.is_excerpt else ""


def peak_remark(solution: Solution, name: str) -> str:
    if not (limit := solution.problem.limits.get(name)):
        has_no_peak = solution.optimum and solution.optimum.rated_peaks.get(name, 0) is None
        return "has no peak" if has_no_peak else "no limit"
    if solution.optimum:
        return f"{format_share(solution.optimum.reached(name) / limit)} of limit"
    return f"limit {quantity(limit, solution.case.terms.of(name))}"
