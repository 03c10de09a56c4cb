"""The page, the command line and Python give the same numbers for the same case."""

import csv
import json

import pytest
from click.testing import CliRunner
from support.round_trips import download, send

from wecscope.app.cli import main
from wecscope.app.presentation.wording import quantity
from wecscope.cache import hydrodynamics
from wecscope.core import assess_site, coefficients_csv, preset, run_study, sam_power_matrix, solve
from wecscope.core.case.presets import PRESETS

pytestmark = pytest.mark.usefixtures("jobs_at_once", "few_waves")
QUICK = {"site.merge": 6, "site.waves": 30, "site.controllers": "optimum", "numerics.harmonics": 12}
COST_STUDY = {"study.vary": {"pto.force_max": [5e5, 1e6]}, "study.minimise": "cost_of_energy", "study.method": "sweep"}
WAYS = {
    "series.csv": ("solve --series", lambda case: solve(case, hydrodynamics(case)).optimum.time_series().to_csv()),
    "coefficients.csv": ("hydro --csv", lambda case: coefficients_csv(case, hydrodynamics(case))),
    "power-matrix.csv": ("site --csv", lambda case: assess_site(case, hydrodynamics(case)).to_csv()),
    "sam.csv": ("site --sam", lambda case: sam_power_matrix(case, hydrodynamics(case))),
    "study.csv": ("study --csv", lambda case: run_study(case, hydrodynamics).to_csv()),
}
"""By the page's download: the command that writes it, and the same in Python."""


def cells(text):
    def rounded(cell):
        try:
            return f"{float(cell):.6g}"
        except ValueError:
            return cell

    return [[rounded(cell) for cell in row] for row in csv.reader(text.splitlines())]


def by_command(command, case, folder):
    case.save(folder / "case.toml")
    name, option = command.split()
    result = CliRunner().invoke(main, [name, str(folder / "case.toml"), option, str(folder / "out.csv")])
    assert result.exit_code == 0, result.output
    return (folder / "out.csv").read_text()


@pytest.mark.parametrize("name", [pytest.param(name, marks=pytest.mark.slow if "sam" in name else []) for name in WAYS])
def test_before_and_after_a_visit_to_the_site_tab(name, tmp_path):
    command, in_python = WAYS[name]
    changes = QUICK | COST_STUDY | {"study.steps": 2}
    if name == "sam.csv":  # Its grid is never merged.
        changes |= {"site.cut_out_hs": 2}
    case = preset().replace(changes)
    before = send({"set": {"preset": "buoy"}}, {"set": changes})["state"]
    after = send({"set": {"view.tab": "site"}}, state=before)["state"]
    expected = cells(in_python(case))
    assert cells(by_command(command, case, tmp_path)) == expected
    assert [cells(download(name, state)) for state in (before, after)] == [expected] * 2


@pytest.mark.slow
@pytest.mark.parametrize("name", PRESETS)
def test_the_power_of_every_preset(name, tmp_path):
    case = preset(name)
    case.save(tmp_path / "case.toml")
    printed = json.loads(CliRunner().invoke(main, ["solve", str(tmp_path / "case.toml"), "--json"]).stdout)
    reply = send({"set": {"preset": name}}, {"set": {"view.tab": "explore"}})
    power = solve(case, hydrodynamics(case)).mean_power
    assert printed["mean_power"] == pytest.approx(power)
    assert power is None or quantity(power, "W") in json.dumps(reply["props"]["tiles"], ensure_ascii=False)
