"""One walk through the product in a second browser engine, by Firefox's own driver."""

import os
import shutil
from pathlib import Path

import pytest
from support.browser import free_port
from support.jobs import until

from wecscope.app.report import report
from wecscope.core import preset

SAVED = Path(__file__).parents[2] / "releases/d962fb1/comparison.toml"
DROP = """const dataTransfer = new DataTransfer();
dataTransfer.items.add(new File([arguments[0]], "pins.toml"));
document.body.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));"""

pytestmark = [pytest.mark.slow, pytest.mark.browser]


@pytest.fixture
def firefox(tmp_path):
    if not (program := shutil.which("firefox") or shutil.which("firefox-esr")):
        pytest.fail("No Firefox on PATH.") if os.environ.get("CI") else pytest.skip("No Firefox on PATH.")
    from marionette_driver.marionette import Marionette

    driver = Marionette(port=free_port(), bin=program, app="fxdesktop", headless=True, gecko_log=str(tmp_path / "log"))
    driver.start_session()
    driver.set_window_rect(width=1440, height=900)
    yield driver
    driver.quit(in_app=False)
    driver.cleanup()


@pytest.mark.usefixtures("few_waves")
def test_a_drag_a_saved_comparison_and_a_report(firefox, address, tmp_path):
    def read(expression):
        return firefox.execute_script(f"return {expression}", sandbox=None)

    def verdict():
        return read("document.getElementById('verdict-word')?.textContent")

    firefox.navigate(address)
    until(lambda: verdict() == "Holds" and read("document.querySelectorAll('#plane .trace').length") > 3)
    read("window.errors = [], addEventListener('error', (event) => errors.push(event.message))")
    slider, mouse = firefox.find_element("css selector", '[data-slider="pto.force_max"]'), firefox.actions
    drag = mouse.sequence("pointer", "mouse").pointer_move(5, 0, origin=slider).pointer_down()
    drag.pointer_move(-round(0.4 * slider.rect["width"]), 0, duration=600, origin=slider).pointer_up().perform()
    until(lambda: verdict() in ("Infeasible", "Fails"))

    firefox.execute_script(DROP, [SAVED.read_text()], sandbox=None)
    until(lambda: read("document.getElementById('pins.A.name')?.value") == "Tender, 2nd draft")
    assert read("errors") == []

    case = preset().replace({"numerics.harmonics": 16, "sea.duration": 200})
    (tmp_path / "report.html").write_text(report(case), encoding="utf-8")
    firefox.navigate((tmp_path / "report.html").as_uri())
    figures = read("document.querySelectorAll('figure').length")
    assert figures >= 7
    until(lambda: read("document.querySelectorAll('figure:has(.main-svg .trace)').length") == figures)
