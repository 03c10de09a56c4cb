import re

import pytest
from click.testing import CliRunner
from support.round_trips import assert_drawn, send

from wecscope.app.cli import main
from wecscope.cache.jobs.results import solved_now
from wecscope.core import Case
from wecscope.core.case.formats import from_query

OWN = """
title = "Mine"
[[steps]]
title = "First"
set = { sea.hs = 2 }
at.double = { sea.hs = "2 * sea.hs" }
text = "{{ sea.hs }} carries {{ wave_power / double.wave_power | % }} of what {{ double.sea.hs }} does: $x^{{2}}$."
"""


def test_a_lecturer_adds_a_lesson_as_one_file(tmp_path, monkeypatch):
    monkeypatch.setenv("WECSCOPE_LESSONS", str(tmp_path))
    (tmp_path / "7-mine.toml").write_text(OWN)
    reply = send({"link": "?view.lesson=mine"})
    assert_drawn(reply)
    text = reply["props"]["lesson-text"]["children"][0]["props"]["children"]
    assert text.replace("\xa0", " ") == "2.00 m carries 25% of what 4.00 m does: $x^{{2}}$."


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("wave_power /", "wave_powr /", "step 1.text.*Did you mean wave_power"),
        ("sea.hs = 2", "sea.hs = -2", "step 1.sea.hs: Must be above zero"),
        ('"2 * sea.hs"', '"2 *"', "step 1.at.double.*not complete"),
        ("text =", "txt =", "Did you mean text"),
        ("{{ sea.hs }}", "{{ __import__('os') }}", "not allowed"),
    ],
)
def test_a_faulty_lesson_says_where_and_spoils_no_other(tmp_path, monkeypatch, old, new, message):
    monkeypatch.setenv("WECSCOPE_LESSONS", str(tmp_path))
    (tmp_path / "mine.toml").write_text(OWN.replace(old, new))
    result = CliRunner().invoke(main, ["lesson", str(tmp_path / "mine.toml")])
    assert result.exit_code == 2
    assert re.search(message, result.stderr)
    assert re.search(message, send({"set": {"lesson": "mine"}})["props"]["refusal-text"]["children"])
    assert not send({"set": {"lesson": "resonance"}})["props"]["lesson"]["hidden"]


def lesson_text(reply, part):
    pieces = reply["props"][f"lesson-{part}"]["children"]
    return " ".join(" ".join(piece["props"]["children"] for piece in pieces).split())


@pytest.mark.parametrize("reloads", [False, True])
def test_closing_a_lesson_brings_back_the_users_own_case(reloads):
    mine = send({"set": {"pto.force_max": 777e3, "view.tab": "hull"}})
    reply = send({"set": {"lesson": "resonance"}}, {"set": {"lesson": "harmonics/2"}}, state=mine["state"])
    assert reply["state"]["draft"]["pto.force_max"] == 145e3
    state = send({"link": "?" + reply["query"]})["state"] if reloads else reply["state"]
    assert send({"set": {"lesson": ""}}, state=state)["query"] == mine["query"]


def test_the_text_follows_the_sliders_and_the_answer_says_what_it_is_for():
    start = send({"set": {"lesson": "harmonics/2"}})
    assert "the case is *feasible*" in lesson_text(start, "text")
    dragged = send({"set": {"pto.force_max": 60e3}}, state=start["state"])
    ratio = solved_now(Case.from_values(dragged["state"]["shown"])).plane().ratio
    assert f"The feasibility ratio is {ratio:.2f}" in lesson_text(dragged, "text")
    assert "the case is *infeasible*" in lesson_text(dragged, "text")
    assert lesson_text(dragged, "question").startswith("*At the start of this step, with force limit 145 kN:*")
    assert lesson_text(dragged, "answer") == lesson_text(start, "answer")


def test_a_second_lesson_keeps_both_the_case_from_before_the_first_and_the_one_made_since():
    first = send({"set": {"pto.force_max": 777e3}})
    left = send({"set": {"lesson": "resonance"}}, {"set": {"preset": "wavebot"}}, state=first["state"])
    second = send({"set": {"pto.force_max": 888}}, state=left["state"])
    back = send({"set": {"lesson": "harmonics"}}, {"set": {"lesson": ""}}, state=second["state"])
    assert from_query(back["query"]) == from_query(second["query"])
    assert send({"set": {"lesson": ""}}, state=back["state"])["query"] == first["query"]
