"""Every kind of device and of sea. A new one is a class, and its name here."""

from collections.abc import Mapping

from wecscope.core.case.devices import Cylinder, Device, Lumped, Profile, Sphere, TwoBody, WaveBot
from wecscope.core.case.file_devices import Imported, Mesh
from wecscope.core.case.measured import Measured
from wecscope.core.case.seas import Bretschneider, Components, Jonswap, Regular, Sea
from wecscope.core.case.table import Kind, by_kind

DEVICES: dict[str, type[Device]] = by_kind(Cylinder, Sphere, WaveBot, Profile, TwoBody, Lumped, Mesh, Imported)
SEAS: dict[str, type[Sea]] = by_kind(Regular, Bretschneider, Jonswap, Components, Measured)
KINDS: dict[str, Mapping[str, type[Kind]]] = {"device": DEVICES, "sea": SEAS}
