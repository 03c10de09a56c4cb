"""The case as the user has it: dotted keys whose values may not be valid yet."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, cast

from wecscope.cache.uploads import find
from wecscope.core import Case, CaseError
from wecscope.core.case.array import forms_arrays
from wecscope.core.case.attachment import File, attach
from wecscope.core.case.devices import Device, Profile, Revolved
from wecscope.core.case.flap import Flap
from wecscope.core.case.formats import nest
from wecscope.core.case.kinds import DEVICES, KINDS, SEAS, terms_for
from wecscope.core.case.seas import Spectral
from wecscope.core.case.table import Table
from wecscope.core.case.terms import ROTATED_KEYS, Terms
from wecscope.core.hydro.section import Point
from wecscope.core.units import round_to_digits

Draft = dict[str, Any]
_GRID = ("numerics.harmonics", "numerics.repeat_period")


def table_class(draft: Draft, table: str) -> type[Table]:
    if table in KINDS:
        return KINDS[table][draft[f"{table}.kind"]]
    return cast(type[Table], Case.model_fields[table].annotation)


def terms_of(draft: Draft) -> Terms:
    with suppress(CaseError):
        deciding: Draft = {key: draft[key] for key in ("device.kind", "device.file", "device.modes") if key in draft}
        return terms_for(nest(attach(deciding, find))["device"])
    return Terms()


def completed(values: Mapping[str, Any]) -> Draft:
    """A draft with a known kind of device and of sea, which is the least that the sidebar needs."""
    draft = dict(values)
    for table, kinds in KINDS.items():
        if not any(key.partition(".")[0] == table for key in draft):
            draft |= _dotted(table, Case.model_fields[table].default)
        draft[f"{table}.kind"] = kind = str(draft.get(f"{table}.kind")).strip().lower()
        if kind not in kinds:
            Case.from_values(values)  # It has the best words for this.
            raise CaseError({f"{table}.kind": "Unknown kind."})
    return draft


def edited(draft: Draft, key: str, value: Any, shown: Case) -> Draft:
    """Set one key, or remove it if the value is blank. `shown` gives the scale for a new kind of device or sea."""
    table, _, name = key.partition(".")
    if name == "kind" and table in KINDS:
        return _of_another_kind(draft, table, str(value), shown) if value != draft[key] else draft
    owner = table_class(draft, table) if name and isinstance(getattr(shown, table, None), Table) else Case
    if not (parameter := owner.parameters().get(name or table)):
        return draft  # The edit was made just before its field went away with a change of kind.
    if key == "device.modes" and terms_of(draft | {key: value}).rotates != terms_of(draft).rotates:
        draft = _without(draft, *ROTATED_KEYS)  # A force is no torque.
    if key == "array.layout" and not value:
        draft = _without(draft, "array.spacing")
    rival = f"{table}.{parameter.excludes}"
    if value is None or value in ("", []):
        rest = {other: given for other, given in draft.items() if other != key}
        if isinstance(shown.sea, Spectral) and key in ("sea.tp", "sea.te") and rival not in rest:
            periods = {"sea.tp": shown.sea.peak_period, "sea.te": shown.sea.energy_period}
            return rest | {rival: round_to_digits(periods[rival])}  # One of the two is needed.
        return rest
    try:
        if not isinstance(parameter, File):
            terms_of(draft).parameter(key, parameter).read(value)
    except ValueError:
        return draft | {key: value}
    return {other: given for other, given in draft.items() if other != rival} | {key: value}


def _of_another_kind(draft: Draft, table: str, kind: str, shown: Case) -> Draft:
    """Change the kind of the device or the sea, keeping what still has a meaning."""
    if kind not in KINDS[table]:
        raise CaseError({f"{table}.kind": "Unknown kind."})
    others = _without(draft, f"{table}.")
    if draft[f"{table}.kind"] == "flap":
        others = _without(others, "water.depth", "pto.")
    if "file" in KINDS[table][kind].parameters():
        return _without(others, *(_GRID if table == "sea" else ["array."])) | {f"{table}.kind": kind}
    if table == "sea":
        return _with_sea(others, kind, draft, shown)
    return _with_device(others, kind, draft, shown)


def _with_sea(others: Draft, kind: str, draft: Draft, shown: Case) -> Draft:
    """Add a sea of the same height and period to `others`, the keys of the other tables."""
    old, sea = shown.sea, SEAS[kind].example(shown.sea.significant_height, shown.sea.peak_period)
    if not isinstance(sea, Spectral):
        others = _without(others, "numerics.repeat_period")
    if sea.own_repeat_period or old.own_repeat_period:  # The count would mean another range of frequencies.
        others = _without(others, "numerics.harmonics")
    if isinstance(sea, Spectral) and isinstance(old, Spectral):
        sea = type(sea)(**{key: getattr(old, key) for key in Spectral.parameters() if key != "heading"})
    heading = {"sea.heading": draft["sea.heading"]} if "sea.heading" in draft else {}
    return others | heading | _dotted("sea", sea)


def _with_device(others: Draft, kind: str, draft: Draft, shown: Case) -> Draft:
    """Add a device of the same size to `others`, the keys of the other tables."""
    old, device = shown.device, DEVICES[kind].example(shown.device.size)
    if isinstance(device, Profile) and isinstance(old, Revolved):
        device = Profile(points=editable_outline(old))
    kept = {f"device.{name}" for name in Device.parameters() if name != "mass"}
    if len(device.bodies) < len(old.bodies):
        kept.remove("device.friction")
    if len(device.bodies) > 1 or not device.hulls:
        kept.remove("device.drag_coefficient")
    if isinstance(device, Flap):
        others = others | {"water.depth": device.hinge_depth}
    if not forms_arrays(device):
        others = _without(others, "array.")
    if device.rotates != terms_of(draft).rotates:  # A force is no torque.
        others, kept = _without(others, "pto."), {"device.friction_ratio"}
    return others | _dotted("device", device) | {key: draft[key] for key in kept & draft.keys()}


def _without(draft: Draft, *starts: str) -> Draft:
    return {key: value for key, value in draft.items() if not key.startswith(starts)}


def editable_outline(device: Revolved) -> tuple[Point, ...]:
    """The first body's outline, with a smooth curve thinned to a number of points that can be dragged."""
    outline = device.outlines()[0]
    if len(outline) > 20 and not isinstance(device, Profile):
        wetted = device.sections[0].lines[0]
        outline = [wetted[round(step * (len(wetted) - 1) / 12)] for step in range(13)]
        return tuple((round_to_digits(r, digits=4), round_to_digits(z, digits=4)) for r, z in outline)
    return tuple(outline)


def _dotted(name: str, table: Table) -> Draft:
    return {f"{name}.{key}": value for key, value in table if value is not None}
