"""The map over both limits, and the power against each."""

import math

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import change_button, panel, tile
from wecscope.app.figures.limit_curve import limit_curve_figure
from wecscope.app.figures.limit_map import limit_map_figure
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts.solution import marginal_power
from wecscope.app.wording import quantity
from wecscope.cache.jobs import tasks
from wecscope.core.case.parameter import Number
from wecscope.core.studies.sizing import DEFAULT_SHARE, SHARES, LimitCurve
from wecscope.core.units import format_share, round_to_digits

_SHARE = Number(
    "Share of the power to keep", "", "Of the power with that limit lifted.", valid=SHARES, usual=(0.5, 0.99)
)
_NAMES = ("force", "stroke")


def layout() -> list[Component]:
    return [
        html.Dl(id="sizing-tiles", className="tiles"),
        panel("map", "Mean power over both limits", click_sets="pto.force_max pto.stroke_max"),
        *(panel(f"{name}-curve", f"Power against the {name} limit", click_sets=f"pto.{name}_max") for name in _NAMES),
    ]


def draw(scene: Scene) -> Props:
    solution = scene.solution
    share, share_field = scene.number("share", _SHARE, DEFAULT_SHARE)
    job = tasks.map_job(solution)
    status, bar = scene.jobs.follow("map", job, "Filling in the map")
    found = tasks.read_map(status.result) if status.result else None
    props: Props = {
        "limits-share": {"spec": share_field},
        "map": {"figure": limit_map_figure(found, job.inputs["extent"], solution, scene.canvas("map", job.key))},
        "map-job": bar,
        "map-caption": {"children": _map_caption(scene)},
    }
    tiles = []
    for name in _NAMES:
        job = tasks.curve_job(scene.case, name, share or DEFAULT_SHARE)
        status, props[f"{name}-curve-job"] = scene.jobs.follow(name, job, "Solving")
        curve, canvas = (
            tasks.read_curve(status.result) if status.result else None,
            scene.canvas(f"{name}-curve", job.key),
        )
        limit = solution.problem.limits.get(name)
        figure = limit_curve_figure(curve, limit, solution.mean_power, canvas) if curve else canvas.message("")
        props[f"{name}-curve"] = {"figure": figure}
        props[f"{name}-curve-caption"] = {
            "children": f"With the other limits as they are. Click to set the {name} limit."
        }
        tiles += _tiles(scene, name, curve, share or DEFAULT_SHARE)
    return props | {"sizing-tiles": {"children": tiles}}


def _map_caption(scene: Scene) -> str:
    free = quantity(scene.solution.unconstrained_power, "W")
    return f"Contours are shares of the unconstrained {free}. The hatched part is infeasible. Click to load a design."


def _tiles(scene: Scene, name: str, curve: LimitCurve | None, share: float) -> list[html.Div]:
    solution, unit = scene.solution, scene.case.terms.of(name)
    gain, step = marginal_power(solution, name)
    enough = round_to_digits(curve.enough, math.ceil) if curve and curve.enough else None
    use = change_button("Use this limit", {f"pto.{name}_max": enough}) if enough else ""
    knee = curve.knee if curve else None
    at_knee = f"gives {quantity(float(curve.power_at(knee)), 'W')}" if curve and knee else ""
    return [
        tile(f"Each extra {step} gains", gain, "of mean power", name),
        tile(f"{name.title()} at the knee", quantity(knee, unit), at_knee, name),
        tile(f"{name.title()} that keeps {format_share(share)}", quantity(enough, unit), use, name),
    ]


PART = Page("sizing", "Sizing", layout, draw)
