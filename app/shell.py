"""The frame round the tabs: the top bar, the sidebar, and the notices."""

from dash import html
from dash.development.base_component import Component

from wecscope.app import learn, verdict
from wecscope.app.components import Field, PinForm, Sidebar, action_button, attributes, change_button
from wecscope.app.downloads import DOWNLOADS
from wecscope.app.fields import select_field
from wecscope.app.pages import PAGES
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.session.pins import suggested_name
from wecscope.app.wording import input_label
from wecscope.core import Case, preset
from wecscope.core.presets import PRESETS


def layout() -> Component:
    pages = [
        html.Div(page.layout(), id=f"{name}-page", className="page", hidden=place > 0)
        for place, (name, page) in enumerate(PAGES.items())
    ]
    return html.Div(
        [
            _top_bar(),
            html.Aside([learn.layout(), Sidebar("sidebar"), _history()], **attributes(aria_label="The case")),
            html.Main(
                [verdict.layout(), *pages, html.Div(id="instead", className="panel", role="alert", hidden=True)],
                id="main",
            ),
            _notices(),
        ],
        id="shell",
    )


def draw(scene: Scene, page: Page, refusal: str | None, staleness: str, faults: dict[str, str]) -> Props:
    """A `refusal` of None leaves the last one on screen. With `faults`, they are shown in place of the tab."""
    case, present = scene.whole_case, {"": "Present", "on": "Presenting"}
    current = next((name for name in PRESETS if case == preset(name)), "")
    options = [(name, entry.title) for name, entry in PRESETS.items()]
    if not current:
        edited = any(entry.title == case.name for entry in PRESETS.values())
        options.insert(0, ("", f"{case.name}, edited" if edited else case.name or "Your case"))
    props: Props = {
        "preset": {"spec": select_field("preset", "Preset", options, current)},
        "shell": {"className": "presenting" * scene.presenting + " rotating" * case.device.rotates},
        "present": {"spec": scene.choice("present", present, "Large type and thick lines, for a projector", "toggle")},
        "pin-name": {"spec": {"suggestion": suggested_name(scene.pins, case), "count": len(scene.pins.pins)}},
        "instead": {"hidden": not faults, "children": [html.P(_in_words(case, *fault)) for fault in faults.items()]},
        "main": {"className": "stale" if staleness else ""},
        "staleness": {"hidden": not staleness},
        "staleness-text": {"children": staleness},
    }
    if refusal is not None:
        props |= {"refusal": {"hidden": not refusal}, "refusal-text": {"children": refusal}}
    for name in PAGES:
        props[f"{name}-page"] = {"hidden": name != page.name or bool(faults)}
        props[f"{name}-tab"] = {"aria-current": "page" if name == page.name else "false"}
    return props


def _in_words(case: Case, key: str, fault: str) -> str:
    return f"{input_label(case, key)}, in the sidebar: {fault}" if case.parameter(key) else fault


def _top_bar() -> Component:
    tabs = [change_button(page.title, {"view.tab": name}, id=f"{name}-tab") for name, page in PAGES.items()]
    exports = [html.Button(item.title, **attributes(data_download=name)) for name, item in DOWNLOADS.items()]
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
                action_button("Go back", "revert", "Return to the case on show"),
            ),
            notice("solving"),
            notice("uploading", html.Progress(), html.Span("Reading the file…")),
            notice("refusal", html.Span(id="refusal-text"), action_button("Dismiss", "dismiss", "Hide this message")),
            notice(
                "slow",
                html.Progress(),
                html.Span("Computing…"),
                action_button("Cancel", "cancel", "Return to the case on show"),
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
