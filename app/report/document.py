"""The sections in their order, and the page that holds them."""

from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import orjson

from wecscope.app.figures.canvas import Canvas
from wecscope.app.report import array, basis, findings, simulation, site, study
from wecscope.app.report.parts import WIDTH, Block, Plot, Section, Subject
from wecscope.app.rewording import reworded
from wecscope.app.theme import css_variables
from wecscope.app.wording import listing, sentence, verdict
from wecscope.core import CaseError
from wecscope.core.case.terms import Terms

SECTIONS: dict[str, Section] = {
    "The array": array.array,
    "Results": findings.results,
    "Warnings": findings.warnings,
    "Why the limits can or cannot be met": findings.feasibility,
    "The control": findings.control,
    "Sizing the power take-off": findings.sizing,
    "Annual energy": site.site,
    "Design study": study.study,
    "Real-time control": simulation.simulation,
    "Pinned cases": findings.pins,
    "Inputs": basis.inputs,
    "Assumptions": basis.assumptions,
    "To reproduce this report": basis.reproduction,
}


def write_report(subject: Subject) -> str:
    from plotly.offline import get_plotlyjs

    terms = subject.case.terms
    sections = {
        terms.say(title): blocks for title, section in SECTIONS.items() if (blocks := _blocks(section, subject))
    }
    word, finding = verdict(subject.whole.solution)
    advice = [remedy.advice for remedy in subject.whole.remedies]
    return _template().render(
        title=subject.case.name or "Untitled case",
        date=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        status=subject.whole.solution.status,
        word=word,
        finding=f"{finding} {sentence(listing(advice, 'or')) if advice else ''}",
        sections=sections,
        width=WIDTH,
        terms=terms,
        colours=css_variables(),
        plotly=get_plotlyjs(),
    )


def _blocks(section: Section, subject: Subject) -> list[Block]:
    try:
        return section(subject)
    except CaseError as error:  # Such as a study that was set up for another device.
        return [f"This section is left out. {error}"]


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"kind": lambda block: type(block).__name__, "drawn": _drawn}
    return environment.from_string(Path(__file__).with_name("report.html").read_text(encoding="utf-8"))


def _drawn(plot: Plot, terms: Terms) -> Any:
    figure = reworded(plot.draw(Canvas(width=plot.width, height=plot.height, terms=terms)), terms)
    figure["layout"] |= {"width": plot.width, "height": plot.height}
    return orjson.loads(orjson.dumps(figure, option=orjson.OPT_SERIALIZE_NUMPY))
