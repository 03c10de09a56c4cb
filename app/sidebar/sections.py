"""The sidebar's sections, each with the descriptions of its controls."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from wecscope.app.fields import FieldSpec, field, select_field
from wecscope.app.session.draft import Draft, table_class, terms_of
from wecscope.app.sidebar.derived import automatic_values, section_notes
from wecscope.app.sidebar.files import file_details, mode_options, record_count
from wecscope.app.sidebar.keys import visible_keys
from wecscope.app.sidebar.study import study_details
from wecscope.core import Case, Solution
from wecscope.core.case.kinds import KINDS
from wecscope.core.case.parameter import REFERENCE_SIZE, Number
from wecscope.core.control.channels import CHANNELS

_OPEN = {"PTO limits", "Simulation", "Study", "Site", "Array", "Sea", "Device"}
_ONLY_ON_TAB = {
    "Array": "array",
    "Site": "site",
    "Study": "studies",
    "Simulation": "realtime",
    "More of the simulation": "realtime",
}
_COLOURS = {f"pto.{name}_max": name for name in CHANNELS}


def sections(
    draft: Draft, faults: Mapping[str, str], solution: Solution, only: Collection[str] | None = None, tab: str = ""
) -> list[dict[str, Any]]:
    """`solution` is the one on show, which is the draft's own unless that has faults."""
    alike = (draft["device.kind"], draft["sea.kind"]) == (solution.case.device.kind, solution.case.sea.kind)
    automatic, notes = (automatic_values(solution), section_notes(solution)) if alike else ({}, {})
    # Ranges move in steps, so that the other sliders hold still while a size is dragged.
    size = REFERENCE_SIZE * 2 ** round(math.log2(solution.case.device.size / REFERENCE_SIZE))

    visible, terms = visible_keys(draft), terms_of(draft)

    def describe(key: str) -> FieldSpec:
        table, _, name = key.rpartition(".")
        if name == "kind":
            kinds = [(kind, item.title) for kind, item in KINDS[table].items()]
            return select_field(key, f"Kind of {table}", kinds, draft[key])
        owner = table_class(draft, table) if table else Case
        default = owner.model_fields[name].default
        given = draft.get(key, default if isinstance(default, int | float | str) else None)
        parameter = terms.parameter(key, owner.parameters()[name])
        if key == "sea.record" and isinstance(parameter, Number):
            parameter = replace(parameter, usual=(1, max(record_count(draft), 2)))
        spec = field(key, parameter, given, automatic.get(key), size, faults.get(key, ""))
        if name == "file":
            spec |= file_details(draft, key)
        if name == "modes":
            spec["options"] = mode_options(draft)
        if table == "study":
            spec |= study_details(key, solution.case, given, {key for keys in visible.values() for key in keys})
        return spec | {"idea": _COLOURS.get(key, "muted")}

    shown = {title: [key for key in keys if only is None or key in only] for title, keys in visible.items()}
    return [
        {
            "title": terms.say(title),
            "fields": [describe(key) for key in keys],
            "note": notes.get(title, ""),
            "open": (title in _OPEN and (title, tab) != ("Sea", "site")) or only is not None,
        }
        for title, keys in shown.items()
        if keys and (_ONLY_ON_TAB.get(title, tab) == tab or faults.keys() & keys)
    ]
