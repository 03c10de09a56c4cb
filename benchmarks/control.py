"""The optimal control against WecOptTool, which is installed in an environment of its own."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

from benchmarks.measuring import table, timed
from tests.support.cases import problem_of
from wecscope.cache import hydrodynamics
from wecscope.core import preset, solve
from wecscope.core.control.optimum import optimise

HERE = Path(__file__).parent
PEER = HERE / ".peer"
OBJECTIVE_SCALES = [1, 10, 100]
"""WecOptTool gets each, and its fastest run that reaches the optimum counts."""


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


def main():
    rows = []
    for seed in (1, 2, 3):
        case = preset().replace({"numerics.harmonics": 80, "sea.seed": seed})
        problem, hydro = problem_of(case), hydrodynamics(case)
        theirs, their_power = run_peer(problem)
        ours, found = timed(lambda problem=problem: optimise(problem), 201)
        whole, _ = timed(lambda case=case, hydro=hydro: solve(case, hydro), 51)
        difference = found.power / their_power - 1
        times = [f"{theirs:.2f} s", f"{1e3 * ours:.1f} ms", f"{theirs / ours:.0f}", f"{difference:+.2%}"]
        rows.append([seed, *times, f"{1e3 * whole:.0f} ms", f"{theirs / whole:.0f}"])
    table(["Seed", "WecOptTool", "Optimal control", "Ratio", "Power", "All of `solve`", "Ratio"], rows)

    problems = {n: problem_of(preset().replace({"numerics.harmonics": n})) for n in (40, 80, 160, 320, 800)}
    times = np.array([timed(lambda problem=problem: optimise(problem), 9)[0] for problem in problems.values()])
    table(["Harmonics", *problems], [["Optimal control", *(f"{1e3 * seconds:.1f} ms" for seconds in times)]])
