import csv
import json
import re
import socket
import subprocess
import sys

import pytest
from click.testing import CliRunner
from pytest import approx
from support.cases import oscillator, solved

from wecscope.app.cli import main
from wecscope.cache import hydrodynamics
from wecscope.core import Case, Comparison, ComputationError, limit_map, preset, size_limit
from wecscope.core.studies.codesign.designs import DesignEvaluator


@pytest.fixture
def run(tmp_path):
    def run(command, case, *options):
        case.save(tmp_path / "case.toml")
        return CliRunner().invoke(
            main, [command, str(tmp_path / "case.toml"), *map(str, options)], catch_exceptions=False
        )

    return run


def test_solve_prints_what_python_returns_and_writes_the_series(run, tmp_path):
    result = run("solve", preset(), "--json", "--series", tmp_path / "series.csv")
    summary = json.loads(result.stdout)
    assert summary == solved(preset()).summary()
    rows = list(csv.DictReader((tmp_path / "series.csv").read_text().splitlines()))
    assert list(rows[0]) == ["time", "elevation", "excitation", "position", "velocity", "force", "power"]
    assert sum(float(row["power"]) for row in rows) / len(rows) == approx(summary["mean_power"], rel=1e-3)


def test_infeasible_is_an_answer_with_a_way_out(run, tmp_path):
    case = oscillator(force_max=3e4, stroke_max=0.2)
    result = run("solve", case, "--series", tmp_path / "series.csv")
    assert result.exit_code == 0
    assert "Infeasible" in result.stdout
    assert "Raise the force limit to 44." in result.stdout
    assert "was not written" in result.stderr
    assert json.loads(run("solve", case, "--json").stdout)["mean_power"] is None


def test_feasibility_at_a_chosen_frequency(run):
    assert json.loads(run("feasibility", preset(), "--json", "--omega", 1.1).stdout)["plane"]["omega"] == 1.1
    assert "Least force limit" in run("feasibility", preset()).stdout


def test_hydro_takes_a_list_of_frequencies(run):
    assert json.loads(run("hydro", preset(), "--omega", 0.5, 1, 2, "--json").stdout)["omega"] == [0.5, 1, 2]
    assert "Natural period" in run("hydro", preset()).stdout


def test_limits_sizes_each_limit_and_writes_the_map(run, tmp_path):
    case = oscillator(force_max=8e4, stroke_max=0.3)
    sized = json.loads(
        run("limits", case, "--json", "--share", 0.8, "--map", tmp_path / "map.csv", "--steps", 5).stdout
    )
    assert sized["force"] == size_limit(case, hydrodynamics(case), "force", 0.8).summary()
    powers = [row["mean_power"] for row in csv.DictReader((tmp_path / "map.csv").read_text().splitlines())]
    assert [float(power or "nan") for power in powers] == pytest.approx(
        limit_map(case, hydrodynamics(case), 5).power.ravel(), nan_ok=True
    )
    assert "Keeps 90%" in run("limits", case).stdout


def test_spread_and_the_series_of_a_baseline(run, tmp_path):
    case = oscillator(force_max=8e4, stroke_max=0.3)
    assert json.loads(run("spread", case, "--json").stdout)["more_harmonics"]["mean_power"] > 0
    assert "no random phases" in run("spread", case).stdout
    run("solve", case, "--series", tmp_path / "pi.csv", "--controller", "pi")
    assert (tmp_path / "pi.csv").read_text() == solved(case).pi.time_series().to_csv()


def test_hydro_writes_files_and_checks_a_finer_mesh(run, tmp_path):
    coarse = preset().replace({"numerics.mesh_refinement": 0.5})
    result = run("hydro", coarse, "--json", "--finer", "--csv", tmp_path / "a.csv", "--netcdf", tmp_path / "a.nc")
    assert 0.002 < json.loads(result.stdout)["finer_mesh"]["added_mass"] < 0.03
    assert (tmp_path / "a.csv").read_text().startswith("omega,period,added_mass,")
    assert (tmp_path / "a.nc").read_bytes().startswith(b"CDF")
    assert run("hydro", oscillator(), "--finer").exit_code == 2


def test_warnings_go_to_standard_error(run):
    result = run("solve", preset(), "--json", "--set", "pto.force_max=")
    assert "has no peak" in result.stderr
    assert json.loads(result.stdout)["limits_reached"] == ["stroke"]


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        (["solve", "--set", "device.radius=-1"], "device.radius"),
        (["solve", "--set", "radius"], "KEY=VALUE"),
        (["solve", "--set", "numerics.repeat_period=9e6"], "repeat_period"),
        (["solve", "--series", "."], "Cannot write"),
        (["hydro", "--omega", "nan"], "range"),
        (["hydro", "--omega", "0"], "range"),
    ],
)
def test_bad_input_exits_with_two(run, arguments, word):
    result = run(arguments[0], preset(), *arguments[1:])
    assert (result.exit_code, result.stdout) == (2, "")
    assert word in result.stderr


