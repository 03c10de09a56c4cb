"""The real pressure on a hull, against closed forms and a plain sum over rings."""

import numpy as np
import pytest
from pytest import approx
from support.cases import problem_of, simulated, solved
from support.reference_plant import pressure_force, rings_of

from wecscope.core import Case, CaseError, preset
from wecscope.core.case.details import details_of
from wecscope.core.geometry.section import Section
from wecscope.core.geometry.surface import Surface
from wecscope.core.io.attachment import Attachment
from wecscope.core.plant.pressure import Pressure

WEIGHT = 1025 * 9.81
WAVE = {"kind": "regular", "amplitude": 2, "period": 9}
CONE = [(0, -5), (2, -5), (5, -1), (5, 1), (3, 2.5), (0, 2.5)]


def pressure_of(case):
    problem = problem_of(case)
    return problem, Pressure.of(problem.system, problem.waves, details_of(case))


def static_force(device, rises):
    _, pressure = pressure_of(Case(device=device, sea=WAVE))
    return pressure.force(0, np.array(rises), np.zeros((len(pressure.signals), len(rises)))) / WEIGHT


def test_a_spheres_buoyancy_is_that_of_its_cap():
    rises = np.array([-30, -7, -4, -1, 0, 2, 4.5, 6, 30])
    depth = (5 - rises).clip(0, 10)
    cap = np.pi * depth**2 * (5 - depth / 3)
    expected = cap - 2 / 3 * np.pi * 125 + np.pi * 25 * rises
    assert static_force({"kind": "sphere", "radius": 5}, rises) == approx(expected, rel=1e-3, abs=0.1)


def test_walls_go_on_upward_unless_there_is_a_deck():
    cylinder = {"kind": "cylinder", "radius": 5, "draft": 4}
    area = np.pi * 25
    assert static_force(cylinder, [-50, -3, 3, 6]) == approx([0, 0, 0, 2 * area], abs=0.01)
    assert static_force(cylinder | {"freeboard": 1}, [-50, -3, -0.9]) == approx([-49 * area, -2 * area, 0], abs=0.01)


def test_a_freeboard_cuts_a_hulls_own_top_off_or_carries_an_open_one_up():
    flat_top = static_force({"kind": "sphere", "radius": 5, "freeboard": 2}, [-9])
    assert flat_top == approx(np.pi * (25 * 2 - 8 / 3) - np.pi * 25 * 9, abs=0.3)
    open_top = {"kind": "profile", "points": [[0, -4], [5, -4], [5, 1]]}
    assert static_force(open_top, [-2.5]) == approx(-1.5 * np.pi * 25, abs=0.01)
    assert static_force(open_top | {"freeboard": 2}, [-2.5]) == approx(-0.5 * np.pi * 25, abs=0.01)


@pytest.mark.parametrize("depth", [None, 18])
@pytest.mark.parametrize("seed", range(3))
def test_the_table_gives_the_sum_over_rings_and_waves(seed, depth):
    random = np.random.default_rng(seed)
    case = Case(
        device={"kind": "profile", "points": CONE},
        sea={"kind": "jonswap", "hs": 4, "tp": 8, "seed": seed},
        water={"depth": depth},
    )
    problem, pressure = pressure_of(case)
    omega = problem.waves.omega
    rings = rings_of(CONE)

    def summed(waves, position):
        return pressure_force(rings, case.water, omega, waves, position)

    at_rest = summed(0 * omega, 0)
    for time, position in zip(random.uniform(0, 160, 12), random.uniform(-5, 6, 12), strict=True):
        waves = problem.waves.elevation * np.exp(1j * omega * time)
        linear = (summed(1e-6 * waves.real, 1e-6 * position) - at_rest) / 1e-6
        tabulated = pressure.force(0, np.array([position - waves.real.sum()]), (pressure.signals @ waves).real[:, None])
        assert tabulated[0] == approx(summed(waves.real, position) - at_rest - linear, abs=0.004 * at_rest)


