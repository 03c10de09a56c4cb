"""A real server on loopback, and the dashboard as a user works it."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path

from playwright.sync_api import sync_playwright

from wecscope.cache.store.uploads import case_of
from wecscope.core import preset
from wecscope.core.case.formats import to_query

BUOY = to_query(preset().values(), {})
WECSCOPE = str(Path(sys.executable).with_name("wecscope"))


def find_chromium():
    names = [os.environ.get("WECSCOPE_BROWSER", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running_server(port=None, workers=1, command=(WECSCOPE,), prefix="", **options):
    """Yields the address and the process."""
    port = port or free_port()
    process = subprocess.Popen(
        [*command, "serve", "--port", str(port), "--workers", str(workers), "--prefix", prefix], **options
    )
    address = f"http://127.0.0.1:{port}/{prefix}"
    try:
        for _ in range(200):
            with suppress(OSError), urllib.request.urlopen(f"{address}health", timeout=60):
                break
            assert process.poll() is None, "The server stopped."
            time.sleep(0.1)
        yield address, process
    finally:
        process.terminate()
        process.wait(20)


@contextmanager
def chromium():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-gpu"]
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=find_chromium(), args=quiet) as browser,
    ):
        yield browser


def is_fault(line):
    """A request that the server refuses is logged as an error too, but is an answer."""
    return line.type == "error" and "Failed to load resource" not in line.text


_AT_REST = """() => document.body.dataset.busy === "false"
  && ![...document.querySelectorAll(".sketching, .dash-graph--pending")]
    .filter((element) => !element.matches(".sketching[data-plot=hull], .sketching[data-plot=motion]"))
    .some((element) => element.checkVisibility())"""

_LAYOUT_FAULTS = Path(__file__).with_name("layout_faults.js").read_text()


class Dashboard:
    def __init__(self, browser, address, size=(1440, 900), theme="light"):
        """`browser` may be one of its contexts."""
        self.page = browser.new_page()
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.emulate_media(color_scheme=theme)
        self.errors, self.requests = [], []
        self.page.on("pageerror", self.errors.append)
        self.page.on("console", lambda line: is_fault(line) and self.errors.append(line.text))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.add_init_script(
            """const send = window.fetch;
            window.flights = { now: 0, most: 0 };
            window.fetch = (path, ...rest) => {
              if (path !== "api/view") return send(path, ...rest);
              flights.most = Math.max(flights.most, ++flights.now);
              return send(path, ...rest).finally(() => flights.now--);
            };"""
        )
        self.open(address)

    def open(self, address):
        self.page.goto(address)
        self.page.wait_for_selector("#main .panel:visible .main-svg .trace")
        self.settle()

    def start_afresh(self):
        self.page.set_viewport_size({"width": 1440, "height": 900})
        self.page.keyboard.press("Escape")
        self.page.evaluate(
            """(link) => {
              localStorage.clear();
              document.activeElement.blur();
              document.documentElement.dataset.theme = "light";
              wecscope.session.send({ link });
            }""",
            BUOY,
        )
        self.settle()
        self.errors.clear()

    def wait_until(self, condition, seconds=30, then="() => null"):
        """Give what the function `then` returns at the very moment when the condition holds.

        Playwright's own way to wait evaluates a string in the page, which its security policy forbids.
        """
        return self.page.evaluate(
            f"""async () => {{
              const [holds, deadline] = [{condition}, performance.now() + {1000 * seconds}];
              const read = {then};
              while (!holds()) {{
                if (performance.now() > deadline) throw new Error(`Timed out on ${{holds}}`);
                await new Promise((resolve) => setTimeout(resolve, 20));
              }}
              return read();
            }}"""
        )

    def settle(self):
        """Wait until the server has answered every edit and the answer is drawn in full."""
        self.wait_until(_AT_REST)

    def finish_jobs(self, as_built=False):
        """The banner's line on the machine as built is not waited for unless it is asked for."""
        spare = 0 if as_built else 'document.querySelectorAll("#verdict-built progress").length'
        self.wait_until(f"() => !wecscope.session.busy() && wecscope.session.state().jobs.length <= {spare}", 120)
        self.settle()

    def field(self, key):
        return self.page.locator(f'[id="{key}"]')

    def text(self, key):
        return self.field(key).inner_text()

    def type(self, key, text):
        self.field(key).fill(text)
        self.field(key).press("Control+Enter")
        self.settle()

    def choose(self, key, value):
        self.field(key).select_option(value)
        self.settle()

    def set(self, changes):
        self.page.evaluate("(changes) => wecscope.session.set(changes)", changes)
        self.settle()

    def click_in(self, name, across, down):
        box = self.field(name).bounding_box()
        self.page.mouse.click(box["x"] + across * box["width"], box["y"] + down * box["height"], delay=80)

    def press(self, name):
        self.page.get_by_role("button", name=name).first.click()
        self.settle()

    def show_more(self, title):
        """Choose one of a tab's rarer parts."""
        self.page.locator(".switch select:visible").select_option(label=title)
        self.settle()

    def drag(self, key, *shares, seconds=0.8, pause=0.015):
        """Press on a slider and move through these shares of its length, taking `seconds` for each leg.

        Each move waits until the page has taken it, and then for the `pause` (s).
        """
        box, mouse = self.page.locator(f'[data-slider="{key}"]').bounding_box(), self.page.mouse

        def move(share):
            mouse.move(box["x"] + 7 + share * (box["width"] - 14), box["y"] + box["height"] / 2)

        move(shares[0])
        mouse.down()
        for here, there in pairwise(shares):
            start = time.monotonic()
            while (done := (time.monotonic() - start) / seconds) < 1:
                move(here + done * (there - here))
                time.sleep(pause)
            move(there)
        mouse.up()
        self.settle()

    def figure(self, name):
        return self.page.evaluate(
            """(id) => {
              const { data, layout } = document.querySelector(`#${id} .js-plotly-plot`);
              return { data, layout };
            }""",
            name,
        )

    def export(self, name):
        self.page.get_by_text("Export", exact=True).click()
        return self.download(self.page.locator("#top").get_by_role("button", name=name).click)

    def upload(self, button, *paths):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name=button).first.click()
        chooser.value.set_files(paths)

    def shown_case(self):
        return case_of(self.page.evaluate("wecscope.session.state().shown"))

    def clipped(self):
        """The faults of the page at rest. A job's answer may come at any time, so waiting and looking are one step."""
        return self.wait_until(_AT_REST, then=_LAYOUT_FAULTS)

    def download(self, click):
        with self.page.expect_download(timeout=90_000) as download:
            click()
        return Path(download.value.path()).read_bytes()