def test_the_case_file_is_never_overwritten(run, tmp_path):
    assert run("solve", preset(), "--series", tmp_path / "case.toml").exit_code == 2
    assert Case.load(tmp_path / "case.toml") == preset()


def test_a_missing_file_and_a_busy_port_exit_with_two():
    assert CliRunner().invoke(main, ["solve", "no-such-case.toml"]).exit_code == 2
    with socket.create_server(("127.0.0.1", 0)) as busy:
        result = CliRunner().invoke(main, ["serve", "--port", str(busy.getsockname()[1])])
    assert result.exit_code == 2
    assert "--port" in result.stderr


def test_a_failed_computation_exits_with_one_and_is_not_called_infeasible(run, monkeypatch):
    monkeypatch.setattr("wecscope.core.solvers.interior_point._MAX_ITERATIONS", 2)
    case = preset().replace({"numerics.harmonics": 40})
    with pytest.raises(ComputationError):
        solved(case)
    result = run("solve", case, "--json")
    assert (result.exit_code, result.stdout) == (1, "")


def test_a_preset_prints_as_a_case_file(tmp_path):
    (tmp_path / "case.toml").write_text(CliRunner().invoke(main, ["preset", "wavebot"]).stdout)
    assert Case.load(tmp_path / "case.toml") == preset("wavebot")


@pytest.mark.parametrize(
    ("code", "heavy"),
    [
        ("import wecscope.app.cli", "numpy"),
        ("from wecscope import cache, core; cache.hydrodynamics(core.preset())", "capytaine"),
    ],
)
def test_heavy_libraries_wait_until_they_are_needed(code, heavy):
    assert (
        subprocess.run([sys.executable, "-c", f"{code}; import sys; sys.exit('{heavy}' in sys.modules)"]).returncode
        == 0
    )


def test_compare_and_report_take_cases_or_saved_pins(run, tmp_path):
    oscillator(force_max=3e4, stroke_max=0.2).save(tmp_path / "tight.toml")
    summary = json.loads(run("compare", oscillator(), tmp_path / "tight.toml", "--baseline", "tight", "--json").stdout)
    assert (summary["baseline"], [pin["status"] for pin in summary["pins"]]) == ("B", ["optimal", "infeasible"])

    Comparison().add(oscillator(), "<i>Mind</i> this").save(tmp_path / "pins.toml")
    tight = Case.load(tmp_path / "tight.toml")
    assert run("report", tight, "-o", tmp_path / "r.html", "--pins", tmp_path / "pins.toml").exit_code == 0
    page = (tmp_path / "r.html").read_text()
    assert all(text in page for text in ["Infeasible.", "raise the force limit", "&lt;i&gt;Mind&lt;/i&gt; this"])
    assert "overwrite" in run("report", tight, "-o", tmp_path / "pins.toml", "--pins", tmp_path / "pins.toml").stderr


@pytest.mark.usefixtures("few_waves")
@pytest.mark.slow
def test_site_and_inspect(run, tmp_path):
    (tmp_path / "site.csv").write_text("Hs/Te,6,8\n1,30,10\n3,10,0\n")
    assert (
        json.loads(CliRunner().invoke(main, ["inspect", str(tmp_path / "site.csv"), "--json"]).stdout)["mean_hs"] == 1.4
    )
    options = [
        "--set",
        f"site.file={tmp_path / 'site.csv'}",
        "--set",
        "site.waves=100",
        "--ratings",
        "--sam",
        tmp_path / "sam.csv",
    ]
    result = run("site", preset().replace({"numerics.harmonics": 12}), *options)
    assert all(text in result.stdout for text in ("From site.csv", "Annual energy", "Stroke limit"))
    assert (tmp_path / "sam.csv").read_text().startswith("Hs/Te,0.5,1.5")
    assert "no such file" in run("site", preset(), "--set", "site.file=absent.csv").stderr


def test_an_interrupted_study_goes_on_where_it_was(run, monkeypatch):
    case, solved_so_far = oscillator(1).replace({"study.vary": "device.stiffness:1e4:2e5", "study.steps": 9}), []

    def tiring(self, point, solve=DesignEvaluator._solve):
        solved_so_far.append(point)
        if len(solved_so_far) == 7:
            raise KeyboardInterrupt
        return solve(self, point)

    monkeypatch.setattr(DesignEvaluator, "_solve", tiring)
    assert run("study", case).exit_code == 1
    assert "9 designs" in run("study", case).stdout
    assert len(solved_so_far) == 10


