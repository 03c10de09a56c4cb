"""The page says how a search ended."""

import pytest


@pytest.mark.slow
def test_a_failed_search_a_lower_bound_and_an_unknown_verdict_each_say_so(dashboard):
    dashboard.set({"pto.reverse_power_max": 0, "sea.hs": 4.7})
    dashboard.finish_jobs()
    assert "the search found no control" in dashboard.text("verdict-sentence")
    assert "infeasible" not in dashboard.text("tiles")
    assert "Lift the limit on reverse power" in dashboard.text("verdict-next")

    dashboard.set({"sea.hs": 2, "sea.duration": 400})
    dashboard.finish_jobs()
    assert "cannot be judged over hours" in dashboard.text("verdict-advice")

    dashboard.set({"pto.reverse_power_max": None, "pto.force_max": None})
    dashboard.finish_jobs()
    assert "no peak" in dashboard.text("tiles")

    dashboard.set({"pto.force_max": 4e5, "device.spring_table": [[1, 0], [1.01, 2e7]], "pto.stroke_max": None})
    dashboard.finish_jobs()
    assert "a lower bound" in dashboard.text("tiles")
    assert not dashboard.clipped()
