"""A new hull, against stock Capytaine on the same panels at the same frequencies."""

import time

import numpy as np

from benchmarks.measuring import table, timed
from tests.support.stock_capytaine import stock_solve
from wecscope.cache import hydrodynamics
from wecscope.cache.store.green import green_function
from wecscope.core import Case
from wecscope.core.case.hydrodynamics import hulls_to_solve
from wecscope.core.geometry.ring_mesh import ring_mesh
from wecscope.core.hydro.table import tabulate

HULLS = {
    "Cylinder, deep water": {"device": {"kind": "cylinder", "radius": 5, "draft": 6}},
    "WaveBot, deep water": {"device": {"kind": "wavebot"}},
    "Sphere, 30 m of water": {"device": {"kind": "sphere", "radius": 5}, "water": {"depth": 30}},
}


def seconds_when_new(case):
    """Each call has a hull that is a trifle wider, so that no cache holds it."""
    key = "device.outer_radius" if case.device.kind == "wavebot" else "device.radius"
    radii = case.values()[key] * (1 + 1e-4 * np.random.default_rng().random(6))
    cases = iter([case.replace({key: radius}) for radius in radii])
    return timed(lambda: hydrodynamics(next(cases)), 5)[0]


def main():
    rows = []
    for name, tables in HULLS.items():
        (hull,) = hulls_to_solve(Case(**tables))
        mesh = ring_mesh(hull.sections)
        ours = seconds_when_new(Case(**tables))
        found = tabulate(hull, green_function())
        possible = found.wavenumber * hull.depth > 0.15  # Stock Capytaine fails in longer waves.
        start = time.perf_counter()
        radiation, _ = stock_solve(mesh, hull.depth, found.wavenumber[possible])
        theirs = time.perf_counter() - start
        difference = np.abs(found.radiation[possible] / radiation - 1).max()
        sizes = [mesh.panels, f"{len(possible)} ({possible.sum()})"]
        rows.append([name, *sizes, f"{theirs:.1f} s", f"{ours:.2f} s", f"{theirs / ours:.0f}", f"{difference:.2%}"])
    table(["Hull", "Panels", "Frequencies (stock)", "Stock Capytaine", "wecscope", "Ratio", "Largest difference"], rows)
