import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from support.cases import oscillator, solved

from wecscope.cache import hydrodynamics
from wecscope.core import CaseError, preset, simulate
from wecscope.core.realtime.forecast import Incident
from wecscope.core.realtime.loop import close_loop
from wecscope.core.realtime.plant import Plant
from wecscope.core.realtime.radiation import fit_radiation
from wecscope.core.realtime.receding import RecedingHorizon
from wecscope.core.realtime.setting import Setting
from wecscope.core.realtime.simulation import CONTROLLERS, plant_for, run_controller

SIMPLE = preset("simple-model").replace({"simulation.horizon": 8})


def run(case, controller="shape", **keys):
    case = case.replace({f"simulation.{key}": value for key, value in (keys | {"controller": controller}).items()})
    return simulate(case, hydrodynamics(case))


@pytest.mark.parametrize(("name", "error"), [("buoy", 0.01), ("wavebot", 0.01), ("two-body", 0.1)])
def test_the_model_of_radiation_is_stable_passive_and_close(name, error):
    model = fit_radiation(hydrodynamics(preset(name)))
    damping = model.impedance(np.geomspace(1e-3, 1e3, 20_000)).real
    assert np.linalg.eigvals(model.a).real.max() < 0
    assert np.linalg.eigvalsh((damping + damping.mT) / 2).min() >= 0
    assert model.error < error


@pytest.mark.parametrize("name", ["buoy", "wavebot", "two-body"])
def test_the_plant_under_a_damper_agrees_with_the_frequency_domain(name):
    case = preset(name).replace({"pto.force_max": None, "pto.stroke_max": None})
    found = run(case, "damper", duration=70 * case.sea.peak_period)
    assert found.mean_power == approx(solved(case).damper_power, rel=0.02 if name == "two-body" else 0.005)


def test_the_energy_balance_closes():
    setting = Setting.of(solved(preset()))
    plant, model, radiation, states = plant_for(setting), setting.model, setting.radiation, []
    forces = 2e5 * np.sin(0.05 * np.arange(1500)) + 1e5 * np.cos(0.13 * np.arange(1500))
    for force in forces:
        states.append(plant.state)
        plant.advance(force)
    position, velocity, *memory = np.array([*states, plant.state]).T
    of_waves, absorbed = setting.waves.excitation[:1500, 0] @ np.diff(position), forces @ np.diff(position)
    resisting = (setting.solution.problem.dynamics.friction + radiation.damping[0]) * velocity + radiation.c[0] @ memory
    lost = np.trapezoid(resisting * velocity, dx=model.step)
    assert absorbed + lost + plant.state @ model.energy @ plant.state / 2 == approx(of_waves, abs=2e-3 * lost)


def test_the_piecewise_buoyancy_agrees_with_an_integrator():
    setting = Setting.of(
        solved(
            SIMPLE.replace(
                {
                    "pto.submergence_max": 0.2,
                    "pto.force_max": None,
                    "simulation.updates": 100,
                    "numerics.harmonics": 400,
                    "simulation.horizon": 2,
                }
            )
        )
    )
    plant, time = plant_for(setting), setting.step * np.arange(2500)
    for _ in time[1:]:
        plant.advance(0)

    def rates(now, state):
        wave = np.interp(now, time, setting.waves.elevation[:2500])
        depth, force = wave - state[0], setting.waves.excitation[min(int(now / setting.step), 2499), 0]
        beyond = depth - np.clip(depth, -0.2, 0.2)
        return state[1], (force - 639e3 * (state[0] + 0.75 * beyond) - 40e3 * state[1]) / 80e3

    expected = solve_ivp(rates, (0, time[-1]), [0, 0], max_step=setting.step)
    assert np.abs(np.interp(expected.t, time, setting.waves.elevation[:2500]) - expected.y[0]).max() > 0.3
    assert plant.state == approx(expected.y[:, -1], abs=0.01)


