import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect
from support.browser import Dashboard, free_port, running_server
from support.cases import solved

from wecscope.app.presentation.wording import quantity
from wecscope.core import Case, preset


def case_in_address(dashboard):
    dashboard.page.wait_for_timeout(450)  # The address follows a drag after a pause.
    return Case.from_link(dashboard.page.url)


def has_power(dashboard):
    """The verdict's own word changes when hours of sea have been tried."""
    return "infeasible" not in dashboard.text("tiles")


def test_dragging_from_feasible_to_infeasible_and_back(dashboard):
    assert has_power(dashboard)
    dashboard.drag("pto.force_max", 0.53, 0.1)
    assert dashboard.text("verdict-word") in ("Infeasible", "Fails")
    assert "gap" in dashboard.text("plane")
    dashboard.drag("pto.stroke_max", 0.6, 1.0)
    assert has_power(dashboard)

    last = case_in_address(dashboard)
    assert (last.pto.force_max, last.pto.stroke_max) == pytest.approx((2e4, 10), rel=0.04)
    assert dashboard.field("pto.stroke_max").input_value() == "10 m"
    assert quantity(solved(last).mean_power, "W") in dashboard.text("tiles")
    assert dashboard.page.evaluate("flights.most") == 1

    dashboard.press("Undo")
    assert dashboard.text("verdict-word") in ("Infeasible", "Fails")
    dashboard.press("Reset")
    assert case_in_address(dashboard) == preset()


@pytest.mark.slow
def test_a_change_replaces_a_request_that_only_asks_again(dashboard):
    dashboard.finish_jobs(as_built=True)
    page = dashboard.page
    held = []
    page.route("**/api/view", held.append, times=1)
    with page.expect_request("**/api/view"):
        page.evaluate("wecscope.session.send()")
    with page.expect_event("requestfailed"):
        dashboard.set({"pto.force_max": 5e5})
    assert quantity(solved(preset().replace({"pto.force_max": 5e5})).mean_power, "W") in dashboard.text("tiles")
    expect(dashboard.field("toast")).to_be_hidden()
    assert len(held) == 1


@pytest.mark.slow
def test_typing_the_keyboard_undo_and_reload(dashboard):
    dashboard.type("pto.force_max", "1,500")
    assert "ambiguous" in dashboard.text("pto.force_max-fault")
    expect(dashboard.field("staleness")).to_be_visible()
    dashboard.type("pto.force_max", "0.3 MN")
    expect(dashboard.field("staleness")).to_be_hidden()
    assert dashboard.field("pto.force_max").input_value() == "300 kN"

    dashboard.page.get_by_label("Apply force").click()
    dashboard.settle()
    assert case_in_address(dashboard).pto.force_max is None
    dashboard.page.get_by_label("Apply force").click()
    dashboard.settle()
    for _ in range(3):
        dashboard.page.locator('[data-slider="sea.seed"]').press("ArrowRight")
    dashboard.settle()
    dashboard.page.keyboard.press("Control+z")
    expect(dashboard.field("sea.seed")).to_have_value("1")
    expect(dashboard.page.locator('[data-slider="sea.seed"]')).to_have_value("1")
    dashboard.press("Redo")
    dashboard.type("device.radius", "4,5")

    dashboard.finish_jobs()
    before = dashboard.text("tiles")
    dashboard.open(dashboard.page.url)
    assert dashboard.text("tiles") == before
    assert case_in_address(dashboard) == preset().replace(
        {"pto.force_max": 3e5, "sea.seed": 4, "device.radius": 4.5, "name": "Full-scale buoy, edited"}
    )


@pytest.mark.slow
def test_undo_and_save_wait_for_what_was_just_typed(dashboard):
    force = dashboard.field("pto.force_max")
    dashboard.type("pto.force_max", "500 kN")
    force.fill("700 kN")
    dashboard.page.get_by_role("button", name="Undo").click()
    expect(dashboard.field("redo")).to_be_enabled()
    expect(force).to_have_value("500 kN")
    dashboard.settle()
    force.press("Control+Shift+z")
    expect(force).to_have_value("700 kN")
    dashboard.field("device.radius").fill("5.55")
    dashboard.page.get_by_text("Export").click()
    assert b"radius = 5.55" in dashboard.download(dashboard.page.get_by_role("button", name="Save the case").click)


