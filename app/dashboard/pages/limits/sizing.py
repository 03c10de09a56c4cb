"""The least limits as built, and the ideal power over both limits and against each."""

import math

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import change_button, panel, tile, tile_row
from wecscope.app.dashboard.pages.filling import plotted, tiled, unplotted
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.captions import infeasible_part
from wecscope.app.presentation.figures.limit_curve import limit_curve_figure
from wecscope.app.presentation.figures.limit_map import limit_map_figure
from wecscope.app.presentation.readouts.as_built import least_text
from wecscope.app.presentation.readouts.extremes import how_surely
from wecscope.app.presentation.readouts.solution import limit_that_keeps, marginal_power
from wecscope.app.presentation.wording import NOTHING, largest_wave, quantity
from wecscope.cache.jobs import tasks
from wecscope.core import AsBuilt, Basis
from wecscope.core.analysis.bases import as_built_words
from wecscope.core.base.units import round_to_digits
from wecscope.core.case.parameter import Number
from wecscope.core.studies.sizing import DEFAULT_SHARE, SHARES, LimitCurve
from wecscope.core.studies.sizing_basis import basis_of_sizing, sizing_warnings

_SHARE = Number(
    "Share of the power to keep", "", "As a share of the power without that limit.", valid=SHARES, usual=(0.5, 0.99)
)
_NAMES = ("force", "stroke")


def layout() -> list[Component]:
    curves = [
        panel(f"{name}-curve", f"Power by {{{name}}} limit", html.Span(id=f"{name}-use"), click_sets=f"pto.{name}_max")
        for name in _NAMES
    ]
    both = panel("map", "Power over both limits", click_sets="pto.force_max pto.stroke_max")
    return [tile_row("sizing-tiles"), both, *curves]


def draw(context: ViewContext) -> Props:
    case = context.case
    share, share_field = context.number("share", _SHARE, DEFAULT_SHARE)
    context.warnings.extend(sizing_warnings(case))
    built, _ = context.rated_as_built()
    basis = basis_of_sizing(case, context.solution.problem.waves)
    props: Props = {"limits-share": {"spec": share_field}} | _ratings(context, built)
    curves = []
    for name in _NAMES:
        job = tasks.curve_job(case, name, share or DEFAULT_SHARE)
        status, props[f"{name}-curve-job"] = context.jobs.follow(name, job, "Solving")
        canvas = context.canvas(f"{name}-curve", job.key)
        if not status.result:
            props |= unplotted(f"{name}-curve", canvas) | {f"{name}-use": {"children": None}}
            continue
        curve = tasks.read_curve(status.result)
        least = built.ratings.get(f"min_{name}") if built else None
        figure = limit_curve_figure(curve, context.solution.problem.limits.get(name), canvas, least)
        props |= plotted(f"{name}-curve", figure, basis, _curve_caption(context, curve, least))
        props[f"{name}-use"] = {"children": _keeping_button(context, curve, least)}
        curves.append(curve)
    return props | _map(context, curves, basis)


def _ratings(context: ViewContext, built: AsBuilt | None) -> Props:
    case = context.case
    ratings = built.ratings if built else {}
    tiles = []
    for name in _NAMES:
        least = ratings.get(f"min_{name}")
        remark = "" if f"min_{name}" in ratings else "being found…"
        label = case.terms.say(f"Least {{{name}}} limit")
        use = _use_button(context, name, least, "Use this limit") if least else remark
        tiles.append(tile(label, least_text(built, name, case), use, name))
    what, size = largest_wave(case, ratings.get("largest_hs"))
    remark = "with the present limits" if "largest_hs" in ratings else "being found…"
    tiles.append(tile(f"Largest wave {what}", size, remark, "wave"))
    waves = how_surely(case) if case.sea.is_excerpt else context.solution.basis.waves
    return tiled("sizing-tiles", tiles, Basis(as_built_words(case.pto.machine_controller), waves, is_as_built=True))


def _curve_caption(context: ViewContext, curve: LimitCurve, least: float | None) -> str:
    """`least` is the limit that the machine needs as built."""
    sentences = [limit_that_keeps(curve, context.case, least)]
    limit = context.solution.problem.limits.get(curve.name)
    if limit and len(curve.limit):
        gain, step = marginal_power(context.case, curve.name, curve.slope_at(limit))
        sentences.append(f"Here, one more {step} gains {gain}." if gain != NOTHING else "")
    return " ".join([*filter(None, sentences), "Click to set the limit."])


def _keeping_button(context: ViewContext, curve: LimitCurve, least: float | None) -> Component | None:
    """Offer the limit that keeps the share, but only once it is known to hold as built."""
    if not curve.enough or least is None or curve.enough < least:
        return None
    enough = round_to_digits(curve.enough, math.ceil)
    return _use_button(context, curve.name, enough, f"Use {quantity(enough, context.case.terms.of(curve.name))}")


def _use_button(context: ViewContext, name: str, limit: float, title: str) -> Component:
    return change_button(title, {f"pto.{name}_max": context.case.stated_limit(name, limit)})


def _map(context: ViewContext, curves: list[LimitCurve], basis: Basis) -> Props:
    """It starts before the curves are there, since their knees rarely widen it."""
    job = tasks.map_job(context.solution, curves)
    status, bar = context.jobs.follow("map", job, "Filling in the map")
    powers = tasks.read_map(status.result) if status.result else None
    figure = limit_map_figure(powers, job.inputs["extent"], context.solution, context.canvas("map", job.key), curves)
    contours = (
        f"Contours are shares of the unconstrained {quantity(powers.unconstrained_power, 'W')}. " if powers else ""
    )
    caption = f"{contours}{infeasible_part(context.case)} Click to load a design."
    return plotted("map", figure, basis, caption) | {"map-job": bar}


PART = Page("sizing", "Sizing", layout, draw)
