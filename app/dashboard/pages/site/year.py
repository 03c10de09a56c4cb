"""A year of sea states, the power in each, and where the energy goes."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, change_button, panel, table, text_panel, tile
from wecscope.app.dashboard.fields import FieldSpec
from wecscope.app.dashboard.pages import verdict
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
    energy_error,
    rating_basis,
    site_basis,
    site_header,
    site_rows,
    site_source,
    site_verdict,
)
from wecscope.app.presentation.wording import NOTHING, of_wave_power, quantity
from wecscope.cache.jobs import site_tasks
from wecscope.core import Case
from wecscope.core.base.units import format_duration, format_share
from wecscope.core.case.climates import REAL_SITES
from wecscope.core.case.measured import Measured
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.studies.site.cost import rough_parts
from wecscope.core.studies.site.energy import SiteEnergy, check_site

_ADVICE = "Click a crossed cell to see why. Set the allowed overruns under Duration and confidence."
_SUGGESTED = "pacwave-south"
_QUICK_MERGE, _QUICK_WAVES = 3, 2000


def layout() -> list[Component]:
    return [
        html.Dl(id="site-tiles", className="tiles"),
        panel("site-occurrence", MAPS["occurrence"]),
        panel("site-matrix", MAPS["matrix"], html.Div(id="site-detail")),
        panel("site-energy", "Show", Field("site-map")),
        text_panel("site-totals", "A year, by controller"),
        panel("site-waterfall", "From the waves to the shore, as built"),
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
        "matrix": "Mean power. The device is parked at crosses (overruns) and dashes (cut-out).",
        "energy": "Occurrence times power: the sea states that pay for the device.",
        "month": "The mean over all of the record's years.",
        "year": "A star marks a year that the record covers only in part.",
        "overruns_per_hour": "How often the motion would exceed a limit if the device were never parked.",
        "equivalent_force_range": "The damage-equivalent range at 1 Hz, from rainflow counting.",
    }
    props: Props = {"site-controller": {"spec": controller}, "site-map": {"spec": third}, "site-matrix-job": bar}
    for place, name in {"occurrence": "occurrence", "matrix": "matrix", "energy": third["value"]}.items():
        canvas = context.canvas(f"site-{place}", str(case.site.file or case.site.climate or ""))
        if name in seasons:
            props[f"site-{place}"] = {"figure": seasons_figure(seasons[name], canvas)}
        else:
            props[f"site-{place}"] = {"figure": site_map_figure(name, energy, controller["value"], canvas)}
        props[f"site-{place}-caption"] = {"children": captions.get(name, likely)}
    canvas = context.canvas("site-waterfall")
    waterfall = waterfall_figure(energy.waterfall(), canvas) if energy.finished else canvas.message(AFTER_THE_MATRIX)
    props |= {"site-waterfall": {"figure": waterfall}, "site-totals-caption": {"children": site_basis(case)}}
    rows = site_rows(energy)
    advice = (
        [_ADVICE]
        if energy.infeasible(energy.headline).any() and (case.site.file or case.site.real)
        else about_the_site(case)
    )
    return (
        props
        | verdict.banner(*site_verdict(energy), advice, energy.warnings)
        | {
            "site-detail": {"children": _detail_button(energy)},
            "site-tiles": {"children": _tiles(energy, controller["value"])},
            "site-totals": {"children": table(site_header(energy), rows)},
            "site-totals-panel": {"style": {"--rows": str(len(rows))}},
        }
    )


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
    found = energy.totals(controller) if energy.finished else {}
    mwh, factor, hours = (found.get(key) for key in ("annual_energy_mwh", "capacity_factor", "infeasible_hours"))
    rating = f"of {quantity(found.get('generator_rating'), 'W')}, {rating_basis(energy.case)}"
    error = energy_error(found) if found else ""
    fatigue = quantity(found.get("equivalent_force_range"), energy.case.terms.of("force"))
    whose = "as built" if controller == energy.as_built else energy.controllers[controller].short_title
    rough = ", rough" if rough_parts(energy.case.cost) else ""
    return [
        tile(f"A year, {whose}", quantity(mwh, "MWh"), error, "power"),
        tile("Mean power", quantity(found.get("mean_power"), "W"), "over the whole year", "power"),
        tile("Capacity factor", NOTHING if factor is None else format_share(factor), rating if found else ""),
        tile(
            "Capture width",
            quantity(found.get("capture_width"), "m"),
            of_wave_power(energy.mean_wave_power) if found else "",
        ),
        tile("Parked", quantity(hours, "h"), "a year, for overruns", "alert" if hours else "ink"),
        tile("Fatigue range", fatigue, f"at 1 Hz, m = {energy.case.extremes.exponent:g}", "force"),
        tile("Cost of energy", quantity(found.get("cost_of_energy"), "$"), f"a kWh{rough}"),
    ]


PART = Page("year", "Annual energy", layout, draw)
