"""Descriptions of single controls, made from the case's parameters and drawn by assets/controls.js."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any

from wecscope.app.presentation.wording import place_text
from wecscope.core.base.errors import Question
from wecscope.core.base.units import engineering_unit, format_quantity, round_to_digits
from wecscope.core.case.arrangements import Places
from wecscope.core.case.attachment import File
from wecscope.core.case.cost import Money
from wecscope.core.case.line_keys import LINE_UNITS, Lines
from wecscope.core.case.parameter import REFERENCE_SIZE, Choice, Modes, Number, Numbers, Parameter
from wecscope.core.case.several import MOST, Several, first_of
from wecscope.core.case.study import Formulas, Varied

FieldSpec = dict[str, Any]
_CHARACTERS_IN_A_BOX = 12
_formatted = lru_cache(maxsize=512)(format_quantity)  # During a drag, few of the many fields change.


def field(key: str, parameter: Parameter, given: Any, automatic: Any, size: float, fault: str) -> FieldSpec:
    """`given` is what the user gave, valid or not. `automatic` is the value in force if they gave none."""
    if isinstance(parameter, Several) and _is_listed(automatic if given is None else given):
        return _listed_field(key, parameter, given, automatic, size, fault)
    if isinstance(parameter, Places):
        return _common(key, parameter, fault) | _picks(parameter, given, automatic)
    if isinstance(parameter, Lines):
        return _common(key, parameter, fault) | _line_table(parameter, given)
    if isinstance(parameter, Number):
        return number_field(key, parameter, given, None if _is_listed(automatic) else automatic, size, fault)
    if isinstance(parameter, Choice):
        options = list(parameter.options.items())
        return _common(key, parameter, fault) | {"control": "choice", "options": options, "text": str(given or "")}
    if isinstance(parameter, Modes):
        chosen = re.findall(r"\d+", str(given or ""))[:MOST]
        return _common(key, parameter, fault) | {"control": "modes", "value": chosen}
    if isinstance(parameter, Varied):
        return _common(key, parameter, fault) | {"control": "ranges"}
    if isinstance(parameter, Formulas):
        return _common(key, parameter, fault) | {"control": "formulas", "text": str(given or "").replace("; ", "\n")}
    if isinstance(parameter, Money):
        text = format_quantity(given, "$", digits=6, pad=False) if isinstance(given, float) else str(given or "")
        return _common(key, parameter, fault) | {"control": "text", "text": text, "placeholder": automatic or ""}
    if isinstance(parameter, File):
        return _common(key, parameter, fault) | {"control": "file"}
    if isinstance(parameter, Numbers) and parameter.most <= 2:
        return _common(key, parameter, fault) | {"control": "text", "text": _list_text(given)}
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
        "bareUnit": unit_on_show(position, parameter.unit),
        "low": min(low, position if position or low < 0 else low),  # A value beyond the usual range widens it.
        "high": max(high, position),
        "logarithmic": logarithmic,
        "whole": parameter.whole,
        "switchable": bool(parameter.off),
    }


def _is_listed(given: Any) -> bool:
    return isinstance(given, list | tuple) or (isinstance(given, str) and bool(re.search(r"[;\[\n]", given)))


def _listed_field(key: str, parameter: Several, given: Any, automatic: Any, size: float, fault: str) -> FieldSpec:
    """A matrix has a row a line. A list of limits keeps its slider, which moves them all."""
    with suppress(ValueError):
        given = given if given is None else parameter.read(given)
    if "\n" in (rows := _list_text(given)):
        return _common(key, parameter, fault) | {"control": "list", "text": rows, "unit": "SI"}
    unit = unit_on_show(_largest(given) or _largest(automatic) or parameter.usual[1], parameter.unit)
    texts = {"text": _items_text(given, parameter, 6), "placeholder": _items_text(automatic, parameter, 3)}
    texts["bareUnit"] = unit if parameter.unit else ""
    if isinstance(given, tuple) and not key.startswith("device."):
        return (
            number_field(key, parameter, first_of(given), None, size, fault)
            | texts
            | {"listed": _items_text(given, parameter, 12)}
        )
    return _common(key, parameter, fault) | {"control": "text"} | texts


def _line_table(parameter: Lines, given: Any) -> FieldSpec:
    """Describe the boxes of each line: what they show, and what is sent back for those that were not touched."""
    with suppress(ValueError):
        given = parameter.read(given)
    lines = given if isinstance(given, list | tuple) else [given]
    rows = []
    for line in lines[:MOST]:
        cells = list(line) if isinstance(line, list | tuple) else [str(line)]
        rows.append([*cells, *[""] * len(LINE_UNITS)][: len(LINE_UNITS)])
    boxes = [list(map(_line_box, row, LINE_UNITS)) for row in rows]
    return {"control": "lines", "text": "table", "rows": rows, "boxes": boxes, "most": MOST}


def _line_box(value: Any, unit: str) -> dict[str, str]:
    if not isinstance(value, int | float) or not math.isfinite(value):
        return {"text": str(value)[:80], "bareUnit": "" if unit == "m" else unit}
    if unit == "m":  # The row's label has this unit, for want of room.
        return {"text": _formatted(value, "", digits=4, pad=False), "bareUnit": ""}
    return {"text": _formatted(value, unit, digits=4, pad=False), "bareUnit": unit_on_show(value, unit)}


def _picks(parameter: Places, given: Any, automatic: Any) -> FieldSpec:
    chosen = [] if given is None else [str(given)]
    with suppress(ValueError):
        chosen = list(map(place_text, parameter.read(given)))
    return {
        "control": "picks",
        "value": chosen,
        "text": "; ".join(chosen),
        "usual": automatic or [],
        "rows": parameter.rows,
    }


@lru_cache(maxsize=512)
def unit_on_show(value: float, unit: str) -> str:
    """The multiple in which a box shows this value. A bare number that is typed over it is taken in the same one."""
    return engineering_unit(round_to_digits(value, digits=6), unit)[1]


def answer_field(key: str, parameter: Parameter, given: Any, asked: Question | None, fault: str) -> FieldSpec:
    """Describe the control for a question that a file asks. Once it is answered, the answer can be changed there."""
    options = [(str(value), label) for value, label in (asked.choices if asked else ()) if value is not None]
    text = next((value for value, _ in options if value.casefold() == str(given).casefold()), "")
    if not text:
        text = "" if given is None else str(given)
        options.insert(0, (text, text or "Choose…"))
    return _common(key, parameter, fault) | {"control": "choice", "options": options, "text": text}


def select_field(key: str, label: str, options: Iterable[tuple[str, str]], value: str) -> FieldSpec:
    return {"control": "select", "key": key, "label": label, "options": list(options), "value": value}


def _common(key: str, parameter: Parameter, fault: str) -> FieldSpec:
    spec = {
        "key": key,
        "label": parameter.label,
        "symbol": parameter.symbol,
        "help": parameter.help,
        "fault": fault.cause if isinstance(fault, Question) else str(fault),
    }
    return spec | ({"choices": fault.choices} if isinstance(fault, Question) else {})


def _number_text(value: float, parameter: Number, digits: int = 6) -> str:
    if parameter.whole:
        return str(int(value))
    text = _formatted(value, parameter.unit, digits=digits, pad=False)
    fits = len(text) <= _CHARACTERS_IN_A_BOX
    return text if fits else _formatted(value, parameter.unit, digits=min(digits, 4), pad=False)


def _largest(given: Any) -> float:
    items = given if isinstance(given, list | tuple) else [given]
    return max((abs(item) for item in items if isinstance(item, float) and math.isfinite(item)), default=0.0)


def _items_text(given: Any, parameter: Several, digits: int) -> str:
    if given is None:
        return ""
    items = given if isinstance(given, list | tuple) else [given]
    if not parameter.unit:
        return "; ".join(
            f"{item:.{digits}g}".replace("e+0", "e") if isinstance(item, float) else str(item) for item in items
        )
    factor, unit = engineering_unit(round_to_digits(_largest(items), digits=digits), parameter.unit)
    return "; ".join(
        f"{format_quantity(item / factor, digits=digits, pad=False)} {unit}"
        if isinstance(item, float) and math.isfinite(item)
        else str(item)
        for item in items
    )


def _list_text(given: Any) -> str:
    def plain(item: Any) -> str:
        return ", ".join(map(plain, item)) if isinstance(item, list | tuple) else str(item).removesuffix(".0")

    if not isinstance(given, list | tuple):
        return "" if given is None else str(given)
    return ("\n" if given and isinstance(given[0], list | tuple) else ", ").join(map(plain, given))
