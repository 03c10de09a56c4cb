import tracemalloc

import numpy as np
import pytest
from pytest import approx
from support.cases import on_linear_hull, oscillator, simulated, solved

from wecscope.app.presentation.readouts.simulation import simulation_remark, simulation_rows
from wecscope.cache import hydrodynamics
from wecscope.core import Case, CaseError, preset
from wecscope.core.base.units import format_quantity
from wecscope.core.control import optimum, utilisation
from wecscope.core.plant.plant import Trajectory
from wecscope.core.realtime.forecast import forecasts
from wecscope.core.realtime.loop import Loop
from wecscope.core.realtime.receding import RecedingHorizon
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import CONTROLLERS, controllers_for, run_controller

SIMPLE = preset("simple-model").replace({"simulation.horizon": 8})


def run(case, controller="shape", **keys):
    return simulated(case, controller, **keys)


def setup_of(case):
    return SimulationSetup.of(case, hydrodynamics(case))


def test_a_lightly_damped_hull_is_given_time_to_settle_or_told_that_it_has_not():
    case = preset("thesis-6.10")
    settled, cut_short = run(case, "damper"), run(case, "damper", duration=160)
    assert settled.mean_power == approx(solved(case).damper_power, rel=0.01)
    assert not settled.warnings
    assert cut_short.mean_power < 0.6 * settled.mean_power
    assert "The motion has not settled" in [warning.title for warning in cut_short.warnings]


@pytest.mark.parametrize("name", ["thesis-6.8", "thesis-6.9"])
def test_a_run_goes_on_until_it_has_settled(name):
    settled = run(preset(name), "damper")
    much_later = run(preset(name), "damper", duration=30_000)
    assert settled.mean_power == approx(much_later.mean_power, rel=0.005)
    assert settled.steps > 2 * settled.setup.duration


def test_the_start_from_rest_is_reported_apart():
    found = run(oscillator(stroke_max=0.8, damping=3e4), "fixed", initial_position=1.2)
    summary = found.summary()
    assert summary["start_overshoot"]["stroke"] == approx(0.5, abs=0.01)
    assert (summary["overshoot"]["stroke"], summary["overruns_per_hour"]) == (0, 0)
    assert summary["peak_stroke"] == approx(1e5 / abs(2e5 + 4e4j), rel=0.005)
    assert "overshot only in the start" in simulation_remark(found.setup, [summary])


def test_overruns_are_counted_by_crest_and_trough():
    assert run(oscillator(stroke_max=0.4, damping=3e4), "fixed").overruns_per_hour == approx(2 * 3600 / (2 * np.pi))


@pytest.mark.parametrize("controller", ["shape", "damper", "locked"])
def test_a_storm_has_no_share_of_the_optimum_and_says_first_that_the_hull_is_swamped(controller):
    summary = run(preset().replace({"sea.hs": 14, "device.freeboard": 2}), controller).summary()
    assert summary["share_of_optimum"] is None
    assert summary["warnings"][0].startswith("The hull is swamped")
    assert summary["warnings"][1].startswith("The hull leaves the water")


@pytest.mark.parametrize("controller", ["fixed", "damper", "latching", "locked"])
def test_a_run_seeks_no_optimum(controller, monkeypatch):
    for module, name in [(optimum, "_convex"), (optimum, "_with_laws"), (utilisation, "power_search")]:
        monkeypatch.setattr(module, name, None, raising=module is optimum)
    case = preset("array").replace({"pto.damping": 3e5, "sea.kind": "regular", "sea.amplitude": 1, "sea.period": 8})
    assert run(case.replace({"numerics.harmonics": None}), controller).peaks["force"] > 1e4


def test_a_very_long_run_keeps_no_signals_until_they_are_asked_for_and_never_meets_the_same_waves():
    case = preset().replace({"pto.damping": 5e5})

    def most_memory(duration):
        tracemalloc.start()
        found = run(case, "fixed", duration=duration)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found, peak

    (shorter, little), (_, more) = most_memory(45_000), most_memory(150_000)
    assert more < 1.1 * little
    series = shorter.time_series()
    assert series.power[shorter.measured_from :].mean() == approx(shorter.mean_power)
    assert shorter.mean_power == approx(run(case, "fixed", duration=10_800).mean_power, rel=0.02)
    assert 4 * series.elevation.std() == approx(3, rel=0.01)
    assert np.abs(np.diff(series.elevation, 2)).max() < 0.1
    repeat = shorter.setup.repeat
    assert abs(np.corrcoef(series.elevation[repeat:], series.elevation[:-repeat])[0, 1]) < 0.05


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


def test_a_share_won_by_breaking_a_limit_says_so_beside_its_overruns():
    found = run(preset().replace({"pto.force_max": 2e5}), "damper")
    _, _, share, _, _, limits, overruns, *_ = simulation_rows(found.setup, [found.summary()])[1]
    assert (share[0], limits[:10]) == ("(", "⚠ stroke +")
    assert float(overruns) > 20


@pytest.mark.parametrize("controller", ["shape", "mpc"])
def test_with_no_limits_a_receding_horizon_finds_complex_conjugate_control(controller):
    assert run(oscillator(), controller, duration=130).mean_power == approx(1e10 / 8e4, rel=0.02)


