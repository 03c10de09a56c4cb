import pytest
from playwright.sync_api import expect


@pytest.mark.slow
def test_the_badge_is_green_only_once_the_machine_holds_as_built(dashboard):
    dashboard.set({"sea.duration": 600, "pto.force_max": 2.5e5})
    assert dashboard.field("verdict").get_attribute("class") != "optimal"
    dashboard.finish_jobs(as_built=True)
    assert dashboard.text("verdict-word") in ("Marginal", "Fails")
    assert not dashboard.clipped()
    dashboard.press("Raise the force limit")
    assert dashboard.field("verdict").get_attribute("class") != "optimal"
    expect(dashboard.field("verdict")).to_have_class("optimal", timeout=60_000)
    assert dashboard.text("verdict-word") == "Holds"


@pytest.mark.slow
def test_the_line_can_be_cancelled_and_resumed(dashboard):
    dashboard.set({"pto.force_max": 432_100})
    dashboard.field("verdict-built").get_by_role("button", name="Cancel").click()
    expect(dashboard.field("verdict-built")).to_contain_text("Cancelled")
    dashboard.press("Resume")
    expect(dashboard.field("verdict-built")).to_contain_text("kW", timeout=60_000)


@pytest.mark.slow
def test_the_forecast_is_drawn_over_the_force_that_came(dashboard):
    dashboard.set({"sea.duration": 600, "view.tab": "realtime", "view.part": "forecast"})
    dashboard.finish_jobs()
    band, _, came, forecast = dashboard.figure("forecast")["data"]
    assert (band["fill"], forecast["x"][0]) == ("toself", 0)
    assert came["x"][0] < 0
    assert "Causal" in dashboard.text("forecast-basis")
    assert not dashboard.clipped()
