import csv
import math

import pytest
from playwright.sync_api import expect
from support.cases import solved


def trace_kinds(dashboard, name):
    return [trace["type"] for trace in dashboard.figure(name)["data"]]


AN_HOUR = {"numerics.harmonics": None, "numerics.repeat_period": 3600}


@pytest.mark.slow
def test_the_map_fills_in_and_a_click_loads_that_design(dashboard):
    dashboard.set({"sea.seed": 7, "numerics.harmonics": 40, "sea.duration": 300})
    dashboard.press("Limits")
    dashboard.finish_jobs()
    assert "too small" in dashboard.text("map")
    rows = list(csv.DictReader(dashboard.export("Limit map").decode().splitlines()))

    dashboard.click_in("map", 0.6, 0.4)
    expect(dashboard.field("pto.force_max")).not_to_have_value("400 kN")
    dashboard.settle()
    case = dashboard.shown_case()
    cell = min(
        rows,
        key=lambda row: math.dist(
            [float(row["force_max"]) / 1e6, float(row["stroke_max"])], [case.pto.force_max / 1e6, case.pto.stroke_max]
        ),
    )
    assert case.pto.force_max > 6e5
    assert float(cell["mean_power"]) == pytest.approx(solved(case.replace(AN_HOUR)).mean_power, rel=0.03)
    expect(dashboard.field("map-job")).to_be_hidden()  # Moving the design needs no new map.

    dashboard.finish_jobs(as_built=True)
    dashboard.page.locator("#force-use").get_by_role("button").click()
    dashboard.settle()
    sized = dashboard.shown_case().replace(AN_HOUR)
    assert solved(sized).mean_power / solved(sized.replace({"pto.force_max": None})).mean_power == pytest.approx(
        0.9, abs=0.015
    )

    dashboard.type("sea.hs", "2.2")
    assert "heatmap" not in trace_kinds(dashboard, "map")  # The earlier sea's map is gone at once.


@pytest.mark.slow
def test_cancelling_stops_the_map_and_resuming_carries_on(dashboard, address):
    dashboard.open(
        address
        + "?pto.force_max=3e5&pto.stroke_max=1&numerics.harmonics=170&"
        + "sea.kind=bretschneider&sea.hs=2&sea.tp=8&sea.duration=300&view.tab=limits"
    )
    bar, page = dashboard.field("map-job"), dashboard.page
    dashboard.wait_until(
        "() => document.querySelector('#map .js-plotly-plot')?.data?.some((t) => t.type === 'heatmap')", seconds=90
    )
    dashboard.type("pto.force_max", "320 kN")  # The controls answer while it runs.
    bar.get_by_role("button", name="Cancel").click()
    expect(bar).to_contain_text("Cancelled")

    page.wait_for_timeout(1000)
    dashboard.press("Switch theme")
    stopped = dashboard.figure("map")["data"][0]["text"]
    page.wait_for_timeout(1500)
    dashboard.press("Switch theme")
    assert dashboard.figure("map")["data"][0]["text"] == stopped

    bar.get_by_role("button", name="Resume").click()
    expect(bar).to_contain_text("Filling in", timeout=60_000)
    assert float(bar.locator("progress").get_attribute("value")) >= 0.15


@pytest.mark.slow
def test_two_bodies_on_every_tab(dashboard):
    dashboard.choose("preset", "two-body")
    dashboard.set({"numerics.harmonics": 30})
    dashboard.choose("view.controller", "pi")
    dashboard.finish_jobs()
    assert "tuned on other waves" in dashboard.text("histories-caption")
    dashboard.press("Limits")
    dashboard.press("Controllers")
    expect(dashboard.field("rivals")).to_contain_text("RMS force")
    dashboard.show_more("Checks on the method")
    dashboard.finish_jobs()
    expect(dashboard.field("spread-caption")).to_contain_text("10 seeds")
    assert set(trace_kinds(dashboard, "stack")) == {"scatter3d"}
    dashboard.press("Hull")
    expect(dashboard.field("statics")).to_contain_text("Spar")
    dashboard.type("device.spar_radius", "5.5")
    assert "overlap" in dashboard.text("device.spar_radius-fault")


@pytest.mark.slow
def test_editing_the_profile_and_checking_a_finer_mesh(dashboard):
    page = dashboard.page
    dashboard.press("Hull")
    box = page.locator(".editor .adder").last.bounding_box()
    page.mouse.move(box["x"] + 4, box["y"] + 4)
    page.mouse.down()
    page.mouse.move(box["x"] - 30, box["y"] + 4, steps=3)
    page.mouse.up()
    expect(dashboard.field("device.kind")).to_have_value("profile")
    dashboard.settle()
    points = dashboard.shown_case().device.points
    assert (len(points), points[1], points[3]) == (4, (5, -6), (5, 0))
    assert points[2] == pytest.approx((3.7, -3), abs=0.4)

    page.locator(".editor .handle").nth(2).press("Delete")
    expect(page.locator(".editor .handle")).to_have_count(3)
    dashboard.settle()
    dashboard.press("Check with a finer mesh")
    dashboard.finish_jobs()
    expect(dashboard.field("statics")).to_contain_text("Added mass moves by 0.")
    dashboard.press("Use it")
    assert dashboard.shown_case().numerics.mesh_refinement == 2
