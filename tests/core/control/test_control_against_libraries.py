"""Seeded random cases against PIQP, HiGHS and brute force, and the properties that every answer must have."""

import numpy as np
import pytest
from pytest import approx
from support.cases import linear_controls, problem_of, random_case, solved
from support.hard_cases import examine

from wecscope.core import Feasibility, preset
from wecscope.core.base.fourier import sample
from wecscope.core.control.utilisation import utilisation


def scaled_limits(case, factor):
    return case.replace({key: value * factor for key, value in case.values().items() if key.endswith("_max")})


def assert_sound(solution):
    """Limits hold between samples, and the controllers are in order."""
    controls = list(filter(None, [*linear_controls(solution.problem), solution.optimum]))
    for response in controls:
        series = response.time_series(2**15)
        assert np.abs(series.force).max() <= solution.case.pto.force_max * (1 + 1e-8)
        assert np.abs(series.position).max() <= solution.case.pto.stroke_max * (1 + 1e-8)
    powers = [*(control.mean_power for control in controls), solution.unconstrained_power * (1 + 1e-12)]
    assert powers == sorted(powers)


@pytest.mark.parametrize("seed", [*range(10), 461, 3616])  # The last two are hard by their flat crests.
@pytest.mark.slow
def test_hard_cases_converge_keep_their_limits_and_match_library_solvers(seed):
    status, differences, failed = examine(seed)
    assert not failed
    assert len(differences) >= (3 if status == "optimal" else 2)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("margin", [1e-2, 3e-4])
def test_the_verdict_turns_at_the_edge_and_the_optimum_converges_there(seed, margin):
    case = random_case(100 + seed, harmonics=40)
    edge = utilisation(problem_of(case)).value
    inside = solved(scaled_limits(case, edge * (1 + margin)))
    assert inside.status == "optimal"
    assert_sound(inside)
    assert solved(scaled_limits(case, edge * 0.995)).status == "infeasible"


@pytest.mark.parametrize("seed", range(10))
def test_every_remedy_works_and_none_is_far_too_large(seed):
    case = random_case(200 + seed)
    case = scaled_limits(case, 0.7 * utilisation(problem_of(case)).value)
    remedies = Feasibility(solved(case)).remedies
    assert len(remedies) == 3
    for remedy in remedies:
        assert solved(case.replace({remedy.key: remedy.value})).status == "optimal"
        short = remedy.value * (0.95 if remedy.key.startswith("pto") else 1.02)
        assert solved(case.replace({remedy.key: short})).status == "infeasible"


@pytest.mark.parametrize("seed", range(12))
def test_no_gains_on_a_fine_grid_beat_the_best_linear_ones(seed):
    case = random_case(300 + seed)
    solution = solved(scaled_limits(case, 2 * utilisation(problem_of(case)).value))
    problem, stiffness = solution.problem, solution.problem.system.static_stiffness
    omega, impedance = problem.port.omega, problem.port.impedance[:, 0, 0]
    dampings = stiffness / problem.system.natural_frequency * np.geomspace(1e-3, 1e2, 150)[:, None]

    def best(spring):
        velocity = problem.blocked_force / (impedance + dampings + spring / (1j * omega))
        force = problem.blocked_force - impedance * velocity
        signals = np.array(
            [force / solution.case.pto.force_max, velocity / (1j * omega) / solution.case.pto.stroke_max]
        )
        passes = np.abs(sample(signals, 32 * len(omega))).max(axis=(0, 2)) < 0.995
        return np.max((force * velocity.conj()).real.sum(axis=1) / 2, where=passes, initial=0)

    damper, pi = linear_controls(problem)
    assert (damper.mean_power if damper else 0) >= best(0) * (1 - 1e-4)
    assert (pi.mean_power if pi else 0) >= max(map(best, stiffness * np.linspace(-0.99, 2, 40))) * (1 - 3e-3)
    assert pi is None or pi.gains.spring > -stiffness


def test_results_follow_froude_scaling():
    full, scale = preset().replace({"water.depth": 40}), 1 / 25
    powers = {
        "device.radius": 1,
        "device.draft": 1,
        "water.depth": 1,
        "sea.hs": 1,
        "sea.tp": 0.5,
        "pto.stroke_max": 1,
        "pto.force_max": 3,
    }
    model = solved(full.replace({key: full.values()[key] * scale**power for key, power in powers.items()}))
    assert model.mean_power == approx(solved(full).mean_power * scale**3.5, rel=1e-4)
    assert model.utilisation == approx(solved(full).utilisation, rel=1e-4)
