"""The sidebar: which of the case's keys are on show, in which section, and the derived values beside them."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from wecscope.app.fields import FieldSpec, field
from wecscope.app.session.draft import Draft, table_class
from wecscope.app.wording import quantity
from wecscope.core import Case, Solution
from wecscope.core.case.devices import Device, Lumped, Revolved
from wecscope.core.case.model import KINDS
from wecscope.core.case.parameter import REFERENCE_SIZE, Number
from wecscope.core.case.seas import Spectral
from wecscope.core.control.port import DEFAULT_FRICTION_RATIO
from wecscope.core.control.problem import CHANNELS

_OPEN = {"PTO limits", "Sea", "Device"}
_COLOURS = {f"pto.{name}_max": name for name in CHANNELS}


def visible_keys(draft: Draft) -> dict[str, list[str]]:
    """By section."""

    def keys(table: str) -> list[str]:
        return [f"{table}.{key}" for key in table_class(draft, table).parameters()]

    lumped, spectral = table_class(draft, "device") is Lumped, issubclass(table_class(draft, "sea"), Spectral)
    mechanics = [f"device.{key}" for key in Device.parameters() if not (lumped and key == "mass")]
    elsewhere = {"water.depth": True, "numerics.mesh_refinement": lumped, "numerics.repeat_period": not spectral}
    return {
        "PTO limits": keys("pto")[:2],
        "More limits and loss": keys("pto")[2:],
        "Sea": ["sea.kind", *keys("sea")],
        "Device": ["device.kind", *(key for key in keys("device") if key not in mechanics), "water.depth"],
        "Mass, friction and mooring": mechanics,
        "Advanced": [key for key in [*keys("numerics"), *keys("water"), "name"] if not elsewhere.get(key)],
    }


def without_field(faults: Mapping[str, str], draft: Draft) -> dict[str, str]:
    visible = {key for keys in visible_keys(draft).values() for key in keys}
    return {key: fault for key, fault in faults.items() if key not in visible}


def main_keys(draft: Draft) -> list[str]:
    """Those that a presenter sees: the limits in force, and two numbers each of the sea and the device."""
    keys = visible_keys(draft)

    def first_two(section: str, table: str) -> list[str]:
        parameters = table_class(draft, table).parameters()
        stated = [key for key in keys[section] if key in draft]
        return [key for key in stated if isinstance(parameters.get(key.removeprefix(f"{table}.")), Number)][:2]

    more = [key for key in keys["More limits and loss"] if key in draft]
    return [*keys["PTO limits"], *more, *first_two("Sea", "sea"), *first_two("Device", "device")]


def sections(
    draft: Draft, faults: Mapping[str, str], solution: Solution, only: Collection[str] | None = None
) -> list[dict[str, Any]]:
    """`solution` is the one on show, which is the draft's own unless that has faults."""
    alike = (draft["device.kind"], draft["sea.kind"]) == (solution.case.device.kind, solution.case.sea.kind)
    automatic, notes = (_automatic(solution), _notes(solution)) if alike else ({}, {})
    # Ranges move in steps, so that the other sliders hold still while a size is dragged.
    size = REFERENCE_SIZE * 2 ** round(math.log2(solution.case.device.size / REFERENCE_SIZE))

    def describe(key: str) -> FieldSpec:
        table, _, name = key.rpartition(".")
        if name == "kind":
            return choice(
                key, f"Kind of {table}", ((kind, item.title) for kind, item in KINDS[table].items()), draft[key]
            )
        owner = table_class(draft, table) if table else Case
        default = owner.model_fields[name].default
        given = draft.get(key, default if isinstance(default, int | float) else None)
        spec = field(key, owner.parameters()[name], given, automatic.get(key), size, faults.get(key, ""))
        return spec | {"idea": _COLOURS.get(key, "muted")}

    shown = {title: [key for key in keys if only is None or key in only] for title, keys in visible_keys(draft).items()}
    return [
        {
            "title": title,
            "fields": [describe(key) for key in keys],
            "note": notes.get(title, ""),
            "open": title in _OPEN or only is not None,
        }
        for title, keys in shown.items()
        if keys
    ]


def choice(key: str, label: str, options: Iterable[tuple[str, str]], value: str) -> FieldSpec:
    return {"control": "select", "key": key, "label": label, "options": list(options), "value": value}


def _automatic(solution: Solution) -> dict[str, Any]:
    """The values in force for keys that may be left out."""
    case, dynamics, waves = solution.case, solution.problem.dynamics, solution.problem.waves
    friction, peak = float(dynamics.friction[0]), float(dynamics.hydrodynamics.peak_damping[0])
    values: dict[str, Any] = {
        "device.mass": np.squeeze(dynamics.mass).tolist(),
        "device.friction": np.squeeze(dynamics.friction).tolist(),
        "device.friction_ratio": friction / peak if peak else DEFAULT_FRICTION_RATIO,
        "numerics.harmonics": len(waves.omega),
        "numerics.repeat_period": waves.repeat_period,
    }
    if isinstance(case.sea, Spectral):
        values |= {"sea.tp": case.sea.peak_period, "sea.te": case.sea.energy_period}
    if isinstance(case.device, Revolved):
        values["device.draft"] = case.device.keel_depth
    return values


def _notes(solution: Solution) -> dict[str, str]:
    dynamics, waves = solution.problem.dynamics, solution.problem.waves
    device = [f"Natural period {quantity(dynamics.natural_period, 's')}" if dynamics.natural_period else "No resonance"]
    if isinstance(solution.case.device, Revolved):
        device.append(f"displaces {quantity(dynamics.hydrodynamics.displaced_mass.sum(), 'kg')}")
    sea = [f"Wave power {quantity(waves.power, 'W/m')}"]
    if isinstance(solution.case.sea, Spectral):
        sea.append(f"{100 * waves.variance_share:.1f}% on the grid")
    return {"Sea": " · ".join(sea), "Device": " · ".join(device)}
