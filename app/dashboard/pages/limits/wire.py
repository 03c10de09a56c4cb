"""Wave to wire: where the power goes on its way, and what rating and limits the generator needs."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, change_button, panel, table, text_panel
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation import captions
from wecscope.app.presentation.figures.limit_curve import limit_curve_figure
from wecscope.app.presentation.figures.wire import wire_figure
from wecscope.app.presentation.readouts.wire import LIMITS_HEADER, limit_rows
from wecscope.app.presentation.wording import quantity, record_name
from wecscope.cache.jobs import tasks
from wecscope.core.base.units import format_share
from wecscope.core.case.several import first_of
from wecscope.core.model.signals import LIMITS
from wecscope.core.studies.sizing import DEFAULT_SHARE
from wecscope.core.studies.sizing_basis import sizing_warnings


def layout() -> list[Component]:
    return [
        panel("cascade", "Power flow", html.Span(id="wire-start")),
        text_panel("usage", "What each limit is worth"),
        panel("rating", "Power against the generator's rating", click_sets="pto.power_max"),
        panel("other", "Power against a limit", Field("other-limit")),
    ]


def draw(context: ViewContext) -> Props:
    solution, terms = context.solution, context.case.terms
    problem = solution.problem
    names = [name for name in LIMITS if LIMITS[name].signal in problem.signals and name != "submergence"]
    names.sort(key=lambda name: (name in ("force", "stroke"), name not in problem.limits))
    chosen = context.choice("limit", {name: terms.title(name) for name in names}, "Limit to size", "select")
    start = None if problem.has_drivetrain else change_button("Add a generator", {"generator": "suggested"})
    overruns = ", and may overrun at low ratings" * context.case.sea.is_excerpt
    context.warnings.extend(sizing_warnings(context.case))
    return {
        "cascade": {"figure": wire_figure(solution.shown, context.canvas("cascade"))},
        "wire-start": {"children": start},
        "cascade-caption": {"children": captions.WAVE_TO_WIRE},
        "usage": {"children": table(LIMITS_HEADER, limit_rows(solution))},
        "usage-caption": {"children": f"In {record_name(solution)}, at the most heavily loaded take-off."},
        "other-limit": {"spec": chosen},
        **_curve(
            context,
            "rating",
            "power",
            first_of(context.case.pto.power_max),
            f"These optima are local{overruns}. Click to set it.",
        ),
        **_curve(
            context, "other", chosen["value"], problem.limits.get(chosen["value"]), "The other limits stay fixed."
        ),
    }


def _curve(context: ViewContext, figure: str, name: str, limit: float | None, remark: str) -> Props:
    job = tasks.curve_job(context.case, name, DEFAULT_SHARE)
    status, bar = context.jobs.follow(figure, job, "Solving")
    curve, canvas = tasks.read_curve(status.result) if status.result else None, context.canvas(figure, job.key)
    if curve and curve.knee and curve.unlimited_power:
        share = format_share(float(curve.power_at(curve.knee)) / curve.unlimited_power)
        remark = f"The knee, {quantity(curve.knee, context.case.terms.of(name))}, keeps {share}. {remark}"
    return {
        figure: {"figure": limit_curve_figure(curve, limit, canvas) if curve else canvas.message("")},
        f"{figure}-job": bar,
        f"{figure}-caption": {"children": remark},
    }


PART = Page("wire", "Wave to wire", layout, draw)
