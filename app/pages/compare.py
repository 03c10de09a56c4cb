"""Compare: the pins side by side, with the present case after them."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import PinTable, action_button, attributes, change_button, panel
from wecscope.app.figures.overlays import FIGURES, TITLES, caption
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts.comparison import compared_result_rows, differing_input_rows
from wecscope.app.session.pins import side_by_side
from wecscope.cache.jobs import Job
from wecscope.core.comparison.side_by_side import Column, differing_inputs

_HOW = "Pin the present case, change something, and see here what that did. Pins stay in this browser."


def layout() -> list[Component]:
    tools = [
        change_button("Pin the present case", {"pins.add": ""}, className="primary", id="pin-here"),
        action_button("Open…", "open", "Open a saved comparison in place of these pins"),
        html.Button("Save", title="Save all pins as one file", id="pins-save", **attributes(data_download="pins.toml")),
        change_button("Remove all", {"pins.clear": True}, id="pins-clear"),
    ]
    header = html.Header(
        [html.H2("Pins"), html.P(id="pins-hint", className="hint"), html.Div(tools, className="tools")]
    )
    return [
        html.Section([header, PinTable("pins")], id="pins-panel", className="panel"),
        *(panel(f"pinned-{name}", title) for name, title in TITLES.items()),
    ]


def draw(scene: Scene) -> Props:
    bars: list[dict[str, Any]] = []

    def so_far(job: Job) -> Any:
        """One at a time, so that the first figures come soon."""
        if bars:
            return None
        status, bar = scene.jobs.follow("year", job, "Solving the sea states")
        if status.state != "done":
            bars.append(bar)
        return status.result

    compared = side_by_side(scene.pins, so_far, scene.feasibility)

    def head(column: Column) -> dict[str, Any]:
        caveats = column.result.solution.warnings if column.result else []
        return {
            "letter": column.letter,
            "name": column.name,
            "note": column.note,
            "pinned": column in compared.pinned,
            "baseline": column.letter == compared.baseline,
            "present": not differing_inputs([column.case, scene.case]),
            "doubts": [column.error] if column.error else [caveat.title for caveat in caveats],
        }

    table = {
        "heads": [head(column) for column in compared.columns],
        "inputs": differing_input_rows(compared),
        "results": compared_result_rows(compared),
    }
    against = f"Changes are against {compared.baseline}." if compared.baseline else "Choose a baseline to see changes."
    props: Props = {
        "pins": {"spec": table},
        "pinned-ratios-job": bars[0] if bars else {"hidden": True},
        "pins-hint": {"children": scene.pins_fault or (against if len(compared.columns) > 1 else _HOW)},
        "pin-here": {"disabled": len(compared.columns) == len(scene.pins.pins)},
        "pins-save": {"disabled": not scene.pins.pins},
        "pins-clear": {"disabled": not (scene.pins.pins or scene.pins_fault)},
    }
    for name, figure in FIGURES.items():
        props[f"pinned-{name}"] = {"figure": figure(compared, scene.canvas(f"pinned-{name}"))}
        props[f"pinned-{name}-caption"] = {"children": caption(name, compared, scene.case.terms)}
    return props


PAGE = Page("compare", "Compare", layout, draw, whole_array=True)
