"""The row of headline numbers. All are of the controller and the waves on show."""

from dash import html

from wecscope.app.dashboard.components import tile
from wecscope.app.dashboard.pages.explore.on_show import OnShow
from wecscope.app.dashboard.pages.page import ViewContext
from wecscope.app.presentation.verdict import why_no_power
from wecscope.app.presentation.wording import change, of_wave_power, quantity
from wecscope.core import Solution
from wecscope.core.analysis.controllers import WITH_GAINS
from wecscope.core.analysis.results import RESULTS, for_controller
from wecscope.core.analysis.validity import NOTABLE_PRESSURE_LOSS
from wecscope.core.base.units import format_share
from wecscope.core.control.response import Response
from wecscope.core.model.signals import LIMITS
from wecscope.core.studies.comparison.side_by_side import beyond_doubt, relative_change

_AT_THE_LIMIT = 0.005
"""A peak within this share of its limit is at it."""
_MOST_TILES = 6


def tiles(context: ViewContext, shown: OnShow) -> list[html.Div]:
    solution = context.solution
    terms = solution.case.terms
    is_optimum = shown.controller == "optimum"
    response = solution.optimum if is_optimum else shown.response

    def result(key: str, label: str, value: float | None, unit: str, remark: str, idea: str = "ink") -> html.Div:
        against = _against_the_baseline(context, for_controller(key, shown.controller), value, unit)
        return tile(label, quantity(value, unit), remark, idea, against)

    def peak(name: str) -> html.Div:
        label = terms.say(f"Peak {{{name}}}") if name in ("force", "stroke") else terms.title(name)
        return result(
            f"peak_{name}", label, _peak(response, name), terms.of(name), peak_remark(solution, name, response), name
        )

    power = response.mean_power if response else None
    label = "Electrical power" if solution.problem.is_electrical else "Mean power"
    remark = _power_remark(solution) if is_optimum else _of_the_optimum(solution, shown.response)
    row = [result("mean_power", label, power, "W", remark, "power")]
    if solution.problem.is_electrical:
        mechanical = response.mechanical_power if response else None
        row.append(result("mechanical_power", "Mechanical power", mechanical, "W", "at the hull"))
    row += [peak("force"), peak("stroke")]
    if is_optimum and solution.waits_for_a_pause and solution.known_needed is None:
        row.append(result("utilisation", "Utilisation", None, "", "follows when you pause"))
    elif is_optimum:
        idea = "ink" if solution.global_control else "alert"
        row.append(result("utilisation", "Utilisation", solution.utilisation, "", _utilisation_remark(solution), idea))
    elif shown.controller in WITH_GAINS:
        overruns = shown.response.count_overruns()
        row.append(tile("Overruns", str(overruns), "in these waves", "alert" if overruns else "ink"))
    further = [name for name in solution.problem.limits if name not in ("force", "stroke")]
    further.sort(key=lambda name: name not in solution.limits_reached)
    row += map(peak, further)
    if is_optimum:
        width = solution.capture_width
        row.append(result("capture_width", "Capture width", width, "m", of_wave_power(solution.wave_power)))
    return row[:_MOST_TILES]


def _peak(response: Response | None, name: str) -> float | None:
    if not response:
        return None
    return response.rated_peaks.get(name) if f"peak_{name}" in RESULTS else LIMITS[name].stated(response.reached(name))


def _against_the_baseline(context: ViewContext, key: str, value: float | None, unit: str) -> str:
    baseline = context.baseline
    if not baseline or key not in RESULTS or RESULTS[key].unit_in(baseline.case.terms) != unit:
        return ""
    is_of_an_array = context.pins.pin(baseline.letter).case.devices > context.case.devices
    pin = f"one of {baseline.letter}" if is_of_an_array else f"pin {baseline.letter}"
    old = baseline.value(key)
    doubt = baseline.doubt(key)
    moved = beyond_doubt(relative_change(value, old), doubt, doubt)
    if moved is None:
        return f"{pin}: {quantity(old, unit)}"
    return f"{change(moved)} on {pin}" if moved else f"same as {pin}"


def _power_remark(solution: Solution) -> str:
    if not solution.optimum:
        return why_no_power(solution) + (" in this sample" if solution.case.sea.is_excerpt else "")
    if solution.status == "not_converged":
        return "a lower bound"
    loss = solution.pressure_loss
    if loss and loss > NOTABLE_PRESSURE_LOSS:
        return f"nonlinear hull: −{format_share(loss)}"
    if solution.case.devices > 1:
        return f"of all {solution.case.devices} devices"
    if solution.case.takeoffs > 1:
        return f"of all {solution.case.takeoffs} take-offs"
    if not (solution.problem.is_convex and solution.problem.is_linear):
        return "a local optimum"
    if solution.problem.loss and not solution.problem.is_electrical:
        return "after the loss"
    return f"{quantity(solution.unconstrained_power, 'W')} with no limits"


def _of_the_optimum(solution: Solution, response: Response) -> str:
    best = solution.mean_power
    return f"{format_share(response.mean_power / best)} of the optimum" if best and best > 0 else ""


def _utilisation_remark(solution: Solution) -> str:
    needed = solution.utilisation
    if needed is None:
        return "unknown"
    if needed > 1:
        return f"needs {format_share(needed - 1)} more"
    return f"{format_share(needed)} of limits would do" if needed >= 0.01 else "any limits would do"


def peak_remark(solution: Solution, name: str, response: Response | None) -> str:
    limit = solution.problem.limits.get(name)
    if not limit:
        has_no_peak = response and response.rated_peaks.get(name, 0) is None
        return "has no peak" if has_no_peak else "no limit"
    if not response:
        return f"limit {quantity(limit, solution.case.terms.of(name))}"
    share = response.reached(name) / limit
    if share > 1 + _AT_THE_LIMIT:
        return f"⚠ {format_share(share - 1)} over its limit"
    return "at its limit" if share > 1 - _AT_THE_LIMIT else f"{format_share(share)} of its limit"
