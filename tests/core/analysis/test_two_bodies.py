import math

import numpy as np
import pytest
from pytest import approx
from support.cases import solved
from support.stock_capytaine import stock_solve

from wecscope.cache import hydrodynamics
from wecscope.cache.store.green import green_function
from wecscope.core import Case, CaseError, Feasibility, preset
from wecscope.core.base.fourier import sample
from wecscope.core.geometry.ring_mesh import ring_mesh
from wecscope.core.hydro.bem import RingSolver

CASE = preset("two-body")
REGULAR = CASE.replace({"sea.kind": "regular", "sea.amplitude": 1, "sea.period": 10})


def test_the_coupled_coefficients_are_stock_capytaines():
    mesh, k = ring_mesh(CASE.device.sections, 0.5), 0.04
    solver = RingSolver(mesh, math.inf, green_function())
    radiation, excitation = solver.solve(k, solver.influence(k))
    stock_radiation, stock_excitation = stock_solve(mesh, math.inf, [k])
    assert radiation == approx(stock_radiation[0], rel=1e-3)
    assert excitation == approx(stock_excitation[0], rel=0.05)


def test_both_bodies_obey_their_own_equations_and_the_limit_is_on_their_difference():
    solution = solved(CASE.replace({"device.mooring_stiffness": 2e5, "pto.submergence_max": 2.5}))
    system, waves, best = solution.problem.system, solution.optimum.problem.waves, solution.optimum
    found, w = system.hydrodynamics.at(waves.omega), waves.omega[:, None]
    springs = system.hydrodynamics.hydrostatic_stiffness + np.array([0, 2e5])
    velocity = best.mode_velocities
    needed = np.einsum("kij,kj->ki", found.radiation_damping + 1j * w[:, None] * found.added_mass, velocity)
    needed += (np.array([20e3, 10e3]) + 1j * w * system.mass.diagonal() + springs / (1j * w)) * velocity
    assert needed == approx(
        found.excitation * waves.elevation[:, None] - np.outer(best.pto_force[0], [1, -1]), abs=0.01
    )
    ring, spar = sample(best.positions.T, 2**14) + best.problem.mean_positions[:, None]
    assert np.abs(ring - spar).max() == approx(1.5, rel=3e-3)
    assert np.abs(sample(waves.elevation, 2**14) - ring).max() == approx(best.peaks["submergence"], rel=1e-4)


def test_the_stroke_disc_is_centred_on_the_force_that_locks_the_bodies():
    locked = solved(REGULAR.replace({"pto.force_max": None, "pto.stroke_max": 1e-6, "numerics.harmonics": 1}))
    plane = Feasibility(solved(REGULAR)).plane()
    assert plane.discs["stroke"].centre == approx(locked.peak_force, rel=1e-4)


def test_without_friction_two_bodies_absorb_no_more_than_one():
    solution = solved(REGULAR.replace({"device.friction": 0}))
    assert solution.unconstrained_power == approx(solution.wave_power * 9.81 / (2 * math.pi / 10) ** 2)


def test_the_narrow_resonance_of_the_gap_is_resolved_and_sets_no_friction():
    hydro = hydrodynamics(CASE)
    damping = hydro.at(hydro.omega).radiation_damping[:, 0, 0]
    spike = hydro.omega[damping > damping.max() / 2]
    assert np.ptp(spike) < 0.01 * spike[0]
    assert np.count_nonzero(np.isin(hydro.omega[::8], spike)) >= 5  # Solved frequencies within its half-width.
    assert hydro.peak_damping[0] < damping.max() / 10


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"device.spar_radius": 5}, "spar_radius.*overlap"),
        ({"device.float_inner_radius": 11}, "float_inner_radius"),
        ({"device.friction": [1, 2, 3]}, "has 2 modes"),
        ({"device.mass": [1e6, -1]}, "mass.*above zero"),
        ({"water.depth": 20}, "seabed"),
    ],
)
def test_impossible_pairs_are_refused(changes, message):
    with pytest.raises(CaseError, match=message):
        CASE.replace(changes)


def test_a_pair_can_be_typed_and_linked():
    assert CASE.replace({"device.friction": "20 kN s/m; 1e4"}) == CASE
    assert Case.from_values(CASE.values() | {"device.friction": "[20000,10000]"}) == CASE
    with pytest.raises(CaseError, match="friction"):
        preset().replace({"device.friction": [1, 2]})
