"""The sidebar: which of the case's keys are on show, in which section, and the derived values beside them."""

import math
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from wecscope.app.fields import FieldSpec, field
from wecscope.app.file_fields import file_details, mode_options, reading_of, record_count
from wecscope.app.session.draft import Draft, table_class, terms_of
from wecscope.app.study_fields import study_details
from wecscope.app.wording import quantity
from wecscope.core import Case, CaseError, Solution
from wecscope.core.case.array import USUAL_SPACING
from wecscope.core.case.devices import Device, Lumped, Revolved, TwoBody
from wecscope.core.case.file_devices import Imported
from wecscope.core.case.kinds import KINDS
from wecscope.core.case.measured import Measured
from wecscope.core.case.parameter import REFERENCE_SIZE, Number
from wecscope.core.case.seas import Spectral
from wecscope.core.case.settings import Water
from wecscope.core.codesign.plan import Plan
from wecscope.core.control.channels import CHANNELS
from wecscope.core.control.port import DEFAULT_FRICTION_RATIO
from wecscope.core.readers.waves.data import Elevation, SeaStates
from wecscope.core.realtime.setting import Setting

_OPEN = {"PTO limits", "Simulation", "Study", "Site", "Array", "Sea", "Device"}
_ONLY_ON_TAB = {
    "Array": "array",
    "Site": "site",
    "Study": "studies",
    "Simulation": "realtime",
    "More of the simulation": "realtime",
}
_COLOURS = {f"pto.{name}_max": name for name in CHANNELS}


def visible_keys(draft: Draft) -> dict[str, list[str]]:
    """By section."""

    def keys(table: str) -> list[str]:
        return [f"{table}.{key}" for key in table_class(draft, table).parameters()]

    device, sea = table_class(draft, "device"), table_class(draft, "sea")
    assert issubclass(device, Device)
    own = {Lumped: ["mass"], Imported: ["mass"]}.get(device, [])
    mechanics = [f"device.{key}" for key in Device.parameters() if key not in own]
    rare = [key for key in ("device.convention", "device.length_scale") if device is Imported]
    from_file = reading_of(draft, "device.file")
    asks_for_period = isinstance(waves := reading_of(draft, "site.file"), SeaStates) and not waves.period_kind
    sweeps = draft.get("study.method", "sweep" * (not draft.keys() & {"study.maximise", "study.minimise"})) == "sweep"
    is_array = bool(draft.keys() & {"array.layout", "array.positions"})
    absent = {
        "numerics.mesh_refinement": device in (Lumped, Imported),
        "numerics.repeat_period": not issubclass(sea, Spectral | Measured),
        "sea.seed": isinstance(reading_of(draft, "sea.file"), Elevation),
        "sea.heading": device.axisymmetric and "sea.heading" not in draft and not is_array,
        "pto.submergence_max": terms_of(draft).rotates and "pto.submergence_max" not in draft,
        "device.drag_coefficient": device in (Lumped, Imported, TwoBody) and "device.drag_coefficient" not in draft,
        "array.positions": "array.layout" in draft and "array.positions" not in draft,
        "array.spacing": "array.layout" not in draft and "array.spacing" not in draft,
        "site.climate": "site.file" in draft and "site.climate" not in draft,
        "site.period": "site.period" not in draft and not asks_for_period,
        "simulation.nonlinearity": device is not Lumped and "simulation.nonlinearity" not in draft,
        "study.steps": not sweeps and "study.steps" not in draft,
        "study.designs": sweeps and "study.designs" not in draft,
        "site.gamma": draft.get("site.spectrum") != "jonswap" and "site.gamma" not in draft,
        **{f"water.{key}": getattr(from_file, key, None) for key in Water.parameters()},
    }
    shape = sorted((key for key in keys("device") if key not in mechanics + rare), key=lambda key: key == "device.mass")
    found = {
        "Array": [*keys("array"), *["sea.heading"] * is_array],
        "Study": keys("study"),
        "Simulation": keys("simulation")[:4],
        "More of the simulation": keys("simulation")[4:],
        "PTO limits": keys("pto")[:2],
        "More limits and loss": keys("pto")[2:],
        "Site": keys("site"),
        "Sea": ["sea.kind", *keys("sea")[1:], *["sea.heading"] * (not is_array)],
        "Device": ["device.kind", *shape, "water.depth"],
        "Mass, friction and drag": mechanics,
        "Advanced": [*rare, *keys("numerics"), *keys("water")[1:], "name"],
    }
    return {title: [key for key in listed if not absent.get(key)] for title, listed in found.items()}


def without_field(faults: Mapping[str, str], draft: Draft) -> dict[str, str]:
    visible = {key for keys in visible_keys(draft).values() for key in keys}
    return {key: fault for key, fault in faults.items() if key not in visible}


