"""The server's side of the page, without a browser."""

import base64
import json
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support.cases import solved
from support.kinds import PLANAR
from support.round_trips import CLIENT, VIEWS, assert_drawn, fields, send

from wecscope.app.dashboard.downloads import DOWNLOADS
from wecscope.app.dashboard.state.messages import Request
from wecscope.app.presentation.figures.canvas import Canvas
from wecscope.app.presentation.figures.histories import histories_figure
from wecscope.cache.jobs import results
from wecscope.core import Case, preset
from wecscope.core.case.kinds import KINDS
from wecscope.core.case.presets import PRESETS
from wecscope.core.model.signals import KEYED_LIMITS, LIMITS


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_draws_in_every_view(name):
    for view in VIEWS:
        assert_drawn(send({"set": {"preset": name} | view}, state={"dragging": True}))  # A drag starts no job.


@pytest.mark.parametrize(
    "changes",
    [
        {f"{table}.kind": name}
        for table in KINDS
        for name, kind in KINDS[table].items()
        if "file" not in kind.parameters() and name != "flap"
    ],
    ids=str,
)
def test_a_change_of_kind_keeps_the_scale_and_the_limits(changes):
    reply = send({"set": {"preset": "wavebot"}})
    reply = send({"set": changes}, state=reply["state"])
    assert_drawn(reply)
    case = Case.from_link(reply["query"])
    assert case.values().items() >= changes.items()
    assert (case.device.size, case.pto.force_max) == pytest.approx((0.88, 2000), rel=0.01)


@pytest.mark.parametrize("name", KEYED_LIMITS)
def test_every_limit_is_drawn(name):
    wired = {"preset": "wavebot-generator", "pto.own_signal": "force + 100 * velocity"}
    reply = send({"set": wired | {LIMITS[name].key: LIMITS[name].stated(900)}}, state={"dragging": True})
    assert name in Case.from_link(reply["query"]).limits
    assert_drawn(reply)


def test_the_histories_show_the_mode_that_is_closest_to_its_limit_in_its_own_unit():
    free = Case(device=PLANAR | {"takeoffs": ["heave"]}, sea={"kind": "regular", "amplitude": 1, "period": 9})
    _, heave, pitch = solved(free).optimum.peak_motions
    limited = solved(free.replace({"pto.motion_max": ["none", 3 * heave, 1.1 * pitch]}))
    figure = histories_figure(limited.optimum, Canvas())
    (curve,) = [trace for trace in figure["data"] if "pitch" in str(trace.get("hovertemplate"))]
    assert " rad<" in curve["hovertemplate"]
    assert max(curve["y"]) == pytest.approx(pitch, rel=0.01)


def test_a_force_limit_is_not_carried_over_to_a_flap_nor_its_seabed_back():
    flap = send({"set": {"device.kind": "flap"}}, state={"dragging": True})["state"]
    assert ("pto.force_max" in flap["draft"], flap["draft"]["water.depth"]) == (False, 5)
    buoy = send({"set": {"device.kind": "cylinder"}}, state=flap)["state"]["shown"]
    assert (buoy["device.radius"], buoy.keys() & {"water.depth", "device.drag_coefficient"}) == (5, set())


@pytest.mark.parametrize("view", VIEWS, ids=range(len(VIEWS)))
def test_a_flap_has_neither_force_nor_stroke_in_any_view(view):
    props = send(
        {"set": {"preset": "flap", "pto.force_max": 2e7, "pto.stroke_max": 0.3} | view}, state={"dragging": True}
    )["props"]
    texts = re.findall(r'"(?:children|text|label|hovertemplate)": "([^"]*)"', json.dumps(props, ensure_ascii=False))
    assert not [text for text in texts if re.search(r"(?i)\b(force|stroke)\b|\d [kM]N(?! m)|\([kM]N\)", text)]


@pytest.mark.parametrize("view", VIEWS, ids=range(len(VIEWS)))
@pytest.mark.parametrize(
    "changes", [{"pto.force_max": 1e4}, {"pto.force_max": None, "pto.stroke_max": None}], ids=["infeasible", "free"]
)
def test_an_oscillator_draws_in_every_view(changes, view):
    assert_drawn(send({"set": {"device.kind": "lumped"} | changes | view}, state={"dragging": True}))


def test_the_other_limits_and_the_loss_reach_the_verdict_and_the_plots():
    reply = send({"set": {"pto.velocity_max": 1.2, "pto.submergence_max": 1.9, "pto.loss": 2e-7}})
    assert_drawn(reply)
    texts = {
        name: json.dumps(reply["props"][name]).lower() for name in ("verdict-sentence", "plane", "histories", "tiles")
    }
    assert "all limits are reached" in texts.pop("verdict-sentence")
    assert all(word in text for text in texts.values() for word in ("velocity", "submergence"))


def test_a_bad_value_is_marked_at_its_field_and_the_last_result_stays():
    good = send()
    bad = send({"set": {"pto.force_max": "1,500"}}, state=good["state"])
    assert "ambiguous" in fields(bad)["pto.force_max"]["fault"]
    assert fields(bad)["pto.force_max"]["text"] == "1,500"
    assert (bad["stale"], bad["props"]["main"]["className"], bad["props"]["tiles"]) == (
        True,
        "stale",
        good["props"]["tiles"],
    )


