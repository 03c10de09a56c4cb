import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from support.cases import oscillator, problem_of, solved
from support.samples import SAMPLES, needs_samples

from wecscope.app.presentation.readouts.simulation import simulation_rows
from wecscope.cache import hydrodynamics
from wecscope.core import Case, CaseError, preset, simulate
from wecscope.core.base.units import format_quantity
from wecscope.core.realtime.decay import decay_time
from wecscope.core.realtime.forecast import Incident
from wecscope.core.realtime.loop import close_loop
from wecscope.core.realtime.plant import Plant
from wecscope.core.realtime.radiation import fit_radiation
from wecscope.core.realtime.receding import RecedingHorizon
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import CONTROLLERS, plant_for, run_controller

SIMPLE = preset("simple-model").replace({"simulation.horizon": 8})


def run(case, controller="shape", **keys):
    case = case.replace({f"simulation.{key}": value for key, value in (keys | {"controller": controller}).items()})
    return simulate(case, hydrodynamics(case))


FLOAT_ON_SPAR = {
    "float_outer_radius": 10,
    "float_inner_radius": 3.2,
    "float_draft": 3,
    "spar_radius": 3,
    "spar_draft": 30,
}
NARROW_MOONPOOL = Case(
    device={"kind": "two_body", **FLOAT_ON_SPAR}, sea={"kind": "bretschneider", "hs": 1, "tp": 6}, pto={"loss": 6e-7}
)


@pytest.mark.parametrize(
    ("case", "error"),
    [(preset(), 0.01), (preset("wavebot"), 0.01), (preset("two-body"), 0.01), (NARROW_MOONPOOL, 0.05)],
)
def test_the_model_of_radiation_is_stable_and_close_and_the_device_passive(case, error):
    problem = problem_of(case)
    model = fit_radiation(problem)
    damping = model.impedance(np.geomspace(1e-3, 1e3, 20_000)).real + problem.system.friction
    assert np.linalg.eigvals(model.a).real.max() < 0
    assert np.linalg.eigvalsh((damping + damping.mT) / 2).min() >= 0
    assert model.error < error


def test_a_moonpools_spike_does_not_spoil_the_plant():
    assert run(NARROW_MOONPOOL, "damper").mean_power == approx(solved(NARROW_MOONPOOL).damper_power, rel=0.02)


@needs_samples
@pytest.mark.parametrize("path", ["capytaine_2.3.1/rm3_hydrodynamics.nc", "wamit/rm3.out"])
def test_rm3s_plant_gives_the_frequency_domains_power(path):
    case = Case(
        device={"kind": "imported", "file": SAMPLES / "bem/rm3" / path, "modes": [3, 9], "mass": [744e3, 909e3]}
    )
    found = run(case, "damper")
    assert found.mean_power == approx(solved(case).damper_power, rel=0.01)
    assert found.setup.radiation.error < 0.05


def test_the_decay_time_of_an_oscillator_is_twice_its_mass_over_its_damping():
    assert decay_time(problem_of(oscillator()).system, 3e4, omega=1) == approx(2 * 1e5 / (1e4 + 3e4))


def test_a_lightly_damped_hull_is_given_time_to_settle_or_told_that_it_has_not():
    case = preset("thesis-6.10")
    settled, cut_short = run(case, "damper"), run(case, "damper", duration=160)
    assert settled.mean_power == approx(solved(case).damper_power, rel=0.01)
    assert not settled.warnings
    assert cut_short.mean_power < 0.6 * settled.mean_power
    assert {"The motion has not settled", "The start from rest has not died away"} <= {
        each.title for each in cut_short.warnings
    }


def test_two_bodies_that_swing_together_get_a_longer_horizon():
    changes = {"sea.hs": 0.96, "sea.seed": 31, "pto.force_max": None, "pto.stroke_max": 0.209, "pto.loss": 6.31e-7}
    case = preset("two-body").replace(changes)
    assert run(case).share_of_optimum > 0.8 > 0.4 > run(case, horizon=27).share_of_optimum


def test_an_optimum_with_too_few_harmonics_is_refined_before_it_is_a_benchmark():
    found = run(oscillator(1, force_max=2e4))
    assert found.mean_power > 1.1 * solved(oscillator(1, force_max=2e4)).mean_power
    assert found.share_of_optimum < 1.02
    converged = solved(oscillator(None, force_max=2e4))
    assert found.summary()["benchmark"]["mean_power"] == approx(converged.mean_power, rel=5e-3)


