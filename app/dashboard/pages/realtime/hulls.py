"""The chosen controller on the linear and on the nonlinear hull."""

from dash.development.base_component import Component

from wecscope.app.dashboard.components import panel, table, text_panel
from wecscope.app.dashboard.pages.filling import plotted, unplotted, unwritten, written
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
from wecscope.core.analysis.bases import (
    OF_THE_INPUTS,
)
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
    props = _radiation(context, setup, result["radiation"]) | {"hulls-job": bar}
    if not records:
        return props | unplotted("hulls", canvas) | unwritten("hull-runs")
    how = "The nonlinear hull feels the pressure on the part that is wet at each instant."
    if not can_be_nonlinear(context.case.device):
        how = "Only a hull of known shape that heaves can be nonlinear, so this device has one model."
    caption = f"{wetting_notice(records[-1])}The highest waves of the run. {how}"
    basis = setup.basis_of(controller_title(records[0]), "on each hull")
    runs = table(simulation_header(setup), simulation_rows(setup, records, by_hull=True))
    return {
        **props,
        **plotted("hulls", realtime.hulls_figure(setup, records, canvas), basis, caption),
        **written("hull-runs", runs, basis, simulation_remark(setup, records)),
    }


def _radiation(context: ViewContext, setup: SimulationSetup, model: Record | None) -> Props:
    canvas = context.canvas("memory")
    props: Props = {"memory-panel": {"hidden": bool(model and not model["order"])}}  # A constant damping has no memory.
    if not (model and model["order"]):
        return props | unplotted("memory", canvas)
    caption = f"The fit has order {model['order']}. It moves a damper's power by {model['power_error']:.2%}."
    return props | plotted("memory", realtime.radiation_figure(setup, model, canvas), OF_THE_INPUTS, caption)


PART = Page("hulls", "Linear and nonlinear hull", layout, draw)
