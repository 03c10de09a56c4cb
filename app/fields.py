"""Descriptions of single controls, made from the case's parameters and drawn by assets/controls.js."""

import math
from collections.abc import Iterable
from typing import Any

from wecscope.core.case.attachment import File
from wecscope.core.case.parameter import REFERENCE_SIZE, Choice, Modes, Number, Numbers, Parameter, PerBody
from wecscope.core.case.study import Formulas, Varied
from wecscope.core.errors import Offer
from wecscope.core.units import format_quantity, round_to_digits

FieldSpec = dict[str, Any]


def field(key: str, parameter: Parameter, given: Any, automatic: Any, size: float, fault: str) -> FieldSpec:
    """`given` is what the user gave, valid or not. `automatic` is the value in force if they gave none."""
    if isinstance(parameter, Number):
        return number_field(key, parameter, given, automatic, size, fault)
    if isinstance(parameter, Choice):
        options = list(parameter.options.items())
        return _common(key, parameter, fault) | {"control": "choice", "options": options, "text": str(given or "")}
    if isinstance(parameter, Modes):
        try:
            chosen = [str(number) for number in parameter.read(given)]
        except ValueError:
            chosen = []
        return _common(key, parameter, fault) | {"control": "modes", "value": chosen}
    if isinstance(parameter, Varied):
        return _common(key, parameter, fault) | {"control": "ranges"}
    if isinstance(parameter, Formulas):
        return _common(key, parameter, fault) | {"control": "formulas", "text": str(given or "").replace("; ", "\n")}
    if isinstance(parameter, File):
        return _common(key, parameter, fault) | {"control": "file"}
    if isinstance(parameter, PerBody):
        texts = {"text": _pair_text(given, parameter, 6), "placeholder": _pair_text(automatic, parameter, 3)}
        return _common(key, parameter, fault) | {"control": "text"} | texts
    if isinstance(parameter, Numbers):
        return _common(key, parameter, fault) | {"control": "list", "text": _list_text(given), "unit": parameter.unit}
    return _common(key, parameter, fault) | {"control": "text", "text": "" if given is None else str(given)}


def number_field(
    key: str, parameter: Number, given: Any, automatic: float | None, size: float = REFERENCE_SIZE, fault: str = ""
) -> FieldSpec:
    low, high = parameter.usual_at(size)
    logarithmic = low > 0 and high >= 10 * low and not parameter.whole
    try:
        value = None if given is None else parameter.read(given)
    except ValueError:
        value = None
    typed = "" if given is None else str(given)[:80]
    in_force = "automatic" if automatic is None else _number_text(automatic, parameter, 3)
    middle = round_to_digits(math.sqrt(max(low * high, 0)), digits=1)
    position = next(item for item in (value, automatic, middle) if item is not None)
    return _common(key, parameter, fault) | {
        "control": "number",
        "text": typed if value is None else _number_text(value, parameter),
        "placeholder": parameter.off or ("" if fault else in_force),
        "value": position,
        "low": min(low, position if position or low < 0 else low),  # A value beyond the usual range widens it.
        "high": max(high, position),
        "logarithmic": logarithmic,
        "whole": parameter.whole,
        "switchable": bool(parameter.off),
    }


def select_field(key: str, label: str, options: Iterable[tuple[str, str]], value: str) -> FieldSpec:
    return {"control": "select", "key": key, "label": label, "options": list(options), "value": value}


def _common(key: str, parameter: Parameter, fault: str) -> FieldSpec:
    spec = {
        "key": key,
        "label": parameter.label,
        "symbol": parameter.symbol,
        "help": parameter.help,
        "fault": str(fault),
    }
    return spec | ({"offer": [fault.label, fault.value]} if isinstance(fault, Offer) else {})


def _number_text(value: float, parameter: Number, digits: int = 6) -> str:
    return str(int(value)) if parameter.whole else format_quantity(value, parameter.unit, digits=digits, pad=False)


def _pair_text(given: Any, parameter: PerBody, digits: int) -> str:
    if given is None:
        return ""
    items = given if isinstance(given, list | tuple) else [given]
    return "; ".join(
        _number_text(item, parameter.each, digits) if isinstance(item, float) and math.isfinite(item) else str(item)
        for item in items
    )


def _list_text(given: Any) -> str:
    def plain(item: Any) -> str:
        return ", ".join(map(plain, item)) if isinstance(item, list | tuple) else str(item).removesuffix(".0")

    if not isinstance(given, list | tuple):
        return "" if given is None else str(given)
    return ("\n" if given and isinstance(given[0], list | tuple) else ", ").join(map(plain, given))
