import pytest


@pytest.mark.slow
def test_from_a_heaving_buoy_to_three_modes_and_two_takeoffs_without_typing_a_matrix(dashboard):
    page = dashboard.page
    dashboard.set({"sea.duration": 300, "numerics.harmonics": 40})
    page.get_by_text("Modes and take-offs").click()
    for key, name in [("device.modes", "pitch"), ("device.modes", "surge"), ("device.takeoffs", "pitch")]:
        dashboard.choose(key, name)
    dashboard.type("pto.force_max", "400 kN; 2 MN m")
    dashboard.drag("pto.force_max", 0.53, 0.7)
    first, second = dashboard.shown_case().pto.force_max
    assert first > 4e5
    assert round(second / first, 6) == 5

    dashboard.page.locator("#histories-panel").get_by_label("Take-off on show").select_option("2")
    dashboard.settle()
    assert "torque" in str(dashboard.figure("plane"))
    dashboard.set({"view.tab": "hull"})
    assert "pitch (rad)" in str(dashboard.figure("response"))
    assert not dashboard.clipped()

    page.get_by_label("Remove pitch").first.click()
    dashboard.settle()
    assert [takeoff.kinematics for takeoff in dashboard.shown_case().device.ptos] == [(1, 0)]
    assert "Take-offs heave; pitch" in page.text_content("#aside")


@pytest.mark.slow
def test_from_a_buoy_to_three_tethers_and_an_odd_layout_without_trigonometry(dashboard):
    page = dashboard.page
    dashboard.set({"sea.duration": 200, "numerics.harmonics": 20})
    page.get_by_text("Taut lines").click()
    dashboard.choose("line-layout", "working")
    dashboard.finish_jobs()
    assert len(dashboard.shown_case().device.ptos) == 3
    assert "line 2, 3" in dashboard.text("hull")
    before = dashboard.figure("hull")["data"]
    dashboard.type("device.line_angle", "60°")
    dashboard.type("device.line_pretension", "0.4 MN")
    dashboard.finish_jobs()
    assert dashboard.figure("hull")["data"] != before
    assert dashboard.shown_case().device.line_pretension == 4e5

    dashboard.choose("line-layout", "table")
    dashboard.type("device.lines-0-2", "12 m")
    assert "fairlead of line 1 is not on the hull" in dashboard.text("device.lines-fault")
    dashboard.press("Move the fairleads onto the hull")
    dashboard.finish_jobs()
    assert dashboard.shown_case().device.lines[0][:3] == (5, 0, 0)
    assert not dashboard.clipped()