def test_rs10_keeps_97_percent_of_the_optimum_within_its_limits():
    summary = run(preset("rs10"), duration=120).summary()
    assert 0.97 < summary["share_of_optimum"] < 1.05
    assert (summary["overshoot"], summary["failed_steps"]) == ({"force": 0, "stroke": 0}, 0)


@pytest.mark.slow
def test_the_controllers_rank_as_expected_on_the_simple_model():
    setup = setup_of(SIMPLE)
    runs = {name: run_controller(setup, name) for name in controllers_for(setup)}
    shares = {name: each.share_of_optimum for name, each in runs.items()}
    assert min(shares["shape"], shares["mpc"], shares["dp"]) > max(shares["latching"], 0.93)
    assert shares["latching"] > 1.3 * shares["damper"]
    assert all(each.peaks["force"] <= 3e5 and each.peaks["submergence"] < 1.224 for each in runs.values())
    assert runs["damper"].trace.power.min() >= 0


@pytest.mark.parametrize("name", ["shape", "mpc", "dp"])
def test_nothing_beyond_the_horizon_is_seen(name):
    def forces(cut):
        setup = setup_of(SIMPLE.replace({"simulation.horizon": 4}))
        waves, _ = setup.plant.forcing.table(0, setup.repeat)
        waves[151 + setup.horizon + cut : -1] = 0
        return Loop(setup, setup.plant, CONTROLLERS[name](setup)).run(150).signal("force")

    assert (forces(0) == forces(1000)).all()
    assert (forces(-60) != forces(1000)).any()


def test_the_prediction_error_is_seeded_grows_with_the_lead_and_costs_power():
    setup, exact = setup_of(SIMPLE.replace({"simulation.prediction_error": 0.3})), setup_of(SIMPLE)
    (forecast,), (true,) = (forecasts(either, Trajectory(either.plant)) for either in (setup, exact))
    errors = np.array([forecast.at(now).elevation - true.at(now).elevation for now in range(900)])
    assert errors.std(axis=0)[[0, round(setup.period)]] == approx([0, 0.3 * 2 / 4], rel=0.1)
    first, again, other = (run(SIMPLE, prediction_error=3, seed=seed).mean_power for seed in (1, 1, 2))
    assert first == again != other
    assert first < 0.97 * run(SIMPLE).mean_power


def test_limits_that_cannot_be_held_are_softened_and_reported():
    found = run(oscillator(force_max=2e4, stroke_max=0.2))
    assert found.share_of_optimum is None
    assert found.peaks["force"] <= 2e4
    assert found.summary()["overshoot"]["stroke"] > 0.5
    assert "The stroke limit was not held" in str(found.warnings[0])


def test_a_failed_step_falls_back_and_is_counted(monkeypatch):
    monkeypatch.setattr(RecedingHorizon, "_solve", lambda *_: None)
    found = run(oscillator(force_max=5e4))
    assert found.failed_steps == -(-found.steps // found.setup.plan_life)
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
        ({"duration": 1e5}, "Only gains can run for longer"),
        ({"controller": "damper", "duration": 1e6}, "simulation.duration"),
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
    free = {"pto.force_max": None, "pto.stroke_max": None, "numerics.harmonics": 40, "pto.damping": 3e5}
    case = on_linear_hull(preset()).replace(layout | free)
    periodic, stepped = solved(case).fixed, run(case, "fixed")
    assert stepped.mean_power == approx(periodic.mean_power, rel=0.01)
    series, repeat = stepped.time_series(), stepped.setup.repeat
    turns = np.exp(1j * np.outer(periodic.problem.waves.omega, series.time[-repeat:]))
    assert series.velocity[:, -repeat:] == approx(
        (periodic.pto_velocity @ turns).real, abs=0.04 * periodic.peaks["velocity"]
    )


@pytest.mark.parametrize("limits", [{}, {"pto.force_max": None, "pto.stroke_max": None}], ids=["limited", "free"])
def test_lone_controllers_keep_most_of_an_arrays_optimum_and_stay_stable(limits):
    found = run(on_linear_hull(preset()).replace(limits | {"array.layout": "triangle", "numerics.harmonics": 48}))
    assert 0.7 < found.share_of_optimum < 1.03
    assert max(found.overshoot.values(), default=0) < 0.01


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


@pytest.mark.parametrize("controller", ["mpc", "shape"])
def test_a_plan_allows_for_the_inductance_and_holds_the_voltage(controller):
    found = run(
        preset("wavebot-generator").replace({"drivetrain.inductance": 0.5, "drivetrain.voltage_max": 16}), controller
    )
    assert found.peaks["voltage"] <= 16 * (1 + 1e-9)
    assert found.share_of_optimum > 0.98


@pytest.mark.parametrize("controller", ["shape", "mpc"])
@pytest.mark.parametrize("lag", [{"delay": 0.3}, {"delay": 0.05, "bandwidth": 3}])
def test_a_plan_allows_for_the_lag_of_the_drive(controller, lag):
    """With so short a stroke the take-off is stiff, and a plan that ignored the lag would be unstable."""
    case = Case(
        sea={"kind": "regular", "amplitude": 0.5, "period": 8},
        pto={"force_max": 3e6, "stroke_max": 0.2},
        simulation={"hydrodynamics": "linear"},
    )
    run = simulated(case, controller, **lag)
    assert run.overshoot["stroke"] < 0.02
    assert run.mean_power > 0.75 * simulated(case, controller).mean_power
