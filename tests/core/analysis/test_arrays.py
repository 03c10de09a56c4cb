"""Global and independent control of arrays."""

import numpy as np
import piqp
import pytest
from pytest import approx
from scipy.linalg import block_diag
from support.cases import linear_controls, solved

from wecscope.cache import hydrodynamics
from wecscope.core import CaseError, Feasibility, array_trend, assess_site, preset, run_study
from wecscope.core.control import independent
from wecscope.core.control.gains import Gains
from wecscope.core.io.attachment import Attachment

THREE = preset("array").replace({"device.drag_coefficient": None, "device.friction": 2e4, "numerics.harmonics": 24})
FREE = THREE.replace({"pto.force_max": None, "pto.stroke_max": None})


def random_array(seed):
    random = np.random.default_rng(seed)
    changes = {"sea.heading": random.uniform(0, 360), "sea.tp": random.uniform(6, 12), "sea.seed": seed}
    changes |= {"pto.force_max": 10 ** random.uniform(4.7, 6), "pto.stroke_max": 10 ** random.uniform(-0.7, 0.3)}
    return THREE.replace(changes | {"pto.loss": random.choice([None, 1e-7]), "numerics.harmonics": 12})


def dense_power(problem, samples=300):
    """The thesis's own form, in the forces and with the limits at samples, for PIQP."""
    omega, unit = problem.port.omega, problem.limits["force"]
    admittance = block_diag(*np.linalg.inv(problem.port.impedance))
    adrift, turns = (
        admittance @ problem.blocked_force.T.ravel(),
        np.exp(2j * np.pi * np.outer(np.arange(samples), omega / omega[0]) / samples),
    )
    forces, strokes = np.kron(turns, np.eye(3)), np.kron(turns / (1j * omega), np.eye(3)) / problem.limits["stroke"]
    rows = np.vstack([forces, -unit * strokes @ admittance])
    offset = np.concatenate([np.zeros(len(forces)), (strokes @ adrift).real])
    bend = unit * (admittance.real + problem.loss * np.eye(len(adrift)))
    means = np.kron(np.ones((samples, 1)), np.eye(3))
    per_mean = np.vstack([means, -unit * means / problem.system.static_stiffness / problem.limits["stroke"]])
    solver, gradient = piqp.DenseSolver(), -np.concatenate([adrift.real, adrift.imag, np.zeros(3)]) / 2
    solver.setup(
        np.asfortranarray(block_diag(bend, bend, 2 * unit * problem.loss * np.eye(3))),
        gradient,
        G=np.asfortranarray(np.hstack([rows.real, -rows.imag, per_mean])),
        h_l=-1 - offset,
        h_u=1 - offset,
    )
    return -unit * solver.result.info.primal_obj if solver.solve() == piqp.PIQP_SOLVED else None


@pytest.mark.parametrize("seed", range(8))
def test_global_control_agrees_with_piqp_and_is_never_below_independent(seed):
    found = solved(random_array(seed))
    power = dense_power(found.problem)
    assert found.mean_power == (power and approx(power, rel=5e-3))
    for control in filter(None, [found.global_control, found.independent.response, found.first_iteration.response]):
        series = control.time_series(2048)
        assert np.abs(series.force).max() <= found.case.pto.force_max
        assert np.abs(series.position).max() <= found.case.pto.stroke_max
        assert series.power.mean(axis=1).sum() == approx(control.mean_power)
        assert control.mean_power <= found.mean_power * (1 + 1e-4)


def test_the_verdict_and_its_remedies_cover_the_whole_array():
    case = THREE.replace({"pto.force_max": 5e4, "pto.stroke_max": 0.2})
    remedies = Feasibility(found := solved(case)).remedies
    assert (found.status, found.mean_power, found.independent.outcome, len(remedies)) == (
        "infeasible",
        None,
        "infeasible",
        3,
    )
    assert [solved(case.replace({each.key: each.value})).utilisation for each in remedies] == approx(
        [0.993] * 3, abs=0.007
    )


def test_devices_far_apart_behave_as_if_alone():
    far = FREE.replace({"array.layout": "pair", "array.spacing": 9000, "sea.heading": 90, "pto.stroke_max": 1})
    found = solved(far)
    assert found.isolated_power == approx(solved(far.alone).mean_power, rel=1e-4)
    assert found.interaction_factor == approx(1, abs=0.02)
    assert found.over_global(found.independent.response) == approx(1, abs=0.01)


@pytest.mark.parametrize("period", [5, 8, 14])
def test_without_friction_or_limits_the_interaction_factor_averages_one(period):
    wave = {
        "sea.kind": "regular",
        "sea.amplitude": 1,
        "sea.period": period,
        "device.friction": 0,
        "numerics.harmonics": 1,
    }
    factors = [
        solved(FREE.replace(wave | {"sea.heading": heading, "array.layout": "pair"})).interaction_factor
        for heading in range(0, 360, 15)
    ]
    assert np.mean(factors) == approx(1, abs=2e-3)
    assert np.ptp(factors) > 0.1


def test_independent_control_is_where_the_thesis_iteration_leads_in_small_steps():
    found = solved(FREE)
    problem, own = found.problem, found.alone.port.impedance[:, 0, 0]
    force, forces = 0 * problem.blocked_force, []
    for _ in range(1500):
        velocity = np.linalg.solve(problem.port.impedance, (problem.blocked_force - force).T[:, :, None])[:, :, 0].T
        felt = problem.blocked_force - np.einsum("kpq,qk->pk", problem.port.impedance * (1 - np.eye(3)), velocity)
        forces.append(felt * own.conj() / (2 * own.real))
        force += 0.02 * (forces[-1] - force)
    assert found.independent.response.pto_force == approx(force, abs=1e-3 * np.abs(force).max())
    assert found.first_iteration.response.pto_force == approx(forces[0], abs=1e-9 * np.abs(force).max())


