"""The causal controller, against library solvers, closed forms and the waves that came."""

import daqp
import numpy as np
import pytest
from pytest import approx
from scipy.linalg import solve_discrete_are
from support.cases import simulated
from support.kinds import MACHINES, TO_WIRE, small_case

from wecscope.cache import hydrodynamics
from wecscope.core import Case, preset
from wecscope.core.analysis.as_built.commissioning import Commissioning
from wecscope.core.analysis.as_built.machine import Machine
from wecscope.core.causal.belief import Tuning
from wecscope.core.causal.controller import ClosedLoop
from wecscope.core.plant.plant import Trajectory

BUOY = preset().replace({"sea.duration": 800})
LINEAR = BUOY.replace({"simulation.hydrodynamics": "linear"})


def machine_of(case):
    return Machine.of(case, hydrodynamics(case))


def whole(machine, record=0):
    return machine.whole(machine.records.elevation(record), (record,))


def closed_loop(machine, waves, tuning=None):
    controller = machine.designer.controller(tuning or Tuning(0.02, reserve=0.2))
    return ClosedLoop(controller, Trajectory(machine.plant, waves=waves), [1])


@pytest.mark.parametrize("changes", [{}, {"array.layout": "pair"}, {"simulation.delay": 0.3, "pto.power_max": 4e5}])
def test_waves_that_are_still_to_come_change_no_force(changes):
    machine = machine_of(BUOY.replace(changes))
    waves = whole(machine).waves[:2000]
    other = np.concatenate([waves[:1500], whole(machine, 1).waves[1500:2000]])
    first, second = (closed_loop(machine, table).run(2000).signal("effort") for table in (waves, other))
    assert (first[:, :1500] == second[:, :1500]).all()
    assert np.abs(first - second)[:, 1500:].max() > 1e5


@pytest.mark.parametrize("seed", range(4))
def test_each_plan_is_that_of_daqp(seed):
    force, stroke = np.random.default_rng(seed).uniform([1e5, 0.5], [6e5, 2])
    machine = machine_of(BUOY.replace({"pto.force_max": force, "pto.stroke_max": stroke, "pto.velocity_max": 1.5}))
    loop = closed_loop(machine, whole(machine, seed).waves)
    program = loop.controller.program
    values, vectors = np.linalg.eigh(program.coupling)
    moves = vectors * np.sqrt(values.clip(0))
    rows = np.ascontiguousarray(np.hstack([moves, np.diag(np.sqrt(program.softness))]))
    for _ in range(8):
        loop.run(301)
        free = loop.mind.free[0]
        size = rows.shape[1]
        best, _, flag, _ = daqp.solve(np.eye(size), np.zeros(size), rows, program.upper - free, program.lower - free)
        assert flag == 1
        assert loop.mind.rows[0] == approx(free + moves @ best[: len(free)], abs=2e-3)
    assert loop.mind.active[0, -1] > 5


def test_the_filter_is_the_steady_one_of_scipy():
    designer = machine_of(LINEAR).designer
    estimator = designer.controller(Tuning(0.05)).horizon.estimator
    noise = np.diag(designer.belief.noise**2)
    symmetric = (estimator.noise + estimator.noise.T) / 2
    expected = solve_discrete_are(estimator.transition.T, estimator.sensing.T, symmetric, noise)
    gain = expected @ estimator.sensing.T / (estimator.sensing @ expected @ estimator.sensing.T + noise)
    assert estimator.gain == approx(gain, rel=1e-4, abs=1e-6)


def test_the_forecast_is_as_good_as_its_band_says():
    machine = machine_of(LINEAR.replace({"sea.duration": 3000}))
    waves = whole(machine).waves
    loop = closed_loop(machine, waves, Tuning())
    loop.run(401)
    misses = []
    while loop.trajectory.now < len(waves) - 300:
        outlook = loop.outlook()
        came = waves[loop.trajectory.now - 1 :][: 2 * len(outlook.error), 0, 1].reshape(-1, 2).mean(axis=1)
        misses.append((came - outlook.excitation) / outlook.error)
        loop.run(60)
    assert np.std(misses, axis=0) == approx(1, abs=0.15)
    assert outlook.error[5] < 0.2 * outlook.error[-1]


