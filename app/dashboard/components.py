"""Pieces of page that several tabs use. `Sidebar` and `Field` are drawn by assets/controls.js."""

import json
from collections.abc import Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from wecscope.app.presentation.glossary import TERMS, split_at_terms
from wecscope.core.model.terms import ROTATION, TRANSLATION

_GRAPH_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "doubleClick": False, "showTips": False}
_NARROW_COLUMNS = 3
_BLANK = {
    "layout": {
        "xaxis": {"visible": False},
        "yaxis": {"visible": False},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
    }
}


class _Drawn(Component):
    """A component of our own, whose one property is what the server last said it should show."""

    _namespace = "wecscope"

    def __init__(self, id: str) -> None:
        self._type = type(self).__name__
        self._prop_names = self.available_properties = ["id", "spec"]
        self._valid_wildcard_attributes = self.available_wildcard_properties = []
        super().__init__(id=id)


class Sidebar(_Drawn):
    """Sections of fields."""


class Field(_Drawn):
    """One control, such as a number with its slider and box, a list of choices or a switch."""


class ProfileEditor(_Drawn):
    """A half-section with points to drag, drawn by assets/editor.js."""


class PinTable(_Drawn):
    """The pins side by side, with their names and notes to edit, drawn by assets/pins.js."""


class PinForm(_Drawn):
    """Asks for the name of a new pin, drawn by assets/pins.js."""


def attributes(**named: object) -> dict[str, Any]:
    """`aria_label="x"` becomes the attribute aria-label."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def explained(text: Any) -> Any:
    """Mark the glossary's terms in a text, so that assets/terms.js explains each on hover or focus."""
    pieces = split_at_terms(text) if isinstance(text, str) else ()
    if not any(term for _, term in pieces):
        return text
    return [
        html.Span(words, className="term", tabIndex=0, **attributes(aria_describedby=term.anchor)) if term else words
        for words, term in pieces
    ]


def meanings() -> html.Div:
    """Give the glossary, which is in the page once, and the box in which one meaning is shown."""
    listed = html.Div([html.P(f"{term.meaning}.", id=term.anchor) for term in TERMS], hidden=True)
    return html.Div([listed, html.Div(id="meaning", role="tooltip", hidden=True)])


def change_button(text: str, changes: dict[str, Any], **props: Any) -> html.Button:
    """A button that sets these dotted keys."""
    return html.Button(text, **attributes(data_set=json.dumps(changes)), **props)


def action_button(text: str, action: str, title: str, **props: Any) -> html.Button:
    """A button that runs one of the actions in assets/actions.js."""
    return html.Button(text, title=title, **attributes(data_action=action), **props)


def panel(name: str, title: str, *tools: Component, click_sets: str = "") -> html.Section:
    """A figure with its title, tools and caption. A click sets the keys in `click_sets` to that point's data."""
    pictures = [action_button(kind.upper(), kind, f"Download this figure as {kind.upper()}") for kind in ("svg", "png")]
    pictures.append(
        action_button("⤢", "expand", "Fill the screen, or go back (Esc)", **attributes(aria_label="Full screen"))
    )
    unzoom = action_button("Reset zoom", "unzoom", "Show the whole figure again", className="unzoom")
    graph = dcc.Graph(id=name, figure=_BLANK, config=_GRAPH_CONFIG, responsive=True, style={"height": "100%"})
    label = TRANSLATION.say(title)
    plot = attributes(data_plot=name, data_click_sets=click_sets, aria_label=label, aria_describedby=f"{name}-caption")
    return html.Section(
        [
            html.Header(
                [_heading(title), html.Div(tools, className="tools"), html.Div(pictures, className="pictures")]
            ),
            _basis_line(name),
            html.Div([html.Div(graph, role="img", **plot), unzoom, job_bar(name)], className="plot"),
            html.P(id=f"{name}-caption", className="caption"),
        ],
        id=f"{name}-panel",
        className="panel",
    )


def text_panel(name: str, title: str, content: Component | None = None) -> html.Section:
    """A panel for a table or other content instead of a figure."""
    body = html.Div([html.Div(content, id=name, className="content"), job_bar(name)], className="body")
    caption = html.P(id=f"{name}-caption", className="caption")
    parts = [html.Header(_heading(title)), _basis_line(name), body, caption]
    return html.Section(parts, id=f"{name}-panel", className="panel")


def tile_row(name: str, *tools: Component) -> html.Section:
    """Headline numbers, after the basis that they share."""
    lead = html.Div([*tools, _basis_line(name)], className="lead")
    return html.Section([lead, html.Dl(id=name, className="tiles")], className="headline")


def _basis_line(name: str) -> html.P:
    return html.P(id=f"{name}-basis", className="basis")


def _heading(template: str) -> html.H2:
    """The layout is made once, so it holds the words for both kinds of motion."""
    title = TRANSLATION.say(template)
    turned = ROTATION.say(template)
    if turned == title:
        return html.H2(explained(title))
    return html.H2(
        [html.Span(explained(title), className="translates"), html.Span(explained(turned), className="rotates")]
    )


def job_bar(name: str) -> html.Div:
    return html.Div(id=f"{name}-job", className="job", hidden=True)


def table(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> html.Table:
    """On a phone, each row of a wide table becomes a card, whose cells are labelled with their column's title."""
    is_wide = len(header) > _NARROW_COLUMNS

    def cell(content: Any, column: int) -> html.Td:
        return html.Td(content, **attributes(data_label=header[column]) if is_wide else {})

    def row_of(label: Any, *cells: Any) -> html.Tr:
        return html.Tr([html.Th(explained(label), scope="row"), *map(cell, cells, range(1, len(cells) + 1))])

    head = html.Thead(html.Tr([html.Th(explained(text), scope="col") for text in header]))
    body = html.Tbody([row_of(*row) for row in rows])
    return html.Table([head, body] if header else body, className="wide" if is_wide else "")


def tile(label: str, value: str, remark: str | Component, idea: str = "ink", change: str = "") -> html.Div:
    """A headline number. `idea` names its colour, and `change` sets it against the baseline."""
    parts = [html.Dt(explained(label)), html.Dd(value, className="value"), html.Dd(remark, className="remark")]
    if change:
        parts.append(html.Dd(change, className="change"))
    return html.Div(parts, className="tile", style={"--idea": f"var(--{idea})"})
