import csv
import io

import numpy as np
import pytest
import xarray
from pytest import approx
from support.cases import oscillator, problem_of, solved

from wecscope.cache import hydrodynamics
from wecscope.core import Case, CaseError, preset, run_study
from wecscope.core.base.expressions import Expression
from wecscope.core.base.units import parse_quantity
from wecscope.core.case import formats
from wecscope.core.io.attachment import Attachment
from wecscope.core.studies.codesign.plan import Plan
from wecscope.core.studies.codesign.running import solve_designs


def study(case, **keys):
    return run_study(case.replace({f"study.{key}": value for key, value in keys.items()}), hydrodynamics)


@pytest.mark.slow
def test_case_b_has_three_best_radii_and_the_limit_binds_below_55_cm():
    found = run_study(preset("case-b").replace({"numerics.mesh_refinement": 0.5}), hydrodynamics)
    radius, aim = found.columns["device.outer_radius"], found.plan.objectives[0].expression
    best = [radius[np.nanargmax(found.evaluate(aim, name))] for name in ("unconstrained", "optimum", "damper")]
    assert best == approx([0.25, 0.41, 0.92], abs=0.06)
    assert ((found.columns["unconstrained_peak_stroke"] > 0.6) == (radius < 0.55)).all()


def test_a_damper_is_best_at_resonance():
    found = study(oscillator(1), vary={"device.stiffness": [2e4, 3e5]}, maximise="damper_power")
    assert found.summary()["best"]["stiffness"] == approx(1e5, rel=0.005)


def test_three_numbers_with_a_condition_reach_the_closed_form():
    """At resonance the stroke is X / 2B and the power X² / 8B, so the best X is 2 B z at the largest B."""
    ranges = {"device.stiffness": [5e4, 2e5], "device.damping": [1e4, 4e4], "device.excitation": [1e4, 2e5]}
    found = study(oscillator(1), vary=ranges, maximise="damper_power", subject_to="unconstrained_peak_stroke <= 1")
    assert found.summary()["best"]["objective"] == approx((8e4) ** 2 / (8 * 4e4), rel=0.03)
    assert found.columns["unconstrained_peak_stroke"][found.best] <= 1


def test_a_front_lies_on_the_closed_form_and_has_its_knee_where_that_bends():
    """With one harmonic and stroke z, the power is X z / 2 - B z² / 2."""
    ranges = {"pto.stroke_max": [0.5, 8]}
    found = study(oscillator(1), vary=ranges, maximise="mean_power", minimise="stroke_max", designs=96)
    power, stroke = found.objectives[found.front].T
    assert power == approx(5e4 * stroke - 5e3 * stroke**2, rel=2e-3)
    assert (stroke.min(), stroke.max()) == approx((0.5, 5), abs=0.3)
    assert 2 < found.objectives[found.best, 1] < 2.7


def test_infeasible_and_impossible_designs_are_marked_and_the_rest_go_on():
    case = preset().replace({"water.depth": 9, "numerics.harmonics": 16, "numerics.mesh_refinement": 0.5})
    found = study(case, vary={"pto.force_max": [1e3, 1e6], "device.draft": [6, 12]}, steps=2)
    assert [design["status"] for design in found.designs] == ["infeasible", "optimal", "impossible", "impossible"]
    rows = list(csv.DictReader(found.to_csv().splitlines()))
    assert (rows[0]["mean_power"], "seabed" in rows[2]["note"]) == ("", True)
    assert float(rows[1]["mean_power"]) == approx(solved(case.replace(found.changes(1))).mean_power)
    assert xarray.load_dataset(io.BytesIO(found.to_netcdf())).mean_power.attrs["units"] == "W"


def test_all_designs_see_the_same_waves_whatever_their_resonance():
    case = Case(device=dict(oscillator().device), sea={"kind": "bretschneider", "hs": 1, "tp": 12})
    found = study(case, vary={"device.stiffness": [1e5, 6e5]}, steps=3)
    soft, _, stiff = (problem_of(case.replace(found.changes(index))).waves.elevation for index in range(3))
    assert len(stiff) > len(soft)  # It also feels the short waves near its resonance.
    assert np.array_equal(stiff[: len(soft)], soft)
    peaks = found.evaluate(Expression("peak_elevation"))
    assert np.ptp(peaks) < 0.03 * peaks.mean()


