"""Explore: the verdict, the optimal control and the pictures that explain them."""

from dataclasses import replace
from functools import partial

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, change_button, panel
from wecscope.app.dashboard.pages import verdict
from wecscope.app.dashboard.pages.explore import headline
from wecscope.app.dashboard.pages.explore.gains import when_tuned
from wecscope.app.dashboard.pages.explore.group import wave_group
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation import captions
from wecscope.app.presentation.figures.force_plane import force_plane_figure, optimum_fundamental
from wecscope.app.presentation.figures.histories import histories_figure
from wecscope.app.presentation.figures.hull import hull_figure
from wecscope.app.presentation.figures.ratio import ratio_figure
from wecscope.app.presentation.figures.scene import Scene
from wecscope.app.presentation.figures.two_frequencies import two_frequencies_figure
from wecscope.core import Solution
from wecscope.core.analysis.controllers import TUNED, WITH_GAINS, controllers_of
from wecscope.core.case.parameter import Number
from wecscope.core.control.response import Response

_OMEGA = Number(
    "{Force} plane at", "rad/s", "Frequency of the {force} plane.", valid=(1e-3, 1e3), usual=(0, 1), scaled=False
)
_BACK = "Show the case's own record again"


def layout() -> list[Component]:
    return [
        html.Dl(id="tiles", className="tiles"),
        panel("plane", "{Force} plane", Field("plane-kind"), Field("plane-fit")),
        panel(
            "histories",
            "Motion, {force} and power",
            html.Span(id="group-close"),
            Field("histories-takeoff"),
            Field("histories-controller"),
        ),
        panel("ratio", "Feasibility ratio", Field("plane-omega"), click_sets="view.omega"),
        panel("hull", "The hull in its wave", Field("hull-play")),
    ]


def draw(context: ViewContext) -> Props:
    context, tuned_later = when_tuned(context)
    takeoff, takeoff_field = context.takeoff()
    solution, feasibility = context.solution, context.feasibility.at(takeoff)
    terms = solution.problem.system.takeoffs[takeoff].terms
    say, canvas_for = terms.say, partial(context.canvas, terms=terms)
    usual = (float(feasibility.ratio.omega[0]), float(feasibility.ratio.omega[-1]))
    omega, omega_field = context.number(
        "omega", replace(_OMEGA, label=say(_OMEGA.label), help=say(_OMEGA.help), usual=usual), feasibility.ratio.focus
    )
    group = wave_group(context)
    in_time = group.result.solution if group else solution
    options = {
        name: controller.title
        for name, controller in controllers_of(context.case).items()
        if name != "passive" or in_time.global_control
    }
    controller = context.choice("controller", options, "Controller on show", "select")
    whole, how = _on_show(solution, in_time, controller["value"])
    response = whole.devices[takeoff]
    plane = feasibility.plane(omega)
    kind = context.choice("plane", {"one": "One frequency", "two": "Two"}, say("Frequencies in the {force} plane"))
    fit = context.choice("fit", {"": "Fit all", "all": "Fit all"}, "Show every disc and point", "toggle")
    play = context.choice("play", {"": "▶ Play", "on": "■ Stop"}, "Animate the hull", "toggle")

    canvas = canvas_for("plane", f"{takeoff} {kind['value']} {fit['value']}")
    if kind["value"] == "one":
        fundamental = optimum_fundamental(solution, plane)
        pin = context.baseline
        ghost = (pin.letter, pin.result.plane(omega)) if pin and pin.result and pin.case.terms == canvas.terms else None
        figure = force_plane_figure(
            plane, fundamental, bool(fit["value"]), canvas, ghost, captions.has_passive_line(solution)
        )
        caption = captions.force_plane(solution, plane, fundamental)
    else:
        figure = two_frequencies_figure(feasibility.two_frequencies, bool(fit["value"]), canvas)
        caption = captions.two_frequencies(feasibility.two_frequencies, context.case)
    waves = group.caption if group else captions.which_waves(solution)
    hull, film = hull_figure(context.case, Scene.of(response), context.canvas("hull"))
    later = _when_searches_are_made(context)
    return {
        "tiles": {
            "children": headline.tiles(
                context.feasibility, context.baseline, _baseline_name(context), later, tuned_later
            )
        },
        "plane": {"figure": figure},
        "plane-caption": {"children": caption},
        "plane-kind": {"spec": kind},
        "plane-fit": {"spec": fit},
        "plane-omega": {"spec": omega_field},
        "histories": {
            "figure": histories_figure(response, canvas_for("histories", str(in_time.problem.waves.repeat_period)))
        },
        "histories-caption": {"children": waves + how},
        "group-close": {
            "children": change_button("✕ Wave group", {"view.group": None}, title=_BACK) if group else None
        },
        "histories-takeoff": {"spec": takeoff_field},
        "histories-controller": {"spec": controller},
        "ratio": {"figure": ratio_figure(feasibility, plane, canvas_for("ratio"))},
        "ratio-caption": {"children": captions.ratio(context.case) + say(" Click to move the {force} plane.")},
        "hull": {"figure": hull},
        "hull-caption": {"children": captions.hull(context.case)},
        "hull-play": {
            "spec": play | {"film": film | {"plot": "hull", "clock": "histories"} if play["value"] else None}
        },
    }


def _on_show(solution: Solution, in_time: Solution, name: str) -> tuple[Response, str]:
    """Give a controller's response in the waves of `in_time`, and its caption."""
    if name in TUNED and not solution.has_best_gains:
        return in_time.shown, "This is the optimum. The gains follow once they are tuned."
    if name in TUNED and in_time is not solution:
        response = in_time.referee.response_to_tuned(solution.best_gains[name])
    else:
        response = getattr(in_time, name) or in_time.shown
    if name in WITH_GAINS:
        return response, captions.of_gains(in_time.case, response, name == "fixed")
    return response, captions.histories(in_time, name)


def _when_searches_are_made(context: ViewContext) -> str:
    """Empty for now. The best passive control takes longer than all the rest, and would hold up the next change."""
    jobs = context.jobs
    if jobs.is_in_a_hurry:
        jobs.asks_again = True
        return headline.IN_A_DRAG
    if verdict.is_awaited(context):
        return "when you let go" if jobs.held else "in a moment"
    if not jobs.is_at_rest and context.case.sea.is_excerpt:
        jobs.asks_again = True
        return "in a moment"
    return ""


def _baseline_name(context: ViewContext) -> str:
    letter = context.pins.baseline
    return (
        f"one of {letter}"
        if letter and context.pins.pin(letter).case.devices > context.case.devices
        else f"pin {letter}"
    )


PAGE = Page("explore", "Explore", layout, draw)
