"""How much of the optimum each controller keeps in the plant."""

from dataclasses import replace

from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, panel, table, text_panel
from wecscope.app.dashboard.fields import FieldSpec
from wecscope.app.dashboard.pages.filling import plotted, unplotted, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation import captions
from wecscope.app.presentation.figures import realtime
from wecscope.app.presentation.figures.hull import hull_figure
from wecscope.app.presentation.figures.scene import Scene
from wecscope.app.presentation.readouts.simulation import (
    controller_title,
    simulation_header,
    simulation_remark,
    simulation_rows,
    simulation_warnings,
    wetting_notice,
)
from wecscope.app.presentation.wording import quantity
from wecscope.cache.jobs import simulation_tasks
from wecscope.core.case.parameter import Number
from wecscope.core.realtime.records import NOTHING_YET, Record
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import chosen_controller

_INSTANT = Number("At", "s", "The instant whose plan is shown.", valid=(0, 1e6), usual=(0, 1), scaled=False)


def layout() -> list[Component]:
    return [
        panel("energy", "Cumulative energy"),
        panel("run", "Motion, {force} and plan", Field("run-instant")),
        text_panel("runs", "Side by side"),
        panel("motion", "Hull", Field("motion-play")),
    ]


def draw(context: ViewContext) -> Props:
    setup = SimulationSetup.of(context.case, context.hydrodynamics)
    setup.check_plans()
    name = chosen_controller(setup)
    job = simulation_tasks.controllers_job(context.case)
    status, bar = context.jobs.follow("runs", job, "Simulating")
    result = status.result or NOTHING_YET
    records = result["runs"]
    warnings = simulation_warnings(result)
    context.warnings.extend(warnings)
    is_unsettled = any(warning.title.endswith("not settled") for warning in warnings)
    start = "⚠ Some runs have not settled." if is_unsettled else "After the start from rest has died away."
    chosen = next((record for record in records if record["controller"] == name), None)
    energy = realtime.energy_figure(setup, result, context.canvas("energy", job.key))
    runs = table(simulation_header(setup), simulation_rows(setup, records))
    return {
        **plotted("energy", energy, setup.basis_of(), f"{start} The optimum knows all future waves."),
        **written("runs", runs, setup.basis_of(), simulation_remark(setup, records)),
        **_histories(context, setup, chosen),
        **_film(context, setup, chosen),
        "energy-job": bar,
    }


def chosen_instant(context: ViewContext, setup: SimulationSetup, record: Record | None) -> tuple[int, FieldSpec]:
    """Give the step of the plan that is nearest to the user's instant, and the control that picks it."""
    skipped = record["skipped"] if record else 0
    span = round(skipped * setup.step, 1), round((skipped + setup.duration) * setup.step, 1)
    middle = round((skipped + (setup.measured_from + setup.duration) / 2) * setup.step)
    time, field = context.number("instant", replace(_INSTANT, usual=span), middle)
    instant = min(max(round((middle if time is None else time) / setup.step) - skipped, 0), setup.duration)
    return realtime.nearest_plan(record, instant) if record else instant, field


def _histories(context: ViewContext, setup: SimulationSetup, record: Record | None) -> Props:
    instant, field = chosen_instant(context, setup, record)
    canvas = context.canvas("run")
    props: Props = {"run-instant": {"spec": field}}
    if not record:
        return props | unplotted("run", canvas)
    figure = realtime.run_figure(setup, record, instant, replace(canvas, revision=f"{canvas.revision} {instant}"))
    how = "This controller makes no plan to show."
    if record["plans"]:
        made = quantity((instant + record["skipped"]) * setup.step, "s")
        how = f"The dots are its plan at {made}. Only the first part is applied."
    caption = wetting_notice(record) + captions.which_takeoff(context.solution, 0) + how
    return props | plotted("run", figure, setup.basis_of(controller_title(record)), caption)


def _film(context: ViewContext, setup: SimulationSetup, record: Record | None) -> Props:
    play = context.choice("play", {"": "▶ Play", "on": "■ Stop"}, "Animate the hull", "toggle")
    canvas = context.canvas("motion")
    if not record:
        return unplotted("motion", canvas) | {"motion-play": {"spec": play}}
    figure, film = hull_figure(context.case, Scene.of_run(setup, record["film"]), canvas)
    basis = replace(setup.basis_of(controller_title(record)), waves="")
    return {
        **plotted("motion", figure, basis, captions.deck(context.case)),
        "motion-play": {"spec": play | {"film": film | {"plot": "motion"} if play["value"] else None}},
    }


PART = Page("rivals", "Controllers", layout, draw)
