"""The decay test: the device is released in still water."""

from dash.development.base_component import Component

from wecscope.app.dashboard.components import panel, table, text_panel
from wecscope.app.dashboard.pages.filling import plotted, unplotted, unwritten, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures import realtime
from wecscope.app.presentation.readouts.simulation import (
    decay_remark,
    decay_rows,
    hull_title,
    simulation_warnings,
    wetting_notice,
)
from wecscope.cache.jobs import simulation_tasks
from wecscope.core import Basis
from wecscope.core.case.still_water import decay_case
from wecscope.core.realtime.records import NOTHING_YET
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import chosen_controller


def layout() -> list[Component]:
    return [panel("decay", "Free decay"), text_panel("swings", "Period and damping")]


def draw(context: ViewContext) -> Props:
    case = decay_case(context.still or context.case)
    setup = SimulationSetup.of(case, context.hydrodynamics)
    chosen_controller(setup)  # Refuses one that needs waves, before a job starts.
    job = simulation_tasks.hulls_job(case)
    status, bar = context.jobs.follow("decay", job, "Simulating")
    result = status.result or NOTHING_YET
    records = result["runs"]
    context.warnings.extend(simulation_warnings(result, by_hull=True))
    canvas = context.canvas("decay", job.key)
    if not records:
        return unplotted("decay", canvas) | unwritten("swings") | {"decay-job": bar}
    basis = Basis("The plant, on each hull", "still water")
    caption = wetting_notice(records[-1]) + decay_remark(setup)
    return {
        **plotted("decay", realtime.decay_figure(setup, records, canvas), basis, caption),
        **written("swings", table(["", *map(hull_title, records)], decay_rows(setup, records)), basis),
        "decay-job": bar,
    }


PART = Page("decay", "Decay test", layout, draw)