@pytest.mark.slow
def test_a_study_over_a_site_ranks_by_annual_energy():
    site = {"site.file": Attachment("a.csv", b"Hs/Te,6,8\n1,1,1\n2,1,0\n"), "site.waves": 600, "numerics.harmonics": 12}
    found = study(
        preset().replace(site),
        vary={"pto.force_max": [1e5, 4e5]},
        maximise="annual_energy_mwh",
        method="sweep",
        steps=2,
    )
    assert found.summary()["best"]["force_max"] == 4e5
    assert found.columns["mean_power"] * 8766e-6 == approx(found.columns["annual_energy_mwh"])
    assert found.columns["annual_energy_mwh"][1] > found.columns["damper_annual_energy_mwh"][1] > 0


@pytest.mark.slow
def test_an_interrupted_search_goes_on_without_solving_anything_twice():
    plan = Plan.of(oscillator(1).replace({"study.vary": "device.stiffness:2e4:3e5", "study.maximise": "damper_power"}))
    whole = list(solve_designs(plan, hydrodynamics, map))
    assert list(solve_designs(plan, hydrodynamics, map, whole[:17])) == whole[17:]


def test_a_study_survives_the_file_and_the_link(tmp_path):
    case = preset("case-c").replace({"study.vary": {"pto": {"force_max": ["0.1 kN", 1000]}}})
    case.save(tmp_path / "case.toml")
    assert Case.load(tmp_path / "case.toml") == Case.from_link(formats.to_query(case.values())) == case
    assert Plan.of(case).variables[0].low == 100


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"vary": {"device.radus": [1, 2]}}, "Did you mean device.radius"),
        ({"vary": {"device.radius": [5, 2]}}, "lowest value comes first"),
        ({"vary": {"device.radius": [-1, 2]}}, "above zero"),
        ({"vary": {"device.radius": [1]}}, "two values"),
        ({"maximise": "mean_powr"}, "study.maximise.*Did you mean mean_power"),
        ({"maximise": "__import__('os').getpid()"}, "not allowed"),
        ({"maximise": "mean_power / velocity_max"}, "no value for pto.velocity_max"),
        ({"maximise": "mean_power", "subject_to": "peak_stroke"}, "needs one <="),
        ({"method": "optimise"}, "something to maximise"),
        ({"vary": "sea.hs:1:2;sea.tp:5:9", "steps": 60}, "3600 designs"),
    ],
    ids=range(10),
)
def test_a_faulty_study_is_refused_before_anything_is_solved(keys, message):
    with pytest.raises(CaseError, match=message):
        study(preset(), **keys)


@pytest.mark.slow
def test_of_two_bodies_the_first_is_varied():
    case = preset("two-body").replace({"numerics.harmonics": 12})
    found = study(case, vary={"device.friction": [1e4, 9e4]}, steps=2)
    assert found.changes(1) == {"device.friction": (9e4, 1e4)}
    assert found.columns["unconstrained_power"][1] == approx(solved(case.replace(found.changes(1))).unconstrained_power)
    with pytest.raises(CaseError, match="a value for each body"):
        study(case, vary={"device.mass": [1e5, 9e5]})


@pytest.mark.parametrize(("highest", "is_on_the_edge"), [(6e4, True), (2e5, False)])
@pytest.mark.slow
def test_a_best_design_on_the_edge_of_its_range_is_flagged(highest, is_on_the_edge):
    study = {
        "study.vary": {"device.stiffness": [2e4, highest]},
        "study.maximise": "damper_power",
        "study.method": "sweep",
    }
    outcome = run_study(oscillator(1).replace(study), hydrodynamics)
    assert any("Stiffness is at its highest" in each.detail for each in outcome.warnings) == is_on_the_edge
    assert "objective_1" in outcome.to_csv().partition("\n")[0].split(",")


@pytest.mark.parametrize(
    ("text", "unit"), [("3e2 kN", "N"), ("20°", "rad"), ("2.5 MN m", "N m"), ("50 cm", "m"), ("3 t", "kg")]
)
def test_an_expression_reads_a_quantity_as_a_box_does(text, unit):
    assert Expression(f"2 * {text} - 1e1").value({}.get) == approx(2 * parse_quantity(text, unit) - 10)


def test_degrees_stay_degrees_beside_a_result_in_degrees():
    case = preset().replace({"study.maximise": "mean_power", "study.subject_to": "velocity_lead <= 20°"})
    ((_, most),) = Plan.of(case).conditions
    assert most.value({}.get) == 20
