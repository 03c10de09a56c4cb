"""Explore: the verdict, the optimal control and the pictures that explain them."""

from dataclasses import replace
from functools import partial

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, panel, tile_row
from wecscope.app.dashboard.pages.explore import headline
from wecscope.app.dashboard.pages.explore.cell import cell_notice
from wecscope.app.dashboard.pages.explore.group import group_banner, wave_group
from wecscope.app.dashboard.pages.explore.on_show import OnShow, on_show
from wecscope.app.dashboard.pages.filling import plotted, tiled
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation import captions
from wecscope.app.presentation.figures.force_plane import force_plane_figure, optimum_fundamental
from wecscope.app.presentation.figures.histories import histories_figure
from wecscope.app.presentation.figures.hull import hull_figure
from wecscope.app.presentation.figures.ratio import ratio_figure
from wecscope.app.presentation.figures.scene import Scene
from wecscope.app.presentation.figures.two_frequencies import two_frequencies_figure
from wecscope.core import Comparison
from wecscope.core.analysis.bases import OF_THE_INPUTS, steady_wave, steady_waves
from wecscope.core.case.parameter import Number

_OMEGA = Number(
    "{Force} plane at", "rad/s", "Frequency of the {force} plane.", valid=(1e-3, 1e3), usual=(0, 1), scaled=False
)


def layout() -> list[Component]:
    return [
        html.Div([html.P(id="cell", hidden=True), tile_row("tiles", Field("tiles-controller"))], id="explore-top"),
        panel("plane", "{Force} plane", Field("plane-kind"), Field("plane-fit")),
        panel("histories", "Motion, {force} and power", Field("histories-takeoff"), Field("histories-velocity")),
        panel("ratio", "Feasibility ratio", Field("plane-omega"), click_sets="view.omega"),
        panel("hull", "The hull in its wave", Field("hull-play")),
    ]


def draw(context: ViewContext) -> Props:
    group = wave_group(context)
    shown, controller = on_show(context, group)
    props: Props = {"tiles-controller": {"spec": controller}, "cell": cell_notice(context)}
    if group:
        props |= group_banner(context, group)
        context = replace(context, feasibility=group.result, pins=Comparison())
    tiles = headline.tiles(context, shown)
    return props | tiled("tiles", tiles, shown.basis) | _in_time(context, shown) | _in_a_steady_wave(context)


def _in_time(context: ViewContext, shown: OnShow) -> Props:
    takeoff, takeoff_field = context.takeoff()
    problem = context.solution.problem
    response = shown.response.devices[takeoff]
    velocity = context.choice("velocity", {"": "Velocity", "on": "Velocity"}, "Draw it over the excitation", "toggle")
    play = context.choice("play", {"": "▶ Play", "on": "■ Stop"}, "Animate the hull", "toggle")
    canvas = context.canvas("histories", str(problem.waves.repeat_period), problem.system.takeoffs[takeoff].terms)
    histories = histories_figure(response, canvas, shown.response, bool(velocity["value"]))
    hull, film = hull_figure(context.case, Scene.of(response), context.canvas("hull"))
    film = film | {"plot": "hull", "clock": "histories"}
    basis = replace(shown.basis, error=None)
    return {
        **plotted("histories", histories, basis, captions.which_waves(context.solution) + shown.caption),
        **plotted("hull", hull, OF_THE_INPUTS, captions.hull(context.case)),
        "histories-takeoff": {"spec": takeoff_field},
        "histories-velocity": {"spec": velocity},
        "hull-play": {"spec": play | {"film": film if play["value"] else None}},
    }


def _in_a_steady_wave(context: ViewContext) -> Props:
    takeoff, _ = context.takeoff()
    case = context.case
    solution = context.solution
    feasibility = context.feasibility.at(takeoff)
    terms = solution.problem.system.takeoffs[takeoff].terms
    canvas_for = partial(context.canvas, terms=terms)
    usual = (float(feasibility.ratio.omega[0]), float(feasibility.ratio.omega[-1]))
    parameter = replace(_OMEGA, label=terms.say(_OMEGA.label), help=terms.say(_OMEGA.help), usual=usual)
    omega, omega_field = context.number("omega", parameter, feasibility.ratio.focus)
    plane = feasibility.plane(omega)
    basis = steady_wave(case, plane.amplitude, plane.omega)
    kind = context.choice(
        "plane", {"one": "One frequency", "two": "Two"}, terms.say("Frequencies in the {force} plane")
    )
    fit = context.choice("fit", {"": "Fit all", "all": "Fit all"}, "Show every disc and point", "toggle")
    canvas = canvas_for("plane", f"{takeoff} {kind['value']} {fit['value']}")
    if kind["value"] == "one":
        fundamental = optimum_fundamental(solution, plane)
        pin = context.baseline
        ghost = (pin.letter, pin.result.plane(omega)) if pin and pin.result and pin.case.terms == canvas.terms else None
        has_passive_line = captions.has_passive_line(solution)
        figure = force_plane_figure(plane, fundamental, bool(fit["value"]), canvas, ghost, has_passive_line)
        props = plotted("plane", figure, basis, captions.force_plane(solution, plane, fundamental))
    else:
        figure = two_frequencies_figure(feasibility.two_frequencies, bool(fit["value"]), canvas)
        caption = captions.two_frequencies(feasibility.two_frequencies, case)
        props = plotted("plane", figure, replace(basis, waves="two frequencies"), caption)
    ratio = ratio_figure(feasibility, plane, canvas_for("ratio"))
    caption = captions.ratio(case) + terms.say(" Click to move the {force} plane.")
    return {
        **props,
        **plotted("ratio", ratio, steady_waves(case), caption),
        "plane-kind": {"spec": kind},
        "plane-fit": {"spec": fit},
        "plane-omega": {"spec": omega_field},
    }


PAGE = Page("explore", "Explore", layout, draw)
