"""What each step of each lesson claims is so, and can be seen on its screen."""

import json
import re

import numpy as np
import pytest
from pytest import approx
from support.round_trips import send, words

from wecscope.app.dashboard.lessons import find_lesson, lesson_files
from wecscope.cache.jobs.results import solved_now
from wecscope.core.analysis.results import look_up

pytestmark = pytest.mark.usefixtures("jobs_at_once")
STEPS = {f"{name}/{number}": step for name in lesson_files() for number, step in enumerate(find_lesson(name).steps, 1)}
CLAIMS = {}


class Student:
    """Stands at one step, and may move its sliders. A slider is named by the last part of its key."""

    def __init__(self, name):
        self.name = name
        self.step = STEPS[name]
        self.case = self.step.case

    def _changes(self, sliders):
        keys = {key.partition(".")[2]: key for key in self.step.drag}
        return {keys[name]: value for name, value in sliders.items()}

    def result(self, **sliders):
        return solved_now(self.case.replace(self._changes(sliders)))

    def reads(self, name, **sliders):
        return look_up(name, self.result(**sliders))

    def screen(self, **sliders):
        reply = send({"set": {"lesson": self.name}}, {"set": self._changes(sliders)})
        return send(state=reply["state"])["props"]

    def sees(self, panel, **sliders):
        props = self.screen(**sliders)
        return json.dumps(props[panel], ensure_ascii=False) + words(props.get(f"{panel}-caption"))


def claim(name):
    return lambda check: CLAIMS.setdefault(name, check)


@claim("resonance/1")
def twice_the_draft_gives_less_than_twice_the_period(student):
    assert 1.2 < student.reads("natural_period", draft=12) / student.reads("natural_period") < 1.5


@claim("resonance/2")
def at_resonance_a_damper_is_in_step_and_as_good_as_any(student):
    natural = student.reads("natural_period")
    assert "velocity" in student.sees("histories")
    assert abs(student.reads("damper_velocity_lead", period=natural)) < 3 < abs(student.reads("damper_velocity_lead"))
    assert student.reads("damper_power", period=natural) == approx(
        student.reads("mean_power", period=natural), rel=0.03
    )


@claim("resonance/3")
def faking_resonance_takes_a_large_force_and_returns_power(student):
    natural = student.reads("natural_period")
    assert abs(student.reads("velocity_lead")) < 1
    assert student.reads("peak_force") > 10 * student.reads("peak_force", period=natural)
    assert student.reads("reverse_power", period=natural) < 1e-3 * student.reads("reverse_power")
    assert "motor" not in "".join(student.step.written(solved_now).values())  # A passive machine does nearly as well.


@claim("wave-maker/1")
def the_optimum_radiates_what_it_absorbs(student):
    for period in (6, 8, 11):
        assert student.reads("radiated_power", period=period) == approx(student.reads("mean_power", period=period))
    assert student.reads("damper_radiated_power") < 0.1 * student.reads("radiated_power")


@claim("wave-maker/2")
def the_capture_width_does_not_depend_on_the_radius(student):
    limit = student.reads("wavelength") / (2 * np.pi)
    assert [student.reads("capture_width", radius=radius) for radius in (2.5, 5)] == approx([limit] * 2, rel=0.01)
    assert student.reads("peak_stroke", radius=2.5) > 2 * student.reads("peak_stroke")


@claim("wave-maker/3")
def at_the_stroke_limit_twice_the_wave_gives_about_twice_the_power(student):
    assert 1.8 < student.reads("mean_power", amplitude=2) / student.reads("mean_power") < 2.3
    assert all(ceiling in student.sees("budal") for ceiling in ("J/k", "Budal"))


@claim("two-discs/1")
def the_discs_part_at_the_least_stroke(student):
    least = student.reads("min_stroke")
    assert "overlap" in student.sees("plane", stroke_max=1.02 * least)
    assert "the discs are apart" in student.sees("plane", stroke_max=0.98 * least)


@claim("two-discs/2")
def only_the_force_binds(student):
    assert student.reads("mean_power", stroke_max=2 * student.case.pto.stroke_max) == approx(
        student.reads("mean_power"), rel=0.01
    )
    assert student.reads("mean_power", force_max=4e4) > 1.5 * student.reads("mean_power")


@claim("two-discs/3")
def at_resonance_only_the_stroke_binds(student):
    pto = student.case.pto
    assert student.reads("mean_power", force_max=2 * pto.force_max) == approx(student.reads("mean_power"), rel=0.01)
    assert student.reads("mean_power", stroke_max=2 * pto.stroke_max) > 1.2 * student.reads("mean_power")
    assert student.reads("stroke_radius", period=11) > 3 * student.reads("stroke_radius")


@claim("harmonics/1")
def harmonics_make_room_for_a_larger_fundamental(student):
    fundamental = abs(student.result(harmonics=9).solution.optimum.pto_force[0, 0]) / student.case.pto.force_max
    assert 1.02 < fundamental < 4 / np.pi
    assert student.reads("mean_power", harmonics=9) > 1.05 * student.reads("mean_power")


@claim("harmonics/2")
def the_discs_are_apart_and_yet_it_is_feasible(student):
    assert student.reads("utilisation") < 1 < student.reads("plane_ratio")
    assert abs(student.result().solution.optimum.pto_force[0, 0]) > student.case.pto.force_max
    assert "first harmonic" in student.sees("plane")


@claim("harmonics/3")
def the_inner_sets_part_and_then_the_outer(student):
    findings = {
        9e5: "the inner sets overlap",
        4.5e5: "only the outer sets overlap",
        1e5: "even the outer sets are apart",
    }
    assert all(finding in student.sees("plane", force_max=force) for force, finding in findings.items())
    assert student.reads("utilisation", force_max=4.5e5) < 1


