import pytest
from playwright.sync_api import expect


@pytest.mark.slow
def test_from_the_verdict_on_the_sea_to_its_worst_wave_group_and_a_remedy(dashboard):
    dashboard.set({"sea.hs": 3.7, "sea.duration": "10 min"})
    assert "Ideal control: in a sample of 160 s" in dashboard.text("verdict-sentence")
    dashboard.set({"view.tab": "limits", "view.part": "certainty"})
    dashboard.finish_jobs(as_built=True)
    assert dashboard.text("verdict-word") in ("Marginal", "Fails")
    assert "Ideal control: over 10 minutes these limits hold" in dashboard.text("verdict-sentence")
    assert "limit" in dashboard.text("exceedance")
    assert not dashboard.clipped()

    dashboard.press("Worst group")
    assert "No control meets" in dashboard.text("histories-caption")
    assert dashboard.shown_case().sea.kind == "bretschneider"
    assert dashboard.text("verdict-word") == "Wave group"
    assert "wave group at" in dashboard.text("tiles-basis")
    assert not dashboard.clipped()
    dashboard.press("Back to the whole sea")
    assert "160 s sample" in dashboard.text("histories-basis")
    dashboard.press("Raise the force limit")
    expect(dashboard.field("verdict-word")).to_have_text("Holds", timeout=30_000)
