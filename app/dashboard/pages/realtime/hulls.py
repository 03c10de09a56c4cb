"""The chosen controller on the linear and on the nonlinear hull."""

from dash.development.base_component import Component

from wecscope.app.dashboard.components import panel, table, text_panel
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures import realtime
from wecscope.app.presentation.readouts.simulation import (
    controller_title,
    simulation_header,
    simulation_remark,
    simulation_rows,
    simulation_warnings,
    wetting_notice,
)
from wecscope.cache.jobs import simulation_tasks
from wecscope.core.case.details import can_be_nonlinear
from wecscope.core.realtime.records import NOTHING_YET, Record
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import chosen_controller


def layout() -> list[Component]:
    return [
        panel("hulls", "The same controller on each hull"),
        text_panel("hull-runs", "Side by side"),
        panel("memory", "Radiation"),
    ]


def draw(context: ViewContext) -> Props:
    setup = SimulationSetup.of(context.case, context.hydrodynamics)
    setup.check_plans()
    chosen_controller(setup)  # Refuses one that does not suit the device, before a job starts.
    job = simulation_tasks.hulls_job(context.case)
    status, bar = context.jobs.follow("hulls", job, "Simulating")
    result = status.result or NOTHING_YET
    records = result["runs"]
    context.warnings.extend(simulation_warnings(result, by_hull=True))
    canvas = context.canvas("hulls", job.key)
    caption = ""
    if records:
        how = "The nonlinear hull feels the pressure on the part that is wet at each instant."
        if not can_be_nonlinear(context.case.device):
            how = "Only a hull of known shape that heaves can be nonlinear, so this device has one model."
        caption = f"{wetting_notice(records[-1])}{controller_title(records[0])}, in the highest waves. {how}"
    return {
        "hulls": {"figure": realtime.hulls_figure(setup, records, canvas) if records else canvas.message("")},
        "hulls-job": bar,
        "hulls-caption": {"children": caption},
        "hull-runs": {"children": table(simulation_header(setup), simulation_rows(setup, records, by_hull=True))},
        "hull-runs-caption": {"children": simulation_remark(setup, records) if records else ""},
        **_radiation(context, setup, result["radiation"]),
    }


def _radiation(context: ViewContext, setup: SimulationSetup, model: Record | None) -> Props:
    canvas = context.canvas("memory")
    figure = canvas.message("")
    caption = ""
    if model and model["order"]:
        figure = realtime.radiation_figure(setup, model, canvas)
        caption = f"The fit has order {model['order']}. It moves a damper's power by {model['power_error']:.2%}."
    return {
        "memory-panel": {"hidden": bool(model and not model["order"])},  # A constant damping has no memory.
        "memory": {"figure": figure},
        "memory-caption": {"children": caption},
    }


PART = Page("hulls", "Linear and nonlinear hull", layout, draw)
