from playwright.sync_api import expect

from wecscope.app.wording import quantity
from wecscope.cache import hydrodynamics
from wecscope.core import assess_site


def test_from_an_upload_to_the_annual_energy_and_back_to_one_sea_state(dashboard, tmp_path):
    (tmp_path / "site.csv").write_text("My site\r\n;6,5;8,5\r\n1,25;40;10\r\n2,25;20;5\r\n", encoding="utf-8-sig")
    dashboard.set({"numerics.harmonics": 20})
    dashboard.upload("Open", tmp_path / "site.csv")
    expect(dashboard.field("site.period-fault")).to_contain_text("te or tp")
    expect(dashboard.field("site.file-facts")).to_contain_text("75")
    dashboard.choose("site.period", "te")
    dashboard.finish_jobs()
    case = dashboard.shown_case()
    energy = assess_site(case, hydrodynamics(case))
    assert quantity(1e6 * energy.totals()["annual_energy_mwh"], "Wh") in dashboard.text("site-tiles")
    assert "this design" in dashboard.text("site-force")
    assert dashboard.export("Power matrix (CSV)").decode() == energy.to_csv()
    assert not dashboard.clipped()

    dashboard.click_in("site-matrix", 0.6, 0.2)
    expect(dashboard.field("explore-page")).to_be_visible()
    assert (dashboard.shown_case().sea.hs, dashboard.shown_case().sea.te) == (2.25, 8.5)
