"""What the Fourier terms, the horizon and the sea state do to the power."""

from wecscope.app.dashboard.components import panel
from wecscope.app.dashboard.pages.filling import plotted
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures import realtime
from wecscope.cache.jobs import simulation_tasks
from wecscope.core import Basis
from wecscope.core.analysis.bases import (
    EACH_CONTROLLER,
    hull_model,
)
from wecscope.core.realtime.sensitivity import sea_scale
from wecscope.core.realtime.setup import SimulationSetup

_GROUPS = {"terms": "Against the Fourier terms", "horizon": "Against the horizon", "sea": "Over the paper's sea states"}


def draw(context: ViewContext) -> Props:
    SimulationSetup.of(context.case, context.hydrodynamics).check_plans()  # Refuses it before a job starts.
    status, bar = context.jobs.follow("settings", simulation_tasks.sensitivity_job(context.case), "Simulating")
    scale, hollow = sea_scale(context.case), "At a hollow point, a motion limit is exceeded."
    captions = {
        "terms": f"Too few terms cannot follow the waves. {hollow}",
        "horizon": f"What a longer forecast gains. {hollow}",
        "sea": "Table 1 of the shape-based paper, with this device and its limits."
        + (f" The seas are Froude-scaled by {scale:g} to suit its size." if scale != 1 else ""),
    }
    basis = Basis(f"{EACH_CONTROLLER}, {hull_model(context.case)}", "one run for each point")
    props: Props = {"against-terms-job": bar}
    for group, caption in captions.items():
        figure = realtime.sensitivity_figure(group, status.result or [], context.canvas(f"against-{group}"))
        props |= plotted(f"against-{group}", figure, basis, caption)
    return props


PART = Page(
    "settings",
    "Terms, horizon and seas",
    lambda: [panel(f"against-{name}", title) for name, title in _GROUPS.items()],
    draw,
)
