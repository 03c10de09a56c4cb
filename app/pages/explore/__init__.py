"""Explore: the verdict, the optimal control and the pictures that explain them."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import Field, panel
from wecscope.app.figures.force_plane import force_plane_figure, optimum_fundamental
from wecscope.app.figures.histories import histories_figure
from wecscope.app.figures.hull import hull_figure
from wecscope.app.figures.ratio import ratio_figure
from wecscope.app.figures.two_frequencies import two_frequencies_figure
from wecscope.app.pages.explore import captions, headline
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.wording import CONTROLLERS
from wecscope.core.case.parameter import Number

_OMEGA = Number(
    "Force plane at", "rad/s", "Frequency of the force plane.", valid=(1e-3, 1e3), usual=(0, 1), scaled=False
)


def layout() -> list[Component]:
    return [
        html.Dl(id="tiles", className="tiles"),
        panel("plane", "Force plane", Field("plane-kind"), Field("plane-fit")),
        panel("histories", "Motion, force and power", Field("histories-controller")),
        panel("ratio", "Feasibility ratio", Field("plane-omega"), click_sets="view.omega"),
        panel("hull", "The hull in its wave", Field("hull-play")),
    ]


def draw(scene: Scene) -> Props:
    solution, feasibility = scene.solution, scene.feasibility
    usual = (float(feasibility.ratio.omega[0]), float(feasibility.ratio.omega[-1]))
    omega, omega_field = scene.number("omega", replace(_OMEGA, usual=usual), feasibility.ratio.focus)
    options = {name: title for name, title in CONTROLLERS.items() if solution.controllers[name] or name == "optimum"}
    controller = scene.choice("controller", options, "Controller on show", "select")
    plane, response = feasibility.plane(omega), solution.controllers[controller["value"]] or solution.closest
    kind = scene.choice("plane", {"one": "One frequency", "two": "Two"}, "Frequencies in the force plane")
    fit = scene.choice("fit", {"": "Fit all", "all": "Fit all"}, "Show every disc and point", "toggle")
    play = scene.choice("play", {"": "▶ Play", "on": "■ Stop"}, "Animate the hull", "toggle")

    canvas = scene.canvas("plane", kind["value"] + fit["value"])
    if kind["value"] == "one":
        fundamental = optimum_fundamental(solution, plane)
        pin = scene.baseline
        ghost = (pin.letter, pin.result.plane(omega)) if pin and pin.result and pin.case.terms == canvas.terms else None
        figure = force_plane_figure(plane, fundamental, bool(fit["value"]), canvas, ghost)
        caption = captions.force_plane(solution, plane, fundamental)
    else:
        figure = two_frequencies_figure(feasibility.two_frequencies, bool(fit["value"]), canvas)
        caption = captions.two_frequencies(feasibility.two_frequencies)
    hull, film = hull_figure(scene.case, response, scene.canvas("hull"))
    return {
        "tiles": {"children": headline.tiles(feasibility, scene.baseline)},
        "plane": {"figure": figure},
        "plane-caption": {"children": caption},
        "plane-kind": {"spec": kind},
        "plane-fit": {"spec": fit},
        "plane-omega": {"spec": omega_field},
        "histories": {
            "figure": histories_figure(response, scene.canvas("histories", str(solution.problem.waves.repeat_period)))
        },
        "histories-caption": {"children": captions.histories(solution, controller["value"])},
        "histories-controller": {"spec": controller},
        "ratio": {"figure": ratio_figure(feasibility, plane, scene.canvas("ratio"))},
        "ratio-caption": {"children": f"{captions.RATIO} Click to move the force plane."},
        "hull": {"figure": hull},
        "hull-caption": {"children": captions.hull(scene.case)},
        "hull-play": {"spec": play | {"film": film if play["value"] else None}},
    }


PAGE = Page("explore", "Explore", layout, draw)