def as_mesh(outline, lift=20):
    """A GDF file of a whole hull of revolution."""
    corners = Section.from_points([(r, z - lift) for r, z in outline]).panels(16) + np.array([0, 0, lift])
    rows = "\n".join(" ".join(f"{value:.6f}" for value in corner) for corner in corners.reshape(-1, 3))
    return Attachment("hull.gdf", f"hull\n1 9.81\n0 0\n{len(corners)}\n{rows}\n".encode())


@pytest.mark.parametrize("heading", [0, 40])
def test_a_mesh_feels_what_the_same_hull_of_revolution_does(heading):
    case = Case(device={"kind": "profile", "points": CONE}, sea=WAVE | {"heading": heading})
    problem, round_hull = pressure_of(case)
    meshed = Case(device={"kind": "mesh", "file": as_mesh(CONE)}, sea=case.sea)
    panelled = Pressure.of(problem.system, problem.waves, details_of(meshed))
    rises = np.linspace(-6, 7, 27) + 0.2
    forces = [table.force(0, rises, 2 * table.signals[:, :1].real) for table in (round_hull, panelled)]
    assert forces[1] == approx(forces[0], abs=0.004 * np.abs(forces[0]).max())
    assert meshed.device.surfaces[0].top == approx(2.5)


def test_a_mesh_that_ends_at_the_waterline_has_walls_up_to_its_freeboard():
    wetted = as_mesh([(0, -4), (5, -4), (5, 0), (0, 0)])
    assert Case(device={"kind": "mesh", "file": wetted}).device.surfaces[0].top == np.inf
    surface = Case(device={"kind": "mesh", "file": wetted, "freeboard": 1.5}).device.surfaces[0]
    assert -surface.areas @ (surface.levels - 1.5) == approx(np.pi * 25 * 5.5)


def test_a_deck_leaves_a_moonpool_open():
    ring = Surface.revolved([(3, 0), (3, -2), (6, -2), (6, 0)]).with_deck(1)
    assert -ring.areas @ ring.levels == approx(np.pi * 27 * 3)


@pytest.mark.parametrize(
    ("device", "stroke", "loss"),
    [
        ({"kind": "sphere", "radius": 5}, 3, 0.15),
        ({"kind": "cylinder", "radius": 5, "draft": 6, "freeboard": 2}, 2.5, 0.18),
    ],
)
def test_the_optimum_says_what_its_motion_loses_under_the_real_pressure(device, stroke, loss):
    solution = solved(Case(device=device, sea=preset().sea, pto={"force_max": 1e6, "stroke_max": stroke}))
    assert solution.pressure_loss == approx(loss, abs=0.015)
    assert any(warning.title.startswith("The real pressure takes") for warning in solution.warnings)
    assert solved(solution.case.replace({"simulation.hydrodynamics": "linear"})).pressure_loss is None


def test_the_default_buoy_loses_nothing_and_gets_no_warning():
    assert abs(solved(preset()).pressure_loss) < 0.01
    assert not solved(preset()).warnings


def test_each_device_of_an_array_is_swamped_as_a_lone_one_is():
    case = Case(
        device={"kind": "cylinder", "radius": 5, "draft": 4, "freeboard": 1.2}, sea=WAVE, pto={"damping": 1.5e6}
    )
    alone = simulated(case, "fixed").mean_power
    pair = simulated(case.replace({"array.positions": [[0, 0], [333, 900]]}), "fixed")
    assert pair.trace.power[:, pair.measured_from :].mean(axis=1) == approx([alone, alone], rel=0.06)
    assert alone < 0.75 * simulated(case, "fixed", hydrodynamics="linear").mean_power


@pytest.mark.parametrize("name", ["flap", "simple-model", "flywheel"])
def test_a_device_without_a_heaving_hull_cannot_be_nonlinear(name):
    with pytest.raises(CaseError, match="free to heave"):
        preset(name).replace({"simulation.hydrodynamics": "nonlinear"})
