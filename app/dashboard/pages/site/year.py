"""A year of sea states, the power in each, and where the energy goes."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, change_button, panel, table, text_panel, tile, tile_row
from wecscope.app.dashboard.fields import FieldSpec
from wecscope.app.dashboard.pages import verdict
from wecscope.app.dashboard.pages.filling import plotted, tiled, unplotted, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures.site import (
    AFTER_THE_MATRIX,
    MAPS,
    SPANS,
    seasons_figure,
    site_map_figure,
)
from wecscope.app.presentation.figures.waterfall import waterfall_figure
from wecscope.app.presentation.readouts.site import (
    controller_title,
    site_header,
    site_remark,
    site_rows,
    site_source,
    site_verdict,
)
from wecscope.app.presentation.wording import NOTHING, of_wave_power, quantity
from wecscope.cache.jobs import site_tasks
from wecscope.core import Case
from wecscope.core.analysis.bases import (
    OF_THE_INPUTS,
)
from wecscope.core.base.units import format_duration, format_share
from wecscope.core.case.climates import REAL_SITES
from wecscope.core.case.measured import Measured
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.studies.site.cost import rough_parts
from wecscope.core.studies.site.energy import SiteEnergy, check_site

_ADVICE = "Click a crossed cell to see why. To allow more, set “Overruns allowed” under Duration and confidence."
_SUGGESTED = "pacwave-south"
_QUICK_MERGE, _QUICK_WAVES = 3, 2000


def layout() -> list[Component]:
    return [
        tile_row("site-tiles"),
        panel("site-occurrence", MAPS["occurrence"]),
        panel("site-matrix", MAPS["matrix"], html.Div(id="site-detail")),
        panel("site-energy", "In detail", Field("site-map")),
        text_panel("site-totals", "A year, by controller"),
        panel("site-waterfall", "From the waves to the shore"),
    ]


def follow_year(context: ViewContext) -> tuple[SiteEnergy, FieldSpec, dict[str, Any]]:
    """As much of it as is solved, the control that picks a controller, and the job's bar."""
    check_site(context.case)
    status, bar = context.jobs.follow("site", site_tasks.site_job(context.case), "Solving the sea states")
    energy = SiteEnergy(context.case, status.result or [])
    titles = {name: controller_title(energy, name) for name in energy.controllers}
    return energy, context.choice("controller", titles, "Controller on show", "select"), bar


def draw(context: ViewContext) -> Props:
    case, say = context.case, context.case.terms.say
    energy, controller, bar = follow_year(context)
    seasons = {str(span): powers for span in SPANS if len(powers := energy.power_by(span, controller["value"])) > 1}
    options = {str(span): title for span, title in SPANS.items() if span in seasons}
    third = context.choice("map", options | {name: say(MAPS[name]) for name in list(MAPS)[2:]}, "On show", "select")
    likely = f"The peak that is likely in {format_duration(case.sea.duration or USUAL_DURATION)} of each sea state."
    captions = {
        "occurrence": f"{site_source(case)} Click a cell to explore it.",
        "matrix": "Mean power. It is parked at crosses (overruns) and dashes (cut-out).",
        "energy": "Occurrence times power: the sea states that pay for the device.",
        "month": "The mean over all of the record's years.",
        "year": "A star marks a year that the record covers only in part.",
        "overruns_per_hour": "How often the motion would exceed a limit if the device were never parked.",
        "equivalent_force_range": f"For a fatigue exponent of {case.extremes.exponent:g}.",
    }
    props: Props = {"site-controller": {"spec": controller}, "site-map": {"spec": third}, "site-matrix-job": bar}
    chosen = controller["value"]
    basis = energy.basis_of(chosen)
    for place, name in {"occurrence": "occurrence", "matrix": "matrix", "energy": third["value"]}.items():
        canvas = context.canvas(f"site-{place}", str(case.site.file or case.site.climate or ""))
        figure = (
            seasons_figure(seasons[name], canvas) if name in seasons else site_map_figure(name, energy, chosen, canvas)
        )
        of_the_map = OF_THE_INPUTS if name == "occurrence" else replace(basis, waves="by sea state", error=None)
        props |= plotted(f"site-{place}", figure, basis if name in seasons else of_the_map, captions.get(name, likely))
    canvas = context.canvas("site-waterfall")
    if energy.finished:
        waterfall = waterfall_figure(energy.waterfall(), canvas)
        props |= plotted("site-waterfall", waterfall, replace(energy.basis_of(energy.headline), waves="a year"), "")
    else:
        props |= unplotted("site-waterfall", canvas, AFTER_THE_MATRIX)
    is_parked = energy.infeasible(chosen).any() and (case.site.file or case.site.real)
    advice = [_ADVICE] if is_parked else about_the_site(case)
    return {
        **props,
        **verdict.banner(*site_verdict(energy, chosen), advice, energy.warnings),
        **tiled("site-tiles", _tiles(energy, chosen), basis),
        **written("site-totals", table(site_header(energy), site_rows(energy)), energy.basis, site_remark(case)),
        "site-detail": {"children": _detail_button(energy)},
    }


def about_the_site(case: Case) -> list[str | html.Button]:
    """Name the site. In place of a synthetic one, offer the file that the case's sea is from, and a real site."""
    if case.site.file or case.site.real:
        return [site_source(case)]
    offers = [change_button(f"Use {REAL_SITES[_SUGGESTED].title}", {"site.climate": _SUGGESTED})]
    sea = case.sea
    if isinstance(sea, Measured) and sea.is_random:
        answers = {f"site.{key}": answer for key, answer in sea.answers}
        offers.insert(0, change_button(f"Use {sea.file.name}", {"site.file": str(sea.file)} | answers))
    return [site_source(case), *offers]


def _detail_button(energy: SiteEnergy) -> html.Button | None:
    """A way round a long wait, and the way back. A number of waves that the user chose stays."""
    site, where = energy.case.site, "The settings are under More of the site."
    if (site.merge or 1) > 1:
        changes = {"site.merge": None, "site.waves": None if site.waves == _QUICK_WAVES else site.waves}
        return change_button("Solve in full", changes, title=f"Solve every sea state on its own. {where}")
    if energy.finished:
        return None
    changes = {"site.merge": _QUICK_MERGE, "site.waves": site.waves or _QUICK_WAVES}
    return change_button("Quick look", changes, title=f"Merge the sea states, and solve fewer waves. {where}")


def _tiles(energy: SiteEnergy, controller: str) -> list[html.Div]:
    totals = energy.totals(controller) if energy.finished else {}
    factor = totals.get("capacity_factor")
    rating = f"of a {quantity(totals['generator_rating'], 'W')} generator" if factor else ""
    width = of_wave_power(energy.mean_wave_power) if totals else ""
    parked = quantity(totals.get("parked_hours"), "h")
    costs = "from built-in estimates" if rough_parts(energy.case.cost) else "from your costs"
    return [
        tile("Annual energy", quantity(totals.get("annual_energy_mwh"), "MWh"), "at the device", "power"),
        tile("Mean power", quantity(totals.get("mean_power"), "W"), "over the whole year", "power"),
        tile("Capacity factor", NOTHING if factor is None else format_share(factor), rating),
        tile("Capture width", quantity(totals.get("capture_width"), "m"), width),
        tile("Parked", parked, "a year", "alert" if totals.get("infeasible_hours") else "ink"),
        tile("Cost of energy", quantity(totals.get("cost_of_energy"), "$/kWh"), costs),
    ]


PART = Page("year", "Annual energy", layout, draw)
