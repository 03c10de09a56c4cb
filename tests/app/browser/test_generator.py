import pytest


@pytest.mark.slow
def test_from_a_suggested_generator_to_a_passive_machine_and_back(dashboard):
    page = dashboard.page
    dashboard.set({"sea.duration": 300})
    assert not dashboard.field("generator").is_visible()
    page.get_by_text("Drivetrain", exact=True).click()
    dashboard.choose("generator", "suggested")
    assert "Electrical power" in page.inner_text("#tiles")
    dashboard.type("drivetrain.speed_max", "1400 rpm")
    assert round(dashboard.shown_case().drivetrain.speed_max) == 147
    assert "shaft speed limit" in str(dashboard.figure("plane"))
    assert "passive line" in str(dashboard.figure("plane"))

    page.get_by_label("Passive: it never acts as a motor").click()
    dashboard.settle()
    assert "a local optimum" in page.inner_text("#tiles")
    dashboard.finish_jobs()
    assert dashboard.text("verdict-sentence").startswith("Ideal control, without the limits on power")
    dashboard.drag("pto.force_max", 0.6, 0.65)
    page.locator("#tiles").get_by_text("a local optimum").wait_for()

    dashboard.set({"view.tab": "limits", "view.part": "wire", "pto.reverse_power_max": None})
    dashboard.finish_jobs()
    assert "Windings" in str(dashboard.figure("cascade"))
    assert "keeps 90%" in page.inner_text("#rating-caption")
    assert not dashboard.clipped()
    dashboard.choose("generator", "none")
    assert not [key for key in dashboard.shown_case().values() if key.startswith("drivetrain.")]
