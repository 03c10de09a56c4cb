import pytest
from playwright.sync_api import expect


@pytest.mark.slow
def test_comparing_the_controllers_and_looking_at_a_plan(dashboard):
    dashboard.set({"preset": "simple-model", "simulation.horizon": 6})
    dashboard.finish_jobs()
    rows = [row.split("\t") for row in dashboard.page.locator("#runs tbody tr").all_inner_texts()]
    shares = {name: float(share[:-1]) for name, _, share, *_ in rows}
    assert len(shares) == 8
    assert shares["Shape-based"] > 90 > shares["Best damper"]
    dashboard.type("view.instant", "60")
    expect(dashboard.field("run-caption")).to_contain_text("plan at 6")
    dashboard.choose("simulation.controller", "latching")
    assert "no plan" in dashboard.text("run-caption")
    expect(dashboard.field("energy-job")).to_be_hidden()  # All were run at once.
    assert not dashboard.clipped()
    dashboard.type("simulation.horizon", "0.1")
    assert "must lie between" in dashboard.text("simulation.horizon-fault")


@pytest.mark.slow
def test_from_the_hull_to_its_decay_test_and_on_to_both_hulls_and_the_film(dashboard):
    dashboard.page.set_viewport_size({"width": 1280, "height": 720})
    dashboard.set({"device.freeboard": 0.5, "pto.end_stop_stiffness": 1e7, "numerics.repeat_period": 80})
    dashboard.set({"simulation.controller": "damper", "view.tab": "hull"})
    dashboard.field("to-decay").click()
    dashboard.finish_jobs()
    expect(dashboard.field("swings")).to_contain_text("Damping ratio")
    assert not dashboard.clipped()

    dashboard.show_more("Linear and nonlinear hull")
    dashboard.finish_jobs()
    rows = [row.split("\t") for row in dashboard.page.locator("#hull-runs tbody tr").all_inner_texts()]
    powers = {name: power for name, power, *_ in rows}
    assert powers["Linear hull"] != powers["Nonlinear hull"]
    assert "swamped" in dashboard.text("hulls-caption")
    assert not dashboard.clipped()

    dashboard.press("Controllers")
    dashboard.finish_jobs()
    at_rest = dashboard.field("motion").screenshot()
    dashboard.press("Play")
    dashboard.page.wait_for_timeout(500)
    playing = dashboard.field("motion").screenshot()
    dashboard.page.wait_for_timeout(500)
    assert len({at_rest, playing, dashboard.field("motion").screenshot()}) == 3
