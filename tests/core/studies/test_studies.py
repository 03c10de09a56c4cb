from itertools import islice

import numpy as np
import pytest
from pytest import approx
from support.cases import oscillator, power_at_limits, problem_of, random_case, solved

from wecscope.cache import hydrodynamics
from wecscope.core import assess_reliability, assess_spread, limit_map, preset, size_limit
from wecscope.core.studies.limit_map import blank_map, map_extent, refine_map
from wecscope.core.studies.sizing_basis import OneRecord


@pytest.mark.parametrize(
    "case",
    [random_case(3), random_case(8), oscillator(stroke_max=0.5, velocity_max=0.4, submergence_max=1, loss=1e-6)],
    ids=range(3),
)
def test_the_map_skips_solves_yet_equals_solving_every_point(case):
    found, problem = limit_map(case, hydrodynamics(case), steps=12, one_record=True), problem_of(case)
    every = np.array([[power_at_limits(problem, force, stroke) for force in found.force] for stroke in found.stroke])
    assert found.power == approx(every, abs=3e-3 * np.nanmax(np.abs(every)), nan_ok=True)
    assert len(found.solves) < np.isfinite(every).sum()
    assert np.isnan(every).any()


def test_with_one_harmonic_the_boundary_is_where_the_discs_touch():
    case = oscillator(1, force_max=8e4, stroke_max=0.3)
    found = limit_map(case, hydrodynamics(case), steps=8)
    assert found.least_force == approx(np.maximum(1e5 - abs(1e4 - 2e5j) * found.stroke, 0), rel=3e-3, abs=50)


def test_a_map_resumes_from_any_step_and_its_frame_holds_still():
    solution = solved(oscillator(force_max=8e4, stroke_max=0.3))
    blank = blank_map(solution.problem, map_extent(solution), 8)
    *steps, whole = refine_map(OneRecord(solution.problem, solution.case), blank)
    for step in islice(steps, 2, None, 4):
        *_, resumed = refine_map(OneRecord(solution.problem, solution.case), step)
        assert np.array_equal(resumed.power, whole.power, equal_nan=True)
    assert map_extent(solved(oscillator(force_max=9e4, stroke_max=0.4))) == map_extent(solution)
    assert map_extent(solved(oscillator(force_max=9e6, stroke_max=0.4)))[0] > 9e6


def test_sizing_at_resonance_has_a_closed_form():
    """P = F (E - F) / 2R, so a share s of the most needs F = E (1 - sqrt(1 - s)) / 2."""
    case = oscillator(1, stiffness=1e5)
    curve = size_limit(case, hydrodynamics(case), "force", 0.9)
    assert curve.enough == approx(1e5 * (1 - 0.1**0.5) / 2, rel=1e-3)
    assert curve.knee == approx(curve.limit[[0, -1]].mean(), rel=1e-3)  # As for any parabola.
    assert curve.power_at(2e4) == approx(2e4 * 8e4 / 2e4, rel=1e-4)


@pytest.mark.parametrize("name", ["force", "stroke", "velocity"])
def test_the_limit_that_keeps_a_share_is_the_smallest_that_does(name):
    case = preset().replace({"numerics.harmonics": 30})
    curve = size_limit(case, hydrodynamics(case), name, 0.8, one_record=True)
    power = [solved(case.replace({f"pto.{name}_max": factor * curve.enough})).mean_power for factor in (0.99, 1.001)]
    assert power[0] < 0.8 * solved(case.replace({f"pto.{name}_max": None})).mean_power <= power[1]
    assert np.all(np.diff(curve.slope) < 0)


def test_the_spread_is_that_of_solving_each_seed():
    case = preset().replace({"numerics.harmonics": 24, "pto.force_max": 1.5e5, "pto.stroke_max": 1.2})
    summary = assess_spread(case, hydrodynamics(case)).summary()
    each = [solved(case.replace({"sea.seed": seed})) for seed in range(1, 11)]
    powers = [solution.mean_power for solution in each if solution.optimum]
    assert 0 < summary["infeasible_seeds"] == 10 - len(powers)
    assert list(summary["over_seeds"]["mean_power"].values()) == approx(
        [min(powers), np.mean(powers), max(powers)], rel=1e-4
    )
    assert summary["more_harmonics"]["utilisation"] < 0  # More freedom can only help.


def test_the_map_reaches_a_distant_knee_and_still_resolves_the_design():
    case = preset("thesis-6.8")
    solution, knee = solved(case), size_limit(case, hydrodynamics(case), "force").knee
    forces = blank_map(solution.problem, map_extent(solution, {"force": knee})).force
    assert forces[1] < case.pto.force_max < knee < forces[-1]


@pytest.mark.slow
def test_limits_are_sized_for_the_whole_duration():
    case = preset().replace({"sea.duration": 1200})
    hydro = hydrodynamics(case)
    curve, found = size_limit(case, hydro, "stroke"), limit_map(case, hydro, steps=4)
    assert (curve.duration, curve.confidence) == (1200, 0.9)
    assert curve.limit[0] > 1.5 * size_limit(case, hydro, "stroke", one_record=True).limit[0]
    designs = [(case.pto.force_max, curve.limit[0]), (found.least_force[0], found.stroke[0])]
    for force, stroke in designs:
        sized = case.replace({"pto.force_max": force, "pto.stroke_max": stroke})
        assert assess_reliability(sized, hydro).utilisation == approx(0.995, abs=0.02)
