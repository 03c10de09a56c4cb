"""The sidebar's sections, each with the descriptions of its controls."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from wecscope.app.dashboard.fields import FieldSpec, answer_field, field, select_field
from wecscope.app.dashboard.sidebar.formulas import formula_names
from wecscope.app.dashboard.sidebar.study import study_details
from wecscope.app.dashboard.state import lines
from wecscope.app.dashboard.state.control_names import FORMULA_KEYS
from wecscope.app.dashboard.state.derived import automatic_values, section_notes, suggested_limits
from wecscope.app.dashboard.state.draft import Draft, outline, table_class, terms_of
from wecscope.app.dashboard.state.files import file_details, file_questions, mode_options, record_count
from wecscope.app.dashboard.state.layouts import TYPED
from wecscope.app.dashboard.state.visible_keys import ARRANGEMENT, AS_BUILT, LINES, has_drivetrain, visible_keys
from wecscope.core import Case, Solution
from wecscope.core.case.arrangements import place_names
from wecscope.core.case.devices import Device
from wecscope.core.case.kinds import KINDS, follows_modes
from wecscope.core.case.parameter import REFERENCE_SIZE, Number
from wecscope.core.case.rigid import Rigid
from wecscope.core.case.several import in_units_of
from wecscope.core.case.wave_file import Answer
from wecscope.core.geometry.rigid_body import MOTIONS
from wecscope.core.model.signals import KEYED_LIMITS
from wecscope.core.studies.loads.storms import why_no_storms

_OPEN = {
    "PTO limits",
    "Simulation",
    "Decay test",
    "Measurement",
    "Storms",
    "Study",
    "Cost",
    "Site",
    "Array",
    "Sea",
    "Device",
}
_ONLY_ON_TAB = {
    "Array": "array",
    "Site": "site",
    "More of the site": "site",
    "Cost": "site",
    "Storms": "site",
    "Measurement": "realtime",
    "Study": "studies",
    "Decay test": "realtime",
    "Simulation": "realtime",
    "More of the simulation": "realtime",
}
_ONLY_IN_PART = {"Cost": "cost", "Storms": "load-table", "Decay test": "decay", "Measurement": "calibrate"}
_COLOURS = {limit.key: name for name, limit in KEYED_LIMITS.items()} | dict.fromkeys(
    ["pto.power_max", "pto.reverse_power_max"], "power"
)


def sections(
    draft: Draft,
    faults: Mapping[str, str],
    solution: Solution,
    only: Collection[str] | None = None,
    tab: str = "",
    part: str = "",
) -> list[dict[str, Any]]:
    """`solution` is the one on show, which is the draft's own unless that has faults."""
    alike = (draft["device.kind"], draft["sea.kind"]) == (solution.case.device.kind, solution.case.sea.kind)
    alike = alike and terms_of(draft) == solution.case.terms
    automatic, notes = (
        (automatic_values(solution, tab) | suggested_limits(solution), section_notes(solution)) if alike else ({}, {})
    )
    # Ranges move in steps, so that the other sliders hold still while a size is dragged.
    size = REFERENCE_SIZE * 2 ** round(math.log2(solution.case.device.size / REFERENCE_SIZE))

    visible, device = visible_keys(draft), outline(draft)
    asked = file_questions(draft)
    of_takeoffs = [terms_of(draft), *(each.terms for each in solution.case.device.ptos if alike)]
    of_modes = [mode.terms for mode in device.wet_modes] if device else [terms_of(draft, "device.mass")]

    def describe(key: str) -> FieldSpec:
        table, _, name = key.rpartition(".")
        if name == "kind":
            kinds = [(kind, item.title) for kind, item in KINDS[table].items()]
            return select_field(key, f"Kind of {table}", kinds, draft[key])
        owner = table_class(draft, table) if table else Case
        default = owner.model_fields[name].default
        given = draft.get(key, default if isinstance(default, int | float | str) else None)
        parameter = owner.parameters()[name]
        parameter = in_units_of(
            parameter, of_modes if follows_modes(key) else of_takeoffs, automatic.get(key) if given is None else given
        )
        if key == "sea.record" and isinstance(parameter, Number):
            parameter = replace(parameter, usual=(1, max(record_count(draft), 2)))
        if isinstance(parameter, Answer):
            return answer_field(key, parameter, given, asked.get(key), faults.get(key, ""))
        spec = field(key, parameter, given, automatic.get(key), size, faults.get(key, ""))
        if key.startswith("site.extreme_") and not solution.case.site.questions and why_no_storms(solution.case.site):
            spec["placeholder"] = "needed"
        if key == "array.layout":
            spec["options"] = [*spec["options"], (TYPED, "Typed positions")]
            spec["text"] = TYPED if "array.positions" in draft else spec["text"]
        if name == "file":
            spec |= file_details(draft, key)
        if spec["control"] == "modes":
            spec |= {"options": mode_options(draft), "arranged": "device.takeoffs" in draft}
        if spec["control"] == "picks":
            spec |= {"options": _places(name, draft, device), "repeats": name == "dry_modes"}
        if table == "study":
            spec |= study_details(key, solution.case, given, {key for keys in visible.values() for key in keys})
        if key.startswith(FORMULA_KEYS) or key == "pto.own_signal":
            spec |= formula_names(key, solution.case)
        if spec.get("switchable"):
            spec["basis"] = f"{parameter.unit} {size}"
            spec["takeoffs"] = str(draft.get("device.takeoffs", ""))
        return spec | {"idea": _COLOURS.get(key, "muted")}

    folded = {"site": {"Sea", "Array"}, "array": set()}.get(tab, {"Array"})
    only_on_tab = _ONLY_ON_TAB | ({"Array": tab} if solution.case.devices > 1 else {})
    elsewhere = {title for title, own in only_on_tab.items() if own != tab}
    elsewhere |= {title for title, own in _ONLY_IN_PART.items() if own != part}
    if part in ("decay", "calibrate"):
        elsewhere |= {"Simulation", "More of the simulation"}
    if "simulation.initial_position" in draft and tab == "realtime":
        elsewhere.discard("Decay test")
    shown = {title: [key for key in keys if only is None or key in only] for title, keys in visible.items()}
    leading = _leading_controls(draft) if only is None else {}

    def is_open(title: str, keys: list[str]) -> bool:
        if title == AS_BUILT:
            return part == "hulls" or any(key in draft for key in keys[1:])
        if title in (ARRANGEMENT, LINES):
            return any(key in draft for key in keys)
        return has_drivetrain(draft) if title == "Drivetrain" else title in _OPEN - folded

    return [
        {
            "title": title,
            "fields": [*leading.get(title, []), *map(describe, keys)],
            "note": notes.get(title, ""),
            "open": only is not None or is_open(title, keys),
        }
        for title, keys in shown.items()
        if (keys or title in leading) and (title not in elsewhere or faults.keys() & keys)
    ]


