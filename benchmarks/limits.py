"""The limit map against solving every point, and the sliders while a job runs."""

import time

import numpy as np

import wecscope
from benchmarks.dashboard import server_times
from benchmarks.measuring import STARTING_SECONDS, once, table, timed
from tests.support.browser import running_server
from tests.support.cases import solved
from wecscope.cache.jobs import poll, tasks


def power_at(case, force, stroke):
    return wecscope.solve(case.with_limits({"force": force, "stroke": stroke})).mean_power or np.nan


def main():
    case = wecscope.preset()
    ours, limit_map = timed(lambda: wecscope.limit_map(case, one_record=True), 5)
    theirs, powers = once(
        lambda: [[power_at(case, force, stroke) for force in limit_map.force] for stroke in limit_map.stroke]
    )
    difference = np.nanmax(np.abs(limit_map.power - powers)) / np.nanmax(powers)
    for_hours, _ = once(lambda: wecscope.limit_map(case))
    table(
        ["The map", "Points solved", "`solve` at every point", "Largest difference", "The map for three hours"],
        [[f"{ours:.2f} s", len(limit_map.solves), f"{theirs:.1f} s", f"{difference:.2%}", f"{for_hours:.1f} s"]],
    )

    with running_server() as (address, _):
        time.sleep(STARTING_SECONDS)
        heights, busy = iter(np.linspace(2, 3, 2000)), []
        idle = server_times(address, "sea.hs", [next(heights) for _ in range(30)])
        other = tasks.map_job(solved(case.replace({"sea.seed": 2})), [])
        while poll(other).state != "done":
            busy.extend(server_times(address, "sea.hs", [next(heights)]))
    print(f"A slider's median answer takes {np.median(busy):.0f} ms beside a map, and {np.median(idle):.0f} ms alone.")
