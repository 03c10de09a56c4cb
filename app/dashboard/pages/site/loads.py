"""The load cases, the wave group behind each load, the storms and the year's fatigue."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import attributes, change_button, panel, table, text_panel
from wecscope.app.dashboard.pages import verdict
from wecscope.app.dashboard.pages.filling import plotted, unplotted, unwritten, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.pages.site.year import about_the_site
from wecscope.app.presentation.figures.loads import fatigue_figure, storms_figure, wave_group_figure
from wecscope.app.presentation.readouts import loads as words
from wecscope.app.presentation.readouts.site import site_source
from wecscope.app.presentation.wording import quantity
from wecscope.cache.jobs import load_tasks
from wecscope.core import Loads
from wecscope.core.analysis.bases import (
    OF_THE_INPUTS,
    year_words,
)
from wecscope.core.studies.loads.load_case import LoadCase
from wecscope.core.studies.loads.storms import why_no_storms
from wecscope.core.studies.site.energy import check_site

_WAITING = "This appears once the sea states are solved."


def layout() -> list[Component]:
    return [
        text_panel("load-cases", "Load cases"),
        panel("load-group", "Wave group"),
        panel("load-storms", "Storms"),
        panel("load-fatigue", "Fatigue"),
    ]


def draw(context: ViewContext) -> Props:
    case = context.case
    check_site(case)
    stormy, storm_bar, request = _follow_storms(context)
    status, bar = context.jobs.follow("load-cases", load_tasks.operating_job(case), "Running the sea states")
    is_operated = status.state == "done"
    loads = load_tasks.read_loads(case, status.result if is_operated else None, stormy)
    is_finished = is_operated and bool(stormy or request) and bool(loads.cases)
    finding = words.loads_verdict(loads) if is_finished else ("pending", "Solving", "The load cases are being found.")
    if is_operated and not loads.cases:
        finding = "infeasible", "Fails", "Overruns park it in every sea state of this site."
    advice = [f"{request} See Storms, in the sidebar."] if request else about_the_site(case)

    props = verdict.banner(*finding, advice, loads.warnings) | {"load-cases-job": bar, "load-storms-job": storm_bar}
    sources = " ".join(map(words.storm_source, loads.storms[-1:])) or site_source(case)
    props |= plotted("load-storms", storms_figure(loads, context.canvas("load-storms")), OF_THE_INPUTS, sources)
    canvas = context.canvas("load-fatigue")
    if is_operated:
        of_the_year = replace(loads.basis, waves=year_words(case))
        props |= plotted(
            "load-fatigue", fatigue_figure(loads.fatigue, canvas), of_the_year, words.fatigue_remark(loads)
        )
    else:
        props |= unplotted("load-fatigue", canvas)
    if not loads.cases:
        return props | unwritten("load-cases", _WAITING) | unplotted("load-group", context.canvas("load-group"))
    caption = f"{words.loads_basis(loads)} Click a load to see its wave group."
    props |= written("load-cases", _table(loads, _chosen(context, loads)), loads.basis, caption)
    return props | _wave_group(context, loads)


def _follow_storms(context: ViewContext) -> tuple[Any, dict[str, Any], str]:
    """Give the job's result once it is whole, its bar, and what the user has to supply first."""
    request = why_no_storms(context.case.site)
    if request:
        return None, {"hidden": True}, request
    status, bar = context.jobs.follow("load-storms", load_tasks.storms_job(context.case), "Riding out")
    return status.result if status.state == "done" else None, bar, ""


def _view_value(load_case: LoadCase, name: str) -> str:
    return f"{load_case.name}: {name}"


def _chosen(context: ViewContext, loads: Loads) -> tuple[LoadCase, str]:
    """Give the load that was clicked, or else the governing one."""
    known = {_view_value(load_case, name): (load_case, name) for load_case in loads.cases for name in load_case.peaks}
    return known.get(context.view.get("load", ""), loads.governing)


def _table(loads: Loads, chosen: tuple[LoadCase, str]) -> html.Table:
    rows = []
    for load_case in loads.cases:
        row: list[Any] = words.sea_cells(load_case)
        for name in words.shown_loads(loads):
            value, *design = words.load_cells(loads, load_case, name)
            pressed = attributes(aria_pressed=str(chosen[0] is load_case and chosen[1] == name).lower())
            button = change_button(value, {"view.load": _view_value(load_case, name)}, **pressed)
            row += [button if load_case.load(name) else value, *design]
        mark = "" if load_case.within_model else "⚠ "
        tone = "" if load_case.within_model else "doubt"
        rows.append(
            [*row, html.Span(mark + words.model_cell(load_case), className=tone, title=words.doubts_of(load_case))]
        )
    return table(words.loads_header(loads), rows)


def _wave_group(context: ViewContext, loads: Loads) -> Props:
    load_case, name = _chosen(context, loads)
    peak = load_case.peaks[name]
    canvas = context.canvas("load-group", f"{_view_value(load_case, name)} {peak.start}")
    sea = f"Hs {quantity(peak.hs, 'm')}, Tp {quantity(peak.tp, 's')}, sample {peak.record}"
    lost = "" if peak.grid_lost is None else " The grid is lost at the dotted line."
    caption = f"{load_case.name}.{lost} {words.doubts_of(load_case)}"
    figure = wave_group_figure(peak, context.case.limits, canvas)
    return plotted("load-group", figure, replace(loads.basis, waves=sea), caption)


PART = Page("load-table", "Loads", layout, draw)
