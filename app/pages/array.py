"""Array: copies of the hull under global and independent control. The layout is set in the sidebar."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import Field, change_button, panel, tile
from wecscope.app.figures import array
from wecscope.app.figures.histories import histories_figure
from wecscope.app.pages.explore.headline import peak_remark
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts.array import independent_remark
from wecscope.app.wording import NOTHING, quantity
from wecscope.cache.jobs import array_tasks
from wecscope.core import ArraySolution
from wecscope.core.case.array import LAYOUTS, forms_arrays
from wecscope.core.farm.response import ArrayResponse
from wecscope.core.farm.trends import AGAINST, Trend, trend_key, trend_values, value_now
from wecscope.core.units import format_share

_TRENDS = ("interaction_factor", "over_global")


def layout() -> list[Component]:
    choices = [change_button(title, {"array.layout": name}) for name, (title, _) in LAYOUTS.items()]
    invitation = [
        html.P("Set copies of this hull side by side, and see what they do to each other."),
        html.Div(choices, className="buttons"),
    ]
    way_out = [
        html.P("An array is made of single hulls of revolution, and this device is not one."),
        html.Div(change_button("Open the array of three buoys", {"preset": "array"}), className="buttons"),
    ]
    panels = [
        html.Dl(id="array-tiles", className="tiles"),
        panel("plan", "From above", click_sets="view.device"),
        panel("member", "Motion, force and power", Field("member-choice")),
        panel("interaction_factor", "Interaction factor", Field("trend-against")),
        panel("over_global", "Against global control"),
    ]
    return [
        html.Div(invitation, id="array-start", className="panel", hidden=True),
        html.Div(way_out, id="array-unsuited", className="panel", hidden=True),
        html.Div(panels, id="array-part", className="page"),
    ]


def draw(scene: Scene) -> Props:
    solution, suited = scene.solution, forms_arrays(scene.case.device)
    props: Props = {
        "array-start": {"hidden": bool(scene.case.positions) or not suited},
        "array-unsuited": {"hidden": suited},
        "array-part": {"hidden": not scene.case.positions},
    }
    if not isinstance(solution, ArraySolution):
        return props
    status, props["plan-job"] = scene.jobs.follow(
        "controls", array_tasks.controls_job(scene.case), "Independent control"
    )
    choice = scene.choice(
        "device", {str(n): f"Device {n}" for n in range(1, solution.problem.count + 1)}, "Device on show", "select"
    )
    chosen = int(choice["value"]) - 1
    shown = solution.optimum or solution.global_control or ArrayResponse(solution.problem, solution.closest.velocity)
    assert isinstance(shown, ArrayResponse)
    control = "Independent control" if scene.case.array.control and solution.optimum else "Global control"
    caption = (
        f"{control}. The excitation includes what the other devices radiate."
        if solution.global_control
        else "No control fits the dashed limits. This one comes close."
    )
    return (
        props
        | _trends(scene, solution)
        | {
            "array-tiles": {"children": _tiles(solution, status.result)},
            "plan": {"figure": array.plan_figure(solution, chosen, scene.canvas("plan"))},
            "plan-caption": {"children": array.PLAN_CAPTION},
            "member": {"figure": histories_figure(shown.devices[chosen], scene.canvas("member"))},
            "member-choice": {"spec": choice},
            "member-caption": {"children": caption},
        }
    )


def _trends(scene: Scene, solution: ArraySolution) -> Props:
    options = {name: f"Against {name}" for name in AGAINST}
    choice = scene.choice("against", options, "What is varied", "select")
    against = choice["value"]
    values = trend_values(scene.case, solution.alone, against)
    job = array_tasks.trend_job(scene.case, against, values)
    status, bar = scene.jobs.follow("trend", job, "Solving")
    trend, key = Trend(against, status.result or []), trend_key(scene.case, against)
    props: Props = {"trend-against": {"spec": choice}, "interaction_factor-job": bar}
    for name in _TRENDS:
        figure = array.trend_figure(trend, name, values, value_now(scene.case, against), scene.canvas(name, job.key))
        figure["layout"]["meta"] = {"keys": [key] if key else []}
        more = array.trend_remark(trend) if name == "over_global" else " Click a point to load it." * bool(key)
        props |= {name: {"figure": figure}, f"{name}-caption": {"children": array.CAPTIONS[name] + more}}
    return props


def _tiles(solution: ArraySolution, controls: dict[str, Any] | None) -> list[html.Div]:
    def rival(label: str, name: str) -> html.Div:
        share = controls[f"{name}_over_global"] if controls else None
        remark = independent_remark(controls[name]) if controls else ""
        return tile(label, NOTHING if share is None else format_share(share), remark)

    how = f"{solution.case.array.control or 'global'} control" if solution.global_control else "infeasible"
    return [
        tile(f"Power of all {solution.problem.count}", quantity(solution.mean_power, "W"), how, "power"),
        tile(
            "Interaction factor",
            quantity(solution.interaction_factor),
            f"{quantity(alone, 'W')} each alone" if (alone := solution.isolated_power) else "",
        ),
        tile("Peak force", quantity(solution.peak_force, "N"), peak_remark(solution, "force"), "force"),
        tile("Peak stroke", quantity(solution.peak_stroke, "m"), peak_remark(solution, "stroke"), "stroke"),
        tile(
            "Utilisation",
            quantity(solution.utilisation),
            "feasible up to 1",
            "ink" if solution.global_control else "alert",
        ),
        rival("Independent / global", "independent"),
        rival("First iteration / global", "first_iteration"),
    ]


PAGE = Page("array", "Array", layout, draw, whole_array=True)
