"""A finger works the controls that are dragged."""

import pytest
from support.browser import Dashboard


@pytest.fixture
def tablet(browser, address):
    with browser.new_context(has_touch=True) as context:
        dashboard = Dashboard(context, address)
        yield dashboard
        assert not dashboard.errors


def drag_by_touch(dashboard, start, end):
    device = dashboard.page.context.new_cdp_session(dashboard.page)
    for step in range(9):
        x, y = (a + (b - a) * step / 8 for a, b in zip(start, end, strict=True))
        kind = "touchMove" if step else "touchStart"
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    dashboard.settle()


@pytest.mark.slow
def test_a_slider_and_a_dot_of_the_profile(tablet):
    box = tablet.page.locator('[data-slider="pto.force_max"]').bounding_box()
    y = box["y"] + box["height"] / 2
    drag_by_touch(tablet, (box["x"] + 0.53 * box["width"], y), (box["x"] + 0.8 * box["width"], y))
    assert 2e6 < tablet.shown_case().pto.force_max < 3.2e6
    tablet.press("Undo")
    tablet.wait_until("() => wecscope.session.state().shown['pto.force_max'] === 7.5e5")

    tablet.set({"view.tab": "hull"})
    box = tablet.page.locator(".editor .handle").nth(1).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    drag_by_touch(tablet, (x, y), (x - 30, y - 30))
    radius, height = tablet.shown_case().device.points[1]
    assert 2 < radius < 4.5
    assert height + 6 == pytest.approx(5 - radius, abs=0.2)
