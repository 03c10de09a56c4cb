"""Pins, the report, the presenter mode and the lessons."""

import re

import pytest
from playwright.sync_api import expect
from support.browser import Dashboard

from wecscope.app.dashboard.lessons import find_lesson, lesson_files
from wecscope.core import Comparison, preset

AWKWARD = '=<img src=x onerror="alert(1)"></script> $a$'


def pin(dashboard, name):
    dashboard.page.get_by_text("Pin", exact=True).press("Enter")
    expect(dashboard.field("pin-name")).to_be_focused()
    dashboard.page.keyboard.type(name)
    dashboard.page.keyboard.press("Enter")
    dashboard.settle()


@pytest.mark.slow
def test_pin_compare_save_and_open(dashboard, browser, address, tmp_path):
    page = dashboard.page
    pin(dashboard, "Tender")
    dashboard.type("pto.force_max", "800 kN")
    assert "+100% on pin A" in dashboard.text("tiles")
    assert "pin A" in dashboard.text("plane")
    pin(dashboard, "")
    dashboard.press("Compare")
    expect(dashboard.field("pins.B.name")).to_have_value("Force limit 800 kN")
    assert page.locator("#pins .input").all_inner_texts() == ["Force limit\t400 kN\t800 kN"]

    dashboard.type("pins.B.name", AWKWARD)
    dashboard.type("pins.A.note", "As tendered.")
    dashboard.press("Baseline B")
    assert "400 kN −50%" in dashboard.text("pins")
    dashboard.press("Remove A")
    expect(dashboard.field("pins.A.name")).to_have_count(0)
    dashboard.field("toast-undo").click()
    expect(dashboard.field("pins.A.note")).to_have_value("As tendered.")
    dashboard.press("Load A")
    assert dashboard.shown_case().pto == preset().pto

    dashboard.open(page.url)
    expect(dashboard.field("pins.B.name")).to_have_value(AWKWARD)
    (tmp_path / "pins.toml").write_bytes(dashboard.export("Save the pins"))
    saved = Comparison.load(tmp_path / "pins.toml")
    assert ([each.name for each in saved.pins], saved.baseline) == (["Tender", AWKWARD], "B")

    colleague = Dashboard(browser, address + "?view.tab=compare")
    expect(colleague.field("pins.A.name")).to_have_count(0)
    colleague.upload("Open…", tmp_path / "pins.toml")
    expect(colleague.field("pins.A.note")).to_have_value("As tendered.")
    colleague.page.close()


@pytest.mark.slow
def test_the_report_opens_offline_and_fits_both_papers(dashboard, browser, tmp_path):
    dashboard.set({"name": AWKWARD, "numerics.harmonics": 24, "sea.duration": 300})
    pin(dashboard, "")
    (tmp_path / "report.html").write_bytes(dashboard.export("Report"))

    page, problems = browser.new_page(offline=True), []
    page.on("pageerror", problems.append)
    page.on("dialog", problems.append)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or problems.append(request.url))
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("h1")).to_have_text(AWKWARD)
    expect(page.locator("figure:has(.main-svg .trace)")).to_have_count(page.locator("figure").count())
    assert page.locator("pre").first.inner_text() == dashboard.shown_case().to_toml()
    printable = (210 - 2 * 14) / 25.4 * 96  # A4 is the narrower.
    assert page.evaluate("document.body.scrollWidth") <= printable
    for paper, millimetres in {"A4": 297, "Letter": 279}.items():
        filled = page.evaluate("document.body.offsetHeight") / ((millimetres - 2 * 14) / 25.4 * 96)
        assert filled <= len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) < filled / 0.85 + 1
    page.close()
    assert not problems


def test_presenting_enlarges_and_a_figure_fills_the_screen(dashboard):
    usual = dashboard.figure("plane")["layout"]["font"]["size"]
    dashboard.press("Present")
    assert dashboard.figure("plane")["layout"]["font"]["size"] > 1.3 * usual
    expect(dashboard.page.locator("#sidebar [data-slider]")).to_have_count(6)
    dashboard.page.locator('#ratio-panel [data-action="expand"]').click()
    assert dashboard.field("ratio").bounding_box()["height"] > 700
    dashboard.page.keyboard.press("Escape")
    expect(dashboard.page.locator(".expanded")).to_have_count(0)


@pytest.mark.slow
def test_every_step_of_every_lesson(dashboard, address):
    page = dashboard.page
    page.set_viewport_size({"width": 1280, "height": 720})
    page.get_by_text("Learn", exact=True).click()
    dashboard.press("1. Resonance")
    glyphs = "[...document.querySelectorAll('#lesson-text [data-c]')].map((e) => e.dataset.c).join()"
    equations = {}
    for step in (step for name in lesson_files() for step in find_lesson(name).steps):
        expect(dashboard.field("lesson-title")).to_have_text(step.title)
        expect(dashboard.field("lesson-asking")).to_be_visible(timeout=120_000)  # Its numbers may need a long job.
        expect(dashboard.field(f"{step.watch}-panel" if step.watch else "verdict")).to_be_in_viewport(ratio=0.9)
        expect(dashboard.field("lesson-text")).not_to_contain_text("$")
        expect(dashboard.field("lesson-answer")).to_be_hidden()
        expect(dashboard.field("lesson-text")).to_be_in_viewport(ratio=1)
        expect(page.locator(f'[data-slider="{step.drag[0]}"]')).to_be_in_viewport()
        assert not dashboard.clipped(), step.title
        page.get_by_text("Show the answer").click()
        expect(dashboard.field("lesson-answer")).to_be_visible()
        assert dashboard.shown_case() == step.case
        assert all(page.locator(f'[data-slider="{key}"]').is_visible() for key in step.drag)
        equations[step.title] = page.evaluate(glyphs)
        page.locator("#lesson-moves .primary").press("Enter")
        dashboard.settle()
    expect(dashboard.field("lesson")).to_be_hidden()

    dashboard.open(address + "?view.lesson=two-discs&view.step=1")
    expect(page.locator("#lesson-text mjx-container[display] svg")).to_be_visible()
    assert page.evaluate(glyphs) == equations[dashboard.text("lesson-title")]  # None is left over from another step.
    dashboard.type("pto.stroke_max", "1")
    assert dashboard.text("verdict-word") == "Infeasible"
    dashboard.press("Reset step")
    assert dashboard.text("verdict-word") in ("Feasible", "Holds")
