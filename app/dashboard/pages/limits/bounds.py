"""The case's own sample: the discs at all frequencies, the RMS bounds beside its verdict, other seeds and grids."""

from dash.development.base_component import Component

from wecscope.app.dashboard.components import panel, table, text_panel
from wecscope.app.dashboard.pages.filling import plotted, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures.certainty import bounds_figure
from wecscope.app.presentation.figures.solids import stacked_discs_figure
from wecscope.app.presentation.readouts.solution import certificate
from wecscope.app.presentation.readouts.spread import SPREAD_HEADER, spread_remark, spread_rows
from wecscope.cache.jobs import tasks
from wecscope.core.analysis.bases import steady_waves
from wecscope.core.studies.spread import Spread


def layout() -> list[Component]:
    return [
        panel("stack", "The discs along frequency"),
        panel("bounds", "RMS bounds on the utilisation"),
        text_panel("spread", "Other seeds, more harmonics and a longer sample"),
    ]


def draw(context: ViewContext) -> Props:
    status, bar = context.jobs.follow("spread", tasks.spread_job(context.case), "Trying other seeds and grids")
    spread = Spread(status.result or [])
    slices = context.case.terms.say("Each slice is the {force} plane at one frequency.")
    if context.case.devices > 1:
        slices = "Each slice is one isolated device's plane."
    stack = stacked_discs_figure(context.feasibility, context.canvas("stack"))
    of_the_stack = steady_waves(context.case)
    bounds = bounds_figure(context.feasibility, context.canvas("bounds"))
    trials = table(SPREAD_HEADER, spread_rows(spread, context.case.terms))
    remark = spread_remark(spread) if status.state == "done" else "These numbers are not complete yet."
    basis = context.solution.basis
    return {
        **plotted("stack", stack, of_the_stack, f"{slices} Bold discs do not overlap. Drag to turn."),
        **plotted("bounds", bounds, basis, certificate(context.feasibility)),
        **written("spread", trials, basis, remark),
        "spread-job": bar,
    }


PART = Page("record", "Checks on the method", layout, draw)
