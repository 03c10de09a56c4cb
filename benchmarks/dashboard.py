"""Dragging sliders in Chromium, with the browser and the server sharing this machine."""

import json
import time
import urllib.request

import numpy as np

from benchmarks.measuring import memory, table
from tests.support.browser import Dashboard, chromium, running_server
from wecscope.cache.store.green import green_function
from wecscope.core import preset

DRAGS = {
    "pto.force_max": (0.7, 0.2, 0.7),
    "pto.stroke_max": (0.7, 0.1, 0.7),
    "sea.hs": (0.5, 0.95, 0.5),
    "sea.tp": (0.2, 0.7, 0.2),
    "device.radius": (0.4, 0.65, 0.9),  # One way, so that each hull is new.
}
WITH_DRAG = {
    "The flap's wave, with drag": ({"preset": "flap"}, "sea.amplitude"),
    "The buoy's force, with drag": ({"preset": "buoy", "device.drag_coefficient": 1}, "pto.force_max"),
}
SECONDS_A_LEG = 2.5


def server_times(address, key, values):
    """Round trips (ms) with no browser running, each for a case that the server has not seen."""
    times = []
    for value in values:
        body = json.dumps(
            {"draft": preset().values(), "dragging": True, "edits": [{"set": {key: value * (1 + 1e-6)}}]}
        ).encode()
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


_COUNT_FRAMES = """() => {
  const look = () => [
    document.querySelector("#tiles").textContent,
    [...document.querySelectorAll('[data-plot="histories"] :is(.sketch path, .js-line)')]
      .map((path) => path.getAttribute("d").slice(0, 400))
      .join(),
  ];
  let last = look();
  window.frames_new = 0;
  (function frame() {
    const now = look();
    if (now.every((part, index) => part !== last[index])) [last, frames_new] = [now, frames_new + 1];
    requestAnimationFrame(frame);
  })();
}"""


def dragged(dashboard, start, key, shares):
    """Slider to paint, and the frames a second in which the tiles and the time histories are both new."""
    dashboard.set(start)
    dashboard.finish_jobs()
    paint = np.median(slider_to_paint(dashboard, key, shares))
    dashboard.set(start)
    dashboard.finish_jobs()
    dashboard.page.evaluate("window.drawn = []; frames_new = 0")
    began = time.perf_counter()
    dashboard.drag(key, *shares, seconds=SECONDS_A_LEG, pause=0)  # A mouse does not wait either.
    frames, seconds = dashboard.page.evaluate("frames_new"), min(time.perf_counter() - began, 2.05 * SECONDS_A_LEG)
    return [f"{paint:.0f} ms", f"{frames / seconds:.1f}"], [case[key] for case in dashboard.page.evaluate("drawn")]


def main():
    green_function()
    rows, seen = [], {}
    with running_server() as (address, server):
        with chromium() as browser:
            dashboard = Dashboard(browser, address)
            dashboard.page.evaluate(_COUNT_FRAMES)
            dashboard.page.evaluate(
                """window.drawn = [];
                document.addEventListener("wecscope:reply", ({ detail }) => drawn.push(detail.state.shown))"""
            )
            for key, shares in DRAGS.items():
                cells, seen[key] = dragged(dashboard, {"preset": "buoy"}, key, shares)
                rows.append([f"`{key}`", *cells])
            for name, (start, key) in WITH_DRAG.items():
                rows.append([name, *dragged(dashboard, start, key, (0.9, 0.55, 0.9))[0], ""])
        for row, (key, values) in zip(rows, seen.items(), strict=False):
            row.append(f"{np.median(server_times(address, key, set(values))):.0f} ms")
        table(["Slider", "Slider to paint", "New frames a second", "Server, median"], rows)
        print(f"Peak memory of the worker: {max(memory(server, 'VmHWM')):.0f} MB")
