"""The map over both limits, and the power against each."""

import math

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import change_button, panel, tile
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.captions import infeasible_part
from wecscope.app.presentation.figures.limit_curve import limit_curve_figure
from wecscope.app.presentation.figures.limit_map import limit_map_figure
from wecscope.app.presentation.readouts.as_built import least_text
from wecscope.app.presentation.readouts.solution import marginal_power
from wecscope.app.presentation.wording import quantity
from wecscope.cache.jobs import tasks
from wecscope.core import AsBuilt
from wecscope.core.base.units import format_share, round_to_digits
from wecscope.core.case.parameter import Number
from wecscope.core.studies.sizing import DEFAULT_SHARE, SHARES, LimitCurve
from wecscope.core.studies.sizing_basis import sizing_warnings

_SHARE = Number(
    "Share of the power to keep", "", "As a share of the power without that limit.", valid=SHARES, usual=(0.5, 0.99)
)
_NAMES = ("force", "stroke")


def layout() -> list[Component]:
    return [
        html.Dl(id="sizing-tiles", className="tiles"),
        panel("map", "Ideal power over both limits", click_sets="pto.force_max pto.stroke_max"),
        *(
            panel(f"{name}-curve", f"Ideal power against the {{{name}}} limit", click_sets=f"pto.{name}_max")
            for name in _NAMES
        ),
    ]


def draw(context: ViewContext) -> Props:
    solution = context.solution
    share, share_field = context.number("share", _SHARE, DEFAULT_SHARE)
    props: Props = {"limits-share": {"spec": share_field}}
    context.warnings.extend(sizing_warnings(context.case))
    built, _ = context.rated_as_built()
    tiles = [_least_tile(context, name, built) for name in _NAMES]
    curves = []
    for name in _NAMES:
        job = tasks.curve_job(context.case, name, share or DEFAULT_SHARE)
        status, props[f"{name}-curve-job"] = context.jobs.follow(name, job, "Solving")
        curve, canvas = (
            tasks.read_curve(status.result) if status.result else None,
            context.canvas(f"{name}-curve", job.key),
        )
        limit = solution.problem.limits.get(name)
        least = built.ratings.get(f"min_{name}") if built else None
        figure = limit_curve_figure(curve, limit, canvas, least) if curve else canvas.message("")
        props[f"{name}-curve"] = {"figure": figure}
        props[f"{name}-curve-caption"] = {
            "children": f"The other limits stay fixed. Click to set the {context.case.terms.word(name)} limit."
        }
        tiles += _tiles(context, name, curve, share or DEFAULT_SHARE, least)
        curves += [curve] if curve else []
    return props | _map(context, curves) | {"sizing-tiles": {"children": tiles}}


def _map(context: ViewContext, curves: list[LimitCurve]) -> Props:
    """It starts before the curves are there, since their knees rarely widen it."""
    job = tasks.map_job(context.solution, curves)
    status, bar = context.jobs.follow("map", job, "Filling in the map")
    found = tasks.read_map(status.result) if status.result else None
    free = quantity((found or context.solution).unconstrained_power, "W")
    caption = f"Contours are shares of the unconstrained {free}. {infeasible_part(context.case)}"
    return {
        "map": {
            "figure": limit_map_figure(found, job.inputs["extent"], context.solution, context.canvas("map", job.key))
        },
        "map-job": bar,
        "map-caption": {"children": f"{caption} Click to load a design."},
    }


def _use_button(context: ViewContext, name: str, limit: float) -> Component:
    return change_button("Use this limit", {f"pto.{name}_max": context.case.stated_limit(name, limit)})


def _least_tile(context: ViewContext, name: str, built: AsBuilt | None) -> html.Div:
    case = context.case
    least = built.ratings.get(f"min_{name}") if built else None
    use = _use_button(context, name, least) if least else ""
    is_known = built and f"min_{name}" in built.ratings
    label = case.terms.say(f"Least {{{name}}}, as built")
    return tile(label, least_text(built, name, case), use if is_known else "being found…", name)


def _tiles(
    context: ViewContext, name: str, curve: LimitCurve | None, share: float, least: float | None
) -> list[html.Div]:
    """These are the ideal's. `least` is the limit that the machine needs as built."""
    solution, unit = context.solution, context.case.terms.of(name)
    word = context.case.terms.word(name).title()
    limit = solution.problem.limits.get(name, math.inf)
    gain, step = marginal_power(context.case, name, curve.slope_at(limit) if curve and len(curve.limit) else None)
    enough = round_to_digits(curve.enough, math.ceil) if curve and curve.enough else None
    remark: str | Component = "of the ideal power"
    if enough and least is not None:
        remark = "⚠ fails as built" if enough < least else _use_button(context, name, enough)
    return [
        tile(f"Extra {step} gains", gain, "of ideal power", name),
        tile(f"{word} that keeps {format_share(share)}", quantity(enough, unit), remark if enough else "", name),
    ]


PART = Page("sizing", "Sizing", layout, draw)