@pytest.mark.slow
def test_saving_opening_and_downloads(dashboard, tmp_path):
    page = dashboard.page

    assert dashboard.export("Save the case").decode() == preset().to_toml()
    header, *rows = dashboard.export("Time series").decode().splitlines()
    expected_header, *expected_rows = solved(preset()).time_series().to_csv().splitlines()
    assert header == expected_header
    # A server that has just started takes the plain rounds, whose last digits differ.
    series, expected = (np.loadtxt(lines, delimiter=",") for lines in (rows, expected_rows))
    assert (np.abs(series - expected).max(axis=0) < 2e-3 * np.abs(expected).max(axis=0)).all()
    picture = dashboard.download(page.locator('#plane-panel [data-action="svg"]').click)
    assert all(text in picture for text in (b"blocked force", b"steady 1.06 m wave"))
    assert dashboard.download(page.locator('#hull-panel [data-action="png"]').click).startswith(b"\x89PNG")

    long = Case(
        sea={"kind": "components", "repeat_period": 300, "amplitudes": [0.0123456789012] * 400}, name="<b>x</b>"
    )
    long.save(tmp_path / "case.toml")
    dashboard.upload("Open", tmp_path / "case.toml")
    expect(dashboard.field("sea.kind")).to_have_value("components", timeout=30_000)
    page.reload()
    expect(dashboard.field("preset")).to_contain_text("<b>x</b>")
    assert case_in_address(dashboard) == long


def test_clicking_zooming_playing_and_the_theme(dashboard):
    page = dashboard.page
    dashboard.finish_jobs(as_built=True)  # A click is lost while a verdict that has just come moves the figure.
    dashboard.click_in("ratio", 0.7, 0.4)
    expect(dashboard.field("plane-basis")).to_contain_text("at 1.4")

    box = dashboard.field("histories").bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 60)
    page.mouse.down()
    page.mouse.move(box["x"] + 250, box["y"] + 60, steps=4)
    page.mouse.up()
    expect(page.get_by_role("button", name="Reset zoom")).to_be_visible()
    zoomed = dashboard.figure("histories")["layout"]["xaxis"]["range"]
    dashboard.type("pto.force_max", "350 kN")
    assert dashboard.figure("histories")["layout"]["xaxis"]["range"] == zoomed
    dashboard.press("Reset zoom")
    dashboard.wait_until("() => document.querySelector('#histories .js-plotly-plot').layout.xaxis.range[0] === 0")
    assert dashboard.figure("histories")["layout"]["xaxis"]["range"] == [0, 160]

    dashboard.page.evaluate(
        "Plotly.relayout(document.querySelector('#histories .js-plotly-plot'), {'xaxis.range': [50, 99]})"
    )
    dashboard.choose("sea.kind", "regular")
    assert dashboard.figure("histories")["layout"]["xaxis"]["range"] == [0, 16]

    dashboard.press("Play")
    moving = "[document.querySelector('.sketch')?.innerHTML, document.querySelector('.cursor')?.style.translate]"
    for _ in range(2):
        before = page.evaluate(moving)
        dashboard.wait_until(f"() => {moving}.every((now, i) => now && now !== {json.dumps(before)}[i])")
    dashboard.press("Stop")
    expect(page.locator(".cursor")).to_have_count(0)
    dashboard.press("Switch theme")
    assert dashboard.figure("plane")["layout"]["paper_bgcolor"] != "#ffffff"


@pytest.mark.parametrize("size", [(1440, 900), (1280, 720)])
def test_the_page_fits_and_nothing_is_clipped(dashboard, size):
    dashboard.page.set_viewport_size({"width": size[0], "height": size[1]})
    for name, force in [("buoy", "60 kN"), ("thesis-6.12", "450 kN")]:
        dashboard.choose("preset", name)
        dashboard.type("pto.force_max", force)
        assert not dashboard.clipped()
        assert dashboard.field("main").evaluate("(e) => e.scrollHeight <= e.clientHeight + 3")


@pytest.mark.slow
def test_a_bad_link_says_why_until_the_next_edit(dashboard, address):
    dashboard.open(address + "?pto.force_mx=3")
    dashboard.press("Switch theme")
    expect(dashboard.field("refusal")).to_contain_text("Did you mean force_max")
    assert dashboard.page.url.endswith("force_mx=3")
    dashboard.type("sea.hs", "2")
    expect(dashboard.field("refusal")).to_be_hidden()


@pytest.mark.slow
def test_under_a_prefix_an_edit_made_while_the_server_is_away_is_not_lost(browser):
    port = free_port()
    with running_server(port, prefix="lab/") as (address, _):
        dashboard = Dashboard(browser, address)
    dashboard.field("pto.force_max").fill("60 kN")
    dashboard.field("pto.force_max").press("Enter")
    expect(dashboard.field("toast")).to_contain_text("does not answer")
    with running_server(port, prefix="lab/"):
        expect(dashboard.field("verdict-word")).to_have_text(re.compile("Infeasible|Fails"), timeout=30_000)
    assert all(url.startswith(address) for url in dashboard.requests)
    dashboard.page.close()
