"""Classes of several sizes on one server, which shares this machine with them."""

import http.client
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlsplit

import numpy as np
import orjson

from benchmarks.measuring import STARTING_SECONDS, memory, table
from tests.support.browser import running_server
from tests.support.cases import solved
from wecscope.cache.store.green import green_function
from wecscope.core import Case
from wecscope.core.base.units import format_quantity

CLASSES, PAUSE, CHANGES = (10, 30, 60, 100), 2.0, 10
RANGES = {"pto.force_max": (1e5, 1e6), "pto.stroke_max": (0.5, 3), "sea.hs": (1, 4), "sea.tp": (6, 12)}
NEW_HULLS = 0.03


class Page:
    def __init__(self, address):
        self._port, self.state = urlsplit(address).port, {}

    def post(self, path, message):
        with closing(http.client.HTTPConnection("127.0.0.1", self._port, timeout=60)) as connection:
            connection.request("POST", path, orjson.dumps(message))
            return orjson.loads(connection.getresponse().read())

    def send(self, changes=None):
        reply = self.post("/api/view", self.state | {"edits": [{"set": changes}] if changes else []})
        self.state = reply["state"]
        return reply

    def follow(self, reply, edited_at, until):
        """Ask after the verdict on the whole sea, as assets/session.js does."""
        jobs = "changed"
        while reply["waiting"]:
            pause = 1 if jobs == "queued" else min(max((time.monotonic() - edited_at) / 5, 0.08), 1)
            if time.monotonic() + pause > until:
                return
            time.sleep(pause)
            jobs = self.post("/api/jobs", {"seen": reply["seen"]})["jobs"] if reply["seen"] else "changed"
            if jobs == "changed":
                reply = self.send()


def student(address, number, users):
    """Each answer's time, its case if that is the one asked for, and the power on show."""
    page, chance, mine, records = Page(address), random.Random(1000 * users + number), {}, []
    due = time.monotonic() + chance.uniform(0, PAUSE)
    for _ in range(CHANGES):
        time.sleep(max(0, due - time.monotonic()))
        key, ends = ("device.radius", (4, 6)) if chance.random() < NEW_HULLS else chance.choice(list(RANGES.items()))
        mine[key], start = chance.uniform(*ends), time.monotonic()
        reply = page.send({key: mine[key]})
        own = mine.items() <= page.state["shown"].items() and not reply["stale"]
        power = reply["props"]["tiles"]["children"][0]["props"]["children"][1]["props"]["children"]
        records.append((time.monotonic() - start, page.state["shown"] if own else None, power))
        due = start + PAUSE * chance.uniform(0.8, 1.2)
        page.follow(reply, start, due)
    return records


def teacher(address, over):
    """Keeps a site's long jobs running."""
    page, seed = Page(address), 0
    while not over.wait(0.4):
        seed += not page.state.get("jobs")
        page.send({"view.tab": "site", "sea.seed": seed})


def taught(users):
    with running_server(workers=2) as (address, server), ThreadPoolExecutor(users + 1) as pool:
        time.sleep(STARTING_SECONDS)
        over, samples = threading.Event(), []
        jobs = pool.submit(teacher, address, over)
        students = [pool.submit(student, address, number, users) for number in range(users)]
        while not all(each.done() for each in students):
            time.sleep(1)
            samples.append(sum(memory(server, "VmRSS")))
        over.set()
        seconds, cases, powers = zip(*(record for each in students for record in each.result()), strict=True)
        jobs.result()
    checked = [
        (solved(Case.from_values(case)).mean_power, shown)
        for case, shown in zip(cases[::20], powers[::20], strict=True)
    ]
    wrong = sum(shown != ("–" if power is None else format_quantity(power, "W")) for power, shown in checked)
    times = (f"{each:.2f} s" for each in np.percentile(seconds, [50, 95, 99, 100]))
    return [users, len(seconds), cases.count(None), f"{wrong} of {len(checked)}", *times, f"{max(samples):.0f} MB"]


def main():
    green_function()
    header = ["Users", "Requests", "Errors", "Wrong powers", "Median", "95%", "99%", "Slowest", "Memory"]
    table(header, [taught(users) for users in CLASSES])
