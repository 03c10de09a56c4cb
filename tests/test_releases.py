"""What a release's manual shows still works, unless the changelog says how to upgrade. Stored files open whole."""

import json
import pkgutil
import re
from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx
from support import bem_files, interface
from support.jobs import until
from support.round_trips import CLIENT, assert_drawn, fields, send

from wecscope.app.cli import main
from wecscope.app.dashboard.state.uploading import edit_for
from wecscope.core import Case, Comparison
from wecscope.core.case.presets import PRESETS

hdf5_in_this_process = bem_files.hdf5_in_this_process
TESTS = Path(__file__).parent
RELEASES = {path.parent: json.loads(path.read_text()) for path in sorted(TESTS.glob("releases/*/interface.json"))}
WITHDRAWN = set(re.findall(r"^- \*\*`([\w.-]+)` is gone", (TESTS.parent / "CHANGELOG.md").read_text(), re.M))
each_release = pytest.mark.parametrize(("folder", "release"), RELEASES.items(), ids=[each.name for each in RELEASES])


def stored(part):
    return [
        pytest.param(folder / name, value, id=f"{folder.name}-{name}")
        for folder, release in RELEASES.items()
        for name, value in release[part].items()
    ]


def still_promised(names):
    return {name for name in names if name not in WITHDRAWN and WITHDRAWN.isdisjoint(re.findall(r"\w+", name))}


@each_release
def test_python_names_and_their_arguments_stay(folder, release):
    for name in still_promised(release["python"]):
        old = release["python"][name]
        new = interface.described(name)
        if old is not None:
            assert new[: len(old)] == old, name
            assert all(default != "required" for _, _, default in new[len(old) :]), name


@each_release
def test_flags_and_presets_stay(folder, release):
    assert still_promised(release["presets"]) <= PRESETS.keys()
    for command, flags in release["flags"].items():
        assert still_promised(flags) <= set(interface.flags()[command])


@pytest.mark.parametrize(
    "command", sorted({command for release in RELEASES.values() for command in release["outputs"]})
)
@pytest.mark.usefixtures("few_waves")
@pytest.mark.slow
def test_json_keys_and_columns_stay(command):
    output = interface.output_of(command)
    for release in RELEASES.values():
        for part, old in release["outputs"].get(command, {}).items():
            assert still_promised(old) - set(output[part]) == set()


@pytest.mark.parametrize(("path", "values"), stored("cases"))
def test_a_case_file_opens_whole(path, values):
    assert interface.plain_values(Case.load(path)) == values
    assert send(edit_for({path.name: path.read_bytes()}, "", ""))["state"]["draft"] == values


def test_a_case_that_rested_on_a_guess_shows_the_question():
    path = TESTS / "releases/6669b88/two-stations.toml"
    assert Case.load(path).questions.keys() == {"sea.station", "site.station"}
    asking = send(edit_for({path.name: path.read_bytes()}, "", ""))
    assert [label for _, label in fields(asking)["sea.station"]["choices"]] == ["A", "B"]
    pins = Comparison.of([Case.load(path), Case()]).to_toml()
    to_compare = {"set": {"view.tab": "compare"}}
    # A request that has used up its time leaves the pins for the next one.
    assert until(lambda: "2 sites" in json.dumps(send(to_compare, state={"pins": pins})["props"]["pins"]))


@each_release
def test_a_comparison_opens_whole_from_a_file_and_from_the_browser(folder, release):
    pins = Comparison.load(folder / "comparison.toml").pins
    assert [interface.plain_values(pin.case) for pin in pins] == release["comparison"]
    reply = send({"set": {"view.tab": "compare"}}, state={"pins": (folder / "comparison.toml").read_text()})
    assert_drawn(reply)
    assert "Tender, 2nd draft" in json.dumps(reply["props"]["pins"])


@each_release
def test_a_link_opens_whole(folder, release):
    link = release["link"]
    assert interface.plain_values(Case.from_link(link["text"])) == link["values"]
    reply = send({"link": link["text"].partition("?")[2]})
    assert_drawn(reply)
    assert reply["state"]["shown"] == link["values"]
    assert reply["state"]["view"] == {"tab": "limits", "part": "controllers"}


@pytest.mark.parametrize(("path", "sums"), stored("coefficients"))
@pytest.mark.usefixtures("hdf5_in_this_process")
def test_exported_coefficients_open_whole_and_ask_nothing(path, sums):
    assert interface.coefficients_in(path) == approx(sums)
    assert not Case(device={"kind": "imported", "file": path, "mass": 5e5}).questions


@pytest.mark.parametrize("path", sorted(TESTS.glob("releases/*/lesson.toml")), ids=lambda path: path.parent.name)
def test_a_lesson_opens(path):
    result = CliRunner().invoke(main, ["lesson", str(path)])
    assert (result.exit_code, "This buoy absorbs" in result.output) == (0, True)


def test_the_server_keeps_its_address_for_wsgi_and_its_health_check():
    assert callable(pkgutil.resolve_name("wecscope.app.wsgi:server"))
    assert CLIENT.get("/health").json == {"status": "ok"}
