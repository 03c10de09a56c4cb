"""Several modes, take-offs and force laws, against an independent solver and against the time domain."""

import math

import numpy as np
import pytest
from support.cases import oscillator, solved
from support.kinds import LINES, PLANAR, impedance_table, small_case
from support.whole_machine import whole_machine_power, within

from wecscope.cache import hydrodynamics
from wecscope.core import Case, CaseError, Feasibility, ForceLaw, simulate
from wecscope.core.case.formats import to_query
from wecscope.core.control.optimum import optimise
from wecscope.core.io.attachment import Attachment

RAFT = Case(
    device={
        "kind": "lumped",
        "mass": [[3e5, 2e4, 0], [2e4, 5e5, 2e4], [0, 2e4, 3e5]],
        "damping": [3e4, 4e4, 3e4],
        "stiffness": [4e5, 6e5, 2.5e5],
        "excitation": [3e5, 1e5, -2e5],
        "friction": 0,
        "takeoffs": [[1, -1, 0], [0, 1, -1]],
    },
    sea={"kind": "regular", "amplitude": 1, "period": 8},
    numerics={"harmonics": 3},
)
ROWS = np.array(RAFT.device.takeoffs)


@pytest.mark.parametrize("seed", range(4))
def test_limits_of_each_takeoff_against_an_independent_solver(seed):
    random = np.random.default_rng(seed)
    forces, strokes = random.uniform(2.5e5, 4e5, 2), random.uniform(1, 2, 2)
    rows = ROWS * random.uniform(0.8, 1.2, ROWS.shape)
    case = RAFT.replace({"pto.force_max": forces, "pto.stroke_max": strokes, "device.takeoffs": rows})
    expected = whole_machine_power(
        case, margins=lambda force, stroke, **_: [within(force, forces), within(stroke, strokes)]
    )
    solution = solved(case)
    assert solution.mean_power == pytest.approx(expected, rel=0.01)
    for takeoff, force, stroke in zip(solution.optimum.devices, forces, strokes, strict=True):
        assert takeoff.peaks["force"] <= force
        assert takeoff.peaks["stroke"] <= stroke


@pytest.mark.parametrize(
    ("changes", "margins"),
    [
        ({"pto.motion_max": ["none", "none", 0.8]}, lambda motion, **_: [within(motion[:, 2], 0.8)]),
        ({"pto.stroke_max": ["none", 1.0]}, lambda stroke, **_: [within(stroke[:, 1], 1)]),
        (
            {"pto.own_signal": "force + 2e5 * velocity", "pto.own_signal_max": 4e5},
            lambda force, velocity, **_: [within(force + 2e5 * velocity, 4e5)],
        ),
    ],
)
def test_other_limits_against_an_independent_solver(changes, margins):
    solution = solved(RAFT.replace(changes))
    assert solution.limits_reached
    assert solution.mean_power == pytest.approx(whole_machine_power(RAFT, margins=margins), rel=0.01)


LAWS = {
    "drag": ({"quadratic_damping": [3e4, 0, 5e4]}, lambda z, v: [3e4, 0, 5e4] * v * np.abs(v)),
    "seals": (
        {"coulomb_friction": [2e4, 1e4], "coulomb_velocity": 0.2},
        lambda z, v: [2e4, 1e4] * np.tanh(v @ ROWS.T / 0.2) @ ROWS,
    ),
    "end stop": (
        {"spring_table": [[0.6, 0], [1.6, 1e5]], "spring_table_on": ["mode 3"]},
        lambda z, v: [0, 0, 1e5] * (z - z.clip(-0.6, 0.6)),
    ),
    "own": (
        {"own_laws": [ForceLaw(lambda velocity: 1e4 * velocity**3, on="mode 1")]},
        lambda z, v: [1e4, 0, 0] * v**3,
    ),
}


@pytest.mark.parametrize("name", LAWS)
def test_force_laws_against_an_independent_solver(name):
    keys, forces = LAWS[name]
    case = RAFT.replace({f"device.{key}": value for key, value in keys.items()} | {"pto.stroke_max": 1.5})
    expected = whole_machine_power(case, forces, lambda stroke, **_: [within(stroke, 1.5)])
    assert solved(case).mean_power == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("name", LAWS)
