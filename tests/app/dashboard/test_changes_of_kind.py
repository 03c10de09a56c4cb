"""What still applies is kept, what does not comes back on the way back, and the page says what it set aside."""

from itertools import permutations

import pytest
from support import bem_files
from support.kinds import RESULTS, TYPED_DEVICES, TYPED_SEAS
from support.round_trips import Page, fields, send

from wecscope.cache.store import uploads
from wecscope.core import Case, preset
from wecscope.core.case.kinds import DEVICES, SEAS
from wecscope.core.case.presets import FIRST_VISIT


def typed_case(kind, **tables):
    usual = {"pto": {"force_max": 5e5, "stroke_max": 0.4, "loss": 1e-9}, "water": {"depth": 40}, "name": "Mine"}
    return Case(device={"kind": kind} | TYPED_DEVICES[kind], **usual | tables)


def test_every_kind_is_tried():
    assert (TYPED_DEVICES.keys(), {*TYPED_SEAS, "still"}) == (DEVICES.keys(), SEAS.keys())


@pytest.mark.parametrize(("start", "other"), list(permutations(DEVICES, 2)))
def test_every_pair_of_devices(start, other):
    page = Page(case := typed_case(start))
    page.set(device__kind=other)
    typed = [*(f"device.{key}" for key in TYPED_DEVICES[start]), "pto.force_max", "pto.stroke_max", "pto.loss"]
    for key in typed:
        assert page.state.draft.get(key) is not None or case.parameter(key).label in page.state.news
    if "file" not in DEVICES[other].parameters():
        assert page.case.pto == (Case().pto if "flap" in (start, other) else case.pto)
        assert page.state.draft.get("water.depth") == 40 or start == "imported"  # A file takes its own water with it.
    assert page.set(device__kind=start).case == case
    assert "Set aside" not in page.state.news  # The other kind's example was never touched.


@pytest.mark.parametrize(("start", "other"), list(permutations(TYPED_SEAS, 2)))
def test_every_pair_of_seas(start, other):
    page = Page(case := Case(sea={"kind": start, "heading": 20} | TYPED_SEAS[start], numerics={"harmonics": 30}))
    page.set(sea__kind=other)
    if other != "measured":
        assert page.case.sea.significant_height == pytest.approx(case.sea.significant_height, rel=0.02)
        assert page.case.sea.heading == 20
        assert page.case.numerics.harmonics == (30 if case.sea.is_random and page.case.sea.is_random else None)
    assert page.set(sea__kind=start).case == case


def test_each_kind_keeps_its_own_edits():
    page = Page(preset()).set(device__kind="flap").set(device__width=13, pto__force_max=2e6)
    flap = page.case
    assert (flap.water.depth, flap.name) == (5, "")
    assert page.set(device__kind="cylinder").case == preset()
    assert "Torque limit 2 MN m" in page.state.news
    assert page.set(device__kind="flap").case == flap


def test_a_typed_mass_outlasts_the_drag_of_a_dot():
    page = (
        Page(preset()).set(device__mass="900 t").set(device__kind="profile", device__points=[[0, -6], [4, -6], [5, 0]])
    )
    assert page.case.device.mass == 9e5


def test_a_new_device_fits_the_water():
    assert Page(preset().replace({"water.depth": 10})).set(device__kind="two_body").case.device.spar_draft < 10


def test_masses_follow_their_modes():
    page = Page(case := typed_case("imported"))
    swapped = page.set(device__modes=["9", "3"]).case
    assert (swapped.device.mass, swapped.device.friction) == ((5e4, 6e4), (1e3, 2e3))
    assert swapped == case.replace({"device.modes": [9, 3]})
    assert page.set(device__modes=["3"]).case.device.mass == 6e4
    assert "Mass of mode 9 50 t" in page.state.news
    assert "pto.force_max" not in page.set(device__modes=["5"]).state.draft
    assert page.set(device__modes=["3", "9"]).case == case


def test_a_file_that_fixes_the_water_gives_it_back():
    uploads.keep(RESULTS)
    page = Page(case := typed_case("cylinder", water={"depth": 55, "density": 1000}))
    page.set(device__kind="imported", device__file=str(RESULTS), device__modes=[3], device__mass=6e4)
    assert (page.case.water.depth, "Water depth 55 m" in page.state.news) == (bem_files.DEPTH, True)
    assert page.set(device__kind="cylinder").case == case


@pytest.mark.parametrize(
    ("tables", "away", "back"),
    [
        ({"site": {"spectrum": "jonswap", "gamma": 2}}, {"site__spectrum": ""}, {"site__spectrum": "jonswap"}),
        ({"array": {"positions": [[0, 0], [0, 30]]}}, {"array__layout": "line"}, {"array__layout": "typed"}),
        ({"array": {"layout": "pair", "spacing": 30}}, {"array__layout": ""}, {"array__layout": "pair"}),
        ({"array": {"layout": "pair", "spacing": 30}}, {"device__kind": "lumped"}, {"device__kind": "cylinder"}),
    ],
)
def test_other_choices_follow_the_same_rule(tables, away, back):
    page = Page(case := typed_case("cylinder", **tables))
    assert page.set(**away).case != case
    assert "Set aside" in page.state.news
    assert page.set(**back).case == case


def test_a_study_loses_only_what_the_new_device_lacks():
    vary = {"device.draft": [3, 8], "pto.force_max": [1e5, 1e6]}
    study = {"vary": vary, "maximise": "mean_power / draft", "subject_to": ["peak_stroke <= 1", "radius <= 9"]}
    page = Page(case := typed_case("cylinder", study=study)).set(device__kind="lumped")
    assert (list(page.case.study.vary), page.case.study.maximise) == (["pto.force_max"], None)
    assert page.case.study.subject_to == "peak_stroke <= 1"
    back = page.set(device__kind="cylinder").case.study
    assert dict(back.vary) == dict(case.study.vary)
    assert (back.maximise, back.subject_to) == (case.study.maximise, case.study.subject_to)


def test_the_page_lists_what_is_aside_and_an_edited_device_is_not_the_preset():
    reply = send({"set": {"device.kind": "lumped"}})
    assert reply["props"]["sidebar"]["spec"]["aside"] == ["Radius 5 m", "Draft 6 m"]
    assert fields(reply)["name"]["text"] == ""
    assert fields(send({"set": {"device.mass": 9e5}}))["name"]["text"] == "Buoy, sized as built, edited"


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("pto.force_max", "-20%", 600e3),
        ("pto.force_max", "80 %", 600e3),
        ("sea.hs", "+12,5%", 3.375),
        ("device.friction_ratio", "20%", 0.2),
    ],
)
def test_percentages_on_the_page_and_from_python(key, text, value):
    assert (
        send({"set": {key: text}})["state"]["shown"][key]
        == value
        == preset(FIRST_VISIT).replace({key: text}).values()[key]
    )


def test_a_percentage_of_an_automatic_value_and_of_none():
    assert send({"set": {"device.mass": "+10%"}})["state"]["shown"]["device.mass"] == pytest.approx(1.1 * 483020, 1e-4)
    assert "present value" in fields(send({"set": {"pto.velocity_max": "80%"}}))["pto.velocity_max"]["fault"]


@pytest.mark.parametrize("sea", TYPED_SEAS)
def test_a_sea_and_its_controller_come_back_after_still_water(sea):
    case = Case(sea={"kind": sea} | TYPED_SEAS[sea], simulation={"controller": "mpc", "duration": 300})
    page = Page(case)
    assert page.set(sea__kind="still").case.simulation == Case().simulation
    assert page.set(sea__kind=sea).case == case
