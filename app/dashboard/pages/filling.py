"""The one way in which a result gets into a panel: together with its basis."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import explained
from wecscope.app.dashboard.pages.page import Page, Props
from wecscope.app.dashboard.state.control_names import with_control_names
from wecscope.app.presentation.figures.canvas import Canvas, Figure
from wecscope.core import Basis
from wecscope.core.analysis.bases import OF_THE_INPUTS
from wecscope.core.base.errors import ModelWarning


def plotted(name: str, figure: Figure, basis: Basis, caption: str) -> Props:
    return {name: {"figure": figure}, f"{name}-caption": {"children": explained(caption)}} | basis_line(name, basis)


def written(name: str, content: Any, basis: Basis, caption: str = "") -> Props:
    """Fill a `text_panel`."""
    return {name: {"children": content}, f"{name}-caption": {"children": explained(caption)}} | basis_line(name, basis)


def tiled(name: str, tiles: list[html.Div], basis: Basis) -> Props:
    """Fill a `tile_row`."""
    return {name: {"children": tiles}} | basis_line(name, basis)


def unplotted(name: str, canvas: Canvas, why: str = "") -> Props:
    """Leave a figure without a result."""
    return plotted(name, canvas.message(why), OF_THE_INPUTS, "")


def unwritten(name: str, why: str = "") -> Props:
    return written(name, why, OF_THE_INPUTS)


def basis_line(name: str, basis: Basis) -> Props:
    words = [html.B(explained(basis.control)), html.Span(explained(basis.conditions))] if str(basis) else None
    return {f"{name}-basis": {"children": words, "className": "basis built" if basis.is_as_built else "basis"}}


def doubts(warnings: Sequence[ModelWarning]) -> html.Ul:
    items = [
        html.Li([html.B(f"⚠ {warning.title}. "), with_control_names(warning.detail)], className="doubt")
        for warning in warnings
    ]
    return html.Ul(items, className="checks")


def check_bases(page: Page, props: Props) -> Props:
    """Give the same properties, but refuse to send a panel's content without its basis."""
    bare = [name for name in _panels_of(page) if name in props and f"{name}-basis" not in props]
    if bare:
        raise RuntimeError(f"The panel {bare[0]} was filled without its basis. Use `plotted`, `written` or `tiled`.")
    return props


@cache
def _panels_of(page: Page) -> list[str]:
    ids = [getattr(component, "id", "") for component in _within(page.layout())]
    return [name.removesuffix("-basis") for name in ids if name.endswith("-basis")]


def _within(children: Any) -> Iterator[Component]:
    for child in children if isinstance(children, list | tuple) else [children]:
        if isinstance(child, Component):
            yield child
            yield from _within(getattr(child, "children", None))
