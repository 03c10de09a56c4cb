"""One name for each quantity, terms that explain themselves, and messages that name controls."""

import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner
from support.round_trips import CLIENT, VIEWS, draft_of, fields, send, words
from support.wording import retired_words

from wecscope.app.cli import main
from wecscope.app.dashboard.state.control_names import with_control_names
from wecscope.app.presentation.glossary import TERMS, split_at_terms
from wecscope.core import preset
from wecscope.core.base.units import format_quantity
from wecscope.core.studies.codesign.plan import Plan
from wecscope.core.studies.site.cost import check_costs

ROOT = Path(__file__).parents[3]
A_KEY = r"\b(device|sea|pto|site|numerics|simulation|water|drivetrain)\.[a-z]|[a-z]_[a-z]"


def page_of(case, changes):
    return send({"set": changes}, state={"draft": draft_of(case)})


@pytest.mark.slow
@pytest.mark.usefixtures("jobs_at_once", "few_waves")
def test_no_view_has_a_retired_word_or_a_term_without_its_meaning():
    quickly = {"sea.duration": 200, "site.merge": 6, "site.waves": 30, "numerics.harmonics": 12, "study.steps": 2}
    case = preset().replace(quickly | {"simulation.duration": 120})
    layout = CLIENT.get("/_dash-layout").text
    for view in [view for view in VIEWS if view.get("view.part") != "settings"]:
        props = page_of(case, view)["props"]
        sent = json.dumps(props, ensure_ascii=False)
        assert not retired_words(" ".join([sent, *map(words, props.values())])), view
        assert all(f'"id":"{anchor}"' in layout for anchor in re.findall(r"term-[\w-]+", sent))


@pytest.mark.parametrize("page", ["README.md", *sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))])
def test_the_manual_has_no_retired_word(page):
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", (ROOT / page).read_text(encoding="utf-8"))
    retired = retired_words(" ".join(prose.split()))
    assert not retired


def test_a_term_is_marked_once_and_the_text_stays_whole():
    text = "The best damper overruns; a damper.csv and overruns again, in the utilisation's sample"
    pieces = split_at_terms(text)
    assert "".join(piece for piece, _ in pieces) == text
    assert [term.name for _, term in pieces if term] == ["Damper", "Overrun", "Utilisation", "Sample"]
    forms = [form.lower() for term in TERMS for form in (term.name, *term.forms)]
    assert len(forms) == len(set(forms))


def test_the_command_explains_a_term():
    assert CliRunner().invoke(main, ["glossary", "utilis"]).stdout.startswith("Utilisation: How much of its limits")
    assert CliRunner().invoke(main, ["glossary", "zzz"]).exit_code == 2


@pytest.mark.parametrize(
    ("changes", "key", "control"),
    [
        ({"device.kind": "lumped", "device.drag_coefficient": 1}, "device.drag_coefficient", "“Quadratic damping”"),
        ({"drivetrain.resistance": 1}, "drivetrain.torque_constant", "“Resistance” (under Drivetrain)"),
        ({"device.dry_mass": 1e4}, "device.dry_modes", "“Inner mass”"),
        ({"pto.own_signal_max": 1e4}, "pto.own_signal", "“Formula”"),
    ],
)
def test_a_fault_names_the_control_and_not_its_key(changes, key, control):
    fault = fields(page_of(preset(), changes))[key]["fault"]
    assert control in fault
    assert not re.search(A_KEY, fault)


def test_a_warning_names_the_control_but_a_users_text_and_a_files_keys_stay():
    assert with_control_names("Clear numerics.repeat_period.") == "Clear “Repeat period” (under Advanced)."
    for text in ('"force_max" is unknown.', "Read force_max.csv and sea.hs.txt.", "Use as_built_annual_energy_mwh."):
        assert with_control_names(text) == text
    formula = page_of(preset(), {"study.maximise": "pto.force_mx", "view.tab": "studies"})
    assert "Did you mean pto.force_max?" in fields(formula)["study.maximise"]["fault"]
    assert "force_max" in send({"link": "?pto.force_mx=3"})["props"]["refusal-text"]["children"]


def test_every_name_that_a_formula_box_offers_is_accepted():
    case = preset()
    reply = page_of(case, {"study.maximise": "?", "cost.capital": "?", "view.tab": "studies"})
    names = {key: dict(fields(reply)[key]["names"]) for key in ("study.maximise", "cost.capital", "pto.own_signal")}
    assert names["study.maximise"]["as_built_power"] == "Mean power, as built"
    assert names["cost.capital"]["rough"] == "The built-in estimate"
    plan = Plan.of(case)
    for name in [name for name in names["study.maximise"] if not name.endswith("(")]:
        assert plan.checked(name).names == [name]
    for name in [name for name in names["cost.capital"] if not name.endswith("(")]:
        check_costs(case.replace({"cost.capital": name}))
        assert names["cost.capital"][name]


def test_the_passive_tick_is_no_reverse_power():
    ticked = page_of(preset("wavebot"), {"passive": "yes"})
    assert ticked["state"]["draft"]["pto.reverse_power_max"] == 0
    assert fields(ticked)["passive"]["options"][0][2]
    assert "pto.reverse_power_max" not in send({"set": {"passive": "no"}}, state=ticked["state"])["state"]["draft"]


def test_a_power_per_force_has_no_prefix():
    assert format_quantity(0.49, "W/N") == "0.490 W/N"
