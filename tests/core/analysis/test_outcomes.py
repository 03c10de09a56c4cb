"""What a result claims: a proof, a failed search, a lower bound, or nothing that it does not know."""

import numpy as np
import pytest
from pytest import approx
from support.cases import oscillator, solved
from support.kinds import PLANAR

from wecscope.app.presentation.verdict import verdict
from wecscope.cache import hydrodynamics
from wecscope.core import Case, CaseError, Feasibility, assess_reliability, preset, run_study, simulate, size_limit
from wecscope.core.analysis.results import RESULTS

STOP = {"device.spring_table": [[1, 0], [1.1, 2e5]]}
MIXED = Case(
    device=PLANAR | {"takeoffs": ["heave", "pitch"]},
    sea={"kind": "bretschneider", "hs": 1, "tp": 8},
    pto={"force_max": [4e5, 2e6], "stroke_max": [1.5, 0.2]},
    numerics={"harmonics": 24, "mesh_refinement": 0.5},
)


def test_a_case_that_only_few_harmonics_cannot_hold_is_feasible():
    case = preset().replace({"sea.hs": 4.9})
    assert solved(case).optimum.holds_all
    assert solved(case.replace({"numerics.harmonics": 80})).status == "infeasible"


@pytest.mark.parametrize(
    "changes", [{"device.drag_coefficient": 1, "sea.hs": 7}, {"pto.reverse_power_max": 0, "sea.hs": 4.7}]
)
def test_a_local_search_that_fails_proves_nothing(changes):
    solution = solved(preset().replace(changes))
    assert (solution.status, solution.utilisation, solution.mean_power) == ("not_found", None, None)
    assert verdict(solution)[0] == "Not found"
    assert "one may exist" in verdict(solution)[1]


def test_limits_on_power_leave_a_proof_standing():
    assert solved(preset().replace({"pto.reverse_power_max": 0, "sea.hs": 7})).status == "infeasible"


@pytest.mark.parametrize("stop", [STOP, {"device.spring_table": [[1, 0], [1.01, 2e7]]}], ids=["soft", "stiff"])
@pytest.mark.slow
def test_an_end_stop_never_gives_less_than_staying_clear_of_it(stop, recwarn):
    short = preset().replace({"numerics.repeat_period": 48, "sea.hs": 2.2})
    solution, clear = solved(short.replace(stop)), solved(short.replace({"pto.stroke_max": 1}))
    assert solution.mean_power >= 0.995 * clear.mean_power
    assert solution.passive_power >= 0.995 * clear.passive_power
    assert solution.unconstrained_power == approx(clear.unconstrained_power, rel=0.01)
    assert solution.status == "optimal" or "at least" in verdict(solution)[1]
    assert not [warning for warning in recwarn if warning.category is RuntimeWarning]


def test_a_stroke_limit_alone_gives_a_power_but_no_peak_force():
    case = oscillator(None, stroke_max=1)
    solution = solved(case)
    assert solution.peak_force is None
    assert solution.mean_power == approx(solved(case.replace({"numerics.harmonics": 120})).mean_power, rel=0.015)


def test_hours_of_sea_cannot_vouch_for_limits_on_power():
    case = preset().replace({"sea.hs": 2, "sea.duration": 400, "pto.reverse_power_max": 0})
    feasibility = Feasibility(solved(case))
    assert (feasibility.reliability.status, feasibility.reliability.chance) == ("unknown", 1)
    assert RESULTS["chance_within_limits"].of(feasibility) is None
    drifting = case.replace({"pto.stroke_max": None})
    assert assess_reliability(drifting, hydrodynamics(case)).status == "holds"


def test_a_regular_wave_is_judged_with_its_limits_on_power():
    case = oscillator(None, force_max=8e4, stroke_max=0.5, reverse_power_max=0)
    reliability = assess_reliability(case, hydrodynamics(case))
    assert (reliability.status, reliability.utilisation) == ("holds", approx(solved(case).utilisation, rel=0.02))
    assert reliability.utilisation > solved(case.convex).utilisation


def test_bounds_are_given_only_for_the_problem_that_they_bound():
    plain = Feasibility(solved(preset()))
    assert plain.bounds.utilisation[0] < plain.utilisation < plain.bounds.utilisation[1]
    for case in (MIXED, preset().replace({"device.drag_coefficient": 1})):
        assert Feasibility(solved(case)).summary()["utilisation_bounds"] is None


def test_a_trace_of_loss_leaves_independent_control_as_it_is():
    case = preset("array").replace({"array.control": "independent", "sea.hs": 2, "numerics.harmonics": 24})
    lossy = case.replace({"pto.efficiency": 0.9999})
    assert solved(lossy).mean_power == approx(solved(case).mean_power, rel=0.01)


@pytest.mark.slow
def test_an_independent_array_is_sized_under_its_own_control():
    case = preset("array").replace({"array.control": "independent", "sea.hs": 2, "numerics.harmonics": 24})
    case = case.replace({"device.drag_coefficient": None, "device.friction": 3e4})
    curve = size_limit(case, hydrodynamics(case), "force", one_record=True)
    solution = solved(case.replace({"pto.force_max": curve.limit[-3]}))
    assert curve.power[-3] == approx(solution.mean_power, rel=1e-3)
    assert curve.power[-3] < 0.995 * solution.global_power


def test_each_takeoff_has_its_own_units_peaks_and_gains():
    solution = solved(MIXED)
    heave, pitch = solution.summary()["controllers"]["damper"]["devices"]
    assert (heave["force_unit"], pitch["force_unit"]) == ("N", "N m")
    assert [heave["peak_force"], pitch["peak_force"]] == approx(
        np.abs(solution.damper.time_series().force).max(1), rel=0.01
    )
    assert solution.to_xarray().force.units == "N, N m"

    dampings = np.array(solution.damper.gains.damping)
    own = MIXED.replace({"pto.damping": dampings.tolist()})
    assert solved(own).fixed_power == approx(solution.damper_power)
    in_real_time = simulate(own.replace({"simulation.controller": "fixed"}), hydrodynamics(own))
    assert in_real_time.mean_power == approx(solution.damper_power, rel=0.05)
    for factors in [(0.7, 1), (1.4, 1), (1, 0.7), (1, 1.4)]:
        other = solved(MIXED.replace({"pto.damping": (dampings * factors).tolist()})).fixed
        assert other.usage > 0.99 or other.mean_power < solution.damper_power


def test_springs_that_differ_are_refused_if_one_makes_the_hull_unstable():
    assert solved(MIXED.replace({"pto.damping": [1e5, 1e6], "pto.stiffness": [-1e5, -1e6]})).fixed
    with pytest.raises(CaseError, match="unstable"):
        solved(MIXED.replace({"pto.damping": [1e5, 1e6], "pto.stiffness": [-1e6, 0]}))


def test_a_study_shows_a_hull_that_leaves_the_water_apart():
    sweep = {
        "study.vary": {"pto.stroke_max": [1, 10]},
        "study.steps": 4,
        "study.maximise": "mean_power",
        "study.method": "sweep",
    }
    regular = {"sea.kind": "regular", "sea.amplitude": 1.5, "sea.period": 8}
    case = Case(device=dict(preset().device), pto={"force_max": 1e8}).replace(regular | sweep)
    outcome = run_study(case, hydrodynamics)
    assert outcome.out_of_bounds.tolist() == [False, False, True, True]
    assert (outcome.recommended, outcome.best >= 2) == (1, True)
    assert "not sound" in " ".join(outcome.summary()["warnings"])
