"""The case as the user has it: dotted keys whose values may not be valid yet."""

from collections.abc import Mapping
from typing import Any

from wecscope.core import Case, CaseError
from wecscope.core.case.devices import DEVICES, Device, Profile, Revolved
from wecscope.core.case.seas import SEAS, Spectral
from wecscope.core.case.table import Kind, Table

Draft = dict[str, Any]
KINDS: dict[str, Mapping[str, type[Kind]]] = {"device": DEVICES, "sea": SEAS}


def table_class(draft: Draft, table: str) -> type[Table]:
    return KINDS[table][draft[f"{table}.kind"]] if table in KINDS else type(Case.model_fields[table].default)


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
    if value is None or value == "":
        return {other: given for other, given in draft.items() if other != key}
    parameter = (
        table_class(draft, table).parameters().get(name)
        if name and table in Case.model_fields.keys() - {"name", "format"}
        else None
    )
    rival = f"{table}.{parameter.excludes}" if parameter else None
    return {other: given for other, given in draft.items() if other != rival} | {key: value}


def _of_another_kind(draft: Draft, table: str, kind: str, shown: Case) -> Draft:
    """A device of the same size, or a sea of the same height and period, keeping what still has a meaning."""
    if kind not in KINDS[table]:
        raise CaseError({f"{table}.kind": "Unknown kind."})
    others = {key: value for key, value in draft.items() if not key.startswith(f"{table}.")}
    if table == "sea":
        sea = SEAS[kind].example(shown.sea.significant_height, shown.sea.peak_period)
        if not isinstance(sea, Spectral):
            others.pop("numerics.repeat_period", None)
        if sea.own_repeat_period or shown.sea.own_repeat_period:  # The count would mean another range of frequencies.
            others.pop("numerics.harmonics", None)
        seed = {"sea.seed": draft["sea.seed"]} if isinstance(sea, Spectral) and "sea.seed" in draft else {}
        return others | _dotted("sea", sea) | seed
    old, device = shown.device, DEVICES[kind].example(shown.device.size)
    if isinstance(device, Profile) and isinstance(old, Revolved) and len(outline := old.outlines()[0]) < 20:
        device = Profile(points=tuple(outline))
    kept = {f"device.{name}" for name in Device.parameters() if name != "mass"}
    return others | _dotted("device", device) | {key: draft[key] for key in kept & draft.keys()}


def _dotted(name: str, table: Table) -> Draft:
    return {f"{name}.{key}": value for key, value in table if value is not None}
