"""Every kind of device and of sea. A new one is a class, and its name here."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from wecscope.core.case.arrangements import Arrangements
from wecscope.core.case.devices import Device
from wecscope.core.case.file_devices import Imported, Mesh
from wecscope.core.case.flap import Flap
from wecscope.core.case.impedance import Impedance
from wecscope.core.case.lumped import OWN_KEYS, Lumped
from wecscope.core.case.measured import Measured
from wecscope.core.case.seas import Bretschneider, Components, Jonswap, Regular, Sea, Still
from wecscope.core.case.shapes import Cylinder, Profile, Sphere, TwoBody, WaveBot
from wecscope.core.case.table import Kind, by_kind

DEVICES: dict[str, type[Device]] = by_kind(
    Cylinder, Sphere, WaveBot, Profile, TwoBody, Flap, Lumped, Mesh, Imported, Impedance
)
SEAS: dict[str, type[Sea]] = by_kind(Regular, Bretschneider, Jonswap, Components, Measured, Still)
KINDS: dict[str, Mapping[str, type[Kind]]] = {"device": DEVICES, "sea": SEAS}


SHAPING = ("file", "modes", "motion", "dry_modes", "takeoffs")
"""With its kind, these keys of a device decide the units of the others."""


def follows_modes(key: str) -> bool:
    """Whether a dotted key has the units of the modes, and not those of the first take-off."""
    return key.startswith("device.") or key in ("pto.motion_max", "simulation.initial_position")


def outline_of(device: Mapping[str, Any]) -> Device | None:
    """From the keys of a device table, which may have faults. Only its modes and their names can be relied on."""
    if not (kind := DEVICES.get(str(device.get("kind")).strip().lower())):
        return None
    parameters = kind.parameters()
    known: dict[str, Any] = dict.fromkeys(kind.model_fields)
    for key in (*SHAPING, *OWN_KEYS * (kind is Lumped)):
        with suppress(KeyError, ValueError):
            known[key] = parameters[key].read(device[key]) if device[key] is not None else None
    for keys in (known, known | {"dry_modes": None}):
        with suppress(ValueError, IndexError, AttributeError):
            outline = kind.model_construct(**keys)
            return outline if outline.dofs else None
    return None


def rotation_in(device: Mapping[str, Any]) -> tuple[bool, bool]:
    """Whether the first take-off of such a table rotates, and whether all its modes do."""
    if all(device.get(key) is None for key in SHAPING) or not (outline := outline_of(device)):
        is_flap = str(device.get("kind")).strip().lower() == "flap"
        return is_flap, is_flap
    first = (outline.takeoffs or outline.usual_takeoffs)[0]
    with suppress(ValueError):
        return Arrangements(outline.dofs).find(first).terms.rotates, outline.rotates
    return outline.rotates and not str(first).startswith("line"), outline.rotates
