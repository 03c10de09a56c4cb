"""Dragging sliders in Chromium, with the browser and the server sharing this machine."""

import json
import re
import time
import urllib.request
from pathlib import Path

import numpy as np

from benchmarks.measuring import table
from tests.support.browser import Dashboard, chromium, running_server
from wecscope.cache.green import green_function
from wecscope.core import preset

DRAGS = {
    "pto.force_max": (0.7, 0.2, 0.7),
    "pto.stroke_max": (0.7, 0.1, 0.7),
    "sea.hs": (0.5, 0.95, 0.5),
    "sea.tp": (0.2, 0.7, 0.2),
    "device.radius": (0.6, 0.75, 0.6),
}
SECONDS_A_LEG = 2.5


def server_times(address, key, values):
    """Round trips (ms) with no browser running, each for a case that the server has not seen."""
    times = []
    for value in values:
        body = json.dumps({"draft": preset().values(), "edits": [{"set": {key: value * (1 + 1e-6)}}]}).encode()
        start = time.perf_counter()
        with urllib.request.urlopen(f"{address}api/view", body) as reply:
            reply.read()
        times.append(1e3 * (time.perf_counter() - start))
    return times


def peak_memory(server):
    """MB, of the largest worker. Linux only."""
    workers = Path(f"/proc/{server.pid}/task/{server.pid}/children").read_text().split()
    return max(int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) for pid in workers) / 1024


def main():
    green_function()
    rows = []
    with running_server() as (address, server):
        with chromium() as browser:
            dashboard, seen = Dashboard(browser, address), {}
            page = dashboard.page
            page.evaluate(
                """document.addEventListener("wecscope:reply", ({ detail }) => drawn.push(detail.state.shown))"""
            )
            for key, shares in DRAGS.items():
                page.evaluate("window.drawn = []")
                dashboard.press("Reset")
                page.evaluate("window.drawn = []")
                start = time.perf_counter()
                dashboard.drag(key, *shares, seconds=SECONDS_A_LEG)
                seconds = time.perf_counter() - start
                seen[key] = [case[key] for case in page.evaluate("drawn")]
                rows.append([f"`{key}`", f"{len(seen[key]) / seconds:.1f}", page.evaluate("flights.most")])
        for row, (key, values) in zip(rows, seen.items(), strict=True):
            row += [f"{ms:.0f} ms" for ms in np.percentile(server_times(address, key, set(values)), [50, 90])]
        table(["Slider", "Redraws a second", "Most in flight", "Server, median", "Server, 90th percentile"], rows)
        usual = peak_memory(server)
        (largest,) = server_times(address, "numerics.harmonics", [1000 / (1 + 1e-6)])
        after = f"after 1000 harmonics ({largest / 1e3:.1f} s), {peak_memory(server):.0f} MB"
        print(f"Peak memory of the worker: {usual:.0f} MB; {after}")
