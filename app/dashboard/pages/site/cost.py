"""The cost of energy, its parts, and what moves it most."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import panel, table, text_panel, tile, tile_row
from wecscope.app.dashboard.pages import verdict
from wecscope.app.dashboard.pages.filling import plotted, tiled, unplotted, unwritten, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.pages.site.year import about_the_site, follow_year
from wecscope.app.presentation.figures.cost import breakdown_figure, sensitivity_figure
from wecscope.app.presentation.readouts.cost import COST_HEADER, cost_basis, cost_rows
from wecscope.app.presentation.readouts.site import rating_basis, site_verdict
from wecscope.app.presentation.wording import quantity
from wecscope.core.studies.site.cost import CostOfEnergy, rough_parts, rough_warnings

_WAITING = "This appears once the annual energy is known."


def layout() -> list[Component]:
    return [
        tile_row("cost-tiles"),
        panel("cost-parts", "Breakdown of the cost"),
        panel("cost-swings", "What moves it most"),
        text_panel("cost-table", "Where each cost comes from"),
    ]


def draw(context: ViewContext) -> Props:
    energy, controller, bar = follow_year(context)
    case, cost = context.case, energy.cost(controller["value"]) if energy.finished else None
    warnings = [*(cost.warnings if cost else []), *rough_warnings(case.cost), *energy.warnings]
    basis = energy.basis_of(controller["value"])
    props: Props = {"site-controller": {"spec": controller}, "cost-parts-job": bar}
    props |= verdict.banner(*site_verdict(energy, controller["value"]), about_the_site(case), warnings)
    props |= tiled("cost-tiles", _tiles(cost, bool(rough_parts(case.cost))), basis)
    parts = context.canvas("cost-parts")
    swings = context.canvas("cost-swings")
    if not cost:
        props |= unplotted("cost-parts", parts, _WAITING) | unplotted("cost-swings", swings, _WAITING)
        return props | unwritten("cost-table", _WAITING)
    one_at_a_time = "One input changes at a time. The availability stops at 100%."
    how = "To use your own, give an amount or a formula under Cost in the sidebar."
    return {
        **props,
        **plotted("cost-parts", breakdown_figure(cost, parts), basis, cost_basis(case.cost)),
        **plotted("cost-swings", sensitivity_figure(cost, swings), basis, one_at_a_time),
        **written("cost-table", table(COST_HEADER, cost_rows(cost)), basis, how),
    }


def _tiles(cost: CostOfEnergy | None, is_rough: bool) -> list[html.Div]:
    found = {**cost.year, **cost.summary()} if cost else {}
    basis = "from built-in estimates" if is_rough else "from your costs"
    return [
        tile("Cost of energy", quantity(found.get("cost_of_energy"), "$/kWh"), basis, "power"),
        tile("Delivered", quantity(found.get("delivered_energy_mwh"), "MWh"), "a year, on shore", "power"),
        tile("Capital", quantity(found.get("capital_cost"), "$"), "per device"),
        tile("Operating", quantity(found.get("operating_cost"), "$"), "per device, each year"),
        tile("Generator", quantity(found.get("generator_rating"), "W"), rating_basis(cost.case) if cost else ""),
    ]


PART = Page("cost", "Cost of energy", layout, draw)
