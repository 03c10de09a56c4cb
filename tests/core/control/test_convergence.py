"""With no harmonics given, the optimum and the verdict are those of a force of any bandwidth."""

import math

import numpy as np
import piqp
import pytest
from pytest import approx
from scipy import sparse
from scipy.linalg import expm
from support.cases import oscillator, problem_of, solved

from wecscope.core import Case, preset
from wecscope.core.base.fourier import sample
from wecscope.core.control.grids import on_knots
from wecscope.core.control.most_power import power_search, settle
from wecscope.core.control.optimum import optimise
from wecscope.core.control.utilisation import utilisation

MASS, DAMPING, STIFFNESS = 5e5, 4e4, 7e5


def lumped(seed, **pto):
    random = np.random.default_rng(seed)
    period = random.uniform(6, 11)
    return Case(
        device={"kind": "lumped", "mass": MASS, "damping": DAMPING, "stiffness": STIFFNESS, "friction": 0},
        sea={"kind": "jonswap", "hs": 2, "tp": period, "seed": seed},
        pto={"force_max": random.uniform(2e5, 5e5), "stroke_max": random.uniform(1.2, 2)} | pto,
        numerics={"repeat_period": 6 * period},
    )


def power_in_time(case, steps=1500):
    """The same optimum with no harmonics at all: exact steps of the equation of motion, as a sparse program."""
    problem = problem_of(case)
    step = problem.waves.repeat_period / steps
    excitation = sample(problem.blocked_force[0], 2 * steps)[1::2] / STIFFNESS
    rates = np.array([[0, 1, 0], [-STIFFNESS / MASS, -DAMPING / MASS, STIFFNESS / MASS], [0, 0, 0]])
    after = expm(step * rates)[:2]
    same = sparse.eye(steps)
    following = sparse.eye(steps, k=1) + sparse.eye(steps, k=1 - steps)
    motion = sparse.bmat(
        [
            [following - after[0, 0] * same, -after[0, 1] * same, after[0, 2] * same],
            [-after[1, 0] * same, following - after[1, 1] * same, after[1, 2] * same],
        ]
    )
    # What is absorbed is the work of the waves less that of the damping.
    curvature = sparse.block_diag([0 * same, 2 * DAMPING / STIFFNESS * same, 0 * same])
    gradient = np.concatenate([(following - same).T @ -excitation / step, np.zeros(2 * steps)])
    highest = np.repeat([case.pto.stroke_max, np.inf, case.pto.force_max / STIFFNESS], steps)
    lowest = -highest
    if case.pto.force_min is not None:
        lowest[2 * steps :] = case.pto.force_min / STIFFNESS
    solver = piqp.SparseSolver()
    pushes = np.outer(after[:, 2], excitation).ravel()
    solver.setup(curvature.tocsc(), gradient, motion.tocsc(), pushes, x_l=lowest, x_u=highest)
    assert solver.solve() == piqp.PIQP_SOLVED
    return -STIFFNESS * solver.result.info.primal_obj / steps


@pytest.mark.parametrize("seed", range(6))
def test_the_power_is_that_of_a_program_in_time_and_within_its_stated_bounds(seed):
    case = lumped(seed, force_min=-1.5e5, stroke_max=2.5) if seed % 2 else lumped(seed)
    solution, reference = solved(case), power_in_time(case)
    assert solution.status == "optimal"
    assert 0.99 * reference < solution.mean_power < 1.001 * reference
    assert 0.999 * reference < solution.power_bound < 1.03 * reference
    assert solution.accuracy <= 0.01


def test_a_small_force_limit_gives_the_power_of_a_square_wave():
    """Its fundamental is 4 / pi times the limit, and works against a velocity that it hardly changes."""
    free_velocity = 1e5 / abs(1e4 + 1j * (1e5 - 3e5))
    solution = solved(oscillator(None, force_max=1e3))
    assert solution.mean_power == approx(4 / math.pi * 1e3 * free_velocity / 2, rel=0.005)


def test_the_error_falls_with_the_square_of_the_knots():
    problem = problem_of(lumped(0))
    powers = [settle(power_search(on_knots(problem, knots)), 1e-5, 4000)[0] for knots in (128, 256, 512, 1024)]
    gains = np.diff(powers)
    assert (gains > 0).all()
    assert math.log2(gains[0] / gains[2]) / 2 == approx(2, abs=0.35)


@pytest.mark.parametrize(
    "changes",
    [{}, {"pto.stroke_max": None, "pto.velocity_max": 1.4}, {"device.drag_coefficient": 1}, {"pto.loss": 2e-7}],
    ids=str,
)
def test_ten_times_the_accuracy_moves_neither_result_by_one_percent(changes):
    problem = problem_of(preset().replace({"numerics.repeat_period": 80} | changes))
    assert optimise(problem).power == approx(optimise(problem, 1e-3).power, rel=0.01)
    assert utilisation(problem).value == approx(utilisation(problem, accuracy=1e-3).value, rel=0.01)


def test_given_harmonics_near_the_converged_result_from_below():
    case = preset().replace({"numerics.repeat_period": 80})
    few, more, converged = (solved(case.replace({"numerics.harmonics": count})) for count in (40, 160, None))
    assert few.mean_power < 0.97 * converged.mean_power
    assert few.mean_power < more.mean_power < converged.power_bound
    assert few.utilisation > more.utilisation > 0.99 * converged.utilisation


def test_a_force_that_can_hardly_pull_gets_a_mean_that_the_springs_balance():
    solution = solved(lumped(0, force_min=-1e4, stroke_max=3))
    series = solution.time_series()
    assert series.force.mean() > 5e4
    assert series.position.mean() == approx(-series.force.mean() / STIFFNESS, rel=1e-3)


def test_passive_power_is_what_a_drive_that_blocks_reverse_flow_delivers():
    solution = solved(lumped(1, stroke_max=None))
    steps = 16_384
    series = solution.passive.time_series(steps)
    step = series.time[1]
    position, velocity = series.position[0], series.velocity[0]
    work = 0.0
    for demand, excitation in zip(series.force, series.excitation, strict=True):
        force = demand if demand * velocity > 0 else 0.0
        work += force * velocity
        velocity += step * (excitation - force - DAMPING * velocity - STIFFNESS * position) / MASS
        position += step * velocity
    assert work / steps == approx(solution.passive_power, rel=0.015)
