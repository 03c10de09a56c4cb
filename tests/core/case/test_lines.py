"""Taut lines from a few numbers, and fairleads that must be on the hull."""

import math
import random

import numpy as np
import pytest
from pytest import approx
from support.round_trips import Page, assert_drawn, draft_of, fields, send

from wecscope.cache import hydrodynamics
from wecscope.core import Case, CaseError, Comparison, preset, scale_case, solve
from wecscope.core.io.attachment import Attachment

EVEN = {"line_count": 3, "line_angle": 45, "line_stiffness": "100 kN/m", "line_pretension": "0.2 MN"}
BUOY = preset().replace({"water.depth": 50})
MOORED = BUOY.replace({f"device.{key}": value for key, value in EVEN.items()})
BOX = b"""v -4 -2 -3\nv 4 -2 -3\nv 4 2 -3\nv -4 2 -3\nv -4 -2 1\nv 4 -2 1\nv 4 2 1\nv -4 2 1
f 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n"""


def lines_of(case):
    return np.array(case.device.lines_in(case.water))


def with_a_line_from(case, fairlead):
    return case.replace({"device.lines": [[*fairlead, 0, 0, -30, 1e5, 1e4]]})


def test_three_tethers_at_right_angles_point_at_the_spheres_centre():
    lines = lines_of(preset("three-tethers"))
    arms = lines[:, :3] - [0, 0, -8.5]
    assert arms @ arms.T == approx(25 * np.eye(3), abs=0.02)
    assert np.cross(arms, lines[:, 3:6] - lines[:, :3]) == approx(0, abs=1e-3)
    assert lines[:, 5] == approx(-50)


def test_on_a_cylinder_they_leave_the_keel_or_the_side_at_the_given_depth():
    assert lines_of(MOORED)[0] == approx([3, 0, -6, 47, 0, -50, 1e5, 2e5])
    turned = MOORED.replace({"device.fairlead_depth": 6, "device.line_bearing": "90°", "device.line_length": 20})
    assert lines_of(turned)[0, :6] == approx([0, 5, -6, 0, 5 + 200**0.5, -6 - 200**0.5])


def test_on_a_mesh_they_meet_its_own_sides():
    box = Case(
        device={"kind": "mesh", "file": Attachment("box.obj", BOX), **EVEN, "line_count": 4}, water={"depth": 30}
    )
    fairleads = lines_of(box.replace({"device.fairlead_depth": 1}))[:, :3]
    assert fairleads == approx(np.array([[4, 0, -1], [0, 2, -1], [-4, 0, -1], [0, -2, -1]]), abs=1e-6)
    assert not with_a_line_from(box, [3.9, 2, -2]).questions
    assert "not on the hull" in with_a_line_from(box, [0, 3.5, -2]).questions["device.lines"]


@pytest.mark.parametrize("seed", range(8))
def test_any_even_layout_is_on_the_hull_balanced_and_has_the_stiffness_of_its_closed_form(seed):
    draw = random.Random(seed)
    count, angle = draw.randint(2, 8), draw.uniform(5, 75)
    shape = draw.choice([{"kind": "cylinder", "radius": 4, "draft": 7}, {"kind": "sphere", "radius": 5, "draft": 12}])
    device = shape | EVEN | {"line_count": count, "line_angle": angle, "line_bearing": draw.uniform(-180, 180)}
    case = Case(device=device | {"line_length": 30, "fairlead_depth": draw.choice([None, 6])})
    lines = lines_of(case)
    assert (lines[:, 3:5] - lines[:, :2]).sum(axis=0) == approx(0, abs=1e-6)
    as_a_table = case.replace({"device.lines": lines.tolist()})
    assert as_a_table.device.line_angle is None
    assert not as_a_table.questions
    upright = math.cos(math.radians(angle)) ** 2
    in_heave = count * (1e5 * upright + 2e5 / 30 * (1 - upright))
    assert [moored.device.mooring(case.water)[0, 0] for moored in (case, as_a_table)] == approx([in_heave] * 2)


