"""What the page shows of the plant."""

import json

import pytest
from click.testing import CliRunner
from support.published import dropped_sphere
from support.round_trips import assert_drawn, download, draft_of, fields, send, words

from wecscope.app.cli import main
from wecscope.cache.jobs import results
from wecscope.core import Case, preset

pytestmark = pytest.mark.usefixtures("jobs_at_once", "few_waves")
LOW_DECK = Case(
    device={"kind": "cylinder", "radius": 5, "draft": 4, "freeboard": 1.2},
    sea={"kind": "regular", "amplitude": 2, "period": 9},
    pto={"damping": 1.5e6, "force_max": 2e6, "stroke_max": 0.8, "end_stop_stiffness": 1e7},
    simulation={"controller": "fixed"},
)


def view_of(case, **view):
    reply = send({"set": {f"view.{key}": value for key, value in view.items()}}, state={"draft": draft_of(case)})
    assert_drawn(reply)
    return reply


def text_of(reply, name):
    return json.dumps(reply["props"][name], ensure_ascii=False)


def test_both_hulls_stand_side_by_side_and_a_swamped_one_is_named_first():
    reply = view_of(LOW_DECK, tab="realtime", part="hulls")
    assert all(title in text_of(reply, "hull-runs") for title in ("Linear hull", "Nonlinear hull", "End stop"))
    assert words(reply["props"]["hulls-caption"]).startswith("⚠ The hull is swamped.")
    assert "is swamped" in json.dumps(reply["props"]["caveats-list"]["children"][0])


def test_the_film_of_a_run_has_the_deck_and_the_end_stops():
    reply = view_of(LOW_DECK, tab="realtime", play="on")
    film = reply["props"]["motion-play"]["spec"]["film"]
    hull = film["movers"][0]
    assert (min(hull["rest"]), max(hull["rest"])) == (-4, 1.2)
    assert "end stops" in text_of(reply, "motion")
    assert len(film["surface"]) == len(film["signals"][0]) > 100


def test_explore_says_what_the_real_pressure_takes_and_what_comes_with_each_power():
    sphere = Case(device={"kind": "sphere", "radius": 5}, sea=preset().sea, pto={"force_max": 1e6, "stroke_max": 3})
    tiles = text_of(view_of(sphere, tab="explore"), "tiles")
    assert "nonlinear hull: −15" in tiles
    under_a_damper = view_of(sphere, controller="damper")["props"]
    assert words(under_a_damper["tiles-basis"]).startswith("Best damper, nonlinear hull")
    assert "Overruns" in words(under_a_damper["tiles"])


def test_a_page_leaves_the_compiling_to_a_job(monkeypatch):
    monkeypatch.setattr(results, "is_compiled", lambda: False)
    with pytest.raises(results.NotReadyError) as waiting:
        results.with_gains(results.result_for(preset("wavebot").replace({"sea.amplitude": 0.0611})))
    assert waiting.value.job.run().keys() == {"pi", "damper"}


def test_a_case_in_still_water_opens_on_its_decay_and_stays_whole():
    case = dropped_sphere(5)
    reply = send({"set": {}}, state={"draft": draft_of(case)})
    assert_drawn(reply)
    assert "−4.18 m at 2.51 s" in text_of(reply, "swings").replace("-", "−")
    assert fields(reply)["simulation.initial_position"]["value"] == 5
    assert Case.from_values(reply["state"]["shown"]) == case
    assert 'kind = "still"' in download("case.toml", reply["state"])
    elsewhere = send({"set": {"view.tab": "explore"}}, state=reply["state"])
    assert "no waves to absorb" in json.dumps(elsewhere["props"])
    assert_drawn(send({"set": {"sea.kind": "jonswap"}}, state=elsewhere["state"]))


def test_the_command_gives_the_decay_and_both_hulls(tmp_path):
    dropped_sphere(5).save(tmp_path / "drop.toml")
    LOW_DECK.save(tmp_path / "deck.toml")
    table = CliRunner().invoke(main, ["simulate", str(tmp_path / "drop.toml"), "--hulls"]).stdout
    assert all(text in table for text in ("Linear hull", "2.21 s", "2.51 s", "Damping ratio"))
    hulls = json.loads(CliRunner().invoke(main, ["simulate", str(tmp_path / "deck.toml"), "--hulls", "--json"]).stdout)[
        "hulls"
    ]
    assert hulls["nonlinear"]["mean_power"] < 0.9 * hulls["linear"]["mean_power"]
