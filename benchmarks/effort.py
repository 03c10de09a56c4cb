"""The estimates that decide what runs as a long job, and how a server answers while such jobs come and go."""

import json
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from benchmarks.load import Page
from benchmarks.measuring import once, table
from tests.support.browser import running_server
from wecscope.cache import hydrodynamics
from wecscope.core import Feasibility, preset, solve
from wecscope.core.case.effort import seconds_for

DRAG = {"device.drag_coefficient": 1}
CASES = [
    ("Linear", {}, [80, 800, 5400]),
    ("Drag", DRAG, [80, 800]),
    ("Three with drag", DRAG | {"array.layout": "triangle"}, [80, 800]),
    ("A converter", {"pto.power_max": 4e5, "pto.efficiency": 0.9}, [80, 800]),
]


def estimate_row(name, case):
    hydro, tight = hydrodynamics(case), case.replace({"pto.force_max": 5e4})
    feasible, infeasible = (Feasibility(solve(each, hydro)) for each in (case, tight))
    parts = {
        "solution": lambda: solve(case, hydro).passive_power,
        "gains": lambda: feasible.solution.best_gains,
        "remedies": lambda: infeasible.remedies,
        "least_limits": lambda: (feasible.min_force, feasible.min_stroke),
    }
    harmonics = feasible.solution.problem.harmonics
    cells = (f"{once(work)[0]:.2f} ({seconds_for(case, harmonics, part):.2f})" for part, work in parts.items())
    return [name, harmonics, *cells]


def enter_and_cancel(address):
    page = Page(address)
    for seed in range(10):
        page.send(DRAG | {"numerics.repeat_period": 36_000, "sea.seed": seed})
        time.sleep(2)
        page.send(json.loads(page.send({})["props"]["solving"]["children"][-1]["props"]["data-set"]))


def slider_times(page, going):
    times = []
    while going(len(times)):
        times.append(once(lambda: page.send({"pto.force_max": 3e5 + 1e5 * (time.time() % 1)}))[0])
        time.sleep(0.2)
    return [len(times), *(f"{each:.2f} s" for each in np.percentile(times, [50, 95, 100]))]


def main():
    print("Seconds, with the estimate in brackets.\n")
    table(
        ["Case", "Harmonics", "Solution", "Gains", "Remedies", "Smallest limits"],
        (
            estimate_row(name, preset().replace(changes | {"numerics.repeat_period": 2 * count}))
            for name, changes, counts in CASES
            for count in counts
        ),
    )
    with running_server(workers=1) as (address, _), ThreadPoolExecutor(1) as pool:
        (page := Page(address)).send({})
        alone = slider_times(page, lambda count: count < 50)
        other = pool.submit(enter_and_cancel, address)
        beside = slider_times(page, lambda _: not other.done())
        other.result()
    table(
        ["A slider", "Requests", "Median", "95%", "Slowest"],
        [["Alone", *alone], ["Beside ten cancelled cases", *beside]],
    )
