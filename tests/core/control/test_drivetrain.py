"""The drivetrain and its limits, against closed forms, the balance of power and an independent solver."""

from contextlib import suppress

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize
from support.cases import by_splitting, linear_controls, oscillator, problem_of, random_case, solved

from wecscope.cache import hydrodynamics
from wecscope.core import (
    Case,
    CaseError,
    Feasibility,
    assess_reliability,
    preset,
    simulate,
    size_limit,
    suggest_drivetrain,
)
from wecscope.core.control.smallest_limit import smallest_limit
from wecscope.core.control.utilisation import utilisation
from wecscope.core.model.signals import LIMITS

N, J, B, S, K, R, L = 20, 15, 6, -100, 8, 0.2, 0.02
TRAIN = {"gear_ratio": N, "inertia": J, "friction": B, "stiffness": S, "torque_constant": K, "resistance": R}
WIRED = oscillator(5).replace({f"drivetrain.{key}": value for key, value in (TRAIN | {"inductance": L}).items()})
BINDING = {
    "torque": {"drivetrain.torque_max": 1100},
    "torque_rms": {"drivetrain.torque_rms_max": 700},
    "speed": {"drivetrain.speed_max": 12},
    "current": {"drivetrain.current_max": 140},
    "voltage": {"drivetrain.voltage_max": 50},
    "force_min": {"pto.force_min": -2e4, "pto.force_max": 6e4},
    "force": {"pto.force_max": 4e4},
}
TIME = np.linspace(0, 2 * np.pi, 600, endpoint=False)


