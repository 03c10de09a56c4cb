"""An edit in the page changes what it names and nothing else, and what a user has typed is not lost."""

import csv
import json
import re

import pytest
from support.cases import oscillator, solved
from support.changes import CASE, CHANGES
from support.round_trips import VIEWS, Page, download, draft_of, fields, send, words

from wecscope.app.dashboard.lessons import lesson_titles
from wecscope.app.dashboard.state import jobs
from wecscope.cache import hydrodynamics
from wecscope.cache.jobs import Status
from wecscope.cache.store import uploads
from wecscope.core import assess_reliability, preset
from wecscope.core.case.presets import PRESETS
from wecscope.core.io.attachment import Attachment

THREE = preset("three-tethers").replace({"pto.force_max": [4e5, 3e5, 2e5]})


def text_of(reply, *names):
    return json.dumps([reply["props"][name] for name in names], ensure_ascii=False)


@pytest.mark.parametrize("key", [key for key in CHANGES if key != "site.file"])
def test_an_edit_changes_only_its_own_key(key):
    assert Page(CASE).set(**{key: CHANGES[key]}).case == CASE.replace({key: CHANGES[key]})


def test_the_answers_about_a_file_go_with_it_and_come_back_with_it():
    page = Page(CASE).set(site__file=uploads.keep(CHANGES["site.file"]))
    assert CASE.values().keys() - page.state.draft.keys() == {"site.station", "site.period"}
    assert "Set aside" in page.state.news
    assert page.set(site__file=uploads.keep(CASE.site.file)).case == CASE


@pytest.mark.parametrize("name", PRESETS)
def test_looking_changes_no_key(name):
    page = Page(preset()).set(preset=name)
    for view in VIEWS:
        assert page.set(**view).case == preset(name)


@pytest.mark.parametrize(
    ("takeoffs", "forces"),
    [(["line 1", "line 2"], (4e5, 3e5)), (["line 1", "line 3"], (4e5, 2e5)), (["line 3"], 2e5)],
)
def test_limits_stay_with_their_takeoffs(takeoffs, forces):
    assert Page(THREE).set(device__takeoffs=takeoffs).case.pto.force_max == forces


def test_a_new_takeoff_is_limited_too():
    page = Page(THREE).set(device__takeoffs=["line 2", "line 3"]).set(device__takeoffs=["line 1", "line 2", "line 3"])
    assert page.case.pto.force_max == (3e5, 3e5, 2e5)


def test_removing_the_generator_says_what_stays():
    page = Page(CASE.replace({"pto.power_max": 1e5})).set(generator="none")
    assert (page.case.pto.power_max, page.case.drivetrain.gear_ratio) == (1e5, None)
    assert re.search("stay: .*power", page.state.news)


def test_typed_positions_start_from_the_layout_and_no_array_removes_them():
    triangle = preset().replace({"array.layout": "triangle", "array.spacing": 40})
    page = Page(triangle).set(array__layout="typed")
    assert [*sum(page.case.array.positions, ())] == pytest.approx([*sum(triangle.positions, ())], abs=1e-5)
    assert page.set(array__layout="").case == preset()


@pytest.mark.parametrize(("change", "stays"), [("sea.seed", False), ("sea.duration", False), ("pto.damping", True)])
def test_a_wave_group_closes_when_its_waves_change(change, stays):
    page = Page(CASE).set(view__group="3@50.5").set(**{change: CHANGES[change]})
    assert ("group" in page.state.view) == stays


def test_the_series_that_is_exported_is_the_wave_group_on_screen():
    states = [send({"set": view})["state"] for view in ({}, {"view.group": "3@100.5"})]
    whole, group = (list(csv.DictReader(download("series.csv", state).splitlines())) for state in states)
    assert abs(float(group[0]["elevation"])) < 0.01
    assert group[-1]["time"] != whole[-1]["time"]


def test_a_preset_chosen_in_a_lesson_leaves_a_way_back():
    own = send({"set": {"pto.force_max": 123e3}})["state"]
    away = send({"set": {"lesson": next(iter(lesson_titles()))}}, {"set": {"preset": "wavebot"}}, state=own)
    reloaded = send({"link": away["query"]})
    assert not reloaded["props"]["way-back"]["hidden"]
    assert send({"set": {"lesson": ""}}, state=reloaded["state"])["state"]["draft"] == own["draft"]