def test_a_short_run_is_set_beside_the_optimum_of_the_same_seconds():
    found = run(preset(), duration=60)
    rows = simulation_rows(found.setup, [summary := found.summary()])
    assert rows[0][:2] == [
        "Optimum, same 20.2 s",
        format_quantity(summary["mean_power"] / summary["share_of_optimum"], "W"),
    ]
    assert "The run is short" in summary["warnings"][0]


def test_a_share_won_by_breaking_a_limit_says_so_and_so_does_a_damper_that_saturates():
    found = run(preset().replace({"pto.force_max": 2e5}), "damper")
    name, _, share, _, _, limits, *_ = simulation_rows(found.setup, [found.summary()])[1]
    assert (name, share[0], limits[:10]) == ("Damper, saturating", "(", "⚠ stroke +")


@pytest.mark.parametrize("name", ["buoy", "wavebot", "two-body"])
def test_the_plant_under_a_damper_agrees_with_the_frequency_domain(name):
    case = preset(name).replace({"pto.force_max": None, "pto.stroke_max": None})
    case = case.replace({"numerics.repeat_period": 20 * case.sea.peak_period}) if case.sea.is_random else case
    found = run(case, "damper", duration=70 * case.sea.peak_period)
    assert found.mean_power == approx(solved(case).damper_power, rel=0.02 if name == "two-body" else 0.005)


def test_the_energy_balance_closes():
    setup = SimulationSetup.of(solved(preset()))
    plant, model, radiation, states = plant_for(setup)(setup.waves[0]), setup.model, setup.radiation, []
    forces = 2e5 * np.sin(0.05 * np.arange(1500)) + 1e5 * np.cos(0.13 * np.arange(1500))
    for force in forces:
        states.append(plant.state)
        plant.advance(np.array([force]))
    position, velocity, *memory = np.array([*states, plant.state]).T
    of_waves, absorbed = setup.waves[0].excitation[:1500, 0] @ np.diff(position), forces @ np.diff(position)
    resisting = (setup.solution.problem.system.friction[0] + radiation.damping[0]) * velocity + radiation.c[0] @ memory
    lost = np.trapezoid(resisting * velocity, dx=model.step)
    assert absorbed + lost + plant.state @ model.energy @ plant.state / 2 == approx(of_waves, abs=2e-3 * lost)