@pytest.mark.usefixtures("few_waves")
@pytest.mark.slow
def test_the_report_has_the_sections_of_the_tables_in_the_case(run, tmp_path):
    (tmp_path / "site.csv").write_text("Hs/Te,6,8\n1,30,10\n3,10,0\n")
    changes = {
        "site.file": tmp_path / "site.csv",
        "site.waves": 100,
        "sea.duration": 200,
        "study.vary": "sea.hs:1:3",
        "study.steps": 3,
        "simulation.duration": 50,
        "numerics.harmonics": 8,
    }
    run("report", preset().replace(changes), "-o", tmp_path / "r.html")
    assert all(
        f"<h2>{title}</h2>" in (tmp_path / "r.html").read_text()
        for title in ("Ratings and peaks over the duration", "Annual energy", "Design study", "Real-time control")
    )


def test_simulate_writes_a_series_that_has_its_mean_power(run, tmp_path):
    summary = json.loads(run("simulate", oscillator(force_max=5e4), "--json", "--series", tmp_path / "s.csv").stdout)
    rows = list(csv.DictReader((tmp_path / "s.csv").read_text().splitlines()))
    assert sum(float(row["power"]) for row in rows[-800:]) / 800 == approx(summary["mean_power"], rel=1e-3)
    assert "Latching" in run("simulate", preset("wavebot"), "--all").stdout


@pytest.mark.slow
def test_an_array_is_solved_and_followed_by_the_commands(run, tmp_path):
    case = preset("array").replace({"numerics.harmonics": 16})
    summary = json.loads(run("solve", case, "--json", "--series", tmp_path / "series.csv").stdout)
    assert summary["mean_power"] == approx(
        sum(each["mean_power"] for each in summary["controllers"]["global"]["devices"])
    )
    assert (tmp_path / "series.csv").read_text().partition("\n")[0].endswith("force_3,power_3")
    assert "Power of device 3" in run("solve", case).stdout
    assert json.loads(run("feasibility", case, "--json").stdout)["utilisation"] == summary["utilisation"]
    assert "Uninformed" in run("array", case, "--against", "stroke").stdout
    pair = {"array.layout": "pair", "device.drag_coefficient": None, "numerics.mesh_refinement": 0.5}
    run("report", case.replace(pair | {"sea.duration": 200}), "-o", tmp_path / "r.html", "--sections", "array,control")
    told = ["Power of device 2", "(0, 0), (20, 0) m", "heading 0°", "totals of all 2", "Device 1 of 2"]
    assert all(text in (tmp_path / "r.html").read_text() for text in told)


def test_set_mends_a_file_and_supplies_what_it_lacks(tmp_path):
    (tmp_path / "case.toml").write_text(
        '[device]\nkind = "lumped"\ndamping = -1\nstiffness = 3e5\n[pto]\nforce_max = 1e5'
    )
    options = ["--set", "device.mass=100t", "--set", "device.damping=1e4", "--set", "pto.force_max=-20%", "--json"]
    result = CliRunner().invoke(main, ["solve", str(tmp_path / "case.toml"), *options])
    whole = Case(device={"kind": "lumped", "mass": 1e5, "damping": 1e4, "stiffness": 3e5}, pto={"force_max": 8e4})
    assert json.loads(result.stdout) == solved(whole).summary()


@pytest.mark.slow
def test_the_report_has_the_chosen_sections_and_every_warning_of_them_at_the_top(run, tmp_path):
    (tmp_path / "site.csv").write_text("Hs/Te,6,8\n1,30,10\n7,10,0\n")
    case = preset().replace({"site.file": tmp_path / "site.csv", "pto.force_max": 2e5, "numerics.harmonics": 24})
    case = case.replace({"site.waves": 200, "sea.duration": 600})
    run("report", case, "-o", tmp_path / "r.html", "--sections", "realtime,site")
    page = (tmp_path / "r.html").read_text()
    warnings = page.partition("<h2>Warnings</h2>")[2].partition("<h2>")[0]
    assert "Annual energy: The limits cannot be held all year" in warnings
    assert "Real-time control: Latching: the stroke limit was not held" in warnings
    assert "It is parked for 20% of the year" in page.partition("<h2>")[0]
    assert "<h1>Full-scale buoy, edited</h1>" in page
    assert "--sections site,realtime" in page
    assert "<h2>Sizing" not in page
    assert "Did you mean sizing" in run("report", case, "-o", tmp_path / "r.html", "--sections", "sising").stderr


@pytest.mark.slow
def test_extremes_and_the_basis_of_each_table(run):
    case = preset().replace({"sea.duration": "10 min", "sea.hs": 3.8, "pto.damping": 3e5})
    told = run("extremes", case).stdout
    assert all(text in told for text in ("over 10 minutes these limits hold", "9 times in 10, raise", "Own gains"))
    assert "As built, with causal control" in told.splitlines()[0]
    assert "[Ideal control; 160 s sample" in run("solve", case).stdout
    assert "hold for one sample of 160 s" in run("limits", case, "--one-record").stdout
    for key, value, cause in [("sea.duration", "1000 h", "139 hours|138 hours"), ("pto.stiffness", "-1e6", "unstable")]:
        refused = run("extremes", case, "--set", f"{key}={value}")
        assert refused.exit_code == 2
        assert re.search(f"{key}: .*({cause})", refused.stderr)
