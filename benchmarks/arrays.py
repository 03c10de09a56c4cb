"""Drag against the same case without it, and how an array's cost grows."""

from functools import partial

import wecscope
from benchmarks.measuring import once, table, timed_power
from wecscope.cache.store.green import green_function
from wecscope.core import preset

FLAP_LIMITS = {"pto.force_max": 4e7, "pto.stroke_max": 0.22}
WITH_DRAG = {
    "Flap, regular wave": preset("flap"),
    "Flap, regular wave, both limits": preset("flap").replace(FLAP_LIMITS),
    "Buoy, both limits": preset().replace({"device.drag_coefficient": 1}),
}


def main():
    green_function()
    rows = []
    for name, case in WITH_DRAG.items():
        without_drag = case.replace({"device.drag_coefficient": None})
        rows.append([name, *(f"{1e3 * timed_power(variant, 9)[0]:.1f} ms" for variant in (without_drag, case))])
    table(["Case", "Without drag", "With drag"], rows)

    rows = []
    for layout in ("pair", "triangle", "grid-3x2", "grid-3x3"):
        case = preset().replace({"array.layout": layout, "array.spacing": 21})
        solving, _ = once(partial(wecscope.hydrodynamics, case))
        together, _ = timed_power(case, 3)
        apart, _ = timed_power(case.replace({"array.control": "independent"}), 3)
        rows.append([case.devices, *(f"{seconds:.2g} s" for seconds in (solving, together, apart))])
    table(["Devices", "`hydrodynamics`", "Global control", "Independent control"], rows)
