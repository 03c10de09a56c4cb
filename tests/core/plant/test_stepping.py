"""The compiled loop against a plain integrator, closed forms, and its own balance of energy."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from support.cases import oscillator, problem_of, simulated, solved
from support.convergence import energy_imbalance, errors_by_step, with_every_loss
from support.reference_plant import reference_motion, rings_of

from wecscope.core import Case, CaseError, ForceLaw, preset
from wecscope.core.base.fourier import sample
from wecscope.core.plant.decay import decay_time
from wecscope.core.plant.forcing import BLOCK, Forcing
from wecscope.core.waves.dispersion import wavenumber

BUOY = Case(
    device={"kind": "cylinder", "radius": 5, "draft": 6, "friction": 1e4},
    sea={"kind": "regular", "amplitude": 1.5, "period": 8},
    pto={"damping": 4e5},
    simulation={"controller": "fixed", "hydrodynamics": "linear"},
)


def on_stops(stiffness, damping=None):
    return BUOY.replace({"pto.stroke_max": 0.5, "pto.end_stop_stiffness": stiffness, "pto.end_stop_damping": damping})


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 8))])
def test_everything_at_once_agrees_with_the_plain_reference(seed):
    random = np.random.default_rng(seed)
    outline = [(0, -5), (random.uniform(1, 4), -5), (5, -1), (5, 1), (3, 2), (0, 2)]
    damping, spring, limit, drag, friction, stop, buffer = random.uniform(0.3, 1, 7) * [
        6e5,
        -2e5,
        5e5,
        5e4,
        4e4,
        3e7,
        1e6,
    ]
    case = Case(
        water={"depth": random.choice([None, 25])},
        device={"kind": "profile", "points": outline, "quadratic_damping": drag, "coulomb_friction": friction},
        sea={
            "kind": "components",
            "repeat_period": 24,
            "amplitudes": [0, 1.2, 1.5, 0.5],
            "phases": random.uniform(0, 360, 4),
        },
        pto={"damping": damping, "stiffness": spring, "force_max": limit, "stroke_max": 1.2}
        | {"end_stop_stiffness": stop, "end_stop_damping": buffer},
    )

    def resistance(time, position, velocity):
        beyond = position - np.clip(position, -1.2, 1.2)
        laws = drag * velocity * abs(velocity) + friction * np.tanh(velocity / 0.1)
        takeoff = np.clip(damping * velocity + spring * position, -limit, limit)
        return takeoff + laws + stop * beyond + buffer * velocity * (beyond != 0)

    run = simulated(case, "fixed", duration=49)
    series = run.time_series()
    expected = reference_motion(run, rings_of(outline, 60), resistance, 49)(series.time)
    assert np.abs(expected).max() > 1.2
    assert series.position == approx(expected, abs=0.04)  # Each bounce on the stop magnifies the step's error.


@pytest.mark.parametrize("name", ["buoy", "rm3", "three-tethers", "flap", "array", "tethered"])
def test_the_energy_balances(name):
    assert abs(energy_imbalance(simulated(with_every_loss(name), "fixed"))) < 0.01


def test_the_error_falls_with_the_square_of_the_step():
    errors = list(errors_by_step().values())
    assert np.log2(np.divide(errors[:-1], errors[1:])) == approx(2, abs=0.25)


@pytest.mark.parametrize("stiffness", [1e8, 1e10, 1e13])
def test_a_stiff_stop_shortens_the_step_and_takes_the_energy_that_arrives(stiffness):
    case = Case(
        device={"kind": "lumped", "mass": 1e5, "damping": 1e-3, "stiffness": 1e5, "friction": 0},
        sea={"kind": "still"},
        pto={"stroke_max": 1, "end_stop_stiffness": stiffness},
    )
    squeeze = np.sqrt(1e5 / stiffness)
    run = simulated(case, initial_position=1 + squeeze, duration=60)
    assert run.end_stop_force == approx(stiffness * squeeze, rel=0.02)
    assert np.abs(run.trace.velocities).max() == approx(np.sqrt((1 + squeeze) ** 2 + 1), rel=0.002)
    assert np.abs(run.trace.velocities[0, -400:]).max() == approx(np.abs(run.trace.velocities).max(), rel=0.002)


def test_an_end_stop_is_the_same_as_that_spring_in_a_table_alone_or_in_an_array():
    table = BUOY.replace({"device.spring_table": [[0.5, 0], [0.6, 2e5]]})
    alone = simulated(on_stops(2e6))
    assert simulated(table).mean_power == approx(alone.mean_power, rel=0.002)
    assert alone.end_stop_force == approx(2e6 * (alone.peaks["stroke"] - 0.5), rel=0.01)
    pair = table.replace({"array.layout": "pair", "array.spacing": 2000, "sea.heading": 90})
    assert simulated(pair).mean_power == approx(2 * alone.mean_power, rel=0.05)
    assert solved(pair).fixed_power == approx(2 * alone.mean_power, rel=0.05)


def test_an_end_stop_needs_a_stroke_limit():
    with pytest.raises(CaseError, match="beyond the stroke limit"):
        BUOY.replace({"pto.end_stop_stiffness": 1e6})
    assert on_stops(1e6).with_limits({"stroke": None}) == BUOY


def test_a_locked_take_off_bears_the_whole_excitation_whatever_its_limit():
    run = simulated(oscillator(force_max=1e3), "locked")
    assert run.peaks["force"] == approx(1e5, rel=1e-3)
    assert (run.mean_power, run.peaks["stroke"]) == approx((0, 0), abs=1e-9)


def test_two_bodies_that_are_locked_move_as_one():
    case = preset("two-body")
    blocked = problem_of(case).blocked_force
    run = simulated(case, "locked")
    assert run.peaks["force"] == approx(np.abs(sample(blocked, 4000)).max(), rel=0.015)
    assert run.peaks["stroke"] < 3e-3


@pytest.mark.parametrize("depth", [None, 12])
def test_a_locked_hull_has_drag_only_on_the_waters_velocity(depth):
    case = BUOY.replace({"device.drag_coefficient": 2, "water.depth": depth})
    own, relative = (
        simulated(case.replace({"device.drag_velocity": choice}), "locked") for choice in ("own", "relative")
    )
    omega = 2 * np.pi / 8
    k = float(wavenumber(np.array(omega), case.water.seabed, 9.81))
    decay = np.sinh(k * (depth - 6)) / np.sinh(k * depth) if depth else np.exp(-6 * k)
    series = own.time_series()
    flow = -1.5 * omega * decay * np.sin(omega * series.time[-160:])
    drag = relative.trace.signal("force")[0, : own.steps] - series.force
    assert drag[-160:] == approx(1025 * np.pi * 25 * flow * np.abs(flow), abs=100)


@pytest.mark.parametrize(("delay", "bandwidth"), [(0.03, None), (0.4, None), (None, 0.3), (0.2, 1)])
def test_a_drive_that_lags_has_its_transfer_function(delay, bandwidth):
    case = oscillator(damping=8e4).replace(
        {"pto.stiffness": -1e5, "simulation.delay": delay, "simulation.bandwidth": bandwidth}
    )
    controller = (8e4 + 1e5j) * np.exp(-1j * (delay or 0)) / (1 + 1j / (2 * np.pi * (bandwidth or np.inf)))
    expected = controller.real * abs(1e5 / (1e4 - 2e5j + controller)) ** 2 / 2
    assert simulated(case, "fixed").mean_power == approx(expected, rel=0.005)
    assert solved(case).fixed_power == approx(expected, rel=0.005)


@pytest.mark.parametrize("inductance", [0, 0.1, 2])
def test_the_drive_holds_its_voltage_and_its_power(inductance):
    case = preset("wavebot-generator").replace({"drivetrain.inductance": inductance, "pto.damping": 6000})
    free = simulated(case, "fixed")
    voltage = 0.9 * free.peaks["voltage"]
    assert simulated(case.replace({"drivetrain.voltage_max": voltage, "pto.force_max": None}), "fixed").peaks[
        "voltage"
    ] == approx(voltage)
    highest = 0.8 * free.trace.power.max()
    capped = simulated(
        case.replace({"pto.power_max": highest, "pto.reverse_power_max": 0, "pto.force_max": None}), "fixed"
    )
    assert (capped.trace.power.min(), capped.trace.power.max()) == approx((0, highest), abs=1e-6)


def test_a_limit_on_power_that_the_drive_cannot_hold_is_reported():
    changes = {"drivetrain.voltage_max": 2, "pto.power_max": 1, "pto.damping": 6000}
    run = simulated(preset("wavebot-generator").replace(changes), "fixed")
    assert run.overshoot["power"] > 0.1
    assert "The power limit was not held" in [warning.title for warning in run.warnings]


def test_an_inductance_stores_energy_and_loses_none():
    case = preset("wavebot-generator").replace({"pto.damping": 6000})
    assert simulated(case.replace({"drivetrain.inductance": 2}), "fixed").mean_power == approx(
        simulated(case, "fixed").mean_power
    )


def test_a_line_that_goes_slack_stops_pulling():
    case = BUOY.replace({"device.lines": [[0, 0, -6, 0, 0, -100, 4e5, 1e5]], "device.takeoffs": "line 1"})
    on_the_line = simulated(case)
    tension = 1e5 + 4e5 * on_the_line.trace.positions[0] + on_the_line.trace.signal("force")[0]
    assert tension.min() == approx(0, abs=2e3)

    beside_it = simulated(case.replace({"device.modes": "surge heave", "device.takeoffs": "surge"}))
    law = ForceLaw(lambda heave: np.maximum(4e5 * heave, -1e5), on="mode 1", of="position")
    free = {"pto.damping": 0, "device.own_laws": [law], "device.mass": case.device.floating_mass(case.water)}
    expected = simulated(BUOY.replace(free))
    heaves = [run.trace.positions[-1, -800:] for run in (beside_it, expected)]
    assert np.ptp(heaves[0]) == approx(np.ptp(heaves[1]), rel=0.01)
    assert "A line went slack" in [warning.title for warning in beside_it.warnings]


def test_the_piecewise_buoyancy_agrees_with_an_integrator():
    case = preset("simple-model").replace({"pto.submergence_max": 0.2, "pto.force_max": None, "pto.damping": 0})
    series = simulated(case, "fixed", duration=50).time_series()

    def rates(time, state):
        depth = np.interp(time, series.time, series.elevation) - state[0]
        beyond = depth - np.clip(depth, -0.2, 0.2)
        force = np.interp(time, series.time, series.excitation)
        return state[1], (force - 639e3 * (state[0] + 0.75 * beyond) - 40e3 * state[1]) / 80e3

    expected = solve_ivp(rates, (0, series.time[-1]), [0, 0], t_eval=series.time, max_step=0.05).y[0]
    assert np.abs(series.elevation - expected).max() > 0.3
    assert series.position == approx(expected, abs=0.03)


def test_a_long_record_is_sampled_in_blocks_without_error():
    random = np.random.default_rng(0)
    harmonics = random.normal(size=(2, 2, 9000)) + 1j * random.normal(size=(2, 2, 9000))
    steps = 3 * BLOCK + 7
    table, row = Forcing(harmonics, steps).table(steps - 500, 2000)
    expected = np.roll(sample(harmonics, steps), 500, axis=-1)[..., :2000]
    assert np.abs(np.moveaxis(table[row:], 0, -1) - expected).max() < 1e-8


def test_the_decay_time_of_an_oscillator_is_twice_its_mass_over_its_damping():
    assert decay_time(problem_of(oscillator()).system, 3e4, omega=1) == approx(2 * 1e5 / (1e4 + 3e4))
