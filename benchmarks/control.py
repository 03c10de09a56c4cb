"""A user's `solve(case).mean_power` against WecOptTool, which is installed in an environment of its own."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

import wecscope
from benchmarks.measuring import table, timed, timed_power
from tests.support.cases import problem_of

HERE = Path(__file__).parent
PEER = HERE / ".peer"
OBJECTIVE_SCALES = [1, 10, 100]
"""WecOptTool gets each, and its fastest run that reaches the optimum counts."""
REPEATS = 200
NEAR = 0.98
"""Of the converged power."""


def peer_python():
    if not (PEER / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", PEER], check=True)
        subprocess.run([PEER / "bin/pip", "install", "--quiet", "wecopttool==3.3.0"], check=True)
        (PEER / "ready").touch()
    return PEER / "bin/python"


def run_peer(problem, **more):
    force, stroke = problem.limits["force"], problem.limits["stroke"]
    scaled = {
        "omega": problem.waves.omega.tolist(),
        "impedance": (problem.port.hull_impedance * stroke / force).view(float).reshape(-1, 2).tolist(),
        "excitation": (problem.blocked_force / force).view(float).reshape(-1, 2).tolist(),
        "stiffness": problem.system.static_stiffness * stroke / force,
    }
    runs = json.dumps([scaled | more | {"objective_scale": scale} for scale in OBJECTIVE_SCALES])
    command = [peer_python(), "-W", "ignore", HERE / "wecopttool_peer.py"]
    results = json.loads(subprocess.run(command, input=runs, stdout=subprocess.PIPE, text=True, check=True).stdout)
    if not results:
        return np.nan, np.nan
    best = max(result["power"] for result in results)
    fastest = min(
        (result for result in results if result["power"] > 0.998 * best), key=lambda result: result["seconds"]
    )
    return fastest["seconds"], fastest["power"] * force * stroke


def timed_anew(case, result="mean_power"):
    """Each call has a force limit that is new to the process, as when a user tries one."""
    limits = case.pto.force_max * (1 + 1e-9 * np.arange(REPEATS + 1))
    cases = iter([case.replace({"pto.force_max": limit}) for limit in limits])
    return timed(lambda: getattr(wecscope.solve(next(cases)), result), REPEATS)


def compared(case, peers_case):
    theirs, their_power = run_peer(problem_of(peers_case))
    ours, power = timed_anew(case)
    with_utilisation, _ = timed_anew(case, "utilisation")
    times = [f"{theirs:.3g} s", f"{1e3 * ours:.1f} ms", f"{theirs / ours:,.0f}"]
    return [
        peers_case.numerics.harmonics,
        *times,
        f"{their_power / power - 1:+.2%}",
        f"{1e3 * with_utilisation:.1f} ms",
    ]


def nearly_converged(case):
    """Give the case with the fewest harmonics, in tens, whose bound on the power is near the converged optimum."""
    solution = wecscope.solve(case)
    period = solution.problem.waves.repeat_period
    for harmonics in range(solution.problem.harmonics, 400, 10):
        given = case.replace({"numerics.harmonics": harmonics, "numerics.repeat_period": period})
        if wecscope.solve(given).power_bound >= NEAR * solution.mean_power:
            return given
    raise RuntimeError("No number of harmonics came near.")


def main():
    buoy = wecscope.preset()
    rows = []
    for seed in (1, 2, 3):
        case = buoy.replace({"numerics.harmonics": 80, "sea.seed": seed})
        rows.append([f"80 harmonics, seed {seed}", *compared(case, case)])
    rows.append(["The converged default", *compared(buoy, nearly_converged(buoy))])
    table(
        ["Case", "Its harmonics", "WecOptTool", "wecscope", "Ratio", "Its power over ours", "With `utilisation`"], rows
    )

    counts = (40, 160, 320, 800)
    times = [timed_power(buoy.replace({"numerics.harmonics": count}), 21)[0] for count in counts]
    table(["Harmonics", *counts], [["wecscope", *(f"{1e3 * seconds:.1f} ms" for seconds in times)]])