def test_a_run_from_rest_settles_to_the_steady_motion(name):
    changes = {f"device.{key}": value for key, value in LAWS[name][0].items()}
    changes |= {
        "pto.damping": 1e5,
        "pto.force_max": [2e5, 6e4],
        "simulation.controller": "fixed",
        "numerics.harmonics": 15,
    }
    run = simulate(case := RAFT.replace(changes), hydrodynamics(case))
    assert run.mean_power == pytest.approx(solved(case).fixed_power, rel=0.005)
    assert np.abs(run.trace.signal("force")[1]).max() == pytest.approx(6e4)


@pytest.mark.parametrize("controller", ["shape", "mpc"])
@pytest.mark.slow
def test_plans_for_two_takeoffs_come_near_the_optimum_within_each_limit(controller):
    limits = {"pto.force_max": [3e5, 2.5e5], "pto.stroke_max": [1.5, 1], "numerics.harmonics": 7}
    run = simulate(case := RAFT.replace(limits | {"simulation.controller": controller}), hydrodynamics(case))
    assert 0.9 < run.share_of_optimum < 1.05
    assert np.all(np.abs(run.trace.signal("stroke")).max(axis=1) < [1.52, 1.02])


def test_every_remedy_for_a_list_of_limits_works_and_keeps_its_proportions():
    case = RAFT.replace({"pto.force_max": [9e4, 6e4], "pto.stroke_max": [1.4, 1.6], "pto.motion_max": [9, 9, 2]})
    remedies = Feasibility(solved(case)).remedies
    assert remedies[0].value[0] / remedies[0].value[1] == pytest.approx(1.5)
    assert all(solved(case.replace({each.key: each.value})).optimum for each in remedies)


def test_a_dry_mass_is_the_lumped_device_that_spells_it_out():
    one = oscillator(force_max=4e4, stroke_max=2)
    dry = one.replace({"device.dry_modes": "heave", "device.dry_mass": 2e4, "device.dry_stiffness": 1e4})
    spelt = {"mass": [1e5, 2e4], "damping": [1e4, 0], "stiffness": [[3.1e5, -1e4], [-1e4, 1e4]], "excitation": [1e5, 0]}
    two = one.replace({f"device.{key}": value for key, value in spelt.items()})
    assert solved(dry).mean_power == pytest.approx(solved(two).mean_power)


def test_a_hull_floats_at_its_draft_with_what_it_carries_and_what_pulls_it():
    line = {"fairlead": [0, 0, -7], "anchor": [0, 0, -40], "stiffness": 1e4, "pretension": 9.81e5}
    device = PLANAR | {"modes": ["surge", "heave"], "lines": [line], "dry_modes": ["heave"], "dry_mass": 5e4}
    system, whole = solved(Case(device=device)).problem.system, 1025 * math.pi * 16 * 7 - 1e5
    assert system.mass.diagonal() == pytest.approx([whole, whole - 5e4, 5e4])
    assert system.stiffness[0, 0] == pytest.approx(9.81e5 / 33)


def test_no_line_goes_slack_under_the_optimum_or_predictive_control():
    case = Case(device=PLANAR | {"lines": LINES, "takeoffs": "line 1"}, pto={"force_max": 9e5, "stroke_max": 1})
    solution = solved(case)
    motions = solution.optimum.motions(8192)
    stretches = np.array([line.kinematics for line in solution.problem.system.lines]) @ motions
    tensions = 4e5 + 1e5 * stretches
    tensions[0] += solution.time_series(8192).force
    assert "tension" in solution.limits_reached
    assert -400 < tensions.min() < 4e3  # The spring's part is curved between the knots, at which the limit is held.
    assert "tension" not in solved(case.replace({"sea.hs": 0.1})).limits_reached

    run = simulate(case.replace({"simulation.controller": "mpc"}), solution.problem.system.hydrodynamics)
    assert run.trace.signal("tension").max() == pytest.approx(4e5, rel=0.03)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_measured_impedance_is_the_device_that_it_was_measured_on(mirrored):
    table = impedance_table(*np.array([1e5, 1e4, 3e5, 1e5]) * ([-1, 1, -1, 1] if mirrored else 1))
    lumped = oscillator(5, force_max=6e4, stroke_max=1)
    measured = Case(**dict(lumped) | {"device": {"kind": "impedance", "file": Attachment("z.csv", table)}})
    assert solved(measured).mean_power == pytest.approx(solved(lumped).mean_power, rel=2e-3)
    assert solved(measured).problem.system.natural_period == pytest.approx(2 * math.pi / 3**0.5, rel=1e-3)