@claim("real-seas/1")
def the_power_grows_more_slowly_than_the_seas(student):
    assert student.reads("mean_power", hs=4.5) / student.reads("mean_power") < 0.8 * 1.5**2
    assert "spectrum" in student.sees("ratio")


@claim("real-seas/2")
def the_utilisation_depends_more_on_the_seed_than_the_power(student):
    power, needed = ([student.reads(name, seed=seed) for seed in (1, 2, 3)] for name in ("mean_power", "utilisation"))
    assert max(needed) / min(needed) > max(power) / min(power)


@claim("real-seas/3")
def a_longer_sea_needs_clearly_more(student):
    ten_minutes = student.reads("design_utilisation", duration=600)
    assert 1.1 * student.reads("utilisation") < ten_minutes < student.reads("design_utilisation") / 1.1


@claim("real-seas/4")
def the_readouts_follow_the_damping_and_the_optimum_overruns_far_less(student):
    before, after = student.screen(), student.screen(damping=9e5)
    assert words(before["lesson-readings"]) != words(after["lesson-readings"])
    assert "own" in json.dumps(before["exceedance"])
    assert student.reads("as_built_overruns_per_hour") > 100 * student.reads("overruns_per_hour")


@claim("real-seas/5")
def the_ratio_is_above_one_and_the_sample_feasible(student):
    assert student.reads("utilisation") < 1 < student.reads("peak_ratio")
    assert "of limits would do" in student.sees("tiles")
    assert student.reads("peak_ratio", force_max=2 * student.case.pto.force_max) < 1


def best_radii(props):
    labels = props["study"]["figure"]["data"][-1]["text"]
    return [float(re.search(r"at ([\d.]+) m", label)[1]) for label in labels]


@claim("co-design/1")
def each_controller_has_its_own_best_hull(student):
    figure = student.screen()["study"]["figure"]
    diamonds = [trace["x"][0] for trace in figure["data"] if trace.get("marker", {}).get("symbol") == "diamond"]
    assert len(diamonds) >= len(re.findall("<span", json.dumps(figure["layout"]["annotations"])))
    assert max(diamonds) > 2 * min(diamonds)


@claim("co-design/2")
def the_stroke_that_it_quotes_is_on_the_chart_and_the_limit_moves_the_best_hull(student):
    props = student.screen()
    quoted = look_up("unconstrained_peak_stroke", solved_now(student.case.replace({"device.outer_radius": 0.25})))
    assert props["second"]["figure"]["layout"]["yaxis"]["range"][1] > quoted > student.case.device.draft
    assert best_radii(props) != best_radii(student.screen(stroke_max=0.15))


@claim("generator/1")
def resistance_makes_the_optimum_give_up_force_and_mechanical_power(student):
    for name in ("peak_force", "mechanical_power"):
        assert student.reads(name) < 0.8 * student.reads(name, resistance=0)


@claim("generator/2")
def the_best_gear_ratio_is_in_between(student):
    assert student.reads("mean_power") > max(student.reads("mean_power", gear_ratio=ratio) for ratio in (4, 100))
    assert "most power" in student.sees("plane")


@claim("generator/3")
def a_passive_machine_beats_a_damper(student):
    assert student.reads("damper_power") < student.reads("mean_power") <= student.reads("ceiling_power")
    assert student.reads("mean_power", reverse_power_max=100) > student.reads("mean_power")


@claim("foresight/1")
def ideal_control_holds_where_the_real_controller_does_not(student):
    assert student.reads("chance_within_limits") >= 0.9 > student.reads("causal_chance_within_limits")


@claim("foresight/2")
def the_forecast_fades_and_noise_widens_its_band(student):
    def band_of(props):
        band, _, came, _ = props["forecast"]["figure"]["data"]
        upper, lower = np.split(np.array(band["y"]), 2)
        return (upper - lower[::-1]) / (4 * np.nanstd(np.array(came["y"], dtype=float)))

    band = band_of(student.screen())
    assert band[0] < 0.5 * band[-1]
    assert band[-1] == approx(1, abs=0.5)
    assert band_of(student.screen(position_noise=0.05))[0] > band[0]


@claim("foresight/3")
def a_reserve_costs_power_and_holds_more_often(student):
    assert student.reads("causal_power", force_reserve=0.4) < student.reads("causal_power")
    assert student.reads("causal_overruns_per_hour", force_reserve=0.4) < student.reads("causal_overruns_per_hour")


@claim("foresight/4")
def in_a_mild_sea_the_causal_controller_keeps_most_of_the_power(student):
    assert 0.85 < student.reads("causal_power") / student.reads("expected_power") < 1


@pytest.mark.slow
@pytest.mark.parametrize("name", STEPS)
def test_each_step_shows_what_it_claims(name):
    CLAIMS[name](Student(name))
    assert not re.search(r"–|none|\{\{ ", "".join(STEPS[name].written(solved_now).values()))


@pytest.mark.parametrize("name", STEPS)
def test_no_step_has_a_typed_result_or_cites_what_the_student_lacks(name):
    step = STEPS[name]
    typed = " ".join(
        part for prose in (step.text, step.question, step.answer) for part in prose.parts if isinstance(part, str)
    )
    assert not re.search(r"(?i)(figure|table|section|chapter) \d|thesis|paper|Bacelli", typed)
    assert not re.search(r"\d\s?(%|[kM]?[WN]\b|[ms]\b|rad)", re.sub(r"\$+.*?\$+", "", typed))
