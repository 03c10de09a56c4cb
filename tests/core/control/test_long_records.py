"""Splitting and wave groups against the interior-point method, on records that both can solve."""

import numpy as np
import pytest
from pytest import approx
from support.cases import by_splitting, problem_of, random_case, solved
from support.kinds import MACHINES

from wecscope.cache import hydrodynamics
from wecscope.core import Case, Feasibility, preset
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.base.fourier import peak, sample
from wecscope.core.control.optimum import optimise
from wecscope.core.control.overrun import best_effort, closest
from wecscope.core.control.smallest_limit import smallest_limit
from wecscope.core.control.utilisation import utilisation
from wecscope.core.control.wave_groups import WaveGroups
from wecscope.core.io.attachment import Attachment

CASES = {
    "both limits": preset(),
    "a force limit": preset().replace({"pto.stroke_max": None}),
    "four limits and a loss": preset().replace({"pto.velocity_max": 1.3, "pto.submergence_max": 2.6, "pto.loss": 3e-7}),
    "no friction": preset("thesis-6.12-wide"),
    "two bodies": preset("two-body"),
    "drag": preset().replace({"device.drag_coefficient": 1}),
    "an array": preset("array").replace({"sea.hs": 2}),
}


def lasting(case, periods):
    return case.replace({"numerics.repeat_period": periods * case.sea.peak_period, "numerics.harmonics": None})


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_splitting_agrees_with_the_interior_point_method(case):
    problem = problem_of(case.replace({"numerics.harmonics": 120}))
    exact, split = optimise(problem), by_splitting(problem)
    assert split.control.holds_all
    assert split.power == approx(exact.power, rel=0.01)
    assert split.power_per_limit["force"] == approx(exact.power_per_limit["force"], rel=0.1)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if len(case.limits) > 1])
def test_the_worst_wave_group_needs_what_the_whole_record_does(name):
    problem = problem_of(lasting(CASES[name], 60))
    needed = WaveGroups(problem).worst(problem.waves.elevation).utilisation
    assert needed == approx(utilisation(problem).value, rel=0.015)


@pytest.mark.parametrize("seed", range(12))
def test_splitting_holds_any_limits_that_leave_room_and_nears_their_optimum(seed):
    case = random_case(seed, harmonics=120).replace({"sea.kind": "jonswap", "sea.hs": 1, "sea.tp": 7, "sea.seed": seed})
    problem = problem_of(case)
    problem = problem.with_limits_times(max(1, 1.15 * utilisation(problem).value))
    exact, split = optimise(problem), by_splitting(problem)
    at_stake = abs(exact.power) + sum(price * problem.limits[name] for name, price in exact.power_per_limit.items())
    assert split.control.holds_all
    assert split.power == approx(exact.power, abs=0.007 * at_stake)


@pytest.mark.parametrize("periods", [20, 100])
def test_where_the_limits_clash_the_force_holds_and_the_stroke_overruns_as_little_as_it_can(periods):
    problem = problem_of(lasting(preset().replace({"sea.hs": 5.5}), periods))
    least = smallest_limit(problem, "stroke")
    control = closest(problem)
    assert least > problem.limits["stroke"]
    assert control.keeps(["force"])
    assert control.peaks["stroke"] == approx(least, rel=0.02)
    wider = optimise(problem.with_limits(problem.limits | {"stroke": 1.02 * least})).control
    beyond, beyond_when_wider = (np.mean(np.abs(each.history("stroke", 2**14)) > 1.52) for each in (control, wider))
    assert beyond < beyond_when_wider / 2
    assert control.mean_power > 0.4 * wider.mean_power


def test_a_long_series_has_its_true_peak():
    series = np.exp(2j * np.pi * np.random.default_rng(0).random(3000))
    assert peak(series) == approx(np.abs(sample(series, 2**21)).max(), rel=2e-5)


@pytest.mark.parametrize("machine", ["cylinder", "two_body", "flap", "imported", "independent array"])
@pytest.mark.slow
def test_solve_keeps_its_promises_on_a_long_record(machine):
    case = Case(
        **MACHINES[machine],
        sea={"kind": "bretschneider", "hs": 1.5, "tp": 8},
        pto={"force_max": 3e7 if machine == "flap" else 6e5, "stroke_max": 0.1 if machine == "flap" else 0.5},
        numerics={"repeat_period": 2400, "mesh_refinement": 0.5},
    )
    solution = solved(case)
    assert solution.problem.waves.are_many
    series = solution.time_series(64 * solution.problem.harmonics)
    assert np.abs(series.force).max() <= case.pto.force_max
    assert 0.99 * case.pto.stroke_max < np.abs(series.position).max() <= case.pto.stroke_max
    assert series.power.mean(axis=-1).sum() == approx(solution.mean_power, rel=3e-4)
    assert 0 < solution.damper_power <= 1.01 * solution.pi_power


