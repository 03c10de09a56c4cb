"""The cost of energy, its parts, and what moves it most."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import panel, table, text_panel, tile
from wecscope.app.dashboard.pages import verdict
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.pages.site.year import about_the_site, follow_year
from wecscope.app.presentation.figures.cost import breakdown_figure, sensitivity_figure
from wecscope.app.presentation.readouts.cost import COST_HEADER, cost_basis, cost_rows
from wecscope.app.presentation.readouts.site import rating_basis, site_verdict
from wecscope.app.presentation.wording import quantity
from wecscope.core.studies.site.cost import CostOfEnergy, rough_parts, rough_warnings

_FIGURES = {"cost-parts": breakdown_figure, "cost-swings": sensitivity_figure}
_WAITING = "This appears once the annual energy is known."


def layout() -> list[Component]:
    return [
        html.Dl(id="cost-tiles", className="tiles"),
        panel("cost-parts", "Breakdown of the cost"),
        panel("cost-swings", "What moves it most"),
        text_panel("cost-table", "Where each cost comes from"),
    ]


def draw(context: ViewContext) -> Props:
    energy, controller, bar = follow_year(context)
    case, cost = context.case, energy.cost(controller["value"]) if energy.finished else None
    warnings = [*(cost.warnings if cost else []), *rough_warnings(case.cost), *energy.warnings]
    props: Props = {
        "site-controller": {"spec": controller},
        "cost-tiles": {"children": _tiles(cost, bool(rough_parts(case.cost)))},
        "cost-parts-job": bar,
        "cost-parts-caption": {"children": cost_basis(case.cost)},
        "cost-swings-caption": {"children": "One input changes at a time. The availability stops at 100%."},
        "cost-table": {"children": table(COST_HEADER, cost_rows(cost)) if cost else _WAITING},
        "cost-table-caption": {"children": "Under Cost in the sidebar, give a number, or a formula like 1.5 * rough."},
    }
    for name, figure in _FIGURES.items():
        canvas = context.canvas(name)
        props[name] = {"figure": figure(cost, canvas) if cost else canvas.message(_WAITING)}
    return props | verdict.banner(*site_verdict(energy), about_the_site(case), warnings)


def _tiles(cost: CostOfEnergy | None, is_rough: bool) -> list[html.Div]:
    found = {**cost.year, **cost.summary()} if cost else {}
    basis = "a rough estimate" if is_rough else "from your costs"
    return [
        tile("Cost of energy", quantity(found.get("cost_of_energy"), "$/kWh"), basis, "power"),
        tile("Delivered", quantity(found.get("delivered_energy_mwh"), "MWh"), "a year, on shore", "power"),
        tile("Capital", quantity(found.get("capital_cost"), "$"), "a device"),
        tile("Operating", quantity(found.get("operating_cost"), "$"), "a device, each year"),
        tile("Generator", quantity(found.get("generator_rating"), "W"), rating_basis(cost.case) if cost else ""),
    ]


PART = Page("cost", "Cost of energy", layout, draw)
