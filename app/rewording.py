"""Tabs and reports are written for a device that translates. Here their words are turned for one that rotates."""

from typing import Any

from dash.development.base_component import Component

from wecscope.core.case.terms import Terms

_SHOWN = {"children", "text", "name", "hovertemplate", "hovertext", "label", "help"}


def reworded(value: Any, terms: Terms, shown: bool = True) -> Any:
    """Of text, properties, components or a figure. Only what is `shown` changes, never a key or an id."""
    if not terms.rotates:
        return value
    if isinstance(value, str):
        return terms.say(value) if shown else value
    if isinstance(value, list | tuple):
        return [reworded(item, terms, shown) for item in value]
    if isinstance(value, Component):
        value.children = reworded(getattr(value, "children", None), terms)
    if not isinstance(value, dict):
        return value
    if "heads" in value:  # The pins' names and notes are the user's own.
        return value
    options = {"options": [(key, terms.say(title)) for key, title in value["options"]]} if "options" in value else {}
    return {key: reworded(inner, terms, key in _SHOWN) for key, inner in value.items()} | options
