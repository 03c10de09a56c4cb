"""How sure is this? What holds over the sea's whole duration, and what each controller then has to bear."""

from collections.abc import Callable

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import change_button, panel, table, text_panel, tile
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures.extremes import EXCEEDANCES, exceedance_figure, group_key, records_figure
from wecscope.app.presentation.readouts.extremes import duration_of, loads_remark, loads_table, odds
from wecscope.app.presentation.wording import NOTHING, largest_wave, quantity, result_text
from wecscope.cache.jobs.extremes_tasks import extremes_job, read_extremes, read_reliability
from wecscope.core import Case, Extremes, Reliability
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
        panel("records", "What each record needs", html.Span(id="worst-group")),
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

    props: Props = {"force-exceedance-job": bar}
    for name, caption in _CAPTIONS.items():
        canvas = context.canvas(f"{name}-exceedance")
        figure = exceedance_figure(name, extremes, limits.get(name), canvas) if extremes else canvas.message("")
        props[f"{name}-exceedance"] = {"figure": figure}
        props[f"{name}-exceedance-caption"] = {"children": case.terms.say(caption)}
    canvas = context.canvas("records")
    return props | {
        "extremes-tiles": {"children": _tiles(case, verdict, extremes)},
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
        "Worst wave group", {"view.group": group_key(verdict, verdict.design_record), "view.tab": "explore"}
    )


def _tiles(case: Case, verdict: Reliability | None, extremes: Extremes | None) -> list[html.Div]:
    terms, best = case.terms, extremes and extremes.optimum
    often = f", {odds(case.extremes.wanted_chance, times=False)}" if case.sea.is_random else ""

    def rating(label: str, key: str, text: Callable[[float | None], str], idea: str) -> html.Div:
        ratings = (extremes.at_confidence, extremes.median) if extremes else (None, None)
        sure, median = (getattr(each, key, None) for each in ratings)
        remark = f"median {text(median)}" if median is not None and often else ""
        if verdict and verdict.is_best_case:
            remark = "without limits on power"
        return tile(terms.say(label) + often, text(sure), remark, idea)

    def least(name: str) -> html.Div:
        key = f"min_{name}"
        return rating(f"Least {{{name}}}", key, lambda value: result_text(key, value, terms.of(name)), name)

    largest = "Largest amplitude" if isinstance(case.sea, Regular) else "Largest Hs"
    return [
        tile(
            "Mean power",
            quantity(best.mean_power if best else None, "W"),
            f"± {quantity(best.mean_power_error, 'W')}"
            if best and best.mean_power_error > 1e-6 * best.mean_power
            else "",
            "power",
        ),
        _chance_tile(verdict),
        tile("Overruns an hour", quantity(best.overruns_per_hour if best else None), "of the optimum"),
        least("force"),
        least("stroke"),
        rating(largest, "largest_hs", lambda hs: largest_wave(case, hs)[1], "wave"),
        tile(
            "Fatigue range",
            quantity(best.equivalent_force_range if best else None, terms.of("force")),
            f"at 1 Hz, m = {case.extremes.exponent:g}",
            "force",
        ),
    ]


def _chance_tile(verdict: Reliability | None) -> html.Div:
    if not verdict:
        return tile("Limits hold", NOTHING, "")
    idea = "ink" if verdict.status == "holds" else "alert"
    if verdict.is_best_case and verdict.chance:
        return tile("Limits hold", "unknown", f"{format_share(verdict.chance)} at best", idea)
    count = len(verdict.utilisations)
    return tile("Limits hold", format_share(verdict.chance), f"of {count} records" if count > 1 else "", idea)


PART = Page("certainty", "How sure is this?", layout, draw)
