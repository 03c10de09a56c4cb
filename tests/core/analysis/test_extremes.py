import json
import math
from dataclasses import asdict

import fatpack
import numpy as np
import pytest
from pytest import approx
from support.cases import oscillator, problem_of, solved

from wecscope.app.presentation.readouts.extremes import odds
from wecscope.cache import hydrodynamics
from wecscope.core import Extremes, assess_extremes, assess_reliability, preset, run_study
from wecscope.core.analysis.extremes.loads import equivalent_range, power_error
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.analysis.extremes.reliability import wave_group_case
from wecscope.core.base.crests import Crests
from wecscope.core.base.fourier import sample
from wecscope.core.control.overrun import best_effort
from wecscope.core.control.utilisation import utilisation

ROUGH = preset().replace({"sea.hs": 3.8, "sea.duration": 600})


def reliability(case):
    return assess_reliability(case, hydrodynamics(case))


@pytest.fixture(scope="module")
def extremes():
    return assess_extremes(ROUGH, hydrodynamics(ROUGH))


@pytest.mark.slow
def test_without_limits_peaks_and_their_rates_follow_rices_formula():
    case = preset().replace({"pto.force_max": None, "pto.stroke_max": None, "sea.duration": 3600})
    best, problem = assess_extremes(case, hydrodynamics(case)).optimum, problem_of(case)
    velocity = problem.unconstrained_velocity[0]
    deviation = np.linalg.norm(velocity / problem.waves.omega) / math.sqrt(2)
    crossings_an_hour = 3600 / math.pi * np.linalg.norm(velocity) / math.sqrt(2) / deviation
    assert best.peaks["stroke"] == approx(
        deviation * math.sqrt(2 * math.log(crossings_an_hour / math.log(2))), rel=0.06
    )
    levels, rates = best.exceedance["stroke"]
    assert np.interp(2 * deviation, levels[::-1], rates[::-1]) == approx(crossings_an_hour * math.exp(-2), rel=0.1)


def test_the_tail_of_rayleigh_crests_is_extrapolated():
    crests = [Crests(np.sort(np.random.default_rng(seed).rayleigh(1, 500))[::-1]) for seed in range(40)]
    assert np.mean([each.level_passed(0.1) for each in crests]) == approx(math.sqrt(2 * math.log(5000)), rel=0.02)
    assert np.mean([each.expected_above(3, 5) for each in crests]) == approx(500 * math.exp(-4.5), rel=0.12)


@pytest.mark.parametrize("exponent", [3, 10])
def test_the_fatigue_range_is_that_of_another_library(exponent):
    signal = sample(problem_of(preset().replace({"numerics.repeat_period": 1600})).waves.elevation, 20_000)
    ranges = fatpack.find_rainflow_ranges(signal, k=100_000)
    assert equivalent_range(signal, 1600, exponent) == approx(
        (np.sum(ranges**exponent) / 1600) ** (1 / exponent), rel=1e-3
    )


def test_a_regular_wave_gives_its_steady_state():
    case = oscillator(force_max=8e4, stroke_max=0.3).replace({"extremes.fatigue_exponent": 4})
    found, solution = assess_extremes(case, hydrodynamics(case)).summary(), solved(case)
    assert (found["mean_power"], found["utilisation"]) == approx((solution.mean_power, solution.utilisation), rel=1e-3)
    assert (found["chance_within_limits"], found["overruns_per_hour"]) == (1, 0)
    assert found["equivalent_force_range"] == approx(2 * solution.peak_force / (2 * math.pi) ** 0.25, rel=0.01)


def test_each_records_verdict_is_that_of_the_whole_record(extremes):
    records = Records.of(ROUGH, hydrodynamics(ROUGH))
    exact = [utilisation(records.record(index)).value for index in range(4)]
    assert extremes.reliability.utilisations[:4] == approx(exact, rel=0.012)


@pytest.mark.slow
def test_every_remedy_and_rating_holds_at_the_confidence_and_is_nearly_the_least(extremes):
    verdict, sure = extremes.reliability, extremes.at_confidence
    changes = [{remedy.key: remedy.value} for remedy in verdict.remedies]
    changes += [{"pto.force_max": sure.min_force}, {"pto.stroke_max": sure.min_stroke}, {"sea.hs": sure.largest_hs}]
    assert verdict.status != "holds"
    assert len(changes) == 6
    for change in changes:
        mended = reliability(ROUGH.replace(change))
        assert (mended.status, mended.utilisation) == ("holds", approx(0.99, abs=0.01))
    assert extremes.median.min_force < sure.min_force


@pytest.mark.slow
def test_a_longer_sea_and_a_higher_confidence_need_more(extremes):
    for change in ({"sea.duration": 3600}, {"extremes.confidence": 0.97}):
        assert reliability(ROUGH.replace(change | {"pto.force_max": 8e5, "pto.stroke_max": 3})).utilisation > (
            1.03 * extremes.reliability.utilisation / 2
        )


def test_the_force_limit_holds_for_every_controller_and_gains_go_on_beyond_the_stroke(extremes):
    assert all(each.peaks["force"] <= 4e5 for each in extremes.controllers.values())
    best, pi, damper = (extremes.controllers[name] for name in ("optimum", "pi", "damper"))
    assert best.overruns_per_hour < damper.overruns_per_hour / 5
    assert 0 < damper.mean_power <= 1.01 * pi.mean_power


def test_the_worst_wave_group_needs_what_its_record_does(extremes):
    verdict = extremes.reliability
    group = wave_group_case(ROUGH, hydrodynamics(ROUGH), verdict.design_record, verdict.times[verdict.design_record])
    assert solved(group).utilisation == approx(verdict.utilisation, rel=0.02)


def test_the_error_of_the_mean_power_is_its_spread_over_seeds():
    records = Records.of(preset().replace({"sea.duration": 1200}), hydrodynamics(preset()))
    responses = [best_effort(each) for each in map(records.record, range(24))]
    spread = np.std([response.mean_power for response in responses], ddof=1)
    assert 0.7 < np.mean(list(map(power_error, responses))) / spread < 1.6


def test_stored_extremes_are_the_same(extremes):
    assert json.dumps(Extremes.from_json(json.loads(json.dumps(asdict(extremes)))).summary()) == json.dumps(
        extremes.summary()
    )


@pytest.mark.slow
def test_a_study_can_ask_for_a_chance():
    study = {"study.vary": {"pto.force_max": [3e5, 9e5]}, "study.method": "sweep", "study.steps": 3}
    case = ROUGH.replace(study | {"study.minimise": "force_max", "study.subject_to": "chance_within_limits >= 0.9"})
    assert run_study(case, hydrodynamics).summary()["best"]["force_max"] == 6e5


@pytest.mark.parametrize(
    ("chance", "words"),
    [(0.775, "3 times in 4"), (0.875, "87 times in 100"), (0.9, "9 times in 10"), (0.1, "1 time in 10")],
)
def test_odds_never_promise_more_than_the_chance(chance, words):
    assert odds(chance) == words
