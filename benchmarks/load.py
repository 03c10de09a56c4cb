"""A class of thirty on one server, which shares this machine with them. It takes twelve minutes."""

import http.client
import json
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import numpy as np

from benchmarks.measuring import memory, table
from tests.support.browser import running_server
from tests.support.cases import solved
from wecscope.cache.green import green_function
from wecscope.core import Case
from wecscope.core.units import format_quantity

USERS, PAUSE, REQUESTS = 30, 2.0, 10_000
RANGES = {"pto.force_max": (1e5, 1e6), "pto.stroke_max": (0.5, 3), "sea.hs": (1, 4), "sea.tp": (6, 12)}
NEW_HULLS = 0.03


class Page:
    def __init__(self, address):
        self._port, self.state = urlsplit(address).port, {}

    def send(self, changes):
        connection = http.client.HTTPConnection("127.0.0.1", self._port, timeout=60)
        connection.request("POST", "/api/view", json.dumps(self.state | {"edits": [{"set": changes}]}))
        reply = json.load(connection.getresponse())
        connection.close()
        self.state = reply["state"]
        return reply


def student(address, number):
    """Each answer's time, its case if that is the one asked for, and the power on show."""
    page, chance, mine, records = Page(address), random.Random(number), {}, []
    due = time.monotonic() + chance.uniform(0, PAUSE)
    for _ in range(-(-REQUESTS // USERS)):
        time.sleep(max(0, due - time.monotonic()))
        key, ends = ("device.radius", (4, 6)) if chance.random() < NEW_HULLS else chance.choice(list(RANGES.items()))
        mine[key], start = chance.uniform(*ends), time.monotonic()
        reply = page.send({key: mine[key]})
        own = mine.items() <= page.state["shown"].items() and not reply["stale"]
        power = reply["props"]["tiles"]["children"][0]["props"]["children"][1]["props"]["children"]
        records.append((time.monotonic() - start, page.state["shown"] if own else None, power))
        due = start + PAUSE * chance.uniform(0.8, 1.2)
    return records


def teacher(address, over):
    """Keeps a site's long jobs running, and says how many sets of them finished."""
    page, seed = Page(address), 0
    while not over.wait(0.4):
        seed += not page.state.get("jobs")
        page.send({"view.tab": "site", "sea.seed": seed})
    return seed - 1


def main():
    green_function()
    with running_server(workers=2) as (address, server), ThreadPoolExecutor(USERS + 1) as pool:
        over, samples = threading.Event(), []
        jobs = pool.submit(teacher, address, over)
        students = [pool.submit(student, address, number) for number in range(USERS)]
        while not all(each.done() for each in students):
            time.sleep(5)
            samples.append(sum(memory(server, "VmRSS")))
        over.set()
        seconds, cases, powers = zip(*(record for each in students for record in each.result()), strict=True)
        finished = jobs.result()
    checked = [
        (solved(Case.from_values(case)).mean_power, shown)
        for case, shown in zip(cases[::20], powers[::20], strict=True)
    ]
    wrong = sum(shown != ("–" if power is None else format_quantity(power, "W")) for power, shown in checked)
    times = (f"{each:.2f} s" for each in np.percentile(seconds, [50, 95, 99, 100]))
    table(
        ["Requests", "Not the user's own case", "Differ from a fresh solve", "Median", "95%", "99%", "Slowest"],
        [[len(seconds), cases.count(None), f"{wrong} of {len(checked)}", *times]],
    )
    fifths = ", ".join(f"{np.mean(part):.0f}" for part in np.array_split(samples, 5))
    print(f"Memory of both workers, by fifth of the run: {fifths} MB. Sites finished meanwhile: {finished}.")