def test_a_case_that_moves_on_from_its_pin_says_so():
    page = Page(preset().replace({"name": "Stroke 1.2 m", "pto.stroke_max": 1.2})).set(pins__add="Stroke 1.2 m")
    assert page.set(pto__stroke_max=1).case.name == "Stroke 1.2 m, edited"
    assert page.set(pto__stroke_max=1.2).case.name == "Stroke 1.2 m"


def test_a_cancelled_job_stays_cancelled_after_a_reload(monkeypatch):
    monkeypatch.setattr(jobs, "poll", lambda *_: Status("running", 0.5))
    running = send({"set": {"view.tab": "studies", "study.steps": 7}})
    cancel = json.loads(running["props"]["study-job"]["children"][-1]["props"]["data-set"])
    reloaded = send({"link": send({"set": cancel}, state=running["state"])["query"]})
    assert "Cancelled" in text_of(reloaded, "study-job")


@pytest.mark.usefixtures("jobs_at_once")
def test_the_least_force_holds_as_it_is_shown():
    case = preset("thesis-4.2").replace({"pto.force_max": 1e5, "pto.stroke_max": 0.5})
    reply = send({"set": {"view.tab": "limits", "view.part": "certainty"}}, state={"draft": draft_of(case)})
    needs = words(reply["props"]["needs"])
    shown = re.search(r"Least force limit.*?([\d.]+\s[kM]N)Least stroke", needs)[1]
    assert solved(case.replace({"pto.force_max": shown})).status == "optimal"
    assert "Largest wave amplitude" in needs


@pytest.mark.usefixtures("jobs_at_once", "few_waves")
def test_the_table_of_pins_has_the_verdict_of_the_page():
    rough = preset().replace({"sea.hs": 3.15, "sea.seed": 7, "sea.duration": 1800})
    pinned = send({"set": {"pins.add": ""}}, state={"draft": draft_of(rough)})
    row = next(csv.DictReader(download("pins.csv", pinned["state"] | {"pins": pinned["pins"]}).splitlines()))
    assert row["verdict"] == assess_reliability(rough, hydrodynamics(rough)).status


def test_the_page_offers_a_file_s_choices_and_goes_on_with_one():
    case = oscillator().replace(
        {"sea.kind": "measured", "sea.file": Attachment("a.csv", b"site,Hs,Tp\nA,1,8\nA,1,8\nB,2,9\nB,2,9\n")}
    )
    asking = send(state={"draft": draft_of(case)})
    assert asking["stale"]
    assert [label for _, label in fields(asking)["sea.station"]["choices"]] == ["A", "B"]
    answered = send({"set": {"sea.station": "B"}}, state=asking["state"])
    assert (answered["stale"], answered["state"]["shown"]["sea.station"]) == (False, "B")


@pytest.mark.usefixtures("jobs_at_once")
@pytest.mark.slow
def test_a_sweep_of_two_numbers_says_what_it_has_not_computed():
    sweep = {"study.vary": {"pto.force_max": [5e5, 9e5], "pto.stroke_max": [1, 2]}, "study.steps": 2}
    reply = send({"set": sweep | {"view.tab": "studies", "numerics.harmonics": 12}})
    drawn = words(reply["props"]["winner"]) + words(reply["props"]["winner-caption"])
    assert ("passive optimum is not computed" in drawn, "Mean power, passive optimum" in drawn) == (True, False)


@pytest.mark.usefixtures("jobs_at_once", "few_waves")
def test_a_constraint_can_be_added_to_a_finished_sweep():
    swept = send({"set": {"view.tab": "studies", "study.steps": 2, "numerics.harmonics": 12, "sea.duration": 200}})
    constrained = send({"set": {"study.subject_to": "chance_within_limits >= 0.9"}}, state=swept["state"])
    assert "chance_within_limits" in download("study.csv", constrained["state"]).partition("\n")[0]


def test_a_cost_takes_a_percentage_and_a_formula_300_characters():
    page = Page(CASE.replace({"cost.capital": 2e6})).set(cost__capital="-20%")
    assert page.case == CASE.replace({"cost.capital": 1.6e6})
    formula = "mean_power" + " + 1" * 72
    assert page.set(study__maximise=formula).case.study.maximise == formula