def test_a_law_from_python_is_never_saved_or_read_from_text():
    with pytest.raises(CaseError, match="cannot be saved"):
        RAFT.replace({"device.own_laws": [ForceLaw(np.tanh)]}).to_toml()
    with pytest.raises(CaseError, match="own_laws"):
        RAFT.replace({"device.own_laws": ["lambda v: v"]})


def test_a_machine_is_saved_and_linked_whole(tmp_path):
    device = PLANAR | {"lines": LINES, "takeoffs": ["line 1", [0, 1, -2]], "spring_table": "1, 0\n2, 1e5"}
    case = Case(device=device, pto={"force_max": "300 kN; none"})
    case.save(tmp_path / "case.toml")
    assert Case.load(tmp_path / "case.toml") == case == Case.from_link("?" + to_query(case.values(), {}).lstrip("?"))


@pytest.mark.parametrize(
    ("device", "changes", "key", "words"),
    [
        (None, {"device.mass": [[1, 0], [0, 1]]}, "device.damping", "list of 3, but the device has 2 modes"),
        (None, {"device.friction": [[1, 0], [0, 1]]}, "device.friction", "matrix of 2 by 2"),
        (None, {"device.mass": [[1, 0, 0], [0, 1]]}, "device.mass", "square"),
        (None, {"device.mass": [[1, 2, 0], [0, 1, 0], [0, 0, 1]]}, "device.mass", "symmetric"),
        (None, {"device.mass": [[1, 2, 0], [2, 1, 0], [0, 0, 1]]}, "device.mass", "not positive definite"),
        (None, {"device.stiffness": 1e5 * np.array([[1, 2, 0], [2, 1, 0], [0, 0, 1]])}, "device.stiffness", "unstable"),
        (None, {"device.takeoffs": [[1, -1, 0], [-2, 2, 0]]}, "device.takeoffs", "repeats take-off 1"),
        (None, {"device.takeoffs": [[1, -1]]}, "device.takeoffs", "one for each mode"),
        (None, {"pto.force_max": [1, 2, 3]}, "pto.force_max", "2 take-offs"),
        (None, {"pto.own_signal": "force * stroke"}, "pto.own_signal", "not a weighted sum"),
        (None, {"pto.own_signal": "__import__('os')"}, "pto.own_signal", "not allowed"),
        (None, {"device.spring_table": [[2, 0], [1, 5]]}, "device.spring_table", "must rise"),
        (None, {"sea.spreading": 10}, "sea.spreading", "many waves"),
        (PLANAR, {"device.centre_of_mass": 0}, "device.centre_of_mass", "unstable in pitch"),
        (PLANAR, {"device.takeoffs": "heave against pitch"}, "device.takeoffs", "translation and a rotation"),
        (PLANAR, {"device.takeoffs": "heav"}, "device.takeoffs", "Did you mean heave"),
        (PLANAR, {"device.modes": ["sway"]}, "device.modes", "do not move"),
        (PLANAR, {"array.layout": "pair"}, "array.layout", "in heave"),
        (PLANAR, {"device.lines": [[0, 0, -7, 0, 0, -40, 1e5, 1e9]]}, "device.lines", "sink"),
    ],
)
def test_a_machine_that_cannot_be_is_refused_by_its_cause(device, changes, key, words):
    with pytest.raises(CaseError) as refusal:
        solved((Case(device=device) if device else RAFT).replace(changes))
    assert words in refusal.value.faults[key]


def test_splitting_finds_the_free_optimum_of_two_takeoffs_with_laws():
    problem = solved(small_case("heave and pitch, with laws", "regular")).problem.with_limits({})
    optimum = optimise(problem)
    assert optimum.status == "optimal"
    assert optimum.power > 0.999 * problem.mean_power(problem.unconstrained_velocity)