def signals(currents, stiffness):
    """From the equations of the two-port alone, with the current's harmonics and then its mean as unknowns."""
    s, current, mean = 1j * np.arange(1, len(currents) // 2 + 1), currents[:-1].copy().view(complex), currents[-1]
    shaft = B + s * J + S / s
    velocity = (1e5 * (s == 1j) - N * K * current) / (1e4 + 1e5 * s + stiffness / s + N**2 * shaft)
    harmonics = {
        "current": current,
        "torque": K * current,
        "speed": N * velocity,
        "stroke": velocity / s,
        "force": N * (shaft * N * velocity + K * current),
        "voltage": K * N * velocity - (R + s * L) * current,
    }
    stroke = -N * K * mean / (stiffness + N**2 * S)
    means = {"current": mean, "torque": K * mean, "speed": 0, "stroke": stroke, "voltage": -R * mean}
    means["force"] = N * (S * N * stroke + K * mean)
    return {name: (np.exp(TIME[:, None] * s) @ each).real + means[name] for name, each in harmonics.items()}


def slsqp_power(case, start):
    limits, pto = case.limits, case.pto

    def margins(x):
        found, rows = signals(100 * x, case.device.stiffness), [np.ones(1)]
        for name, limit in limits.items():
            signal = found[LIMITS[name].signal] / limit
            sides = {"force_min": [-signal], "torque_rms": [np.mean(signal**2, keepdims=True)]}
            sides["force"] = [signal] if pto.force_min else [signal, -signal]
            rows += [1 - side for side in sides.get(name, [signal, -signal])]
        power = found["current"] * found["voltage"]
        rows += [(pto.power_max - power) / 1e4] if pto.power_max else []
        return np.concatenate(
            rows + ([(power + pto.reverse_power_max) / 1e4] if pto.reverse_power_max is not None else [])
        )

    def cost(x):
        found, efficiency = signals(100 * x, case.device.stiffness), pto.efficiency or 1
        power = found["current"] * found["voltage"]
        return -np.where(power > 0, efficiency * power, power / efficiency).mean() / 1e4

    found = minimize(
        cost,
        np.append(start, 0) / 100,
        method="SLSQP",
        constraints={"type": "ineq", "fun": margins},
        options={"maxiter": 300},
    )
    assert margins(found.x).min() > -1e-5
    return -1e4 * found.fun


def test_without_limits_it_is_thevenins_matched_load():
    inside = 1e4 + 1e5j + 3e5 / 1j + N**2 * (B + 1j * J + S / 1j)
    voltage, impedance = N * K * 1e5 / inside, R + 1j * L + (N * K) ** 2 / inside
    solution = solved(WIRED)
    assert solution.mean_power == approx(abs(voltage) ** 2 / (8 * impedance.real))
    assert solution.pi_power == approx(solution.mean_power)
    assert solution.optimum.peaks["current"] == approx(abs(voltage) / (2 * impedance.real))
    assert Feasibility(solution).plane().power == approx(solution.mean_power)


@pytest.mark.parametrize("name", BINDING)
def test_each_limit_against_slsqp_with_its_price_its_disc_and_its_remedy(name):
    solution = solved(case := WIRED.replace(BINDING[name]))
    assert name in solution.limits_reached
    assert solution.optimum.usage <= 1
    assert solution.mean_power == approx(slsqp_power(case, np.zeros(10)), rel=4e-3)
    assert by_splitting(solution.problem).power == approx(solution.mean_power, rel=0.015)

    limit = case.limits[name]
    more, less = (solved(case.with_limits({name: factor * limit})).mean_power for factor in (1.02, 0.98))
    assert solution.power_per_limit[name] == approx((more - less) / (0.04 * limit), rel=0.05)
    sinusoid = solved(case.replace({"numerics.harmonics": 1}))
    about_zero = solved(sinusoid.case.replace({"pto.force_max": limit})) if name == "force_min" else sinusoid
    assert Feasibility(sinusoid).plane().power == approx(about_zero.mean_power, rel=2e-3)

    tight = case.with_limits({name: 0.4 * limit}).replace(
        {"pto.stroke_max": 0.1} if LIMITS[name].is_held else {"pto.force_max": 2e4}
    )
    remedies = Feasibility(solved(tight)).remedies
    assert LIMITS[name].key in [each.key for each in remedies] or name == "force_min"
    assert remedies
    assert all(solved(tight.replace({each.key: each.value})).optimum for each in remedies)


@pytest.mark.parametrize(
    "converter",
    [{"pto.reverse_power_max": 0}, {"pto.power_max": 1e4, "pto.reverse_power_max": 500}, {"pto.efficiency": 0.7}],
)
def test_a_local_optimum_is_one_for_slsqp_too_and_lies_between_the_rivals_and_its_ceiling(converter):
    solution = solved(case := WIRED.replace({"pto.force_max": 6e4} | converter))
    start = solution.problem.channels["current"](solution.optimum.pto_velocity)[0].view(float)
    assert solution.mean_power == approx(slsqp_power(case, start), rel=0.02)
    rivals = [control.mean_power for control in linear_controls(solution.problem) if control]
    assert max(rivals, default=0) <= solution.mean_power < solution.ceiling_power
    assert solution.ceiling_power == approx(converter.get("pto.efficiency", 1) * solved(case.convex).mean_power)
    assert "This optimum is local" in [each.title for each in solution.warnings]


@pytest.mark.slow
@pytest.mark.parametrize("stiffness", [2e5, 3e5, 6e5])
@pytest.mark.parametrize(
    "converter", [{"pto.reverse_power_max": 0}, {"pto.power_max": 6e3}, {"pto.efficiency": 0.7}], ids=str
)
def test_no_start_of_slsqp_beats_a_local_optimum(converter, stiffness):
    case = WIRED.replace({"pto.force_max": 6e4, "device.stiffness": stiffness} | converter)
    powers = []
    for start in 100 * np.random.default_rng(0).normal(size=(8, 10)) / np.repeat(np.arange(1, 6), 2) ** 2:
        with suppress(AssertionError):  # From some starts it ends outside the limits.
            powers.append(slsqp_power(case, start))
    assert len(powers) > 2
    assert solved(case).mean_power > 0.985 * max(powers)


def test_the_best_passive_control_of_a_lightly_damped_hull_grows_steadily_and_is_far_above_the_damper():
    hulls = [solved(preset("case-b").replace({"device.outer_radius": radius})) for radius in (0.25, 0.3, 0.34, 0.4)]
    powers = [each.passive.mean_power for each in hulls]
    assert powers == sorted(powers)
    for each in hulls:
        assert each.passive.mean_power > 5 * each.damper_power
        power = each.passive.time_series(4096).power
        assert -power.min() <= 0.0102 * power.max()


@pytest.mark.parametrize("seed", range(12))
def test_power_balances_through_each_stage_and_all_limits_hold(seed):
    plain, random = random_case(seed), np.random.default_rng(seed)
    plain = plain.with_limits({"stroke": None})
    first = solved(plain)
    peak = first.optimum.power_swing[0]
    converter = {
        "efficiency": random.uniform(0.6, 1),
        "power_max": 0.6 * peak,
        "reverse_power_max": seed % 2 * 0.1 * peak,
    }
    case = plain.replace(suggest_drivetrain(first) | {f"pto.{key}": value for key, value in converter.items()})
    best = solved(case).optimum
    series, losses, train = best.time_series(4096), best.losses(), case.drivetrain
    wire = series.drivetrain
    terminal = wire["voltage"] * wire["current"]
    scale = 1e-4 * np.abs(series.excitation * series.velocity).mean()
    assert (series.excitation * series.velocity).mean() == approx(sum(best.power_flow().values()), abs=scale)
    assert (series.force * series.velocity).mean() == approx(best.mechanical_power, abs=scale)
    assert losses["shaft_friction"] == approx(train.friction * np.mean(wire["speed"] ** 2))
    assert losses["windings"] == approx(train.resistance * np.mean(wire["current"] ** 2), rel=1e-4)
    assert terminal.mean() == approx(best.mechanical_power - losses["shaft_friction"] - losses["windings"], abs=scale)
    assert series.power.mean() == approx(best.mean_power, rel=1e-3)
    assert best.mean_power <= converter["efficiency"] * terminal.mean() + scale
    assert (
        max(terminal.max() - converter["power_max"], -terminal.min() - converter["reverse_power_max"])
        <= 0.0102 * terminal.max()
    )
    assert best.usage <= 1


@pytest.mark.parametrize("seed", range(20))
def test_the_smallest_limits_beside_an_rms_limit_work(seed):
    random = np.random.default_rng(seed)
    plain = random_case(seed) if seed % 2 else oscillator(1 + seed // 3, stroke_max=random.uniform(0.05, 0.6))
    case = plain.replace(suggest_drivetrain(solved(plain)))
    problem = problem_of(
        case.with_limits({"torque_rms": random.uniform(0.3, 1) * solved(case).shown.reached("torque_rms")})
    )
    for name in problem.limits:
        if least := smallest_limit(problem, name):
            assert 0.98 < utilisation(problem.with_limits(problem.limits | {name: least})).value <= 1


def test_the_best_passive_control_lies_between_the_damper_and_the_optimum():
    solution = solved(preset())
    power = solution.passive.time_series().power
    assert power.min() > -0.01 * power.max()
    assert solution.passive.usage <= 1
    assert 1.4 * solution.damper_power < solution.passive_power < 0.95 * solution.mean_power


@pytest.mark.slow
def test_limits_on_power_that_cannot_be_held_have_remedies_that_work():
    found = Feasibility(solved(case := preset().replace({"sea.seed": 2, "pto.reverse_power_max": 0})))
    assert found.solution.status == "not_found"
    assert [each.key for each in found.remedies] == [
        "pto.reverse_power_max",
        "pto.force_max",
        "pto.stroke_max",
        "sea.hs",
    ]
    assert all(solved(case.replace({each.key: each.value})).optimum for each in found.remedies)


def test_a_long_record_holds_its_limits_on_power():
    case = preset("tethered").replace(
        {"numerics.repeat_period": 2400, "pto.power_max": 2e5, "pto.reverse_power_max": 2e4}
    )
    solution = solved(case)
    power = solution.time_series().power
    assert solution.problem.waves.are_many
    assert -2e4 - 2e3 <= power.min() < power.max() <= 2.02e5
    assert solution.optimum.usage <= 1
    assert solution.pi_power < solution.mean_power < solution.ceiling_power
    assert solution.pi.time_series().power.max() <= 2.001e5


@pytest.mark.parametrize("name", ["current", "torque_rms", "force_min"])
@pytest.mark.slow
def test_wave_groups_agree_with_the_exact_verdict(name):
    limit = {"current": 250, "torque_rms": 500, "force_min": 6e4}[name]
    case = (
        preset("tethered")
        .replace({"pto.force_min": None, "pto.stroke_max": 1, "sea.duration": 420})
        .with_limits({name: limit})
    )
    exact = [solved(case.replace({"numerics.repeat_period": 420, "sea.seed": seed})).utilisation for seed in range(5)]
    assert np.median(assess_reliability(case, hydrodynamics(case)).utilisations) == approx(np.median(exact), rel=0.08)


@pytest.mark.parametrize(
    "limits",
    [
        {},
        {"drivetrain.current_max": 100},
        {"pto.force_max": 4e4, "pto.force_min": -2e4},
        {"pto.power_max": 8e3, "pto.efficiency": 0.8},
    ],
)
def test_own_gains_give_the_same_in_a_solution_and_in_a_run(limits):
    case = WIRED.replace({"numerics.harmonics": 30, "pto.damping": 4e4, "simulation.controller": "fixed"} | limits)
    stepped, run = solved(case).fixed, simulate(case, hydrodynamics(case))
    assert run.mean_power == approx(stepped.mean_power, rel=0.005)
    assert max(run.overshoot.values(), default=0) < 1e-4
    assert stepped.usage <= 1


@pytest.mark.parametrize("name", BINDING)
def test_predictive_control_delivers_nearly_the_optimum_within_each_limit(name):
    case = WIRED.replace(BINDING[name] | {"simulation.controller": "mpc"})
    run = simulate(case, hydrodynamics(case))
    assert 0.9 < run.share_of_optimum < 1.05
    assert run.overshoot[name] < 0.03


def test_the_rating_curve_rises_to_the_power_without_a_cap():
    case = WIRED.replace({"pto.force_max": 6e4})
    curve = size_limit(case, hydrodynamics(case), "power")
    assert curve.unlimited_power == approx(solved(case).mean_power)
    assert curve.limit[0] < curve.knee < curve.limit[-1]
    assert solved(case.replace({"pto.power_max": curve.knee})).mean_power == approx(
        curve.power_at(curve.knee), rel=0.02
    )


def test_a_loss_is_a_resistance():
    plain = oscillator(force_max=5e4)
    wound = plain.replace({"drivetrain.gear_ratio": N, "drivetrain.torque_constant": K, "drivetrain.resistance": R})
    assert solved(wound).mean_power == approx(solved(plain.replace({"pto.loss": R / (N * K) ** 2})).mean_power)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("drivetrain.stiffness", -800),
        ("drivetrain.gear_ratio", 0),
        ("drivetrain.resistance", -1),
        ("drivetrain.torque_constant", None),
        ("pto.efficiency", 1.4),
        ("pto.force_min", 5e4),
        ("pto.reverse_power_max", -1),
    ],
)
def test_impossible_values_name_their_key(key, value):
    with pytest.raises(CaseError) as error:
        solved(WIRED.replace({key: value}))
    assert list(error.value.faults) == [key]


def test_values_take_their_usual_units_and_are_saved(tmp_path):
    typed = {
        "speed_max": "1500 rpm",
        "current_max": "1.2 kA",
        "voltage_max": "690 V",
        "resistance": "80 mΩ",
        "friction": "2 N m s/rad",
    }
    case = WIRED.replace({f"drivetrain.{key}": text for key, text in typed.items()} | {"pto.power_max": "300 kW"})
    assert [getattr(case.drivetrain, key) for key in typed] == approx([50 * np.pi, 1200, 690, 0.08, 2])
    case.save(tmp_path / "case.toml")
    assert Case.load(tmp_path / "case.toml") == case


def test_a_passive_machine_with_given_harmonics_is_solved_where_its_drive_must_cut_off():
    sea = {"sea.kind": "bretschneider", "sea.hs": 0.15, "sea.tp": 3.33, "numerics.harmonics": 40}
    case = preset("wavebot-generator").replace(sea | {"pto.stroke_max": 0.1})
    passive = solved(case.replace({"pto.reverse_power_max": 0}))
    assert passive.optimum.holds_all
    assert passive.mean_power == pytest.approx(solved(case).passive_power, rel=0.01)
