"""Wave to wire: where the power goes on its way, and what rating and limits the generator needs."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, change_button, panel, table, text_panel
from wecscope.app.dashboard.pages.filling import plotted, unplotted, unwritten, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation import captions
from wecscope.app.presentation.figures.limit_curve import limit_curve_figure
from wecscope.app.presentation.figures.wire import wire_figure
from wecscope.app.presentation.readouts.solution import limit_that_keeps
from wecscope.app.presentation.readouts.wire import LIMITS_HEADER, limit_rows
from wecscope.cache.jobs import tasks
from wecscope.core.case.several import first_of
from wecscope.core.model.signals import LIMITS
from wecscope.core.studies.sizing import DEFAULT_SHARE
from wecscope.core.studies.sizing_basis import basis_of_sizing, sizing_warnings

_NO_CONTROL = "No control was found that keeps the limits in these waves."


def layout() -> list[Component]:
    return [
        panel("cascade", "Power flow", html.Span(id="wire-start")),
        text_panel("usage", "What each limit is worth"),
        panel("rating", "Power against one limit", Field("rating-limit")),
    ]


def draw(context: ViewContext) -> Props:
    solution = context.solution
    start = None if solution.problem.has_drivetrain else change_button("Add a generator", {"generator": "suggested"})
    context.warnings.extend(sizing_warnings(context.case))
    props: Props = {"wire-start": {"children": start}} | _curve(context)
    canvas = context.canvas("cascade")
    if not solution.optimum:
        return props | unplotted("cascade", canvas, _NO_CONTROL) | unwritten("usage", _NO_CONTROL)
    caption = "Each row is for the take-off that is loaded most." if context.case.takeoffs > 1 else ""
    return {
        **props,
        **plotted("cascade", wire_figure(solution.optimum, canvas), solution.basis, captions.WAVE_TO_WIRE),
        **written("usage", table(LIMITS_HEADER, limit_rows(solution)), solution.basis, caption),
    }


def _curve(context: ViewContext) -> Props:
    case = context.case
    problem = context.solution.problem
    names = [name for name in LIMITS if LIMITS[name].signal in problem.signals and name != "submergence"]
    names.sort(key=lambda name: (name in ("force", "stroke"), name not in problem.limits))
    titles = {"power": "Generator's power"} | {name: case.terms.title(name) for name in names}
    choice = context.choice("limit", titles, "Limit to size", "select")
    name = choice["value"]
    job = tasks.curve_job(case, name, DEFAULT_SHARE)
    status, bar = context.jobs.follow("rating", job, "Solving")
    canvas = context.canvas("rating", job.key)
    props: Props = {"rating-limit": {"spec": choice}, "rating-job": bar}
    if not status.result:
        return props | unplotted("rating", canvas)
    curve = tasks.read_curve(status.result)
    remark = "The other limits stay fixed."
    if name == "power":
        figure = limit_curve_figure(curve, first_of(case.pto.power_max), canvas)
        figure["layout"]["meta"] = {"keys": ["pto.power_max"]}
        overruns = ", and may overrun at low ratings" if case.sea.is_excerpt else ""
        remark = f"These optima are local{overruns}. Click to set it."
    else:
        figure = limit_curve_figure(curve, problem.limits.get(name), canvas)
    caption = f"{limit_that_keeps(curve, case)} {remark}".strip()
    return props | plotted("rating", figure, basis_of_sizing(case, problem.waves), caption)


PART = Page("wire", "Wave to wire", layout, draw)