def main_keys(draft: Draft, tab: str) -> list[str]:
    """Those that a presenter sees: the limits in force, and two numbers each of the sea and the device."""
    keys = visible_keys(draft)

    def first_two(section: str, table: str) -> list[str]:
        parameters = table_class(draft, table).parameters()
        stated = [key for key in keys[section] if key in draft]
        return [key for key in stated if isinstance(parameters.get(key.removeprefix(f"{table}.")), Number)][:2]

    more = [key for key in keys["More limits and loss"] if key in draft]
    own = {
        "array": ["array.spacing", "sea.heading", "array.control"],
        "site": ["site.rated_power", "site.cut_out_hs"],
        "realtime": ["simulation.horizon", "simulation.prediction_error"],
    }
    sea = first_two("Sea", "sea") * (tab != "site")
    return [*keys["PTO limits"], *more, *own.get(tab, []), *sea, *first_two("Device", "device")]


def sections(
    draft: Draft, faults: Mapping[str, str], solution: Solution, only: Collection[str] | None = None, tab: str = ""
) -> list[dict[str, Any]]:
    """`solution` is the one on show, which is the draft's own unless that has faults."""
    alike = (draft["device.kind"], draft["sea.kind"]) == (solution.case.device.kind, solution.case.sea.kind)
    automatic, notes = (_automatic(solution), _notes(solution)) if alike else ({}, {})
    # Ranges move in steps, so that the other sliders hold still while a size is dragged.
    size = REFERENCE_SIZE * 2 ** round(math.log2(solution.case.device.size / REFERENCE_SIZE))

    visible, terms = visible_keys(draft), terms_of(draft)

    def describe(key: str) -> FieldSpec:
        table, _, name = key.rpartition(".")
        if name == "kind":
            return choice(
                key, f"Kind of {table}", ((kind, item.title) for kind, item in KINDS[table].items()), draft[key]
            )
        owner = table_class(draft, table) if table else Case
        default = owner.model_fields[name].default
        given = draft.get(key, default if isinstance(default, int | float | str) else None)
        parameter = terms.parameter(key, owner.parameters()[name])
        if key == "sea.record" and isinstance(parameter, Number):
            parameter = replace(parameter, usual=(1, max(record_count(draft), 2)))
        spec = field(key, parameter, given, automatic.get(key), size, faults.get(key, ""))
        spec |= (
            file_details(draft, key) if name == "file" else {"options": mode_options(draft)} if name == "modes" else {}
        )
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


def choice(key: str, label: str, options: Iterable[tuple[str, str]], value: str) -> FieldSpec:
    return {"control": "select", "key": key, "label": label, "options": list(options), "value": value}


def _automatic(solution: Solution) -> dict[str, Any]:
    """The values in force for keys that may be left out."""
    case, dynamics, waves = solution.case, solution.problem.dynamics, solution.problem.waves
    friction, peak = float(dynamics.friction[0]) - dynamics.drag_damping, float(dynamics.hydrodynamics.peak_damping[0])
    values: dict[str, Any] = {
        "device.mass": np.squeeze(dynamics.mass).tolist(),
        "device.friction": np.squeeze(dynamics.friction - dynamics.drag_damping).tolist(),
        "device.friction_ratio": friction / peak if peak else DEFAULT_FRICTION_RATIO,
        "device.stiffness": np.squeeze(dynamics.hydrodynamics.hydrostatic_stiffness).tolist(),
        "device.length_scale": 1.0,
        "sea.heading": 0.0,
        "array.spacing": USUAL_SPACING * case.device.size,
        "site.gamma": 3.3,
        "numerics.harmonics": len(waves.omega),
        "numerics.repeat_period": waves.repeat_period,
    }
    with suppress(CaseError):
        case.check_single()
        setting = Setting.of(solution)
        values |= {f"simulation.{key}": getattr(setting, key) * setting.step for key in ("horizon", "duration")}
        values |= {"simulation.terms": setting.terms, "simulation.updates": setting.updates}
    values |= {"simulation.reuse": 1, "simulation.seed": 1, "simulation.prediction_error": 0.0}
    with suppress(CaseError):
        plan = Plan.of(case)
        values |= {"study.steps": plan.steps, "study.designs": plan.budget}
    if isinstance(case.sea, Spectral):
        values |= {"sea.tp": case.sea.peak_period, "sea.te": case.sea.energy_period}
    if isinstance(case.device, Revolved):
        values["device.draft"] = case.device.keel_depth
    return values


def _notes(solution: Solution) -> dict[str, str]:
    dynamics, waves = solution.problem.dynamics, solution.problem.waves
    device = [f"Natural period {quantity(dynamics.natural_period, 's')}" if dynamics.natural_period else "No resonance"]
    if solution.case.device.hulls and not solution.case.device.rotates:
        device.append(f"displaces {quantity(dynamics.hydrodynamics.displaced_mass.sum(), 'kg')}")
    sea = [f"Wave power {quantity(waves.power, 'W/m')}"]
    if isinstance(solution.case.sea, Spectral):
        sea.append(f"{100 * waves.variance_share:.1f}% on the grid")
    if isinstance(measured := solution.case.sea, Measured):
        size = f"Hs {quantity(measured.significant_height, 'm')}, Tp {quantity(measured.peak_period, 's')}"
        sea = list(filter(None, [measured.chosen.label, size, *sea]))
    site = solution.case.site
    climate = "" if site.file else " · ".join(f"{key}: {fact}" for key, fact in site.sea_states.facts.items())
    return {"Site": climate, "Sea": " · ".join(sea), "Device": " · ".join(device)}
