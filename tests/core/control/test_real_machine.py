"""The velocity and submergence limits, the loss, and where the power goes."""

import numpy as np
import pytest
from pytest import approx
from support.cases import on_linear_hull, oscillator, random_case, solved
from support.dense_programs import dense_power, dense_utilisation

from wecscope.core import Feasibility, preset

E, Z = 1e5, 1e4 - 2e5j


def with_more(seed):
    case, random = random_case(400 + seed), np.random.default_rng(seed)
    stroke, size = case.pto.stroke_max, case.device.size / 5
    more = {
        "pto.velocity_max": stroke * random.uniform(0.5, 2) / size**0.5,
        "pto.submergence_max": size * random.uniform(1, 5),
        "pto.loss": 10 ** random.uniform(-8, -6) / size**2.5,
    }
    return case.replace({key: value for key, value in more.items() if random.random() < 0.7})


@pytest.mark.parametrize("seed", range(12))
def test_more_limits_and_a_loss_match_library_solvers(seed):
    solution = solved(with_more(seed))
    samples = 64 * len(solution.problem.waves.omega)
    assert solution.utilisation == approx(dense_utilisation(solution.problem, samples), rel=3e-3)
    if not solution.optimum:
        limits = {
            f"pto.{name}_max": 1.1 * solution.utilisation * limit for name, limit in solution.problem.limits.items()
        }
        solution = solved(solution.case.replace(limits))
    assert solution.mean_power == approx(dense_power(solution.problem, samples), rel=6e-3)
    series, pto = solution.time_series(2**14), solution.case.pto
    assert np.abs(series.velocity).max() <= (pto.velocity_max or np.inf) * (1 + 1e-8)
    assert np.abs(series.elevation - series.position).max() <= (pto.submergence_max or np.inf) * (1 + 1e-8)
    assert series.power.mean() == approx(solution.mean_power)


@pytest.mark.parametrize("seed", range(40))
def test_the_certificate_never_contradicts_the_verdict(seed):
    case = with_more(seed) if seed % 2 else random_case(seed, harmonics=1 + seed % 7)
    found = Feasibility(solved(case))
    low, high = found.bounds.utilisation
    assert low <= found.utilisation <= high * (1 + 1e-3)
    # Scaling the limits walks the case through all three answers.
    for factor, certificate, status in [(0.98 * low, "infeasible", "infeasible"), (1.02 * high, "feasible", "optimal")]:
        scaled = Feasibility(
            solved(
                case.replace(
                    {f"pto.{name}_max": factor * limit for name, limit in found.solution.problem.limits.items()}
                )
            )
        )
        assert (scaled.bounds.certificate, scaled.solution.status) == (certificate, status)


def test_a_loss_lowers_the_optimum_and_moves_the_centre_of_the_contours():
    found, resistance = Feasibility(solved(oscillator(loss=1e-6))), Z.real + 1e-6 * abs(Z) ** 2
    assert found.solution.mean_power == approx(E**2 / (8 * resistance))
    assert found.plane().free_force == approx(found.solution.optimum.pto_force[0, 0])
    assert found.plane().free_force == approx(Z.conjugate() * E / (2 * resistance))
    assert found.solution.pi_power == approx(found.solution.mean_power)


@pytest.mark.parametrize("limits", [{"velocity_max": 0.3}, {"submergence_max": 0.8, "force_max": 1e5, "loss": 1e-6}])
def test_every_limit_is_a_disc(limits):
    solution = solved(oscillator(1, **limits))
    assert Feasibility(solution).plane().power == approx(solution.mean_power, rel=1e-4)


def test_no_force_helps_when_the_other_limits_clash():
    found = Feasibility(solved(oscillator(force_max=1e5, stroke_max=0.2, submergence_max=0.2)))
    assert found.min_force is None
    assert "pto.force_max" not in [remedy.key for remedy in found.remedies]


@pytest.mark.parametrize("name", ["force", "stroke"])
def test_the_gain_per_unit_of_limit_is_the_slope_of_the_power(name):
    case, key = preset(), f"pto.{name}_max"
    limit = case.values()[key]
    up, down = (solved(case.replace({key: limit * factor})).mean_power for factor in (1.02, 0.98))
    assert Feasibility(solved(case)).summary()[f"power_per_{name}"] == approx((up - down) / (0.04 * limit), rel=0.02)


@pytest.mark.parametrize("name", ["buoy", "two-body"])
def test_the_power_flow_balances_the_work_of_the_waves(name):
    solution = solved(on_linear_hull(preset(name)).replace({"pto.loss": 1e-7}))
    for response in filter(None, solution.controllers.values()):
        waves = response.problem.waves
        forces = solution.problem.system.hydrodynamics.at(waves.omega).excitation * waves.elevation[:, None]
        work = np.sum(forces * response.mode_velocities.conj()).real / 2
        assert sum(response.power_flow().values()) == approx(work, rel=3e-3 if response.gains else 1e-8)


def test_a_sinusoid_has_the_textbook_peak_rms_and_reverse_power():
    damper = solved(oscillator()).damper.summary()
    assert damper["peak_power"] == approx(2 * damper["mean_power"], rel=1e-4)
    assert damper["peak_force"] == approx(2**0.5 * damper["rms_force"])
    assert damper["reverse_power"] == approx(0, abs=1e-6)