def test_the_stroke_limit_adapts_until_it_truly_holds():
    found = solved(THREE.replace({"array.control": "independent"}))
    assert 0.8 < found.independent.tightening < 1
    assert 0.98 < found.peak_stroke <= 1
    assert found.mean_power == found.independent.response.mean_power < found.global_control.mean_power


def test_independent_control_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(independent, "settle", lambda *_, **__: (1e5, 5e4))
    summary = solved(THREE.replace({"array.control": "independent"})).summary()
    assert (summary["mean_power"], summary["independent"]["outcome"]) == (None, "not converged")
    assert "does not converge" in summary["warnings"][0]


def test_drag_becomes_the_damping_that_loses_as_much_in_a_lone_device():
    found = solved(FREE.replace({"device.drag_coefficient": 1, "device.friction": 0}))
    lone = solved(FREE.alone.replace({"device.friction": found.equivalent_damping})).time_series()
    drag = 1025 * np.pi * 25 / 2
    assert found.equivalent_damping == approx(
        drag * np.mean(np.abs(lone.velocity) ** 3) / np.mean(lone.velocity**2), rel=5e-3
    )


def test_a_tighter_force_limit_brings_independent_control_closer_to_global():
    shares = array_trend(FREE, hydrodynamics, "force").over_global("independent")
    assert shares[:6] == sorted(shares[:6], reverse=True)
    assert 1 - shares[0] < (1 - shares[-1]) / 3


@pytest.mark.slow
def test_a_drift_costs_most_when_the_waves_are_misjudged_too():
    trend = array_trend(
        FREE.replace({"array.layout": "pair", "array.spacing": 15, "numerics.mesh_refinement": 0.5}),
        hydrodynamics,
        "drift",
    )
    assert trend.values == [-2.5, 0, 2.5, 5, 7.5, 10]  # Any nearer, and they would touch.
    model, waves = (trend.over_global(name) for name in ("stale_model", "stale_waves"))
    assert (model[1], waves[1]) == approx((1, 1), abs=1e-3)
    assert waves[-1] < model[-1] < 1


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"array.spacing": 10}, "Hulls 1 and 2 overlap"),
        ({"array.positions": "0, 0\n30, 0\n31, 5"}, "Hulls 2 and 3 overlap"),
        ({"array.positions": [[0, 0]]}, "2 to 9"),
        ({"array.positions": [[20 * n, 0] for n in range(10)]}, "at most 9"),
        (
            {"device.kind": "lumped", "device.mass": 1, "device.damping": 1, "device.stiffness": 1},
            "hulls of revolution",
        ),
        ({"numerics.harmonics": 200_000}, "166666 harmonics at most"),
    ],
)
def test_refusals(changes, fault):
    with pytest.raises(CaseError, match=fault):
        solved(THREE.replace(changes))


@pytest.mark.parametrize("seed", [1, 7])
def test_devices_far_apart_do_not_interact_whatever_the_seed(seed):
    case = preset().replace({"array.layout": "pair", "array.spacing": 9990, "sea.seed": seed, "numerics.harmonics": 40})
    assert solved(case).interaction_factor == approx(1, abs=0.02)


def test_equal_gains_are_the_best_of_a_grid_that_is_solved_directly():
    solution = solved(THREE)
    problem, stiffness = solution.problem, solution.problem.system.static_stiffness

    def best(springs):
        gains = (Gains(damping, spring) for damping in np.geomspace(3e4, 3e6, 40) for spring in springs)
        velocities = (each.velocity(problem) for each in gains)
        return max(problem.mean_power(velocity) for velocity in velocities if problem.within_limits(velocity))

    damper, pi = linear_controls(problem)
    assert best([0]) <= damper.mean_power * 1.001 <= 1.1 * best([0])
    assert best(np.linspace(-0.95, 0.5, 12) * stiffness) <= pi.mean_power * 1.001
    assert pi.pto_force == approx(
        (pi.gains.damping + pi.gains.spring / (1j * problem.port.omega)) * pi.pto_velocity,
        abs=1e-3,
    )


@pytest.mark.slow
def test_devices_far_apart_have_twice_the_year_of_one():
    site = {"site.file": Attachment("site.csv", b"Hs/Te,6.5,8.5\n1.25,40,10\n2.25,20,5\n"), "numerics.harmonics": 40}
    pair = preset().replace(site | {"site.waves": 1200, "array.positions": [[0, 0], [0, 5000]]})
    years = [assess_site(case, hydrodynamics(case)) for case in (pair, pair.alone)]
    for controller in ("optimum", "pi", "damper"):
        assert years[0].power(controller) == approx(2 * years[1].power(controller), rel=0.05)


@pytest.mark.slow
def test_a_study_varies_the_spacing():
    case = FREE.replace({"study.vary": "array.spacing:15:25", "study.steps": 2, "array.layout": "pair"})
    powers = run_study(case, hydrodynamics).columns["mean_power"]
    assert powers == approx([solved(case.replace({"array.spacing": spacing})).mean_power for spacing in (15, 25)])
