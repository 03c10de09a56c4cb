"""The sections in their order, and the page that holds them."""

from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import orjson

from wecscope.app.presentation.figures.canvas import Canvas
from wecscope.app.presentation.readouts.as_built import as_built_advice, as_built_verdict
from wecscope.app.presentation.readouts.loads import loads_verdict
from wecscope.app.presentation.readouts.site import site_verdict
from wecscope.app.presentation.theme import css_variables
from wecscope.app.presentation.wording import case_title
from wecscope.app.report import basis, findings
from wecscope.app.report.contents import OPTIONAL, usual_sections
from wecscope.app.report.parts import WIDTH, Block, Plot, ReportContext, Verdict, Warnings
from wecscope.app.report.summary import summary
from wecscope.core import AsBuilt, Case, CaseError, Loads
from wecscope.core.base.errors import ModelWarning
from wecscope.core.hydro.health import check_health, failed_checks
from wecscope.core.model.terms import Terms
from wecscope.core.studies.site.energy import SiteEnergy


def write_report(context: ReportContext, chosen: list[str]) -> str:
    """`chosen` names the optional sections."""
    case = context.solution.case
    as_built = findings.as_built(context)
    results = findings.results(context)
    optional = {"As built": as_built}
    written = set()
    for name in chosen:
        section = OPTIONAL[name]
        try:
            optional[section.title] = section.blocks(context)
            written.add(name)
        except CaseError as error:  # Such as a study that was set up for another device.
            optional[section.title] = [f"This section is left out. {error}"]
    year = context.year if written & {"site", "cost"} else None
    loads = context.loads if "loads" in written else None
    options = "" if chosen == usual_sections(case) else f" --sections {','.join(chosen) or 'none'}"
    sections = {
        "Summary": summary(context, year, loads),
        "Assumptions": basis.assumptions(context),
        "Not modelled": basis.not_modelled(context),
        "Warnings": _all_warnings(context, optional),
        "As built": as_built,
        "The ideal": results,
        **optional,
        "Inputs": basis.inputs(context),
    }
    sections["Terms"] = basis.terms_used(sections, case.terms)
    sections["To reproduce this report"] = basis.reproduction(context, options)
    return write_page(case, _verdicts(context, year, loads), sections)


def write_page(case: Case, verdicts: list[tuple[str, Verdict]], sections: dict[str, list[Block]]) -> str:
    """Each verdict comes with what it is about."""
    from plotly.offline import get_plotlyjs

    return _template().render(
        title=case_title(case),
        date=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        verdicts=verdicts,
        sections={title: blocks for title, blocks in sections.items() if blocks},
        width=WIDTH,
        terms=case.terms,
        colours=css_variables(),
        plotly=get_plotlyjs(),
    )


def _verdicts(context: ReportContext, year: SiteEnergy | None, loads: Loads | None) -> list[tuple[str, Verdict]]:
    """That on the case's own sea, then any others. Where there are several, each is told what it is about."""
    built = context.as_built
    own = Verdict("pending", "Unknown", f"It could not be judged as built. {built}")
    if isinstance(built, AsBuilt):
        tone, word, finding = as_built_verdict(built, context.case)
        own = Verdict(tone, word, f"{finding} {as_built_advice(built, context.case)}")
    others = [("Annual energy", Verdict(*site_verdict(year)))] if year else []
    if loads and loads.cases:
        others.append(("Load cases", Verdict(*loads_verdict(loads))))
    return [("In the case's own sea state" if others else "", own), *others]


def _all_warnings(context: ReportContext, sections: dict[str, list[Block]]) -> list[Block]:
    problem = context.solution.problem.alone
    checks = check_health(problem.system.hydrodynamics, problem.waves.omega, problem.importance)
    own = dict.fromkeys([*context.solution.warnings, *context.solution.plant_warnings, *failed_checks(checks)])
    found = list(own)
    for title, blocks in sections.items():
        for block in blocks:
            if isinstance(block, Warnings):
                found += [
                    ModelWarning(f"{title}: {each.title}", each.detail) for each in block.caveats if each not in own
                ]
    return [Warnings(found) if found else "There are none."]


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"kind": lambda block: type(block).__name__, "drawn": _drawn}
    return environment.from_string(Path(__file__).with_name("report.html").read_text(encoding="utf-8"))


def _drawn(plot: Plot, terms: Terms) -> Any:
    figure = plot.draw(Canvas(width=plot.width, height=plot.height, terms=terms))
    figure["layout"] |= {"width": plot.width, "height": plot.height}
    return orjson.loads(orjson.dumps(figure, option=orjson.OPT_SERIALIZE_NUMPY))
