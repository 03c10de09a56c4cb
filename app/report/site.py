"""The section on the site, for a case that names one."""

from functools import partial

from wecscope.app.figures.site import MAPS, rating_figure, site_map_figure
from wecscope.app.readouts.site import SITE_HEADER, site_rows, site_source
from wecscope.app.report.parts import HALF, Block, Definitions, Plot, Rows, Subject
from wecscope.app.wording import quantity
from wecscope.cache.jobs import site_tasks
from wecscope.core.case.site import Site


def site(subject: Subject) -> list[Block]:
    case = subject.case
    if case.site == Site() and subject.tab != "site":
        return []
    energy = site_tasks.year_of(subject.finish, case)
    blocks: list[Block] = [
        f"{site_source(case)} Its mean wave power is {quantity(energy.mean_wave_power, 'W/m')}. "
        "Sea states in which a controller cannot hold the limits count as zero.",
        Definitions([(f"{label}:", fact) for label, fact in case.site.sea_states.facts.items()]),
        Definitions.of_caveats(energy.warnings),
        Rows(SITE_HEADER, site_rows(energy), HALF),
        *(
            Plot(f"{title}.", partial(site_map_figure, name, energy, "optimum"), 200, HALF)
            for name, title in MAPS.items()
        ),
    ]
    for name in ("force", "stroke"):
        curve = site_tasks.read_rating(case, name, subject.finish(site_tasks.rating_job(case, name)))
        limit, present = subject.solution.problem.limits.get(name), energy.totals()["annual_energy_mwh"]
        draw = partial(rating_figure, curve, case.terms.of(name), limit, present)
        blocks.append(Plot(f"Against the {name} limit. A cross has infeasible hours.", draw, 190, HALF))
    return blocks
