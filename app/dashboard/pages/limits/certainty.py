"""How sure is this? What holds over the sea's whole duration, and what each controller then has to bear."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, change_button, panel, table, text_panel
from wecscope.app.dashboard.pages.filling import plotted, unplotted, unwritten, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures.extremes import EXCEEDANCES, exceedance_figure, group_key, records_figure
from wecscope.app.presentation.readouts.as_built import ratings_table
from wecscope.app.presentation.readouts.extremes import how_surely, loads_remark, loads_table
from wecscope.cache.jobs.extremes_tasks import extremes_job, read_extremes, read_reliability
from wecscope.core import Basis, Extremes, Reliability

_CAPTIONS = {
    "stroke": "How often the motion exceeds each {stroke}. Beyond the limit, these are overruns.",
    "force": "Every controller holds the {force} limit, so its curve ends there.",
    "power": "Peaks of the delivered power, which set the generator's rating.",
}


def layout() -> list[Component]:
    return [
        text_panel("needs", "What holds"),
        text_panel("loads", "Each controller over the duration"),
        panel("exceedance", "How often each level is exceeded", Field("exceedance-signal")),
        panel("records", "Utilisation of each sample", html.Span(id="worst-group")),
    ]


def draw(context: ViewContext) -> Props:
    case = context.case
    verdict = read_reliability(context.reliability.result)
    extremes = None
    bar = context.jobs.waiting_for(context.reliability, "Trying hours of sea")
    if context.reliability.state == "done":
        status, bar = context.jobs.follow("extremes", extremes_job(case), "Solving hours of sea")
        extremes = read_extremes(status.result)
    context.warnings.extend(extremes.warnings if extremes else ())
    built, rating_bar = context.rated_as_built()
    if extremes and built:
        extremes = extremes.beside(built)

    props: Props = {"exceedance-job": bar, "records-job": rating_bar}
    props |= _controllers(context, extremes) | _samples(context, verdict)
    if not verdict:
        return props | unwritten("needs")
    basis = Basis("As built and ideal", verdict.basis.waves)
    caption = f"The least limits and the largest waves hold for {how_surely(case)}." if case.sea.is_random else ""
    return props | written("needs", table(*ratings_table(case, built, verdict, extremes)), basis, caption)


def _controllers(context: ViewContext, extremes: Extremes | None) -> Props:
    case = context.case
    titles = {name: case.terms.say(title) for name, title in EXCEEDANCES.items()}
    choice = context.choice("signal", titles, "Signal on show")
    name = choice["value"]
    canvas = context.canvas("exceedance", name)
    props: Props = {"exceedance-signal": {"spec": choice}}
    if not extremes:
        return props | unwritten("loads") | unplotted("exceedance", canvas)
    figure = exceedance_figure(name, extremes.controllers, context.solution.problem.limits.get(name), canvas)
    return {
        **props,
        **written("loads", table(*loads_table(extremes, case)), extremes.basis, loads_remark(extremes, case)),
        **plotted("exceedance", figure, extremes.basis, case.terms.say(_CAPTIONS[name])),
    }


def _samples(context: ViewContext, verdict: Reliability | None) -> Props:
    canvas = context.canvas("records")
    props: Props = {"worst-group": {"children": None}}
    if not verdict:
        return props | unplotted("records", canvas)
    if verdict.times[verdict.worst_record] is not None:
        changes = {"view.group": group_key(verdict, verdict.worst_record), "view.tab": "explore"}
        props["worst-group"] = {"children": change_button("Worst group", changes)}
    caption = "Each dot is one sample. Click it to see its worst wave group."
    return props | plotted("records", records_figure(verdict, canvas), verdict.basis, caption)


PART = Page("certainty", "How sure is this?", layout, draw)
