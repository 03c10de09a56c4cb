"""Quadratic drag, and the flap of the thesis's section 4.3."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize
from support.cases import random_case, solved

from wecscope.cache import hydrodynamics
from wecscope.core import Case, CaseError, Feasibility, preset
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.analysis.results import RESULTS
from wecscope.core.base.fourier import sample
from wecscope.core.control.referee import plant_of
from wecscope.core.plant.details import Details
from wecscope.core.plant.plant import Trajectory
from wecscope.core.studies.codesign.plan import Plan

FLAP = preset("flap")


def flap(period=10, amplitude=2, **changes):
    return solved(FLAP.replace({"sea.period": period, "sea.amplitude": amplitude} | changes))


def test_one_harmonic_has_a_closed_form():
    found = flap(**{"numerics.harmonics": 1})
    problem, drag = found.problem, 1025 * 1.9 * 30 * 15**4 / 8
    force, resistance = abs(problem.blocked_force[0, 0]), problem.port.impedance[0, 0, 0].real
    # The power is E v / 2 - R v² / 2 - 4 b v³ / (3 pi).
    speed = np.roots([4 * drag / math.pi, resistance, -force / 2]).max()
    assert found.mean_power == approx(
        force * speed / 2 - resistance * speed**2 / 2 - 4 * drag * speed**3 / 3 / math.pi, rel=1e-5
    )


@pytest.mark.parametrize("limits", [{}, {"pto.stroke_max": 0.15}, {"pto.force_max": 4e7, "pto.stroke_max": 0.22}])
def test_the_optimum_agrees_with_slsqp(limits):
    found = flap(**limits)
    problem, turns = found.problem, np.exp(2j * np.pi * np.outer(np.arange(400), np.arange(1, 8)) / 400)

    def signals(x):
        velocity = (turns @ x.view(complex)).real
        drag = turns.conj().T @ (problem.system.laws[0].coefficient * velocity * np.abs(velocity)) / 200
        force = (turns @ (problem.blocked_force[0] - problem.port.impedance[:, 0, 0] * x.view(complex) - drag)).real
        return {
            "force": force,
            "stroke": (turns @ (x.view(complex) / (1j * problem.port.omega))).real,
        }, force @ velocity / 400

    def room(x):
        return np.concatenate(
            [[1.0], *(1 - (signals(x)[0][name] / most) ** 2 for name, most in problem.limits.items())]
        )

    best = minimize(
        lambda x: -signals(x)[1] / 1e7,
        np.zeros(14),
        method="SLSQP",
        constraints={"type": "ineq", "fun": room},
        tol=1e-9,
    )
    assert found.mean_power == approx(-1e7 * best.fun, rel=2e-3)


def test_the_optimal_torque_replayed_through_the_plant_gives_the_optimal_motion():
    found = flap(**{"pto.force_max": 5e7, "numerics.harmonics": 15})
    plant = plant_of(found.problem, Details(), steps=200)
    torque = found.optimum.history("force", plant.steps)[0]
    trajectory = Trajectory(plant)
    demand = plant.demand()

    def steer():
        demand.effort[:] = torque[trajectory.now % plant.steps]

    trajectory.run(demand, 20 * plant.steps, steer)
    trace = trajectory.run(demand, plant.steps, steer)
    assert trace.mean_power == approx(found.mean_power, rel=0.01)
    assert np.ptp(trace.positions) / 2 == approx(found.peak_stroke, rel=0.02)


def test_power_grows_as_the_amplitude_to_the_three_halves_once_drag_dominates():
    def exponent(amplitude):
        return math.log(flap(30, 1.1 * amplitude).mean_power / flap(30, amplitude).mean_power, 1.1)

    assert exponent(3) == approx(1.5, abs=0.03)
    assert exponent(1e-4) == approx(2, abs=0.03)


def test_more_is_absorbed_than_dissipated():
    ratios = [RESULTS["absorbed_over_dissipated"].of(Feasibility(flap(30, amplitude))) for amplitude in (1e-5, 0.1, 3)]
    assert ratios == sorted(ratios)
    assert (ratios[0], ratios[-1]) == approx((1, 2), abs=0.08)


def test_little_power_flows_back():
    def returned(drag):
        best = flap(30, 3, **{"device.drag_coefficient": drag}).optimum
        return best.power_swing[1] / best.mean_power

    assert returned(1.9) < 0.02 < 1 < returned(None)


@pytest.mark.parametrize("period", [4, 10, 20])
def test_five_harmonics_are_enough(period):
    few, many = (flap(period, **{"numerics.harmonics": count}).mean_power for count in (5, 25))
    assert few == approx(many, rel=2e-3)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_any_heaving_hull_with_drag_keeps_its_limits_and_its_order(seed):
    case = random_case(seed)
    case = (
        case.replace({"device.drag_coefficient": 1.0})
        if case.device.hulls
        else FLAP.replace({"pto.force_max": 1e7 * (1 + seed), "pto.stroke_max": 0.2})
    )
    found = solved(case)
    if not found.optimum:
        mended = [case.replace({remedy.key: remedy.value}) for remedy in Feasibility(found).remedies]
        assert len(mended) == 3  # Either limit, or the waves.
        assert all(solved(each).optimum for each in mended)
        case, found = mended[0], solved(mended[0])
    series, flow = found.time_series(4096), found.optimum.power_flow()
    assert np.abs(series.force).max() <= case.pto.force_max
    assert np.abs(series.position).max() <= case.pto.stroke_max
    assert sum(flow.values()) == approx(np.mean(series.excitation * series.velocity), rel=1e-3)
    assert found.mean_power <= found.unconstrained_power
    assert flow["drag"] == approx(
        found.problem.system.laws[0].coefficient * np.mean(np.abs(sample(found.optimum.pto_velocity[0], 4096)) ** 3),
        rel=1e-3,
    )


def test_the_flaps_inertia_and_restoring_moment():
    system = solved(FLAP).problem.system
    assert system.mass[0, 0] == approx(250 * 450 * 15**2 / 3, rel=2e-3)
    assert system.stiffness[0, 0] == approx((1025 - 250) * 450 * 9.81 * 7.5, rel=2e-3)


def test_torques_and_angles_are_read_in_their_own_units():
    case = FLAP.replace({"pto.force_max": "20 MN m", "pto.stroke_max": "45°"})
    assert (case.pto.force_max, case.pto.stroke_max) == approx((2e7, math.pi / 4))
    assert Case.from_values(case.values()) == case
    torque, angle = Plan.of(FLAP.replace({"study.vary": "pto.force_max:2 MN m:9 MN m;pto.stroke_max:5°:45°"})).variables
    assert (torque.low, angle.high) == approx((2e6, math.pi / 4))
    assert "The angle is large" in [each.title for each in flap(20, 3).warnings]


@pytest.mark.parametrize(
    ("name", "changes", "fault"),
    [
        ("flap", {"device.material_density": 1100}, "cannot stand upright"),
        ("flap", {"water.depth": 10}, "under the seabed"),
        ("flap", {"pto.stroke_max": "1 m"}, "Use rad"),
        ("flap", {"pto.submergence_max": 1}, "no meaning"),
        ("simple-model", {"device.drag_coefficient": 1}, "device.drag_coefficient"),
    ],
)
def test_refusals(name, changes, fault):
    with pytest.raises(CaseError, match=fault):
        preset(name).replace(changes)


@pytest.mark.parametrize("case", [FLAP, preset("array").replace({"numerics.harmonics": 16})], ids=["flap", "array"])
def test_drag_is_booked_as_drag_under_every_controller(case):
    for response in filter(None, solved(case).controllers.values()):
        assert response.power_flow()["friction"] == 0 < response.power_flow()["drag"]


@pytest.mark.filterwarnings("error")
def test_the_wave_groups_of_two_bodies_with_drag_need_no_more_under_a_looser_limit():
    """A tight stroke is where such a search is most apt to diverge."""
    needed = []
    for stroke in (0.5, 0.55):
        case = preset("rm3").replace({"pto.stroke_max": stroke})
        records = Records.of(case, hydrodynamics(case))
        needed.append([records.worst_group(index).utilisation for index in range(3)])
    ratios = np.divide(*needed)
    assert ((ratios > 1) & (ratios < 1.1)).all()
