"""The frame round the tabs: the top bar, the sidebar, and the notices."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard import learn
from wecscope.app.dashboard.components import (
    Field,
    PinForm,
    Sidebar,
    action_button,
    attributes,
    change_button,
    meanings,
)
from wecscope.app.dashboard.downloads import DOWNLOADS
from wecscope.app.dashboard.fields import select_field
from wecscope.app.dashboard.pages import PAGES, verdict
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.state.pins import suggested_name
from wecscope.app.presentation.figures.histories import count_further_rows
from wecscope.app.presentation.wording import case_title, input_label
from wecscope.app.report.contents import OPTIONAL, chosen_sections
from wecscope.core import Case, preset
from wecscope.core.base.errors import Question
from wecscope.core.case.presets import PRESETS

_MOST_BUTTONS = 12


def layout() -> Component:
    pages = [
        html.Div(page.layout(), id=f"{name}-page", className="page", hidden=place > 0)
        for place, (name, page) in enumerate(PAGES.items())
    ]
    return html.Div(
        [
            _top_bar(),
            html.Aside(
                [learn.layout(), learn.way_back(), Sidebar("sidebar"), _history()], **attributes(aria_label="The case")
            ),
            html.Main(
                [verdict.layout(), *pages, html.Div(id="instead", className="panel", role="alert", hidden=True)],
                id="main",
            ),
            _notices(),
            meanings(),
        ],
        id="shell",
    )


def draw(context: ViewContext, page: Page, refusal: str | None, staleness: str, faults: dict[str, str]) -> Props:
    """A `refusal` of None leaves the last one on screen. With `faults`, they are shown in place of the tab."""
    case, present = context.case, {"": "Present", "on": "Presenting"}
    current = next((name for name in PRESETS if case == preset(name)), "")
    options = [(name, entry.title) for name, entry in PRESETS.items()]
    if not current:
        options.insert(0, ("", case_title(case)))
    more_rows = count_further_rows(context.solution.problem.limits) + ("velocity" in context.view)
    props: Props = {
        "preset": {"spec": select_field("preset", "Preset", options, current)},
        "shell": {
            "className": ("presenting" if context.presenting else "") + (" rotating" if case.terms.rotates else "")
        },
        "present": {
            "spec": context.choice("present", present, "Large type and thick lines, for a projector", "toggle")
        },
        "report-sections": {"spec": _report_sections(context)},
        "pin-name": {"spec": {"suggestion": suggested_name(context.pins, case), "count": len(context.pins.pins)}},
        "instead": {"hidden": not faults, "children": [_in_words(case, *fault) for fault in faults.items()]},
        "main": {"className": "stale" if staleness else "", "style": {"--more-rows": str(more_rows)}},
        "staleness": {"hidden": not staleness},
        "staleness-text": {"children": staleness},
    }
    if refusal is not None:
        props |= {"refusal": {"hidden": not refusal}, "refusal-text": {"children": refusal}}
    for name in PAGES:
        props[f"{name}-page"] = {"hidden": name != page.name or bool(faults)}
        props[f"{name}-tab"] = {"aria-current": "page" if name == page.name else "false"}
    return props


def _report_sections(context: ViewContext) -> dict[str, Any]:
    chosen, lacking = (
        chosen_sections(context.case, context.view),
        {"array": not context.case.positions, "pins": not context.pins.pins},
    )
    options = [
        [f"view.report-{name}", section.title, name in chosen]
        for name, section in OPTIONAL.items()
        if not lacking.get(name)
    ]
    return {"control": "ticks", "label": "Sections of the report", "options": options}


def _in_words(case: Case, key: str, fault: str) -> Component:
    if not isinstance(fault, Question):
        return html.P(f"{input_label(case, key)}, in the sidebar: {fault}" if case.parameter(key) else fault)
    if len(fault.choices) > _MOST_BUTTONS:
        return html.P(f"{fault.cause} The choices are in the sidebar, under {input_label(case, key)}.")
    buttons = [change_button(label, {key: value}) for value, label in fault.choices]
    return html.Div([html.P(fault.cause), html.Div(buttons, className="buttons")], className="question")


def _top_bar() -> Component:
    tabs = [change_button(page.title, {"view.tab": name}, id=f"{name}-tab") for name, page in PAGES.items()]
    exports: list[Component] = [
        html.Button(item.title, **attributes(data_download=name)) for name, item in DOWNLOADS.items() if item.title
    ]
    exports.insert(1, Field("report-sections"))
    return html.Header(
        [
            html.H1("wecscope"),
            Field("preset"),
            html.Nav(tabs, **attributes(aria_label="Tabs")),
            html.Div(
                [
                    html.Details([html.Summary("Learn"), html.Div(id="lessons")], className="menu"),
                    html.Details([html.Summary("Pin"), PinForm("pin-name")], className="menu"),
                    Field("present"),
                    html.Span(className="divider"),
                    action_button(
                        "Open", "open", "Open a case, pins, wave data, a mesh or BEM results. Or drop them on the page"
                    ),
                    action_button("Link", "link", "Copy a link to this case"),
                    html.Details([html.Summary("Export"), html.Div(exports)], className="menu"),
                    action_button(
                        "◐", "theme", "Switch between light and dark", **attributes(aria_label="Switch theme")
                    ),
                ],
                className="actions",
            ),
        ],
        id="top",
    )


def _history() -> Component:
    return html.Div(
        [
            action_button("Undo", "undo", "Undo (Ctrl+Z)", id="undo", disabled=True),
            action_button("Redo", "redo", "Redo (Ctrl+Shift+Z)", id="redo", disabled=True),
            action_button("Reset", "reset", "Go back to the preset or case that was opened"),
        ],
        id="history",
    )


def _notices() -> Component:
    def notice(name: str, *children: Component) -> Component:
        return html.Div(children, id=name, className="notice", role="alert", hidden=True)

    return html.Div(
        [
            notice(
                "staleness",
                html.B("Out of date."),
                html.Span(id="staleness-text"),
                action_button("Go back", "revert", "Return to the case on screen"),
            ),
            notice("solving"),
            notice("uploading", html.Progress(), html.Span("Reading the file…")),
            notice("refusal", html.Span(id="refusal-text"), action_button("Dismiss", "dismiss", "Hide this message")),
            notice(
                "slow",
                html.Progress(),
                html.Span("Computing…"),
                action_button("Cancel", "cancel", "Return to the case on screen"),
            ),
            notice(
                "export",
                html.Progress(id="export-progress", max="1"),
                html.Span("Preparing the file…"),
                action_button("Cancel", "abandon", "Do not save it"),
            ),
            notice("toast", html.Span(id="toast-text"), action_button("Undo", "undo", "Undo", id="toast-undo")),
        ],
        id="notices",
    )
