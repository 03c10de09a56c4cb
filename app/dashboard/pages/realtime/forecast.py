"""What the causal controller foresees, and what that is worth beside controllers that are told the waves."""

from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, panel, table, text_panel
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.pages.realtime.controllers import chosen_instant
from wecscope.app.presentation.figures.realtime import forecast_figure
from wecscope.app.presentation.readouts.simulation import (
    simulation_header,
    simulation_remark,
    simulation_rows,
    simulation_warnings,
)
from wecscope.app.presentation.wording import quantity
from wecscope.cache.jobs import simulation_tasks
from wecscope.core.realtime.records import NOTHING_YET
from wecscope.core.realtime.setup import SimulationSetup

_COMPARED = ("causal", "mpc", "pi", "damper")


def layout() -> list[Component]:
    return [
        panel("forecast", "What the causal controller foresees", Field("forecast-instant")),
        text_panel("sensing", "In the same waves"),
    ]


def draw(context: ViewContext) -> Props:
    setup = SimulationSetup.of(context.case, context.hydrodynamics)
    setup.check_plans()
    job = simulation_tasks.controllers_job(context.case)
    status, bar = context.jobs.follow("runs", job, "Simulating")
    result = status.result or NOTHING_YET
    records = [record for record in result["runs"] if record["controller"] in _COMPARED]
    context.warnings.extend(simulation_warnings(result | {"runs": records}))
    causal = next((record for record in records if record["controller"] == "causal"), None)
    instant, field = chosen_instant(context, setup, causal)
    canvas = context.canvas("forecast", f"{job.key} {instant}")
    figure = canvas.message("")
    caption = ""
    if causal:
        figure = forecast_figure(setup, causal, instant, canvas)
        made = quantity((instant + causal["skipped"]) * setup.step, "s")
        caption = f"Made at {made}, from its sensors and what it has applied so far. It backs off by the error."
    remark = f"MPC is told the waves and the state. {simulation_remark(setup, records)}" if records else ""
    return {
        "forecast": {"figure": figure},
        "forecast-job": bar,
        "forecast-instant": {"spec": field},
        "forecast-caption": {"children": caption},
        "sensing": {"children": table(simulation_header(setup), simulation_rows(setup, records))},
        "sensing-caption": {"children": remark},
    }


PART = Page("forecast", "Forecast", layout, draw)
