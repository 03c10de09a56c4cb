"""The report for a design review, and the commands that take a case to the next desk."""

import csv
import html
import io
import json
import re
import zipfile
from collections import Counter
from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx
from support.round_trips import CLIENT, draft_of
from support.statements import disagreements, in_report, tables_of
from support.tank_files import MODEL, TRUTH, decay_of, table
from support.wording import retired_words

import wecscope
from wecscope.app.cli import main
from wecscope.core import Case, Comparison, preset
from wecscope.core.io.attachment import Attachment

pytestmark = pytest.mark.usefixtures("few_waves")
NAME = '=1+1 <img src=x onerror=alert(1)> {force} </script> "buoy"'
SITE = Attachment("<b>bay&.csv", b"hs,tp,hours\n1,7,6000\n2,8,2766\n")
CASE = preset().replace(
    {"name": NAME, "site.file": SITE, "site.extreme_hs": 8, "site.extreme_tp": 13, "sea.duration": 400}
    | {"pto.force_max": 1e6, "pto.stroke_max": 3, "numerics.harmonics": 30}
)


def run(line, code=0):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    CASE.save("case.toml")
    return tmp_path


def without_scripts(report):
    return re.sub(r"(?s)<(script|style).*?</\1>", "", report)


@pytest.mark.slow
def test_one_quantity_has_one_name_and_one_value_throughout_the_report():
    report = without_scripts(wecscope.report(CASE, Comparison.of([CASE.replace({"pto.stroke_max": 9})])))
    first_page = html.unescape(report.partition('class="after-first-page"')[0])
    assert re.findall("<h2>(.*?)</h2>", first_page) == ["Summary", "Assumptions", "Not modelled"]
    assert not retired_words(report)
    assert not re.findall(r"Least \w+ limit[^<]*</th><td>0 ", report)

    statements = list(in_report(report))
    assert not disagreements(statements)
    counts = Counter((control, quantity) for control, _, quantity, _, _ in statements)
    repeated = {quantity for (control, quantity), count in counts.items() if control == "as built" and count > 1}
    assert repeated >= {"Mean power", "Least force limit", "Annual energy", "Cost of energy, estimated"}

    def as_built(label):
        return next(stated.value for stated in statements if (stated.control, stated.quantity) == ("as built", label))

    assert f"As built, with causal control: {as_built('Annual energy')} a year" in first_page
    assert f"delivers {as_built('Delivered')} a year, at {as_built('Cost of energy, estimated')}" in report
    assert f"design load is {as_built('Governing design load')}" in first_page
    load_cases = next(rows for _, header, rows in tables_of(report) if header[:1] == ["Load case"])
    assert as_built("Governing design load").partition(" on")[0] in [cell for row in load_cases for cell in row]
    assert NAME in first_page
    assert not re.search("<img|<b>bay", report)


def test_a_rating_that_any_limit_meets_does_not_read_as_zero():
    loose = preset("wavebot").replace({"pto.force_max": 2e3, "pto.stroke_max": 5})
    report = without_scripts(wecscope.report(loose, sections="none"))
    least = [row[1] for _, _, rows in tables_of(report) for row in rows if row[0] == "Least force limit"]
    assert least == ["any"] * 3
    assert "None was chosen, so this report has no annual energy" in report


@pytest.mark.slow
@pytest.mark.usefixtures("jobs_at_once")
def test_the_command_the_page_and_python_export_the_same_files(folder):
    summary = json.loads(run("loads case.toml --json --csv loads.csv").stdout)
    assert summary["extreme_hs"] == 8
    assert {"name", "hs", "tp", "peak_force", "peak_stroke", "end_stop_force", "within_model"} <= summary["cases"][
        0
    ].keys()
    assert wecscope.assess_loads(CASE).to_csv() == Path("loads.csv").read_text()

    run("export case.toml -o out")
    files = {path.relative_to("out").as_posix(): path.read_bytes() for path in Path("out").rglob("*.*")}
    archive = zipfile.ZipFile(
        io.BytesIO(CLIENT.post("/api/download/hand-over.zip", json={"shown": draft_of(CASE)}).data)
    )
    assert {name: archive.read(name) for name in archive.namelist()} == files
    assert files["loads.csv"] == Path("loads.csv").read_bytes()
    assert files["README.txt"].decode().startswith(NAME)
    assert Case.load("out/exported.toml") == CASE
    assert not [
        name for name, content in files.items() if b"onerror" in content and name.endswith((".csv", ".h5", ".stl"))
    ]

    row = next(csv.DictReader(io.StringIO(files["gains.csv"].decode())))
    gains = {"pto.damping": row["pi_damping"], "pto.stiffness": row["pi_stiffness"], "pto.controller": "fixed"}
    with_them = wecscope.assess_site(CASE.replace(gains | {"site.controllers": "as_built"}))
    assert with_them.matrix("mean_power", "fixed")[0] == approx(float(row["pi_power"]), rel=1e-4)


def test_an_export_loses_no_file_and_leaves_no_stale_one(folder):
    preset("wavebot").save("lone.toml")
    Path("out").mkdir()
    Path("out/notes.txt").write_text("mine")
    Path("out/loads.csv").write_text("earlier")
    assert "already holds loads.csv" in run("export lone.toml -o out", 2).stderr
    assert Path("out/loads.csv").read_text() == "earlier"
    assert "The case has no site" in run("export lone.toml -o out --replace").stderr
    written = {"README.txt", "exported.toml", "gains.csv", "hull.stl", "hydro.h5", "notes.txt"}
    assert {path.name for path in Path("out").iterdir()} == written
    assert "Cannot write" in run("export lone.toml -o lone.toml/out", 2).stderr


def test_loads_at_a_table_ask_for_the_50_year_sea_at_once(folder):
    preset().save("plain.toml")
    assert "site.extreme_hs: A scatter table cannot give" in run("loads plain.toml", 2).stderr


@pytest.mark.slow
def test_what_scale_prints_is_a_case_even_with_its_test_matrix(folder):
    printed = run("scale case.toml --factor 1:25 --density 1000 --csv matrix.csv").stdout
    Path("model.toml").write_text(printed)
    assert "# Actuator" in printed
    assert Case.load("model.toml") == wecscope.scale_case(CASE, 25, 1000)
    assert wecscope.tank_matrix(CASE, factor=25, density=1000).to_csv() == Path("matrix.csv").read_text()
    back = json.loads(run("scale model.toml --factor 0.04 --density 1025 --json").stdout)
    assert (back["case"]["pto"]["force_max"], back["test_matrix"]) == (1e6, None)
    assert "factor: Must be above zero" in run("scale case.toml --factor 0", 2).stderr


def test_calibrate_prints_the_keys_and_draws_before_and_after(folder):
    MODEL.replace({"name": NAME}).save("model.toml")
    Path("decay.csv").write_bytes(table("t,<i>heave (m)", *decay_of(MODEL.replace(TRUTH), 0.08, 0.005)).content)
    assert "drag_coefficient = 1." in run("calibrate model.toml --data decay.csv --plot fit.html -o fitted.toml").stdout
    assert {key: Case.load("fitted.toml").values()[key] for key in TRUTH} == approx(TRUTH, rel=0.06)
    page = Path("fit.html").read_text()
    assert "before" in page
    assert not re.search("<img|<i>", without_scripts(page))
    assert "would overwrite" in run("calibrate model.toml --data decay.csv -o decay.csv", 2).stderr
    calibration = wecscope.calibrate(MODEL, data="decay.csv")
    assert len(calibration.plot().data) == 3
    assert calibration.to_xarray().measured.attrs["units"] == "m"
