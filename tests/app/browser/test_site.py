import json

import pytest
from playwright.sync_api import expect

from wecscope.app.presentation.wording import quantity
from wecscope.cache import hydrodynamics
from wecscope.core import assess_site


@pytest.mark.slow
def test_from_an_upload_to_the_annual_energy_and_back_to_one_sea_state(dashboard, tmp_path):
    (tmp_path / "site.csv").write_text("My site\r\n;6,5;8,5\r\n1,25;40;10\r\n2,25;20;5\r\n", encoding="utf-8-sig")
    dashboard.set({"numerics.harmonics": 20, "site.waves": 200})
    dashboard.upload("Open", tmp_path / "site.csv")
    expect(dashboard.field("site.period-fault")).to_contain_text("which period")
    expect(dashboard.field("site.file-facts")).to_contain_text("75")
    dashboard.choose("site.period", "te")
    dashboard.finish_jobs()
    case = dashboard.shown_case()
    energy = assess_site(case, hydrodynamics(case))
    assert quantity(1e6 * energy.totals("causal")["annual_energy_mwh"], "Wh") in dashboard.text("site-tiles")
    assert "Real controller" in dashboard.text("site-waterfall")
    assert dashboard.export("Power matrix (CSV)").decode() == energy.to_csv()
    assert not dashboard.clipped()

    dashboard.show_more("Against the limits")
    dashboard.finish_jobs()
    assert "this design" in dashboard.text("site-force")
    dashboard.press("Annual energy")
    dashboard.finish_jobs()
    dashboard.page.wait_for_timeout(500)
    dashboard.click_in("site-matrix", 0.6, 0.2)
    expect(dashboard.field("explore-page")).to_be_visible()
    assert (dashboard.shown_case().sea.hs, dashboard.shown_case().sea.te) == (2.25, 8.5)
    assert "This sea state is from site.csv" in dashboard.text("cell")
    assert not dashboard.clipped()


@pytest.mark.slow
def test_a_real_site_is_one_press_away_whose_cost_can_be_edited_and_whose_cells_take_the_keyboard(dashboard):
    dashboard.set({"site.waves": 100, "site.merge": 4, "site.controllers": "optimum", "numerics.harmonics": 30})
    dashboard.set({"view.tab": "site", "view.part": "cost"})
    dashboard.finish_jobs()
    assert "the synthetic moderate climate" in dashboard.text("verdict")
    dashboard.press("Use PacWave South")
    dashboard.finish_jobs()
    assert "PacWave South" in dashboard.text("verdict")
    assert "built-in estimates" in dashboard.text("cost-tiles")
    dashboard.type("cost.capital", "2 * volum")
    assert "Did you mean volume?" in dashboard.text("cost.capital-fault")
    dashboard.type("cost.capital", "3 M$")
    dashboard.type("cost.operating", "100 * volume")
    assert all(text in dashboard.text("cost-tiles") for text in ("from your costs", "3.00 M$", "47.1 k$"))
    assert not dashboard.clipped()

    dashboard.press("Annual energy")
    dashboard.finish_jobs()
    in_full = dashboard.page.get_by_role("button", name="Solve in full").get_attribute("data-set")
    assert json.loads(in_full) == {"site.merge": None, "site.waves": 100}
    assert dashboard.field("main").evaluate("(main) => main.scrollHeight - main.clientHeight") == 0
    cells = dashboard.page.locator('[data-plot="site-occurrence"]')
    label, shown = cells.locator(".hoverlayer"), ""
    for key in ("ArrowRight", "ArrowDown"):
        cells.press(key)
        expect(label).not_to_have_text(shown)
        shown = label.text_content()
    cells.press("Enter")
    dashboard.settle()
    assert f"at {dashboard.shown_case().sea.hs:g} m" in shown