@pytest.mark.parametrize("controller", ["shape", "mpc"])
def test_with_no_limits_a_receding_horizon_finds_complex_conjugate_control(controller):
    assert run(oscillator(), controller, duration=130).mean_power == approx(1e10 / 8e4, rel=0.02)


def test_rs10_keeps_97_percent_of_the_optimum_within_its_limits():
    summary = run(preset("rs10"), duration=120).summary()
    assert 0.97 < summary["share_of_optimum"] < 1.05
    assert (summary["overshoot"], summary["failed_steps"]) == ({"force": 0, "stroke": 0}, 0)


def test_the_controllers_rank_as_expected_on_the_simple_model():
    runs = {name: run_controller(Setting.of(solved(SIMPLE)), name) for name in CONTROLLERS}
    shares = {name: each.share_of_optimum for name, each in runs.items()}
    assert min(shares["shape"], shares["mpc"], shares["dp"]) > max(shares["latching"], 0.93)
    assert shares["latching"] > 1.3 * shares["damper"]
    assert all(each.trace.peak("force") <= 3e5 and each.trace.peak("submergence") < 1.224 for each in runs.values())
    assert np.diff(runs["damper"].trace.energy).min() >= 0


@pytest.mark.parametrize("name", ["shape", "mpc", "dp"])
def test_nothing_beyond_the_horizon_is_seen(name):
    def forces(cut):
        setting = Setting.of(solved(SIMPLE))
        waves, calm = setting.waves, np.arange(len(setting.waves.elevation)) > 150 + setting.horizon + cut
        vars(setting)["waves"] = Incident(waves.elevation * ~calm, waves.excitation * ~calm[:, None])
        return close_loop(setting, Plant(setting.model, waves, []), CONTROLLERS[name](setting), 150).signals["force"]

    assert (forces(0) == forces(1000)).all()
    assert (forces(-100) != forces(1000)).any()


def test_the_prediction_error_is_seeded_grows_with_the_lead_and_costs_power():
    setting = Setting.of(solved(SIMPLE.replace({"simulation.prediction_error": 0.3})))
    errors = np.array(
        [
            setting.forecast.at(now).elevation - setting.waves.elevation[now:][: setting.horizon + 1]
            for now in range(900)
        ]
    )
    assert errors.std(axis=0)[[0, round(setting.period)]] == approx([0, 0.3 * 2 / 4], rel=0.1)
    first, again, other = (run(SIMPLE, prediction_error=3, seed=seed).mean_power for seed in (1, 1, 2))
    assert first == again != other
    assert first < 0.97 * run(SIMPLE).mean_power


def test_limits_that_cannot_be_held_are_softened_and_reported():
    found = run(oscillator(force_max=2e4, stroke_max=0.2))
    assert found.share_of_optimum is None
    assert found.trace.peak("force") <= 2e4
    assert found.summary()["overshoot"]["stroke"] > 0.5
    assert "The stroke limit was not held" in str(found.warnings[0])


def test_a_failed_step_falls_back_and_is_counted(monkeypatch):
    monkeypatch.setattr(RecedingHorizon, "_solve", lambda *_: None)
    found = run(oscillator(force_max=5e4))
    assert found.failed_steps == -(-found.setting.duration // found.setting.plan_life)
    assert found.mean_power > 0


def test_a_plan_may_serve_several_steps_and_one_term_is_too_few():
    assert run(SIMPLE, reuse=4).share_of_optimum > 0.9 > run(SIMPLE, terms=1).share_of_optimum


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"controller": "dp"}, "lumped"),
        ({"horizon": 0.1}, "simulation.horizon"),
        ({"duration": 10}, "simulation.duration"),
        ({"duration": 1e6}, "simulation.duration"),
        ({"reuse": 90}, "simulation.reuse"),
        ({"nonlinearity": 4}, "submergence limit"),
    ],
)
def test_what_cannot_be_simulated_is_refused(keys, message):
    with pytest.raises(CaseError, match=message):
        run(preset(), **keys)
