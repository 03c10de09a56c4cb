"""The converged optimum beside release 6669b88, whose force had only the waves' harmonics. It needs a git clone."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import table

RELEASE = "6669b88"
ROOT = Path(__file__).parent.parent
RECORDS = {"160 s": (160, 101), "3 hours": (10_800, 5), "30 hours": (108_000, 1)}
"""The seconds of each, and how often it is timed."""
# A process of its own for each, so that its peak memory is that of one case.
MEASURE = """
import json, re, statistics, sys, time, wecscope
height, seconds, repeats, work = json.loads(sys.argv[1])
wecscope.solve(wecscope.preset().replace({"pto.damping": 1e6})).fixed_power
case = wecscope.preset().replace({"sea.hs": height, "numerics.repeat_period": seconds})
hydrodynamics = wecscope.hydrodynamics(case)
times = []
for _ in range(repeats):
    start = time.perf_counter()
    solution = wecscope.solve(case, hydrodynamics)
    if work == "passive_power":
        start = time.perf_counter()
    power = getattr(solution, work)
    times.append(time.perf_counter() - start)
memory = int(re.search(r'VmHWM:\\s*(\\d+)', open('/proc/self/status').read())[1]) / 1024
print(json.dumps([statistics.median(times), power, memory]))
"""


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    package = shutil.copytree(folder / "package-root", folder / "site" / "wecscope")
    for name in ("app", "cache", "core", "assets"):
        shutil.move(folder / name, package)
    return package.parent


def measured(path, *arguments):
    """The seconds, the power (W) and the peak memory (MB), of the package on this path or else of our own."""
    environment = os.environ | {"PYTHONPATH": str(path or "")}
    command = [sys.executable, "-W", "ignore", "-c", MEASURE, json.dumps(arguments)]
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def cells(seconds, power, memory):
    return [f"{seconds:.3g} s", f"{power / 1e3:.1f} kW", f"{memory:.0f} MB"]


def main():
    with tempfile.TemporaryDirectory() as folder:
        release = unpack_release(Path(folder))
        rows = []
        for name, (seconds, repeats) in RECORDS.items():
            before, now = (measured(path, 2.6, seconds, repeats, "mean_power") for path in (release, None))
            rows.append([name, *cells(*before), *cells(*now), f"{now[0] / before[0]:.2f}"])
    table(["Record", "The release", "Power", "Memory", "Now", "Power", "Memory", "Ratio of times"], rows)

    rows = []
    for name in ("160 s", "3 hours"):
        convex, passive = (measured(None, 2, RECORDS[name][0], 3, work) for work in ("mean_power", "passive_power"))
        rows.append([name, f"{convex[0]:.3g} s", *cells(*passive), f"{passive[0] / convex[0]:.1f}"])
    table(["Record", "`solve`", "Best passive", "Power", "Memory", "Ratio of times"], rows)
