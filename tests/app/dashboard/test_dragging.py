"""What a moving slider leaves out, and what the first pause makes up for."""

import pytest
from support.round_trips import send, words

from wecscope.cache.jobs import results
from wecscope.core import preset


def dragged(case, key, values):
    reply = {"state": {"draft": case.values(), "shown": case.values()}}
    for value in values:
        reply = send({"set": {key: value}}, state=reply["state"] | {"dragging": True})
    return reply


def results_in(reply):
    props = reply["props"]
    return props["tiles"], props["tiles-basis"], props["histories"]["figure"]["data"]


@pytest.mark.parametrize("changes", [{}, {"device.drag_coefficient": 1}], ids=str)
@pytest.mark.parametrize(("key", "values"), [("pto.force_max", [8e5, 7e5, 6.5e5]), ("device.radius", [5.4, 4.6])])
def test_the_answer_at_rest_does_not_depend_on_the_drag(changes, key, values):
    case = preset().replace(changes)
    moving = dragged(case, key, values)
    assert (moving["waiting"], moving["seen"], moving["state"]["jobs"]) == (True, None, [])
    at_rest = send(state=moving["state"] | {"dragging": True, "spans": {}})

    results.forget_results()
    opened = send(state={"draft": case.replace({key: values[-1]}).values(), "dragging": True})
    assert results_in(at_rest) == results_in(opened)
    assert "coarse" not in words(at_rest["props"]["tiles-basis"])
    assert "pause" not in words(at_rest["props"]["tiles"])


def test_a_moving_hull_says_that_its_mesh_is_coarse():
    assert "coarse mesh" in words(dragged(preset(), "device.radius", [5.3])["props"]["tiles-basis"])
    assert "coarse mesh" not in words(dragged(preset(), "sea.hs", [2.3])["props"]["tiles-basis"])


def test_only_a_slow_utilisation_waits_for_the_pause():
    with_drag = preset().replace({"device.drag_coefficient": 1})
    assert "follows when you pause" in words(dragged(with_drag, "pto.force_max", [7.1e5])["props"]["tiles"])
    assert "of limits would do" in words(dragged(preset(), "pto.force_max", [7.1e5])["props"]["tiles"])


def test_a_drag_into_limits_that_cannot_be_met_still_says_by_how_much():
    with_drag = preset().replace({"device.drag_coefficient": 1})
    assert "pause" not in words(dragged(with_drag, "pto.force_max", [3.1e4])["props"]["tiles"])