def test_the_piecewise_buoyancy_agrees_with_an_integrator():
    setup = SimulationSetup.of(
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
    plant, time = plant_for(setup)(setup.waves[0]), setup.step * np.arange(2500)
    for _ in time[1:]:
        plant.advance(np.zeros(1))

    def rates(now, state):
        wave = np.interp(now, time, setup.waves[0].elevation[:2500])
        depth, force = wave - state[0], setup.waves[0].excitation[min(int(now / setup.step), 2499), 0]
        beyond = depth - np.clip(depth, -0.2, 0.2)
        return state[1], (force - 639e3 * (state[0] + 0.75 * beyond) - 40e3 * state[1]) / 80e3

    expected = solve_ivp(rates, (0, time[-1]), [0, 0], max_step=setup.step)
    assert np.abs(np.interp(expected.t, time, setup.waves[0].elevation[:2500]) - expected.y[0]).max() > 0.3
    assert plant.state == approx(expected.y[:, -1], abs=0.01)


@pytest.mark.parametrize("controller", ["shape", "mpc"])
def test_with_no_limits_a_receding_horizon_finds_complex_conjugate_control(controller):
    assert run(oscillator(), controller, duration=130).mean_power == approx(1e10 / 8e4, rel=0.02)


def test_rs10_keeps_97_percent_of_the_optimum_within_its_limits():
    summary = run(preset("rs10"), duration=120).summary()
    assert 0.97 < summary["share_of_optimum"] < 1.05
    assert (summary["overshoot"], summary["failed_steps"]) == ({"force": 0, "stroke": 0}, 0)


@pytest.mark.slow
def test_the_controllers_rank_as_expected_on_the_simple_model():
    runs = {name: run_controller(SimulationSetup.of(solved(SIMPLE)), name) for name in CONTROLLERS.keys() - {"fixed"}}
    shares = {name: each.share_of_optimum for name, each in runs.items()}
    assert min(shares["shape"], shares["mpc"], shares["dp"]) > max(shares["latching"], 0.93)
    assert shares["latching"] > 1.3 * shares["damper"]
    assert all(each.trace.peak("force") <= 3e5 and each.trace.peak("submergence") < 1.224 for each in runs.values())
    assert np.diff(runs["damper"].trace.energy).min() >= 0


@pytest.mark.parametrize("name", ["shape", "mpc", "dp"])
def test_nothing_beyond_the_horizon_is_seen(name):
    def forces(cut):
        setup = SimulationSetup.of(solved(SIMPLE))
        (waves,) = setup.waves
        calm = np.arange(len(waves.elevation)) > 150 + setup.horizon + cut
        vars(setup)["waves"] = [Incident(waves.elevation * ~calm, waves.excitation * ~calm[:, None])]
        plant = Plant(setup.model, [], waves)
        return close_loop(setup, lambda _: plant, CONTROLLERS[name](setup), 150).signals["force"]

    assert (forces(0) == forces(1000)).all()
    assert (forces(-100) != forces(1000)).any()


def test_the_prediction_error_is_seeded_grows_with_the_lead_and_costs_power():
    setup = SimulationSetup.of(solved(SIMPLE.replace({"simulation.prediction_error": 0.3})))
    (forecast,) = setup.forecasts(setup.waves)
    errors = np.array(
        [forecast.at(now).elevation - setup.waves[0].elevation[now:][: setup.horizon + 1] for now in range(900)]
    )
    assert errors.std(axis=0)[[0, round(setup.period)]] == approx([0, 0.3 * 2 / 4], rel=0.1)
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
    assert found.failed_steps == -(-found.setup.duration // found.setup.plan_life)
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


@pytest.mark.parametrize(
    "layout",
    [{"array.layout": "triangle", "array.spacing": 11}, {"array.positions": [[0, 0], [700, 700]], "sea.heading": 20}],
    ids=["close", "far"],
)
def test_each_device_of_an_array_moves_as_in_the_frequency_domain(layout):
    case = preset().replace(layout | {"pto.force_max": None, "pto.stroke_max": None, "numerics.harmonics": 40})
    periodic, simulated = solved(case).damper, run(case, controller="damper")
    assert simulated.mean_power == approx(periodic.mean_power, rel=max(simulated.setup.radiation_error, 0.005))
    assert simulated.setup.radiation_error < 0.04
    series, repeat = simulated.time_series(), simulated.setup.repeat
    turns = np.exp(1j * np.outer(periodic.problem.waves.omega, series.time[-repeat:]))
    assert series.velocity[:, -repeat:] == approx(
        (periodic.pto_velocity @ turns).real, abs=0.04 * periodic.peaks["velocity"]
    )


@pytest.mark.parametrize("limits", [{}, {"pto.force_max": None, "pto.stroke_max": None}], ids=["limited", "free"])
def test_lone_controllers_keep_most_of_an_arrays_optimum_and_stay_stable(limits):
    simulated = run(preset().replace(limits | {"array.layout": "triangle", "numerics.harmonics": 48}))
    assert 0.7 < simulated.share_of_optimum < 1.03
    assert max(simulated.summary()["overshoot"].values(), default=0) < 0.01


def test_a_long_run_has_new_waves_throughout_and_the_optimum_of_those():
    case = preset().replace({"numerics.harmonics": 60, "simulation.duration": 1200, "sea.hs": 2})
    found = run(case, "shape")
    elevation = found.time_series().elevation[found.setup.measured_from :]
    likeness = np.correlate(elevation, elevation, "full")[len(elevation) - 1 :] / (elevation @ elevation)
    assert np.abs(likeness[round(5 * found.setup.period) :]).max() < 0.35
    assert 0.93 < found.share_of_optimum < 1.05
    assert found.summary()["repeat_period"] == approx(1200, rel=1e-3)

    repeating = run(case.replace({"numerics.repeat_period": 120}), "damper")
    assert "The sea repeats" in [warning.title for warning in repeating.warnings]


@pytest.mark.parametrize("name", ["buoy", "two-body"])
def test_own_gains_give_the_same_in_the_state_space_plant_as_by_convolution(name):
    case = preset(name).replace({"pto.force_max": 2.5e5, "pto.damping": 4e5, "pto.stiffness": -5e4})
    stepped, convolved = run(case, "fixed"), solved(case).fixed
    assert stepped.saturated > 0.1
    assert stepped.mean_power == approx(convolved.mean_power, rel=0.02)
    assert stepped.trace.peak("stroke") == approx(convolved.peaks["stroke"], rel=0.04)
