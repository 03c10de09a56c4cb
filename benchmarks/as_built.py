"""The causal controller's speed, the verdict as built, and a year of it."""

import numpy as np

import wecscope
from benchmarks.measuring import once, table, timed
from benchmarks.sites import command
from tests.support.cases import simulated
from wecscope.cache import executor, hydrodynamics
from wecscope.core import assess_site, preset

BUOY = preset().replace({"pto.force_max": 6e5})
CASES = {"Buoy, 600 kN": BUOY, **{name: preset(name) for name in ("rm3", "array", "three-tethers")}}


def closed_loops():
    rows = []
    for name, case in CASES.items():
        seconds, _ = timed(lambda case=case: simulated(case, controller="causal", duration=10800), 1)
        rows.append([name, f"{seconds:.1f} s", f"{10800 / seconds:,.0f}"])
    table(["Three hours", "`simulate`", "Times real time"], rows)


def verdict():
    case = preset()
    seconds, rated = once(lambda: wecscope.assess_as_built(case))
    print(f"`assess_as_built` takes {seconds:.1f} s.")

    sized = case.replace({"pto.force_max": rated.min_force})
    runs = [simulated(sized.replace({"sea.seed": seed}), controller="causal", duration=10800) for seed in range(11, 21)]
    held = sum(not run.overruns_per_hour for run in runs)
    power = np.mean([run.mean_power for run in runs])
    print(f"At {rated.min_force / 1e3:.0f} kN it holds in {held} of 10 fresh runs, with {power / 1e3:.0f} kW.\n")


def year():
    case = preset().replace({"site.climate": "pacwave-south", "pto.force_max": 1e6, "pto.stroke_max": 2.5})
    rows = []
    for controllers in ("as_built", "all"):
        seconds, memory, answer = command("site", case.replace({"site.controllers": controllers}))
        rows.append([controllers, answer["sea_states"], f"{seconds:.0f} s", f"{memory:.0f} MB"])
    table(["`site.controllers`", "Sea states", "Time", "Largest process"], rows)

    totals = {1: answer["as_built"]}
    with executor() as run:
        for merge in (2, 3, 4):
            merged = case.replace({"site.merge": merge, "site.controllers": "as_built", "site.waves": 4000})
            totals[merge] = assess_site(merged, hydrodynamics(case), run).totals("causal")
    rows = [
        [merge, f"{year['annual_energy_mwh']:.0f} MWh", f"{year['annual_energy_error_mwh']:.0f} MWh"]
        for merge, year in totals.items()
    ]
    table(["Cells merged", "As built", "Stated error"], rows)


def main():
    closed_loops()
    verdict()
    year()
