"""The ideal annual energy against each limit, which shows the rating that is worth paying for."""

from dash.development.base_component import Component

from wecscope.app.dashboard.components import panel
from wecscope.app.dashboard.pages import verdict
from wecscope.app.dashboard.pages.filling import plotted, unplotted
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.pages.site.year import about_the_site, follow_year
from wecscope.app.presentation.figures.site import rating_figure
from wecscope.app.presentation.readouts.site import site_verdict
from wecscope.cache.jobs import site_tasks
from wecscope.core.studies.site.energy import SiteEnergy
from wecscope.core.studies.sizing_basis import sizing_warnings

_NAMES = ("force", "stroke")
_WAITING = "This appears once the annual energy is known."
_CAPTION = "The optimum needs less than a real controller. At a cross it is parked at times. Click to set it."


def layout() -> list[Component]:
    return [
        panel(f"site-{name}", f"Annual energy by {{{name}}} limit", click_sets=f"pto.{name}_max") for name in _NAMES
    ]


def draw(context: ViewContext) -> Props:
    case = context.case
    energy, _, bar = follow_year(context)
    props = verdict.banner(
        *site_verdict(energy, "optimum"), about_the_site(case), [*energy.warnings, *sizing_warnings(case)]
    )
    for name in _NAMES:
        props |= _curve(context, energy, name)
    return props if energy.finished else props | {"site-force-job": bar}


def _curve(context: ViewContext, energy: SiteEnergy, name: str) -> Props:
    """It waits for the power matrix, which would otherwise have to share the cores with it."""
    case = context.case
    canvas = context.canvas(f"site-{name}")
    if not energy.finished:
        return unplotted(f"site-{name}", canvas, _WAITING) | {f"site-{name}-job": {"hidden": True}}
    status, bar = context.jobs.follow(f"site-{name}", site_tasks.rating_job(case, name), "Solving")
    if status.state != "done":
        return unplotted(f"site-{name}", canvas) | {f"site-{name}-job": bar}
    curve = site_tasks.read_rating(case, name, status.result)
    present = energy.totals()["annual_energy_mwh"]
    figure = rating_figure(curve, case.terms.of(name), case.limits.get(name), present, canvas)
    return plotted(f"site-{name}", figure, energy.basis_of("optimum"), _CAPTION) | {f"site-{name}-job": bar}


PART = Page("ratings", "Against the limits", layout, draw)
