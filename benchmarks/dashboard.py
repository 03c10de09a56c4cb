"""Dragging sliders in Chromium, with the browser and the server sharing this machine."""

import json
import time
import urllib.request

import numpy as np

from benchmarks.measuring import memory, table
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


def slider_to_paint(dashboard, key, shares):
    """From a small move of a held slider to the frame after its answer is drawn (ms)."""
    page = dashboard.page
    box, times = page.locator(f'[data-slider="{key}"]').bounding_box(), []
    for step, share in enumerate(np.linspace(shares[0], (shares[0] + shares[1]) / 2, 16)):
        page.evaluate(
            """() => { window.painted = new Promise((done) => {
              const once = (name, then) => document.addEventListener(name, then, { once: true });
              once("input", ({ timeStamp }) => once("wecscope:reply", () =>
                requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp)))));
            }) }"""
        )
        page.mouse.move(box["x"] + 7 + (share + 0.013) * (box["width"] - 14), box["y"] + box["height"] / 2)
        if not step:
            page.mouse.down()
        times.append(page.evaluate("painted"))
    page.mouse.up()
    dashboard.settle()
    return times[1:]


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
                paint = f"{np.median(slider_to_paint(dashboard, key, shares)):.0f} ms"
                dashboard.press("Reset")
                page.evaluate("window.drawn = []")
                start = time.perf_counter()
                dashboard.drag(key, *shares, seconds=SECONDS_A_LEG)
                seconds = time.perf_counter() - start
                seen[key] = [case[key] for case in page.evaluate("drawn")]
                rows.append([f"`{key}`", paint, f"{len(seen[key]) / seconds:.1f}", page.evaluate("flights.most")])
        for row, (key, values) in zip(rows, seen.items(), strict=True):
            row += [f"{ms:.0f} ms" for ms in np.percentile(server_times(address, key, set(values)), [50, 90])]
        table(
            [
                "Slider",
                "Slider to paint",
                "Redraws a second",
                "Most in flight",
                "Server, median",
                "Server, 90th percentile",
            ],
            rows,
        )
        usual = max(memory(server, "VmHWM"))
        (largest,) = server_times(address, "numerics.harmonics", [800 / (1 + 1e-6)])
        after = f"after 800 harmonics ({largest / 1e3:.1f} s), {max(memory(server, 'VmHWM')):.0f} MB"
        print(f"Peak memory of the worker: {usual:.0f} MB; {after}")
