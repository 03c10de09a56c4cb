"""How sure is this? What holds over the sea's whole duration, and what each controller then has to bear."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import change_button, panel, table, text_panel, tile
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures.extremes import EXCEEDANCES, exceedance_figure, group_key, records_figure
from wecscope.app.presentation.readouts.as_built import least_text
from wecscope.app.presentation.readouts.extremes import duration_of, loads_remark, loads_table, odds
from wecscope.app.presentation.wording import NOTHING, largest_wave, quantity, result_text
from wecscope.cache.jobs.extremes_tasks import extremes_job, read_extremes, read_reliability
from wecscope.core import AsBuilt, Case, Extremes, Reliability
from wecscope.core.base.units import format_share
from wecscope.core.case.seas import Regular

_CAPTIONS = {
    "stroke": "How often the motion exceeds each {stroke}. Beyond the limit, these are overruns.",
    "force": "Every controller holds the {force} limit, so its curve ends there.",
    "power": "Peaks of the delivered power, which set the generator's rating.",
}


def layout() -> list[Component]:
    return [
        html.Dl(id="extremes-tiles", className="tiles"),
        *(panel(f"{name}-exceedance", f"{title} exceedance") for name, title in EXCEEDANCES.items()),
        text_panel("loads", "Each controller over the duration"),
        panel("records", "The ideal's needs", html.Span(id="worst-group")),
    ]


def draw(context: ViewContext) -> Props:
    case, limits = context.case, context.solution.problem.limits
    verdict_status = context.reliability
    verdict, extremes = read_reliability(verdict_status.result), None
    bar = context.jobs.waiting_for(verdict_status, "Trying hours of sea")
    if verdict_status.state == "done":
        status, bar = context.jobs.follow("extremes", extremes_job(case), "Solving hours of sea")
        extremes = read_extremes(status.result)
    context.warnings.extend(extremes.warnings if extremes else ())
    built, rating_bar = context.rated_as_built()
    extremes = extremes.beside(built) if extremes and built else extremes

    props: Props = {"force-exceedance-job": bar, "records-job": rating_bar}
    for name, caption in _CAPTIONS.items():
        canvas = context.canvas(f"{name}-exceedance")
        figure = canvas.message("")
        if extremes:
            figure = exceedance_figure(name, extremes.controllers, limits.get(name), canvas)
        props[f"{name}-exceedance"] = {"figure": figure}
        props[f"{name}-exceedance-caption"] = {"children": case.terms.say(caption)}
    canvas = context.canvas("records")
    return props | {
        "extremes-tiles": {"children": _tiles(case, built, verdict, extremes)},
        "loads": {"children": table(*loads_table(extremes, case)) if extremes else None},
        "loads-panel": {"style": {"--rows": str(len(loads_table(extremes, case)[1]) if extremes else 8)}},
        "loads-caption": {"children": loads_remark(extremes, case) if extremes else ""},
        "records": {"figure": records_figure(verdict, canvas) if verdict else canvas.message("")},
        "records-caption": {
            "children": f"Each dot is {duration_of(case)} of this sea. Click one to see its worst wave group."
        },
        "worst-group": {"children": _group_button(verdict) if verdict else None},
    }


def _group_button(verdict: Reliability) -> Component | None:
    if verdict.times[verdict.design_record] is None:
        return None
    return change_button(
        "Worst group", {"view.group": group_key(verdict, verdict.design_record), "view.tab": "explore"}
    )


def _tiles(case: Case, built: AsBuilt | None, verdict: Reliability | None, extremes: Extremes | None) -> list[html.Div]:
    """Each value is as built, with the ideal's below it."""
    terms = case.terms
    best = extremes.optimum if extremes else None
    sure = extremes.at_confidence if extremes else None
    often = f", {odds(case.extremes.wanted_chance, times=False)}" if case.sea.is_random else ""
    at_best = " at best" if verdict and verdict.is_best_case else ""

    def least(name: str) -> html.Div:
        key = f"min_{name}"
        ideal = f"ideal {result_text(key, getattr(sure, key), terms.of(name))}{at_best}" if sure else ""
        return tile(terms.say(f"Least {{{name}}}") + often, least_text(built, name, case), ideal, name)

    def pair(label: str, read: Callable[[Any], float], unit: str, idea: str = "ink") -> html.Div:
        ideal = f"ideal {quantity(read(best), unit)}" if best else ""
        return tile(label, quantity(read(built) if built else None, unit), ideal, idea)

    largest = "Largest amplitude" if isinstance(case.sea, Regular) else "Largest Hs"
    fatigue = quantity(built.statistics.equivalent_force_range if built else None, terms.of("force"))
    return [
        pair("Power, as built", attrgetter("mean_power"), "W", "power"),
        tile(
            "Limits hold",
            format_share(built.chance) if built else NOTHING,
            f"ideal {format_share(verdict.chance)}{at_best}" if verdict else "",
            "alert" if built and not built.holds else "ink",
        ),
        pair("Overruns an hour", attrgetter("overruns_per_hour"), ""),
        least("force"),
        least("stroke"),
        tile(
            largest + often,
            largest_wave(case, built.largest_hs if built else None)[1],
            f"ideal {largest_wave(case, sure.largest_hs)[1]}{at_best}" if sure else "",
            "wave",
        ),
        tile("Fatigue range", fatigue, f"at 1 Hz, m = {case.extremes.exponent:g}", "force"),
    ]


PART = Page("certainty", "How sure is this?", layout, draw)
