"""Compare: the pins side by side, with the present case after them."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import PinTable, action_button, attributes, change_button, job_bar, panel
from wecscope.app.dashboard.pages.filling import basis_line, plotted
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures.overlays import FIGURES, TITLES, basis, caption
from wecscope.app.presentation.glossary import terms_in
from wecscope.app.presentation.readouts.comparison import BASIS, HEADINGS, compared_result_rows, differing_input_rows
from wecscope.cache.jobs import Job, as_built_tasks
from wecscope.cache.jobs.comparison import side_by_side
from wecscope.cache.jobs.record import read_status
from wecscope.core import ComputationError
from wecscope.core.studies.comparison.side_by_side import Column, SideBySide, differing_inputs

_HOW = "Pin the present case, change something, and see the difference here. Pins stay in this browser."


def layout() -> list[Component]:
    tools = [
        change_button("Pin the present case", {"pins.add": ""}, className="primary", id="pin-here"),
        action_button("Open…", "open", "Open a saved comparison in place of these pins"),
        html.Button("Save", title="Save all pins as one file", id="pins-save", **attributes(data_download="pins.toml")),
        change_button("Remove all", {"pins.clear": True}, id="pins-clear"),
    ]
    header = html.Header(
        [html.H2("Pins"), html.P(id="pins-hint", className="hint"), job_bar("pins"), html.Div(tools, className="tools")]
    )
    return [
        html.Section(
            [header, html.P(id="pins-basis", className="basis"), PinTable("pins")], id="pins-panel", className="panel"
        ),
        *(panel(f"pinned-{name}", title) for name, title in TITLES.items()),
    ]


def draw(context: ViewContext) -> Props:
    bars: list[dict[str, Any]] = []

    def so_far(job: Job) -> Any:
        """One at a time, so that the first figures come soon."""
        if bars:
            return read_status(job.key).result
        status, bar = context.jobs.follow("year", job, "Filling in the table")
        if status.state == "failed" and job.task.startswith(as_built_tasks.__name__):  # The other pins go on.
            raise ComputationError(status.error)
        if status.state != "done":
            bars.append(bar)
        return status.result

    compared = side_by_side(context.pins, context.solve_pin, so_far, context.tuned(context.feasibility))
    compared = replace(compared, columns=[column.without_waiting() for column in compared.columns])
    context.warnings.extend(SideBySide(compared.pinned, None).warnings)

    def head(column: Column) -> dict[str, Any]:
        return {
            "letter": column.letter,
            "name": column.name,
            "note": column.note,
            "pinned": column in compared.pinned,
            "baseline": column.letter == compared.baseline,
            "present": not differing_inputs([column.case, context.case]),
            "doubts": [column.error] if column.error else [caveat.title for caveat in column.warnings],
        }

    results = compared_result_rows(compared)
    named = {label: terms_in(label) for label, _ in results}
    table = {
        "heads": [head(column) for column in compared.columns],
        "inputs": differing_input_rows(compared),
        "headings": HEADINGS,
        "results": results,
        "terms": {label: terms[0].anchor for label, terms in named.items() if terms},
    }
    against = f"Changes are against {compared.baseline}." if compared.baseline else "Choose a baseline to see changes."
    props: Props = {
        "pins": {"spec": table},
        **basis_line("pins", BASIS),
        "pins-job": bars[0] if bars else {"hidden": True},
        "pins-hint": {"children": context.pins_fault or (against if len(compared.columns) > 1 else _HOW)},
        "pin-here": {"disabled": len(compared.columns) == len(context.pins.pins)},
        "pins-save": {"disabled": not context.pins.pins},
        "pins-clear": {"disabled": not (context.pins.pins or context.pins_fault)},
    }
    terms = context.case.terms
    for name, draw_figure in FIGURES.items():
        figure = draw_figure(compared, context.canvas(f"pinned-{name}"))
        props |= plotted(f"pinned-{name}", figure, basis(name, terms), caption(name, compared, terms))
    return props


PAGE = Page("compare", "Compare", layout, draw)
