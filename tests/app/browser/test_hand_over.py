import pytest
from playwright.sync_api import expect
from support.tank_files import MODEL, TRUTH, decay_of, table


@pytest.mark.slow
def test_from_a_site_to_its_loads_and_on_to_a_calibrated_model(dashboard, tmp_path):
    (tmp_path / "site.csv").write_text("hs,tp,hours\n1,7,6000\n2,8,2766\n")
    dashboard.set({"pto.force_max": 1e6, "pto.end_stop_stiffness": 1e7, "sea.duration": 600, "site.waves": 100})
    dashboard.upload("Open", tmp_path / "site.csv")
    expect(dashboard.field("site-page")).to_be_visible()
    dashboard.set({"view.part": "load-table", "site.controllers": "as_built"})
    expect(dashboard.field("verdict")).to_contain_text("cannot give a 50-year sea")
    dashboard.type("site.extreme_hs", "10")
    dashboard.type("site.extreme_tp", "14")
    dashboard.finish_jobs()
    assert "on the end stop (parked, 50-year sea, free)" in dashboard.text("verdict")
    assert "the hull leaves the water" in dashboard.text("load-group-caption")
    dashboard.page.locator("#load-cases tbody tr", has_text="Production").get_by_role("button").first.click()
    expect(dashboard.field("load-group-caption")).to_contain_text("Production.")
    expect(dashboard.field("load-group-basis")).to_contain_text("Hs 2")
    assert not dashboard.clipped()
    assert dashboard.export("Load cases (CSV)").decode().count("\n") == 7

    dashboard.show_more("Tank test")
    dashboard.finish_jobs()
    assert "Actuator" in dashboard.text("tank-matrix")
    assert not dashboard.clipped()
    dashboard.press("Open the model")
    dashboard.set({"view.tab": "realtime", "view.part": "calibrate"})
    dashboard.finish_jobs()
    assert dashboard.shown_case().device.radius == 0.25

    time, position = decay_of(MODEL.replace(TRUTH), 0.05, 0.002)
    (tmp_path / "decay.csv").write_bytes(table("time,heave", time, 1e3 * position).content)
    with dashboard.page.expect_file_chooser() as chooser:
        dashboard.field("tank.file").click()
    chooser.value.set_files(tmp_path / "decay.csv")
    dashboard.page.locator("#instead").get_by_role("button", name="mm", exact=True).click()
    dashboard.finish_jobs()
    assert not dashboard.clipped()
    dashboard.press("Use these values")
    values = dashboard.shown_case().values()
    assert {key: values[key] for key in TRUTH} == pytest.approx(TRUTH, rel=0.06)
