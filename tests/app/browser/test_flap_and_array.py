import re

import pytest
from playwright.sync_api import expect


def test_a_flap_speaks_of_torque_and_angle(dashboard):
    dashboard.set({"preset": "flap"})
    dashboard.type("pto.force_max", "20 MN m")
    dashboard.type("pto.stroke_max", "20°")
    page = dashboard.page.locator("#main").inner_text()
    assert not re.search(r"force|stroke", page, re.I)
    assert all(text in page for text in ("20.0 MN m", "Torque plane", "a local optimum", "drag is linearised"))
    assert not dashboard.clipped()
    dashboard.type("device.material_density", "1100")
    assert "cannot stand upright" in dashboard.text("device.material_density-fault")
    dashboard.press("Undo")
    dashboard.press("Array")
    expect(dashboard.field("array-unsuited")).to_be_visible()
    expect(dashboard.field("array-start")).to_be_hidden()


@pytest.mark.slow
def test_making_an_array_and_comparing_its_controls(dashboard):
    dashboard.set({"numerics.harmonics": 16, "view.tab": "array", "view.against": "heading"})
    dashboard.press("Triangle")
    dashboard.finish_jobs()
    assert re.search(r"Independent control\s+\d\d%", dashboard.text("array-tiles"))
    assert len(dashboard.figure("interaction_factor")["data"][-1]["x"]) == 13
    assert not dashboard.clipped()
    dashboard.click_in("interaction_factor", 0.55, 0.5)
    dashboard.settle()
    assert dashboard.shown_case().sea.heading == 90
    dashboard.type("array.spacing", "9")
    assert "overlap" in dashboard.text("array.spacing-fault")
    dashboard.type("array.spacing", "20")
    dashboard.press("Explore")
    expect(dashboard.field("tiles")).to_contain_text("of all 3 devices")
    assert dashboard.shown_case().array.layout == "triangle"
