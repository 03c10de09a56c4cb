"""Work that may take seconds runs as a job, and gives what a request would have given."""

import json
import time

import pytest
from support.cases import solved
from support.jobs import until
from support.round_trips import CLIENT, assert_drawn, fields, send

from wecscope.cache import hydrodynamics
from wecscope.cache.jobs import results
from wecscope.cache.jobs.as_built_tasks import verdict_job
from wecscope.cache.jobs.record import read_status
from wecscope.cache.store import coefficients
from wecscope.cache.store.uploads import case_of
from wecscope.core import Comparison, preset
from wecscope.core.analysis.storing import dump_solution, load_solution

TEN_HOURS_WITH_DRAG = {"device.drag_coefficient": 1, "numerics.repeat_period": 36_000}


def answered(reply, **state):
    deadline = time.monotonic() + 90
    while reply["waiting"]:
        assert time.monotonic() < deadline
        time.sleep(0.2)
        reply = send(state=reply["state"] | state)
    return reply


@pytest.mark.parametrize("force", [4e5, 2e4], ids=["feasible", "infeasible"])
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"device.drag_coefficient": 1, "pto.damping": 4e5},
        {"device.drag_coefficient": 1, "array.layout": "pair", "array.control": "independent"},
    ],
    ids=["linear", "drag", "array"],
)
@pytest.mark.slow
def test_a_stored_solution_is_the_solution(changes, force):
    solution = solved(
        case := preset().replace(changes | {"pto.force_max": force, "pto.stroke_max": 1, "numerics.harmonics": 16})
    )
    loaded = load_solution(case, hydrodynamics(case), json.loads(json.dumps(dump_solution(solution))))
    rounded = [
        json.loads(json.dumps(each.summary()), parse_float=lambda text: f"{float(text):.7g}")
        for each in (loaded, solution)
    ]
    assert rounded[0] == rounded[1]
    assert (solution.status == "optimal") == (force == 4e5)


@pytest.mark.slow
def test_a_long_case_is_a_job_that_cancel_ends():
    reply = send({"set": TEN_HOURS_WITH_DRAG})
    key = reply["state"]["jobs"][0]
    assert reply["stale"]
    until(lambda: send(state=reply["state"]) and read_status(key).progress is not None)
    cancel = json.loads(reply["props"]["solving"]["children"][-1]["props"]["data-set"])
    cancelled = send({"set": cancel}, state=reply["state"])
    assert key not in cancelled["state"]["jobs"]
    assert until(lambda: read_status(key).state == "waiting")  # Its process writes that as it leaves.


@pytest.mark.slow
def test_the_solution_its_remedies_and_its_report_come_from_jobs(monkeypatch):
    monkeypatch.setattr(results, "seconds_for", lambda *_: 100)
    monkeypatch.setattr(results, "solved_now", None)
    regular = {"preset": "thesis-4.2", "pto.force_max": 3e5, "numerics.harmonics": 20}
    reply = answered(send({"set": regular | {"view.report-sizing": "no"}}))
    assert_drawn(reply)
    assert "Raise the force limit" in json.dumps(reply["props"]["verdict-next"])
    report = until(
        lambda: (got := CLIENT.post("/api/download/report.html", json=reply["state"])).status_code != 202 and got
    )
    assert "Least force limit" in report.text
    assert "raise the force limit" in report.text
    assert "<h2>Sizing" not in report.text


@pytest.mark.slow
def test_a_pin_whose_hull_takes_long_is_solved_too(monkeypatch):
    monkeypatch.setattr(results, "seconds_for_hull", lambda hull: 100)
    pins = Comparison.of(
        [preset().replace({"device.radius": 4.321, "pto.stroke_max": None, "sea.duration": 160})]
    ).to_toml()
    reply = send({"set": {"view.tab": "compare", "preset": "wavebot"}}, state={"pins": pins})
    assert reply["props"]["pins"]["spec"]["results"][0][1][0][0] == "Being solved…"
    assert answered(reply, pins=pins)["props"]["pins"]["spec"]["results"][0][1][0][0] == "Holds"


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"array.layout": "grid-3x3", "numerics.harmonics": 200_000}, "numerics.harmonics"),
        ({"numerics.repeat_period": 9e6}, "numerics.repeat_period"),
        ({"sea.duration": "1000 h"}, "sea.duration"),
    ],
)
def test_what_is_over_a_limit_is_refused_before_its_hull_is_solved(changes, key, monkeypatch):
    state = send({"set": {"pto.stroke_max": None}})["state"]
    monkeypatch.setattr(coefficients, "solve_steps", None)
    reply = send({"set": changes | {"device.radius": 4.987, "view.tab": "array"}}, state=state)
    assert "at most" in fields(reply)[key]["fault"]
    assert reply["state"]["jobs"] == [verdict_job(case_of(state["shown"])).key]  # It is that of the case on show.


def test_explore_sets_one_device_against_one_of_a_pinned_array():
    array = preset("array").replace({"numerics.harmonics": 16})
    reply = send(state={"draft": array.alone.values(), "pins": Comparison.of([array]).to_toml()})
    assert "same as one of A" in json.dumps(reply["props"]["tiles"]["children"][0])


@pytest.mark.usefixtures("own_jobs")
def test_work_that_outlasts_its_time_becomes_a_job(monkeypatch):
    case = preset().replace({"pto.force_max": 456_789})
    monkeypatch.setattr(results, "ALLOWED_SECONDS", 0)
    with pytest.raises(results.NotReadyError) as waiting:
        results.result_for(case)
    waiting.value.job.run()
    assert results.result_for(case).solution.mean_power == pytest.approx(solved(case).mean_power)