def _places(key: str, draft: Draft, device: Device | None) -> list[tuple[str, str]]:
    """What a key that names modes, lines or take-offs can be given."""
    names = list(MOTIONS) if key == "modes" else [mode.name for mode in device.wet_modes] if device else []
    if device and key not in ("modes", "dry_modes"):
        takeoffs = 0 if key == "takeoffs" else len(device.takeoffs or device.usual_takeoffs)
        names = place_names(device.dofs, lines.line_count(draft), takeoffs)
    return [(name, name) for name in names]


def _leading_controls(draft: Draft) -> dict[str, list[FieldSpec]]:
    """Give, by section, the controls that are no key of the case but set or clear some."""
    is_passive = draft.get("pto.reverse_power_max") == 0
    passive = {"control": "ticks", "key": "passive", "label": "Passive"}
    tick = ["passive", "Passive: it never acts as a motor", is_passive]
    controls = {"Drivetrain": [_generator(draft), passive | {"options": [tick]}]}
    if issubclass(table_class(draft, "device"), Rigid):
        controls[LINES] = [select_field(lines.CHOICE, LINES, lines.LAYOUTS.items(), lines.layout_of(draft))]
    return controls


def _generator(draft: Draft) -> FieldSpec:
    options = {"none": "No generator", "suggested": "Start from a suggested generator"}
    if has_drivetrain(draft):
        options = {"own": "This generator", "suggested": "Suggest one again", "none": "No generator"}
    return select_field("generator", "Generator", options.items(), next(iter(options)))
