"""Every kind of device and of sea. A new one is a class, and its name here."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from wecscope.core.case.devices import Cylinder, Device, Lumped, Profile, Sphere, TwoBody, WaveBot
from wecscope.core.case.file_devices import Imported, Mesh
from wecscope.core.case.flap import Flap
from wecscope.core.case.measured import Measured
from wecscope.core.case.seas import Bretschneider, Components, Jonswap, Regular, Sea
from wecscope.core.case.table import Kind, by_kind
from wecscope.core.case.terms import Terms
from wecscope.core.errors import CaseError

DEVICES: dict[str, type[Device]] = by_kind(Cylinder, Sphere, WaveBot, Profile, TwoBody, Flap, Lumped, Mesh, Imported)
SEAS: dict[str, type[Sea]] = by_kind(Regular, Bretschneider, Jonswap, Components, Measured)
KINDS: dict[str, Mapping[str, type[Kind]]] = {"device": DEVICES, "sea": SEAS}


def terms_for(device: Mapping[str, Any]) -> Terms:
    """From the keys of a device table, which may have faults."""
    kind = str(device.get("kind")).strip().lower()
    if kind == "imported":
        with suppress(CaseError):
            return Terms(Imported(**{key: device[key] for key in ("file", "modes") if key in device}).rotates)
    return Terms(kind == "flap")
