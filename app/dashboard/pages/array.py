"""Array: copies of the hull under global and independent control. The layout is set in the sidebar."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, change_button, panel, tile, tile_row
from wecscope.app.dashboard.pages.explore.headline import peak_remark
from wecscope.app.dashboard.pages.filling import plotted, tiled
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation import captions
from wecscope.app.presentation.figures import array
from wecscope.app.presentation.figures.histories import histories_figure
from wecscope.app.presentation.readouts.array import independent_remark, independent_warnings
from wecscope.app.presentation.verdict import why_no_power
from wecscope.app.presentation.wording import NOTHING, quantity
from wecscope.cache.jobs import array_tasks
from wecscope.core import ArraySolution
from wecscope.core.base.units import format_share
from wecscope.core.case.array import LAYOUTS, forms_arrays
from wecscope.core.studies.array_trends import AGAINST, Trend, trend_key, trend_values, value_now

_TRENDS = ("interaction_factor", "over_global")


def layout() -> list[Component]:
    choices = [change_button(title, {"array.layout": name}) for name, (title, _) in LAYOUTS.items()]
    invitation = [
        html.P("Place copies of this hull side by side, and see how they interact."),
        html.Div(choices, className="buttons"),
    ]
    way_out = [
        html.P("An array is made of single hulls of revolution, and this device is not one."),
        html.Div(change_button("Open the array of three buoys", {"preset": "array"}), className="buttons"),
    ]
    panels = [
        tile_row("array-tiles"),
        panel("plan", "From above", click_sets="view.device"),
        panel("member", "Motion, {force} and power", Field("member-choice")),
        panel("interaction_factor", "Interaction factor", Field("trend-against")),
        panel("over_global", "Against global control"),
    ]
    return [
        html.Div(invitation, id="array-start", className="panel", hidden=True),
        html.Div(way_out, id="array-unsuited", className="panel", hidden=True),
        html.Div(panels, id="array-part", className="page"),
    ]


def draw(context: ViewContext) -> Props:
    solution, suited = context.solution, forms_arrays(context.case.device)
    props: Props = {
        "array-start": {"hidden": bool(context.case.positions) or not suited},
        "array-unsuited": {"hidden": suited},
        "array-part": {"hidden": not context.case.positions},
    }
    if not isinstance(solution, ArraySolution):
        return props
    status, props["plan-job"] = context.jobs.follow(
        "controls", array_tasks.controls_job(context.case), "Independent control"
    )
    context.warnings.extend(independent_warnings(status.result))
    chosen, choice = context.takeoff()
    plan = array.plan_figure(solution, chosen, context.canvas("plan"))
    member = histories_figure(solution.shown.devices[chosen], context.canvas("member"))
    return {
        **props,
        **_trends(context, solution),
        **tiled("array-tiles", _tiles(solution, status.result), solution.basis),
        **plotted("plan", plan, solution.basis, array.PLAN_CAPTION),
        **plotted("member", member, solution.basis, captions.histories(solution, "optimum")),
        "member-choice": {"spec": choice},
    }


def _trends(context: ViewContext, solution: ArraySolution) -> Props:
    options = {name: f"Against {name}" for name in AGAINST}
    choice = context.choice("against", options, "What is varied", "select")
    against = choice["value"]
    values = trend_values(context.case, solution.alone, against)
    job = array_tasks.trend_job(context.case, against, values)
    status, bar = context.jobs.follow("trend", job, "Solving")
    trend, key = Trend(against, status.result or []), trend_key(context.case, against)
    props: Props = {"trend-against": {"spec": choice}, "interaction_factor-job": bar}
    for name in _TRENDS:
        figure = array.trend_figure(
            trend, name, values, value_now(context.case, against), context.canvas(name, job.key)
        )
        figure["layout"]["meta"] = {"keys": [key] if key else []}
        more = array.trend_remark(trend) if name == "over_global" else (" Click a point to load it." if key else "")
        props |= plotted(name, figure, replace(solution.basis, error=None), array.CAPTIONS[name] + more)
    return props


def _tiles(solution: ArraySolution, controls: dict[str, Any] | None) -> list[html.Div]:
    def rival(label: str, name: str) -> html.Div:
        share = controls[f"{name}_over_global"] if controls else None
        remark = independent_remark(controls[name]) if controls else ""
        return tile(label, NOTHING if share is None else f"{format_share(share)} of global", remark)

    how = f"{solution.case.array.control or 'global'} control" if solution.global_control else why_no_power(solution)
    return [
        tile(f"Power of all {solution.problem.takeoffs}", quantity(solution.mean_power, "W"), how, "power"),
        tile(
            "Interaction factor",
            quantity(solution.interaction_factor),
            f"{quantity(alone, 'W')} each alone" if (alone := solution.isolated_power) else "",
        ),
        tile(
            "Peak force", quantity(solution.peak_force, "N"), peak_remark(solution, "force", solution.optimum), "force"
        ),
        tile(
            "Peak stroke",
            quantity(solution.peak_stroke, "m"),
            peak_remark(solution, "stroke", solution.optimum),
            "stroke",
        ),
        rival("Independent control", "independent"),
        rival("Uninformed control", "first_iteration"),
    ]


PAGE = Page("array", "Array", layout, draw)
