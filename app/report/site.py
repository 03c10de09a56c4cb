"""The sections on the site and on the cost of energy."""

from dataclasses import replace
from functools import partial

from wecscope.app.presentation.figures.cost import breakdown_figure, sensitivity_figure
from wecscope.app.presentation.figures.site import MAPS, SPANS, rating_figure, seasons_figure, site_map_figure
from wecscope.app.presentation.figures.waterfall import waterfall_figure
from wecscope.app.presentation.readouts.cost import COST_HEADER, cost_basis, cost_rows
from wecscope.app.presentation.readouts.site import site_header, site_remark, site_rows, site_source
from wecscope.app.presentation.wording import quantity
from wecscope.app.report.parts import HALF, Block, Definitions, Plot, ReportContext, Rows, Warnings
from wecscope.cache.jobs import site_tasks
from wecscope.core.analysis.bases import OF_THE_INPUTS
from wecscope.core.studies.site.cost import rough_warnings
from wecscope.core.studies.site.energy import SiteEnergy


def site(context: ReportContext) -> list[Block]:
    case = context.case
    energy = context.year
    blocks: list[Block] = [
        f"{site_source(case)} Its mean wave power is {quantity(energy.mean_wave_power, 'W/m')}. {site_remark(case)}",
        Definitions([(f"{label}:", fact) for label, fact in case.site.sea_states.facts.items()]),
        Warnings(energy.warnings),
        Rows(site_header(energy), site_rows(energy), basis=energy.basis),
    ]
    basis = energy.basis_of(energy.headline)
    if energy.as_built:
        blocks.append(
            Plot("From the waves to the shore.", partial(waterfall_figure, energy.waterfall()), 250, basis=basis)
        )
    by_sea_state = replace(basis, waves="by sea state", error=None)
    maps = [
        Plot(
            case.terms.say(f"{title}."),
            partial(site_map_figure, name, energy, energy.headline),
            200,
            HALF,
            basis=OF_THE_INPUTS if name == "occurrence" else by_sea_state,
        )
        for name, title in MAPS.items()
    ]
    blocks += [*maps[:2], *(_rating(context, energy, name) for name in ("force", "stroke")), *maps[2:]]
    for span, title in SPANS.items():
        if len(powers := energy.power_by(span, energy.headline)) > 1:
            blocks.append(Plot(f"{title}.", partial(seasons_figure, powers), 190, HALF, basis=basis))
    return blocks


def _rating(context: ReportContext, energy: SiteEnergy, name: str) -> Plot:
    case = context.case
    curve = site_tasks.read_rating(case, name, context.finish(site_tasks.rating_job(case, name)))
    limit, present = context.solution.problem.limits.get(name), energy.totals()["annual_energy_mwh"]
    draw = partial(rating_figure, curve, case.terms.of(name), limit, present)
    caption = f"Against the {case.terms.word(name)} limit. At a cross it is parked."
    return Plot(caption, draw, 190, HALF, basis=energy.basis_of("optimum"))


def cost(context: ReportContext) -> list[Block]:
    case = context.case
    energy = context.year
    costs = energy.cost(energy.headline)
    basis = energy.basis_of(energy.headline)
    delivered = quantity(costs.delivered_energy_mwh, "MWh")
    return [
        f"{site_source(case)} {basis.control}: it delivers {delivered} a year, "
        f"at {quantity(costs.value, '$/kWh')}. " + cost_basis(case.cost),
        Warnings(rough_warnings(case.cost) + costs.warnings),
        Rows(COST_HEADER, cost_rows(costs), basis=basis),
        Plot("The breakdown of the cost.", partial(breakdown_figure, costs), 200, HALF, basis=basis),
        Plot("What moves it most.", partial(sensitivity_figure, costs), 200, HALF, basis=basis),
    ]
