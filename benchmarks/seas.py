"""Three hours of sea: the optimum, the verdict and the extremes. And a real site's ideal year."""

import statistics
from functools import partial

import wecscope
from benchmarks.measuring import once, table, timed, timed_power
from benchmarks.sites import command
from wecscope.core import preset

DRAG, THREE = {"device.drag_coefficient": 1}, {"array.layout": "triangle"}


def long_records():
    rows, short = [], None
    for name, changes, seconds in [
        ("3 hours", {}, 10_800),
        ("3 hours, with drag", DRAG, 10_800),
        ("3 hours, three devices", THREE, 10_800),
    ]:
        case = preset().replace(changes | {"sea.hs": 2.6, "numerics.repeat_period": seconds})
        took, power = timed_power(case, 3)
        assert power
        short = short or took
        rows.append([name, f"{took:.2g} s", f"{took / short:.0f}", f"{command('solve', case)[1]:.0f} MB"])
    table(["Record", "`solve`", "Ratio", "Memory of the command"], rows)


def over_the_duration():
    cases = {
        "Default buoy": preset(),
        "With drag": preset().replace(DRAG),
        "With drag and 300 kN": preset().replace(DRAG | {"pto.force_max": 3e5}),
        "`two-body`": preset("two-body"),
        "`rm3`, which has drag": preset("rm3"),
    }
    rows = []
    for name, case in cases.items():
        wecscope.solve(case)
        seconds, reliability = once(partial(wecscope.assess_reliability, case))
        rows.append([name, f"{seconds:.1f} s", len(reliability.remedies)])
    table(["Case", "`assess_reliability`", "Remedies"], rows)
    print(
        f"`assess_extremes` takes {once(partial(wecscope.assess_extremes, preset()))[0]:.0f} s for the default buoy.\n"
    )


def year():
    case = preset().replace({"site.climate": "pacwave-south", "pto.force_max": 1e6, "pto.stroke_max": 2.5})
    ideal = case.replace({"site.controllers": "optimum"})
    seconds, _ = timed(partial(wecscope.assess_site, ideal), 3)
    runs = [command("site", ideal.replace({"sea.seed": seed})) for seed in range(1, 9)]
    whole = statistics.median(run[0] for run in runs)
    energies = [run[2]["controllers"]["optimum"]["annual_energy_mwh"] for run in runs]
    spread = (max(energies) - min(energies)) / energies[0]
    table(
        ["`assess_site`", "The whole command", "Annual energy", "Range over eight seeds"],
        [[f"{seconds:.1f} s", f"{whole:.1f} s", f"{energies[0]:,.0f} MWh", f"{spread:.1%}"]],
    )


def main():
    long_records()
    over_the_duration()
    year()
