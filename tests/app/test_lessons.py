import re

import pytest
from click.testing import CliRunner
from support.round_trips import assert_drawn, send

from wecscope.app.cli import main
from wecscope.app.lessons import find_lesson, lesson_files
from wecscope.app.session.results import solved_now

OWN = """
title = "Mine"
[[steps]]
title = "First"
set = { sea.hs = 2 }
at.double = { sea.hs = "2 * sea.hs" }
text = "{{ sea.hs }} carries {{ wave_power / double.wave_power | % }} of what {{ double.sea.hs }} does: $x^{{2}}$."
"""


@pytest.mark.parametrize("name", lesson_files())
def test_every_number_exists_and_none_is_typed(name):
    for step in find_lesson(name).steps:
        assert not re.search(r"–|\{\{ ", "".join(step.written(solved_now).values()))
        typed = "".join(part for prose in (step.text, step.answer) for part in prose.parts if isinstance(part, str))
        assert not re.search(r"\d\s?(%|[kM]?[WN]\b|[ms]\b)", re.sub(r"\$+.*?\$+", "", typed))


def test_the_lessons_show_what_they_say():
    apart = solved_now(find_lesson("harmonics").steps[1].case)
    assert apart.utilisation < 1 < apart.plane().ratio
    assert abs(apart.solution.optimum.force[0]) > apart.solution.case.pto.force_max
    assert solved_now(find_lesson("harmonics").steps[2].case).two_frequencies.bounds.certificate == "feasible"
    reached = [solved_now(step.case).solution.limits_reached for step in find_lesson("two-discs").steps]
    assert reached == [["force"], ["force"], ["stroke"]]
    storm = solved_now(find_lesson("real-seas").steps[2].case)
    assert storm.utilisation < 1 < storm.ratio.peak


def test_a_lecturer_adds_a_lesson_as_one_file(tmp_path, monkeypatch):
    monkeypatch.setenv("WECSCOPE_LESSONS", str(tmp_path))
    (tmp_path / "7-mine.toml").write_text(OWN)
    reply = send({"link": "?view.lesson=mine"})
    assert_drawn(reply)
    text = reply["props"]["lesson-text"]["children"]["props"]["children"]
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
