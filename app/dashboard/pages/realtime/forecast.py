"""What the causal controller foresees."""

from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, panel
from wecscope.app.dashboard.pages.filling import plotted, unplotted
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.pages.realtime.controllers import chosen_instant
from wecscope.app.presentation.figures.realtime import forecast_figure
from wecscope.app.presentation.readouts.simulation import (
    controller_title,
    simulation_warnings,
)
from wecscope.app.presentation.wording import quantity
from wecscope.cache.jobs import simulation_tasks
from wecscope.core.realtime.records import NOTHING_YET
from wecscope.core.realtime.setup import SimulationSetup


def layout() -> list[Component]:
    return [panel("forecast", "What the causal controller foresees", Field("forecast-instant"))]


def draw(context: ViewContext) -> Props:
    setup = SimulationSetup.of(context.case, context.hydrodynamics)
    setup.check_plans()
    job = simulation_tasks.controllers_job(context.case)
    status, bar = context.jobs.follow("runs", job, "Simulating")
    result = status.result or NOTHING_YET
    records = [record for record in result["runs"] if record["controller"] == "causal"]
    context.warnings.extend(simulation_warnings(result | {"runs": records}))
    causal = next(iter(records), None)
    instant, field = chosen_instant(context, setup, causal)
    canvas = context.canvas("forecast", f"{job.key} {instant}")
    props: Props = {"forecast-job": bar, "forecast-instant": {"spec": field}}
    if not causal:
        return props | unplotted("forecast", canvas)
    made = quantity((instant + causal["skipped"]) * setup.step, "s")
    caption = f"Made at {made}, from its sensors and what it has applied so far. It backs off by the error."
    figure = forecast_figure(setup, causal, instant, canvas)
    return props | plotted("forecast", figure, setup.basis_of(controller_title(causal)), caption)


PART = Page("forecast", "Forecast", layout, draw)
