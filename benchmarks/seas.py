"""Long records beside the short one, WecOptTool's growth beside ours, extremes, and a real site's year."""

from benchmarks.control import run_peer
from benchmarks.measuring import table, timed
from benchmarks.sites import command
from tests.support.cases import problem_of
from wecscope.cache import hydrodynamics
from wecscope.core import assess_extremes, assess_reliability, preset, solve
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.control.optimum import optimise

DRAG, THREE = {"device.drag_coefficient": 1}, {"array.layout": "triangle"}


def long_records():
    rows, short = [], None
    for name, changes, seconds in [
        ("3 hours", {}, 10_800),
        ("3 hours, with drag", DRAG, 10_800),
        ("3 hours, three devices", THREE, 10_800),
    ]:
        case = preset().replace(changes | {"sea.hs": 2.6, "numerics.repeat_period": seconds})
        hydro = hydrodynamics(case)
        took, solution = timed(lambda case=case, hydro=hydro: solve(case, hydro), 3)
        assert solution.optimum
        short, memory = short or took, command("solve", case)[1]
        rows.append([name, solution.problem.harmonics, f"{took:.3g} s", f"{took / short:.0f}", f"{memory:.0f} MB"])
    table(["Record", "Harmonics", "`solve`", "Ratio", "Memory of the command"], rows)


def against_the_peer():
    rows = []
    for harmonics in (80, 160, 320):
        problem = problem_of(
            preset().replace({"numerics.repeat_period": 2 * harmonics, "numerics.harmonics": harmonics})
        )
        theirs, ours = run_peer(problem)[0], timed(lambda problem=problem: optimise(problem), 9)[0]
        rows.append([harmonics, f"{theirs:.3g} s", f"{1e3 * ours:.3g} ms", f"{theirs / ours:.0f}"])
    table(["Harmonics", "WecOptTool", "Optimal control", "Ratio"], rows)


def over_the_duration():
    rows = []
    for name, case in [
        ("Default buoy", preset()),
        ("With drag", preset().replace(DRAG)),
        ("Two bodies", preset("two-body")),
    ]:
        hydro = hydrodynamics(case)
        works = [
            lambda case=case, hydro=hydro: list(Records.of(case, hydro).worst_groups()),
            lambda case=case, hydro=hydro: assess_reliability(case, hydro),
            lambda case=case, hydro=hydro: assess_extremes(case, hydro),
        ]
        rows.append([name, *(f"{timed(work, 1)[0]:.2g} s" for work in works)])
    table(["", "The verdict", "With its remedies", "All extremes"], rows)


def year():
    case, rows = preset().replace({"site.climate": "pacwave-south", "pto.force_max": 1e6, "pto.stroke_max": 2.5}), []
    runs = [command("site", case.replace({"sea.seed": seed})) for seed in range(1, 9)]
    for name, first in runs[0][2]["controllers"].items():
        energies = [answer["controllers"][name]["annual_energy_mwh"] for _, _, answer in runs]
        spread = (max(energies) - min(energies)) / first["annual_energy_mwh"]
        rows.append(
            [name, f"{first['annual_energy_mwh']:.0f} ± {first['annual_energy_error_mwh']:.0f} MWh", f"{spread:.1%}"]
        )
    table(["Controller", "Annual energy", "Range over eight seeds"], rows)
    print(f"The whole command takes {sorted(seconds for seconds, _, _ in runs)[4]:.1f} s on all cores.")


def main():
    long_records()
    over_the_duration()
    year()
    against_the_peer()
