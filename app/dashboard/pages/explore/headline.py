"""The row of headline numbers."""

from dash import html

from wecscope.app.dashboard.components import tile
from wecscope.app.presentation.verdict import why_no_power
from wecscope.app.presentation.wording import change, of_wave_power, quantity
from wecscope.core import Feasibility, Solution
from wecscope.core.analysis.results import RESULTS
from wecscope.core.base.units import format_duration, format_share
from wecscope.core.model.signals import LIMITS
from wecscope.core.studies.comparison.side_by_side import Column, relative_change

IN_A_DRAG = "when you pause"


def tiles(feasibility: Feasibility, baseline: Column | None, pin: str, later: str = "") -> list[html.Div]:
    """`pin` is what the baseline is called. `later` says when what takes a search will be filled in, if not now."""
    solution = feasibility.solution
    power, limits = solution.mean_power, solution.problem.limits

    labels = {"peak_submergence": "Submergence", "mechanical_power": "Mechanical"}
    labels |= {f"peak_{name}": solution.case.terms.title(name) for name in ("torque", "speed")}
    labels |= {"mean_power": "Electrical power"} if solution.problem.is_electrical else {}

    def of(key: str, remark: str, idea: str = "ink") -> html.Div:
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

    def rival(key: str) -> html.Div:
        value = RESULTS[key].of(feasibility)
        if value is None and later == IN_A_DRAG and solution.optimum:
            return tile(RESULTS[key].label_in(solution.case.terms), "…", later)
        if value is None or power is None:
            return of(
                key,
                "may overrun" if value is not None else "none found" if key == "passive_power" else "none holds limits",
            )
        response = getattr(solution, key.removesuffix("_power"))
        if response and response.usage > 1.005:
            return of(key, f"overruns by {format_share(response.usage - 1)}")
        return of(key, f"{format_share(value / power)} of optimum" if power > 0 else "")

    further = [name for name in limits if name not in ("force", "stroke")]
    further.sort(key=lambda name: name not in solution.limits_reached)
    mechanical = [of("mechanical_power", "at the hull")] * solution.problem.is_electrical
    extra = [rival("fixed_power")] if solution.fixed else []
    extra = [*map(peak, further[: max(2 - len(mechanical), 1)]), *extra]
    is_deferred = later and solution.optimum and not solution.has_passive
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
        tile("Best passive", "…", later) if is_deferred else rival("passive_power"),
        rival("pi_power"),
        rival("damper_power"),
    ]


def _power_remark(solution: Solution) -> str:
    if not solution.optimum:
        return why_no_power(solution)
    if solution.status == "not_converged":
        return "a lower bound"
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
