"""The plant under fixed gains: the speed of `simulate`, and how its memory follows the duration."""

import tracemalloc
from functools import partial

from benchmarks.measuring import table, timed
from tests.support.cases import simulated, solved
from wecscope.core import preset

BUOY = preset().replace({"pto.damping": 5e5, "simulation.controller": "fixed", "simulation.duration": 10800})
CASES = {
    "Linear hull": BUOY.replace({"simulation.hydrodynamics": "linear"}),
    "Nonlinear hull": BUOY,
    "With a deck, drag and an end stop of 1 GN/m": BUOY.replace(
        {"device.freeboard": 1, "device.drag_coefficient": 1, "pto.end_stop_stiffness": 1e9}
    ),
    "Three nonlinear buoys": BUOY.replace({"array.layout": "triangle"}),
}


def most_memory(work):
    """MB that NumPy and Python allocate."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main():
    seconds = {name: timed(lambda case=case: simulated(case).mean_power, 7)[0] for name, case in CASES.items()}
    rows = [
        [name, f"{1e3 * time:.0f} ms", f"{time / seconds['Linear hull']:.2f}", f"{10800 / time:,.0f}"]
        for name, time in seconds.items()
    ]
    table(["Three hours", "Time", "Over the linear hull", "Times real time"], rows)

    hours = (6, 30, 100)
    seas = {"Waves that repeat": BUOY.replace({"numerics.repeat_period": 1800}), "New waves throughout": BUOY}
    rows = [
        [name, *(f"{most_memory(partial(simulated, case, duration=3600 * length)):.0f} MB" for length in hours)]
        for name, case in seas.items()
    ]
    table(["Memory for", *(f"{length} h" for length in hours)], rows)

    alone = timed(lambda: solved(preset()).mean_power, 7)[0]
    tuned = timed(lambda: solved(preset()).damper_power, 3)[0]
    table(
        ["`solve`", "With the damper and PI tuned", "Ratio"],
        [[f"{1e3 * alone:.0f} ms", f"{1e3 * tuned:.0f} ms", f"{tuned / alone:.0f}"]],
    )