def test_a_step_whose_program_fails_brakes_the_body_and_is_counted():
    machine = machine_of(LINEAR.replace({"pto.force_max": 5e6}))
    loop = closed_loop(machine, whole(machine).waves)
    loop.run(1000)
    loop.controller.program = loop.controller.program._replace(most_pivots=0)
    loop.run(100)
    braked = loop.run(2000)
    assert loop.failures == 1050
    assert braked.mean_power > 0
    assert np.abs(braked.signal("stroke")).max() < 0.8


def test_in_a_regular_wave_it_reaches_the_closed_form_of_the_optimum():
    device = {"kind": "lumped", "mass": 5e5, "damping": 1e5, "stiffness": 6e5, "friction": 0}
    case = Case(device=device, sea={"kind": "regular", "amplitude": 0.5, "period": 8})
    force = abs(machine_of(case).problem.blocked_force[0, 0])
    assert simulated(case, controller="causal").mean_power == approx(force**2 / (8 * 1e5), rel=0.03)


def test_in_a_mild_sea_it_keeps_most_of_the_optimum_and_needs_no_reserve():
    run = simulated(LINEAR.replace({"sea.hs": 2, "pto.force_max": 6e5}), controller="causal", duration=900)
    assert 0.91 < run.share_of_optimum < 0.99
    assert (run.overruns_per_hour, run.summary()["force_reserve"], run.failed_steps) == (0, 0, 0)


def test_it_does_not_live_on_the_edge_of_the_simulated_spectrum():
    lumped = Case(device={"kind": "lumped", "mass": 5e5, "damping": 3e4, "stiffness": 6e5}, sea=BUOY.sea.model_dump())
    powers = []
    for harmonics in (80, 240):  # Up to 4 and to 12 times the peak frequency.
        machine = machine_of(lumped.replace({"numerics.harmonics": harmonics, "pto.stroke_max": 1.5}))
        powers.append(machine.ride(Tuning(), whole(machine)).trace.mean_power)
    assert powers[0] == approx(powers[1], rel=0.015)


@pytest.mark.parametrize(
    "changes",
    [
        {"simulation.position_noise": 0.05},
        {"simulation.delay": 0.6},
        {"simulation.bandwidth": 0.3},
        {"simulation.mass_error": -0.2},
        {"simulation.stiffness_error": 0.2},
        {"pto.reverse_power_max": 0},
    ],
    ids=str,
)
def test_each_flaw_costs_power_but_it_still_beats_a_damper(changes):
    def power(case, name):
        machine = machine_of(case)
        return machine.ride(Commissioning(machine).commission(name).control, whole(machine)).trace.mean_power

    mild = LINEAR.replace({"sea.hs": 2, "pto.force_max": 6e5})
    assert 1.5 * power(mild, "damper") < power(mild.replace(changes), "causal") < power(mild, "causal")


def test_a_reserve_buys_stroke_with_power():
    machine = machine_of(LINEAR.replace({"sea.duration": 3600}))
    bold, careful = (machine.ride(Tuning(reserve=share), whole(machine)).trace for share in (0, 0.4))
    assert machine.usage(careful).overruns < machine.usage(bold).overruns
    assert 0.5 * bold.mean_power < careful.mean_power < 0.9 * bold.mean_power


@pytest.mark.slow
@pytest.mark.usefixtures("in_full")
@pytest.mark.parametrize("name", MACHINES | TO_WIRE)
def test_it_holds_the_limits_of_every_kind_of_machine_and_beats_its_damper(name):
    machine = machine_of(small_case(name, "bretschneider"))
    commissioning = Commissioning(machine)
    causal, damper = (commissioning.commission(kind) for kind in ("causal", "damper"))
    ride = machine.ride(causal.control, whole(machine))
    assert causal.finding.holds
    assert not ride.failed_steps
    assert ride.trace.mean_power > 1.2 * machine.ride(damper.control, whole(machine)).trace.mean_power
