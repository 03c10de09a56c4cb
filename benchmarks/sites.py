"""Studies, on one core and on all, each from an empty cache; and reading ten years of spectra."""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.measuring import table
from tests.support.browser import WECSCOPE
from wecscope.cache.store.green import green_function
from wecscope.core import preset

_MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def command(verb, case, processes=None):
    """The whole command's time (s), the memory (MB) of its largest process, and its answer."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        path.write_text(case if isinstance(case, str) else case.to_toml())
        environment = os.environ | {"WECSCOPE_CACHE_DIR": folder, "WECSCOPE_PROCESSES": str(processes or "")}
        start = time.perf_counter()
        words = [sys.executable, "-c", _MEASURED, WECSCOPE, verb, path, "--json"]
        answer, memory = subprocess.run(words, env=environment, capture_output=True, check=True).stdout.splitlines()
    return time.perf_counter() - start, int(memory) / 1024, json.loads(answer)


def ten_years_of_spectra():
    hours = np.datetime64("2010-01-01T00") + np.arange(87_660)
    hertz = np.linspace(0.02, 0.485, 47)
    density = np.random.default_rng(0).gamma(4, 0.25, (100, 47)) * 2 * np.pi * preset().sea.density(2 * np.pi * hertz)
    rows = [" ".join(f"{value:6.2f}" for value in row) for row in density]
    header = "#YY  MM DD hh mm " + " ".join(f"{value:.4f}" for value in hertz)
    stamps = (str(hour).replace("-", " ").replace("T", " ") for hour in hours)
    return "\n".join([header, *(f"{stamp} 00 {rows[place % 100]}" for place, stamp in enumerate(stamps))])


def main():
    green_function()
    rows = []
    for name, verb, case, count in [
        ("Case C", "study", preset("case-c"), "designs"),
    ]:
        (one, _, _), (every, _, answer) = command(verb, case, 1), command(verb, case)
        with ThreadPoolExecutor(2) as pool:  # Cores that share a cache or a host slow each other down.
            side_by_side = max(seconds for seconds, _, _ in pool.map(command, [verb] * 2, [case] * 2, [1, 1]))
        times = [f"{one:.1f} s", f"{every:.1f} s", f"{one / every:.2f}", f"{2 * one / side_by_side:.2f}"]
        rows.append([name, answer[count], *times])
    table(["", "Solves", "One core", "All cores", "Ratio", "Of two commands at once"], rows)
    print("Case C's knee:", answer["best"], "\n")

    rows = []
    for steps in (100, 800):
        sweep = {"study.vary": {"pto.force_max": [100, 3000]}, "study.steps": steps}
        seconds, memory, _ = command("study", preset("wavebot").replace(sweep))
        rows.append([steps, f"{seconds:.1f} s", f"{1e3 * seconds / steps:.1f} ms", f"{memory:.0f} MB"])
    table(["Designs", "Time", "Each", "Memory"], rows)
    seconds, memory, answer = command("inspect", ten_years_of_spectra())
    print(f"{answer['records']} hourly spectra are read in {seconds:.1f} s and {memory:.0f} MB.")