def test_a_clash_of_two_values_can_be_mended_at_either():
    clash = send({"set": {"water.depth": 5}})
    assert "seabed" in fields(clash)["water.depth"]["fault"]
    assert "water.depth=5" in send({"set": {"device.draft": 3}}, state=clash["state"])["query"]


def test_a_link_holds_even_a_value_that_is_being_mended():
    bad = send({"set": {"sea.hs": "x", "pto.force_max": 9e5}})
    assert send({"link": bad["query"]})["state"]["draft"]["pto.force_max"] == "900000"


def test_a_period_is_never_lost():
    assert "sea.tp=8" in send({"set": {"sea.te": "abc"}}, {"set": {"sea.te": ""}})["query"]
    assert "sea.te=6.86" in send({"set": {"sea.tp": ""}})["query"]
    assert "sea.te=9&" in send({"set": {"sea.kind": "jonswap"}}, state=send({"set": {"sea.te": 9}})["state"])["query"]


def test_a_late_edit_of_a_field_that_has_gone_is_dropped():
    assert not send({"set": {"device.kind": "wavebot"}}, {"set": {"device.radius": 6}})["stale"]


def test_a_typed_value_widens_its_slider():
    assert fields(send({"set": {"pto.force_max": "80 MN"}}))["pto.force_max"]["high"] == 8e7


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"link": "?pto.force_mx=3"}, "Did you mean force_max"),
        ({"link": "?device.kind=boat"}, "boat"),
        ({"link": "?name=" + "x" * 100_000}, "longer than"),
        ({"file": base64.b64encode(b"[pto\n").decode()}, "Line 1"),
    ],
    ids=range(4),
)
def test_a_link_or_file_that_cannot_be_opened_loses_nothing(edit, message):
    state = send({"set": {"preset": "wavebot"}})["state"]
    reply = send(edit, state=state)
    assert message in reply["props"]["refusal-text"]["children"]
    assert reply["state"]["draft"] == state["draft"]


def test_a_new_hull_waits_for_the_green_function_but_presets_do_not(monkeypatch):
    monkeypatch.setattr(results, "tabulate_in_background", lambda: False)
    monkeypatch.setattr(results, "is_tabulated", lambda: False)
    assert not send({"set": {"preset": "thesis-6.9"}})["stale"]
    waiting = send({"set": {"device.radius": 5.0123}})
    assert waiting["waiting"]
    monkeypatch.undo()
    assert "device.radius=5.0123" in send(state=waiting["state"])["query"]


def test_requests_that_are_not_ours_get_a_plain_refusal():
    assert CLIENT.post("/api/view", data=b"{").status_code == 400
    assert CLIENT.post("/api/view", data=b" " * 3_000_000).status_code == 413
    assert CLIENT.post("/api/view", json={"draft": {"device.kind": 3}}).status_code == 422
    infeasible = preset().replace({"pto.force_max": 1e3}).values()
    assert "no time series" in CLIENT.post("/api/download/series.csv", json={"shown": infeasible}).json["error"]


def test_an_axis_holds_still_until_the_data_leaves_it_or_shrinks():
    canvas = Canvas()
    first = canvas.steady("y", -1, 1)
    assert canvas.steady("y", -0.7, 1.05) == first
    assert canvas.steady("y", -1, 2) != first
    assert canvas.steady("y", -0.1, 0.1)[1] < 0.2


LUMPED = send({"set": {"device.kind": "lumped", "numerics.harmonics": 12}})
KEYS = [key for key in fields(LUMPED) if key != "numerics.harmonics"] + [
    "view.omega",
    "view.plane",
    "sea",
    "pto.x.y",
    "name.x",
]
VALUES = st.one_of(
    st.floats(-13, 13).map(lambda power: 10**power),
    st.sampled_from([0, None, "", True, [], [[1]], {"a": 1}, "two"]),
    st.text(max_size=6),
)


@settings(max_examples=120, suppress_health_check=list(HealthCheck))
@given(st.dictionaries(st.sampled_from(KEYS), VALUES, max_size=3))
@pytest.mark.slow
def test_any_edit_gives_a_drawing_or_a_message(changes):
    reply = send({"set": changes}, state=LUMPED["state"])
    props = reply["props"]
    assert not reply["stale"] or props["staleness-text"]["children"]
    assert "optimiser" not in props["staleness-text"]["children"]
    assert not re.search(
        r"\b(nan|inf)\b", json.dumps([props[name] for name in props if name.startswith(("tiles", "verdict"))])
    )


@pytest.mark.parametrize(("chosen", "name"), [("pi", "sam-pi.csv"), ("unconstrained", "sam-causal.csv")])
def test_the_power_matrix_for_sam_is_named_after_its_controller(chosen, name):
    state = send({"set": {"view.controller": chosen}})["state"]
    assert DOWNLOADS["sam.csv"].file_name(Request.model_validate(state)) == name