def test_a_long_record_with_given_harmonics_reaches_the_accuracy():
    """Holding the limits between the first samples costs 1.3% here, which only more samples bring down."""
    case = Case(
        device={"kind": "lumped", "mass": 7e5, "damping": 5e4, "stiffness": 7.9e5, "excitation": 4e5, "friction": 0},
        sea={"kind": "bretschneider", "hs": 2, "tp": 8},
        pto={"force_max": 4e5, "stroke_max": 1.5},
        numerics={"repeat_period": 1200, "harmonics": 450},
    )
    solution = solved(case)
    assert solution.status == "optimal"
    assert solution.optimum.usage <= 1


def test_the_remedies_of_a_long_record_work():
    case = lasting(preset().replace({"sea.hs": 4.2}), 270)
    remedies = Feasibility(solved(case)).remedies
    assert [solved(case.replace({each.key: each.value})).status for each in remedies] == ["optimal"] * 3


def test_a_measured_elevation_is_solved_whole_on_request_and_judged_whole_always():
    source = lasting(preset(), 300)
    heights = sample(problem_of(source).waves.elevation, 4800)
    text = "time,elevation\n" + "".join(f"{step / 2},{height:.4f}\n" for step, height in enumerate(heights))
    stretch = preset().replace({"sea.kind": "measured", "sea.file": Attachment("probe.csv", text.encode())})
    whole, expected = solved(stretch.replace({"sea.extent": "whole"})), solved(source)
    assert solved(stretch).problem.waves.repeat_period < 700
    assert (whole.mean_power, whole.utilisation) == approx((expected.mean_power, expected.utilisation), rel=0.02)
    assert Feasibility(solved(stretch)).reliability.utilisations == approx([whole.utilisation], rel=0.01)


@pytest.mark.slow
def test_a_hundred_thousand_components_are_read_from_a_file_and_solved(tmp_path):
    elevation = problem_of(lasting(preset().replace({"sea.hs": 2.5}), 25_000)).waves.elevation
    sea = {"sea.kind": "components", "sea.repeat_period": 2e5, "sea.amplitudes": np.abs(elevation)}
    preset().replace(sea | {"sea.phases": np.angle(elevation, deg=True)}).save(tmp_path / "case.toml")
    solution = solved(Case.load(tmp_path / "case.toml"))
    assert solution.problem.harmonics >= 100_000
    assert solution.optimum.usage <= 1
    assert solution.mean_power == approx(solved(lasting(preset().replace({"sea.hs": 2.5}), 1350)).mean_power, rel=0.02)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
@pytest.mark.slow
def test_the_power_of_hours_is_that_of_minutes(case):
    """Hours bring frequencies so low that the impedance is enormous there."""
    problems = [problem_of(lasting(case.replace({"pto.loss": 2e-7}), periods)) for periods in (150, 1350)]
    minutes, hours = (best_effort(each).mean_power for each in problems)
    assert hours == approx(minutes, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"pto.reverse_power_max": 0},
        {"sea.hs": 6, "device.drag_coefficient": 1},
        {"sea.hs": 5, "device.spring_table": [[1.5, 0], [1.6, 2e5]], "pto.stroke_max": 1.7},
    ],
    ids=["passive", "drag", "end stop"],
)
def test_a_local_search_with_overruns_absorbs_about_as_much_in_every_record(changes):
    case = preset().replace(changes | {"sea.duration": 600})
    records = Records.of(case, hydrodynamics(case))
    controls = [best_effort(records.record(index)) for index in range(10)]
    powers = [control.mean_power for control in controls]
    assert all(control.keeps(["force"]) for control in controls)
    assert min(powers) > 0
    assert np.percentile(powers, 20) > 0.6 * max(powers)


@pytest.mark.parametrize(("height", "usages"), [(2, (0.99, 1.01)), (4.5, (1.5, 3))])
def test_a_passive_machine_overruns_only_where_it_must_and_still_absorbs(height, usages):
    problem = problem_of(lasting(preset().replace({"sea.hs": height}), 100))
    control = best_effort(problem.passive, 0.02)
    assert control.keeps(["force"])
    assert control.problem.holds_power(control.pto_velocity)
    assert usages[0] < control.usage < usages[1]
    assert control.mean_power > 0.7 * best_effort(problem).mean_power
