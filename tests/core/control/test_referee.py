"""The damper, PI and the user's gains, as the plant judges them."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from support.cases import linear_controls, on_linear_hull, oscillator, problem_of, random_case, simulated, solved
from support.kinds import MACHINES, small_case

from wecscope.core import Case, CaseError, preset
from wecscope.core.analysis.baselines import rehearsal
from wecscope.core.control.gains import Gains
from wecscope.core.control.referee import Referee
from wecscope.core.control.simulated import SimulatedResponse
from wecscope.core.control.tuning import Tuner
from wecscope.core.plant.details import Details

STIFF_STOP = Case(
    device={"kind": "cylinder", "radius": 5, "draft": 6, "spring_table": [[0.5, 0], [0.6, 1e6]]},
    sea={"kind": "regular", "amplitude": 1.5, "period": 8},
    pto={"force_max": 4e5, "stroke_max": 1.5, "damping": 388196},
    simulation={"hydrodynamics": "linear"},
)


@pytest.mark.parametrize(("damping", "spring"), [(1e5, 0), (2e5, -1.5e5), (3e4, 2e5), (3e6, 0)])
@pytest.mark.slow
def test_the_steady_state_is_that_of_runge_kutta(damping, spring):
    def force(position, velocity):
        return np.clip(damping * velocity + spring * position, -3e4, 3e4)

    def rates(time, state):
        position, velocity = state
        return velocity, (1e5 * np.cos(time) - 1e4 * velocity - 3e5 * position - force(*state)) / 1e5

    last_period = 2 * np.pi * (25 + np.arange(1000) / 1000)
    position, velocity = solve_ivp(rates, (0, 52 * np.pi), [0, 0], t_eval=last_period, rtol=1e-6, atol=1e-8).y
    own = solved(oscillator(25, force_max=3e4, damping=damping).replace({"pto.stiffness": spring})).fixed
    assert own.mean_power == approx(np.mean(force(position, velocity) * velocity), rel=0.003)
    assert own.peaks["stroke"] == approx(np.abs(position).max(), rel=0.003)
    assert own.peaks["force"] == 3e4


def test_harmonics_far_above_the_waves_change_nothing():
    few, many = (
        Referee(problem_of(oscillator(harmonics, force_max=3e4)), Details()).response(Gains(2e5, -1.5e5))
        for harmonics in (25, 5000)
    )
    assert many.mean_power == approx(few.mean_power, rel=0.015)
    assert many.time_series().power.mean() == approx(few.mean_power, rel=0.015)
    assert many.peaks["force"] == 3e4


def test_with_drag_the_energy_balances():
    case = preset().replace({"device.drag_coefficient": 3, "pto.force_max": 1.5e5, "pto.damping": 4e5})
    own = solved(case).fixed
    assert own.time_series().power.mean() == approx(own.mean_power, rel=0.01)


@pytest.mark.parametrize("machine", [name for name in MACHINES if "laws" not in name])
def test_the_closed_form_is_the_plants_own_answer(machine):
    problem = problem_of(small_case(machine, "jonswap"))
    linear = problem.equivalent(problem.matched_velocity).with_limits({})
    referee = Referee(replace(linear, system=without_equivalents(linear.system)), Details())
    gains = linear_controls(referee.problem)[0].gains
    closed = referee.response(gains)
    stepped = referee.simulated(gains)
    assert not isinstance(closed, SimulatedResponse)
    assert stepped.mean_power == approx(closed.mean_power, rel=0.01)
    assert stepped.peaks["stroke"] == approx(closed.peaks["stroke"], rel=0.01)


def without_equivalents(system):
    return replace(system, equivalents=(), copies_of=system.copies_of and without_equivalents(system.copies_of))


def test_a_limit_that_is_never_reached_leaves_the_linear_optimum():
    solution = solved(on_linear_hull(preset()).replace({"pto.force_max": 1e7, "pto.stroke_max": None}))
    expected = [control.mean_power for control in linear_controls(solution.problem)]
    assert [solution.damper_power, solution.pi_power] == approx(expected, rel=3e-3)


def test_no_gains_on_a_grid_beat_the_tuned_ones():
    tuner = Tuner(Referee(problem_of(preset().replace({"pto.stroke_max": 2.4})), Details()), overruns_per_hour=22)
    damper, pi = tuner.best_damper(), tuner.best_pi()
    grid = [Gains(damping, spring) for damping in np.geomspace(1e5, 3e6, 12) for spring in np.linspace(-7e5, 0, 8)]
    allowed = [trial for trial in map(tuner.trial, grid) if trial.usage <= 1]
    assert max(damper.usage, pi.usage) <= 1
    assert damper.power > 0.995 * max(trial.power for trial in allowed if not trial.gains.spring)
    assert pi.power > 0.98 * max(trial.power for trial in allowed)


@pytest.mark.parametrize("seed", range(10))
def test_in_a_regular_wave_gains_that_may_saturate_lie_between_linear_ones_and_the_optimum(seed):
    case = on_linear_hull(random_case(500 + seed))
    case = case.replace(
        {"sea.kind": "regular", "sea.amplitude": case.device.size / 5, "sea.period": case.sea.peak_period}
    )
    solution = solved(case.replace({"numerics.harmonics": None, "device.friction_ratio": 0.3}))
    for linear, tuned in zip(linear_controls(solution.problem), (solution.damper, solution.pi), strict=True):
        assert tuned.peaks["force"] <= case.pto.force_max
        if linear:
            assert tuned.count_overruns() == 0
            assert 0.99 * linear.mean_power <= tuned.mean_power <= 1.005 * solution.power_bound


def test_the_gains_depend_on_the_sea_and_not_on_its_record():
    case = preset().replace({"pto.force_max": 2e5})
    changes = [{}, {"sea.seed": 7}, {"numerics.harmonics": 1001}, {"numerics.repeat_period": 3600}]
    gains = [solved(case.replace(change)).damper.gains.damping for change in changes]
    assert gains == approx([gains[0]] * 4, rel=1e-3)


@pytest.mark.parametrize("sea", ["bretschneider", "measured"])
def test_gains_are_tuned_on_other_waves_of_the_same_sea(sea):
    case = small_case("cylinder", sea).replace({"numerics.harmonics": None, "numerics.repeat_period": 7200})
    own = problem_of(case)
    other = rehearsal(case, own).waves
    assert np.linalg.norm(other.elevation) == approx(np.linalg.norm(own.waves.elevation), rel=0.02)
    count = min(len(other.omega), own.harmonics)
    likeness = np.vdot(other.elevation[:count], own.waves.elevation[:count]) / np.linalg.norm(other.elevation) ** 2
    assert abs(likeness) < 0.15


def test_each_power_comes_with_its_peak_stroke_and_its_overruns():
    damper = solved(preset().replace({"pto.force_max": 2e5})).summary()["controllers"]["damper"]
    assert damper["peak_stroke"] > 1.8
    assert damper["overruns_per_hour"] >= 3600 / 160


def test_no_damper_passes_through_a_stiff_stop_and_none_beats_the_optimum_on_it():
    solution = solved(STIFF_STOP)
    assert solution.fixed_power == approx(48.5e3, rel=0.02)
    assert solution.fixed.peaks["stroke"] == approx(0.65, rel=0.02)
    assert solution.damper.peaks["stroke"] < 0.7
    assert solution.damper_power < 1.01 * solution.mean_power


@pytest.mark.parametrize("controller", ["damper", "pi", "fixed"])
@pytest.mark.slow
def test_a_solution_and_a_run_give_the_same_for_the_same_controller(controller):
    case = preset().replace({"pto.damping": 9e5, "device.freeboard": 1, "device.drag_coefficient": 1})
    response = getattr(solved(case), controller)
    run = simulated(case, controller)
    assert run.mean_power == approx(response.mean_power, rel=0.005)
    assert run.peaks["stroke"] == approx(response.peaks["stroke"], rel=0.005)


def test_no_gains_take_no_power_whatever_the_friction():
    own = solved(preset().replace({"device.coulomb_friction": 2e5, "pto.damping": 0})).fixed
    assert (own.mean_power, own.rms_force) == (0, 0)


def test_gains_that_a_delay_makes_unstable_are_refused_and_never_tuned_to():
    case = oscillator(damping=2e6).replace({"simulation.delay": 0.5})
    solution = solved(case)
    with pytest.raises(CaseError, match=r"simulation\.delay"):
        _ = solution.fixed
    assert 0 < solution.damper_power < solution.mean_power


@pytest.mark.parametrize("freeboard", [None, 2])
def test_without_limits_no_tuned_spring_throws_the_hull_out_of_the_water(freeboard):
    free = {"pto.force_max": None, "pto.stroke_max": None, "device.freeboard": freeboard, "sea.tp": 13}
    solution = solved(preset().replace(free | {"numerics.repeat_period": 20_000, "sea.hs": 4}))
    assert solution.pi.gains == solution.best_gains["pi"]
    assert solution.pi_power > solution.damper_power
    with pytest.raises(CaseError, match="no buoyancy left"):
        _ = solved(solution.case.replace({"pto.stiffness": -7.5e5, "pto.damping": 2e4})).fixed


def test_a_passive_machine_with_a_loss_and_no_other_limit_beats_its_damper():
    solution = solved(oscillator(loss=1e-6, reverse_power_max=0))
    assert solution.utilisation == 0
    assert solution.mean_power >= 0.995 * solution.damper_power > 0


def test_gains_of_all_but_equal_power_end_the_search():
    """Without a limit on the motion, every trial has the same usage, and there is no edge to close in on."""
    solution = solved(preset("wavebot").replace({"pto.force_max": 168.96120150187735}))
    assert solution.pi_power >= solution.damper_power > 0