def test_a_model_has_its_lines_to_scale():
    assert 20 * lines_of(scale_case(MOORED, 20))[:, :6] == approx(lines_of(MOORED)[:, :6], abs=1e-5)


@pytest.mark.parametrize(
    ("changes", "key", "cause"),
    [
        ({"device.fairlead_depth": 7}, "fairlead_depth", "no hull at this depth"),
        ({"device.line_count": 1}, "line_angle", "straight down"),
        ({"device.line_count": None}, "line_count", "A value is needed"),
        ({"device.line_pretension": None}, "line_pretension", "A value is needed"),
        ({"device.line_pretension": "5 MN"}, "line_pretension", "sink"),
        ({"device.line_length": 100}, "line_length", "under the seabed"),
        ({"water.depth": None}, "line_length", "deep water"),
        ({"device.lines": [[0, 0, "6 kg", 0, 0, -40, 1, 1]]}, "lines", "Line 1, fairlead z"),
    ],
)
def test_lines_that_cannot_be_laid_are_refused_by_their_cause(changes, key, cause):
    with pytest.raises(CaseError) as refusal:
        MOORED.replace(changes)
    assert cause in refusal.value.faults[f"device.{key}"]


@pytest.mark.parametrize("fairlead", [(5, 0, -2), (0, 0, -6), (1, 1, -3), (0, 5.05, -6), (5, 0, 1.5)])
def test_a_fairlead_may_be_on_the_hull_inside_it_or_on_its_dry_wall(fairlead):
    assert not with_a_line_from(BUOY, fairlead).questions


@pytest.mark.parametrize("fairlead", [(0, 0, 20), (7, 0, -2), (0, 0, -7), (4, 4, -3), (8, 0, 1)])
def test_a_fairlead_off_the_hull_is_refused_but_a_saved_case_with_one_opens_and_can_be_mended(fairlead, tmp_path):
    Comparison.of([with_a_line_from(BUOY, fairlead)]).save(tmp_path / "pins.toml")
    case = Comparison.load(tmp_path / "pins.toml").pins[0].case
    with pytest.raises(CaseError, match="fairlead of line 1 is not on the hull"):
        solve(case, hydrodynamics(case))
    ((mended, _),) = fields(send({"set": {}}, state={"draft": draft_of(case)}))["device.lines"]["choices"]
    assert not case.replace({"device.lines": mended}).questions


def test_the_page_goes_from_no_lines_to_working_ones_to_a_table_and_back():
    page = Page(preset()).set(**{"line-layout": "working"})
    assert [takeoff.name for takeoff in page.case.device.ptos] == ["line 1", "line 2", "line 3"]
    assert len(page.set(device__line_count=2).case.device.ptos) == 2
    even = lines_of(page.case)
    assert lines_of(page.set(**{"line-layout": "table"}).case) == approx(even, rel=1e-5, abs=1e-6)
    assert page.case.device.line_count is None
    assert page.set(**{"line-layout": "even"}).case.device.line_count == 2
    bare = page.set(**{"line-layout": "none"}).case.device
    assert (bare.has_lines, bare.takeoffs) == (False, None)


def test_a_cell_of_the_table_takes_units_and_keeps_what_cannot_be_read():
    line = [5, 0, "-200 cm", 30, 0, -50, "0.1 MN/m", "20 kN"]
    reply = send({"set": {"device.lines": [line]}}, state={"draft": draft_of(BUOY)})
    assert_drawn(reply)
    assert [box["text"] for box in fields(reply)["device.lines"]["boxes"][0]][2::4] == ["-2", "100 kN/m"]
    faulty = fields(send({"set": {"device.lines": [["x", *line[1:]]]}}, state=reply["state"]))["device.lines"]
    assert (faulty["boxes"][0][0]["text"], faulty["fault"]) == ("x", 'Line 1, fairlead x: "x" is not a number.')
