"""Site: a year of sea states, the power in each, and the rating that is worth paying for."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import Field, doubts, panel, table, text_panel, tile
from wecscope.app.figures.site import MAPS, rating_figure, site_map_figure
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts.site import SITE_CONTROLLERS, SITE_HEADER, site_rows, site_source
from wecscope.app.wording import NOTHING, quantity
from wecscope.cache.jobs import site_tasks
from wecscope.core.site.energy import SiteEnergy
from wecscope.core.units import format_share

_NAMES = ("force", "stroke")


def layout() -> list[Component]:
    tools = {"matrix": [Field("site-controller")]}
    return [
        html.Dl(id="site-tiles", className="tiles"),
        *(panel(f"site-{name}", title, *tools.get(name, [])) for name, title in MAPS.items()),
        text_panel("site-totals", "A year, by controller"),
        *(panel(f"site-{name}", f"Energy against the {name} limit", click_sets=f"pto.{name}_max") for name in _NAMES),
    ]


def draw(scene: Scene) -> Props:
    case, controller = scene.case, scene.choice("controller", SITE_CONTROLLERS, "Controller on show", "select")
    status, bar = scene.jobs.follow("site", site_tasks.site_job(case), "Solving the sea states")
    energy = SiteEnergy(case, status.result or [])
    captions = {
        "occurrence": f"{site_source(case)} Click a cell to explore it.",
        "matrix": "Mean power within the present limits. Crosses cannot hold them, and dashes are parked.",
        "energy": "Occurrence times power: the sea states that pay for the device.",
    }
    props: Props = {"site-controller": {"spec": controller}, "site-matrix-job": bar}
    for name in MAPS:
        figure = site_map_figure(
            name, energy, controller["value"], scene.canvas(f"site-{name}", str(case.site.file or ""))
        )
        props |= {f"site-{name}": {"figure": figure}, f"site-{name}-caption": {"children": captions[name]}}
    for name in _NAMES:
        props |= _rating(scene, energy, name)
    return props | {
        "site-tiles": {"children": _tiles(energy, controller["value"])},
        "site-totals": {"children": [table(SITE_HEADER, site_rows(energy)), doubts(energy.warnings)]},
    }


def _rating(scene: Scene, energy: SiteEnergy, name: str) -> Props:
    """It waits for the power matrix, which would otherwise have to share the cores with it."""
    canvas, bar = scene.canvas(f"site-{name}"), {"hidden": True}
    figure = canvas.message("" if energy.finished else "This follows the power matrix.")
    if energy.finished:
        status, bar = scene.jobs.follow(f"site-{name}", site_tasks.rating_job(scene.case, name), "Solving")
        if status.state == "done":
            curve = site_tasks.read_rating(scene.case, name, status.result)
            limit = scene.solution.problem.limits.get(name)
            figure = rating_figure(
                curve, scene.case.terms.of(name), limit, energy.totals()["annual_energy_mwh"], canvas
            )
    caption = "For the optimum. A cross has infeasible hours. Click a point to set that limit."
    return {f"site-{name}": {"figure": figure}, f"site-{name}-job": bar, f"site-{name}-caption": {"children": caption}}


def _tiles(energy: SiteEnergy, controller: str) -> list[html.Div]:
    found = energy.totals(controller) if energy.finished else {}
    mwh, factor, hours = (found.get(key) for key in ("annual_energy_mwh", "capacity_factor", "infeasible_hours"))
    rating = (
        f"of {quantity(found.get('rated_power'), 'W')}, {'rated' if energy.case.site.rated_power else 'the highest'}"
    )
    wave_power = quantity(energy.mean_wave_power if found else None, "W/m")
    return [
        tile("Annual energy", quantity(mwh, "MWh"), SITE_CONTROLLERS[controller], "power"),
        tile("Mean power", quantity(found.get("mean_power"), "W"), "over the whole year", "power"),
        tile("Capacity factor", NOTHING if factor is None else format_share(factor), rating if found else ""),
        tile("Capture width", quantity(found.get("capture_width"), "m"), f"of {wave_power}" if found else ""),
        tile("Infeasible", quantity(hours, "h"), "a year, counted as zero", "alert" if hours else "ink"),
        tile("Sea states", str(len(energy.scatter.hs)), "from the file" if energy.case.site.file else "synthetic"),
    ]


PAGE = Page("site", "Site", layout, draw)
