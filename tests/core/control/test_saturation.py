"""Gains whose force is cut off, against Runge-Kutta integration of the same oscillator."""

from itertools import starmap

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from support.cases import oscillator, problem_of, solved

from wecscope.core import preset
from wecscope.core.control.gains import Gains
from wecscope.core.control.saturation import SaturatingPlant
from wecscope.core.control.tuning import Tuner, tuned_gains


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
    assert own.mean_power == approx(np.mean(force(position, velocity) * velocity), rel=0.015)
    assert own.peaks["stroke"] == approx(np.abs(position).max(), rel=0.015)
    assert own.peaks["force"] == np.abs(own.time_series().force).max() == 3e4


def test_harmonics_far_above_the_waves_change_nothing():
    few, many = (
        SaturatingPlant(problem_of(oscillator(harmonics, force_max=3e4))).response(Gains(2e5, -1.5e5))
        for harmonics in (25, 5000)
    )
    assert many.mean_power == approx(few.mean_power, rel=0.015)
    assert many.time_series().power.mean() == approx(few.mean_power, rel=0.015)
    assert many.peaks["force"] == 3e4


def test_with_drag_the_energy_balances():
    case = preset().replace({"device.drag_coefficient": 3, "pto.force_max": 1.5e5, "pto.damping": 4e5})
    own = solved(case).fixed
    assert own.time_series().power.mean() == approx(own.mean_power, rel=0.01)


def test_a_limit_that_is_never_reached_leaves_the_linear_optimum():
    case = preset().replace({"pto.force_max": 1e7, "pto.stroke_max": None})
    solution = solved(case)
    tuned = tuned_gains(solution.problem, 10)
    powers = [SaturatingPlant(solution.problem).response(tuned[name]).mean_power for name in ("damper", "pi")]
    assert powers == approx([solution.damper_power, solution.pi_power], rel=3e-3)


def test_no_gains_on_a_grid_beat_the_tuned_ones():
    tuner = Tuner(SaturatingPlant(problem_of(preset().replace({"pto.stroke_max": 2.4}))), overruns=1)
    damper, pi = tuner.best_damper(), tuner.best_pi()
    grid = [(damping, spring) for damping in np.geomspace(1e5, 3e6, 12) for spring in np.linspace(-7e5, 0, 8)]
    allowed = [trial for trial in starmap(tuner.trial, grid) if trial.usage <= 1]
    assert max(damper.usage, pi.usage) <= 1
    assert damper.power > 0.995 * max(trial.power for trial in allowed if not trial.gains.spring)
    assert pi.power > 0.98 * max(trial.power for trial in allowed)
