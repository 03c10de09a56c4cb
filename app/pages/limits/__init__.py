"""Limits: what force and stroke to buy, how the controllers compare, and how far to trust the numbers."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import Field
from wecscope.app.pages.limits import certainty, controllers, sizing
from wecscope.app.pages.page import Page, Props, Scene

_PARTS = {part.name: part for part in (sizing.PART, controllers.PART, certainty.PART)}


def layout() -> list[Component]:
    parts = [html.Div(part.layout(), id=f"{name}-part", className="page", hidden=True) for name, part in _PARTS.items()]
    return [html.Div([Field("limits-part"), Field("limits-share")], className="toolbar"), *parts]


def draw(scene: Scene) -> Props:
    choice = scene.choice("part", {name: part.title for name, part in _PARTS.items()}, "Part of this tab")
    props: Props = {f"{name}-part": {"hidden": name != choice["value"]} for name in _PARTS}
    props |= {"limits-part": {"spec": choice}, "limits-share": {"spec": None}}
    return props | _PARTS[choice["value"]].draw(scene)


PAGE = Page("limits", "Limits", layout, draw)
