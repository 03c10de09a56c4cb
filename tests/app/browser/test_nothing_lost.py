"""Questions about files, and what a user has typed."""

import pytest
from playwright.sync_api import expect

STATIONS = "station,Hs,Te\nNorth,1,8\nNorth,1.5,8\nSouth,3,9\nSouth,2.5,9\n"


def test_a_file_of_two_sites_asks_and_goes_on(dashboard, tmp_path):
    (tmp_path / "sites.csv").write_text(STATIONS)
    dashboard.set({"site.waves": 60, "site.controllers": "optimum", "numerics.harmonics": 20, "pto.force_max": 2e6})
    dashboard.upload("Open", tmp_path / "sites.csv")
    expect(dashboard.field("instead")).to_contain_text("2 sites")
    assert not dashboard.clipped()
    dashboard.field("instead").get_by_role("button", name="South").click()
    dashboard.finish_jobs()
    assert "From sites.csv, South" in dashboard.text("verdict")
    assert dashboard.shown_case().site.sea_states.hs.tolist() == [3, 2.5]
    dashboard.choose("site.station", "North")
    assert dashboard.shown_case().site.station == "North"


@pytest.mark.slow
def test_a_note_outlasts_a_reload_while_it_is_typed(dashboard):
    dashboard.set({"pins.add": "", "view.tab": "compare"})
    dashboard.field("pins.A.note").fill("Half a thou")
    dashboard.page.reload()
    expect(dashboard.field("pins.A.note")).to_have_value("Half a thou")


def test_a_list_of_limits_comes_back_with_its_tick(dashboard):
    dashboard.set({"preset": "three-tethers", "numerics.harmonics": 12})
    dashboard.type("pto.force_max", "400; 300; 200")
    tick = dashboard.page.locator(".field", has=dashboard.field("pto.force_max")).get_by_role("checkbox")
    for forces in (None, (4e5, 3e5, 2e5)):
        tick.click()
        dashboard.settle()
        assert dashboard.shown_case().pto.force_max == forces
