"""Timing, and tables that can be pasted into the docs."""

import re
import statistics
import time
from pathlib import Path

import wecscope

STARTING_SECONDS = 5
"""A server gets this long to finish its loading before it is measured."""


def timed(work, repeats):
    """The median time (s) after one call to warm up, and the result."""
    result, times = work(), []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def once(work):
    """The time (s) of one call, and the result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def timed_power(case, repeats):
    """The same as `timed` for a user's `solve(case).mean_power`."""
    return timed(lambda: wecscope.solve(case).mean_power, repeats)


def memory(server, measure):
    """MB, of each worker. Linux only."""
    workers = Path(f"/proc/{server.pid}/task/{server.pid}/children").read_text().split()
    return [
        int(re.search(rf"{measure}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024 for pid in workers
    ]


def table(header, rows):
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()
