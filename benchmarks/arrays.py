"""Drag against the same case without it, and how an array's cost grows."""

import time

from benchmarks.measuring import table, timed
from tests.support.cases import problem_of
from wecscope.cache import hydrodynamics
from wecscope.cache.store.green import green_function
from wecscope.core import preset, solve
from wecscope.core.control.optimum import optimise

FLAP_LIMITS = {"pto.force_max": 4e7, "pto.stroke_max": 0.22}
WITH_DRAG = {
    "Flap, regular wave": preset("flap"),
    "Flap, regular wave, both limits": preset("flap").replace(FLAP_LIMITS),
    "Buoy, both limits": preset().replace({"device.drag_coefficient": 1}),
}


def once(work):
    start = time.perf_counter()
    return work(), f"{time.perf_counter() - start:.2f} s"


def main():
    green_function()
    rows = []
    for name, case in WITH_DRAG.items():
        hydro = hydrodynamics(case)
        linear, dragged = (
            timed(lambda problem=problem_of(each): optimise(problem.with_limits(problem.limits)), 9)[0]  # noqa: B008
            for each in (case.replace({"device.drag_coefficient": None}), case)
        )
        whole, _ = timed(lambda case=case, hydro=hydro: solve(case, hydro), 5)
        rows.append([name, *(f"{1e3 * seconds:.1f} ms" for seconds in (linear, dragged, whole))])
    table(["Case", "Optimum without drag", "With drag", "All of `solve`"], rows)

    rows = []
    for layout in ("pair", "triangle", "grid-3x2", "grid-3x3"):
        case = preset().replace({"array.layout": layout, "array.spacing": 21})
        hydro, solving = once(lambda case=case: hydrodynamics(case))
        seconds, found = timed(lambda case=case, hydro=hydro: solve(case, hydro), 3)
        independent, settling = once(lambda found=found: found.independent)
        rows.append([len(case.positions), solving, f"{seconds:.2f} s", f"{settling}, {independent.rounds} rounds"])
    table(["Devices", "Hydrodynamics", "Verdict and global control", "Independent control"], rows)
