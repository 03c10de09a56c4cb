"""The verdict as built, its shortcut by wave groups, and its remedies."""

import json
from dataclasses import asdict

import numpy as np
import pytest
from pytest import approx
from support.cases import simulated, solved

from wecscope.cache import executor, hydrodynamics
from wecscope.core import AsBuilt, CaseError, Feasibility, assess_as_built, preset, run_study
from wecscope.core.analysis.as_built.assessment import judge_as_built
from wecscope.core.analysis.as_built.groups import Groups
from wecscope.core.analysis.as_built.machine import Machine
from wecscope.core.analysis.as_built.ratings import find_rating
from wecscope.core.analysis.results import RESULTS
from wecscope.core.case.presets import FIRST_VISIT
from wecscope.core.causal.belief import Tuning
from wecscope.core.control.gains import Gains

SHORT = preset().replace({"sea.duration": 600})


def judged(case):
    return judge_as_built(case, hydrodynamics(case))


@pytest.mark.slow
@pytest.mark.usefixtures("in_full")
@pytest.mark.parametrize(
    ("case", "control"),
    [
        (preset().replace({"pto.force_max": 4.2e5}), Tuning(0.02, reserve=0.4)),
        (preset().replace({"pto.force_max": 8e5, "pto.stroke_max": 1.45}), Gains(1e6)),
        (preset("thesis-6.12-wide").replace({"pto.stroke_max": 5}), Tuning(reserve=0.4)),
    ],
    ids=["causal", "damper", "lightly damped"],
)
def test_the_highest_groups_find_the_records_that_overrun_and_their_peaks(case, control):
    machine = Machine.of(case.replace({"sea.duration": 1800}), hydrodynamics(case))
    finding = Groups(machine, None).judge(control, to_the_end=True)
    stretches = (machine.whole(machine.records.elevation(record), (record,)) for record in range(40))
    peaks = np.array([machine.usage(machine.ride(control, stretch).trace).peak for stretch in stretches])
    overrun = set(np.flatnonzero(peaks > 1.001).tolist())
    assert 3 <= len(overrun) <= 30
    assert len(overrun ^ finding.failed_records) <= max(len(overrun) // 5, 1)
    assert max(finding.peaks) == approx(peaks.max(), rel=0.04)


@pytest.mark.slow
@pytest.mark.usefixtures("in_full")
def test_the_default_buoys_remedy_holds_in_fresh_waves():
    case = preset()
    force = find_rating(case, hydrodynamics(case), False, ("force", 4e5))
    assert 5e5 < force <= 7e5
    machine = Machine.of(case.replace({"pto.force_max": force, "sea.seed": 77}), hydrodynamics(case))
    tuning = simulated(case.replace({"pto.force_max": force}), controller="causal").control.tuning
    traces = (machine.ride(tuning, machine.whole(machine.records.elevation(n), (n,))).trace for n in range(10))
    overruns, powers = np.transpose([(machine.usage(trace).overruns, trace.mean_power) for trace in traces])
    assert np.count_nonzero(overruns) <= 2
    assert powers.mean() >= 130e3


@pytest.mark.slow
@pytest.mark.usefixtures("in_full")
def test_the_first_visit_holds_and_the_default_buoy_does_not():
    assert judged(preset(FIRST_VISIT)).status == "holds"
    verdict = judged(preset())
    assert (verdict.status, verdict.worst_limit, verdict.force_reserve) == ("fails", "stroke", 0.4)
    assert verdict.overruns_per_hour > 0.5


@pytest.mark.parametrize("controller", ["causal", "damper"])
def test_each_remedy_holds_as_it_is_typed(controller):
    case = SHORT.replace({"pto.controller": controller, "pto.force_max": 2.5e5})
    verdict = assess_as_built(case, hydrodynamics(case))
    assert not verdict.holds
    assert [remedy.key for remedy in verdict.remedies] == ["pto.force_max", "pto.stroke_max", "sea.hs"]
    assert [remedy.value for remedy in verdict.remedies] == approx(
        [verdict.min_force, verdict.min_stroke, verdict.largest_hs]
    )
    assert all(judged(case.replace({remedy.key: remedy.value})).holds for remedy in verdict.remedies)
    assert AsBuilt.from_json(json.loads(json.dumps(asdict(verdict)))).summary()["remedies"][0]["key"] == "pto.force_max"


def test_no_record_that_tunes_is_one_that_judges():
    machine = Machine.of(SHORT.replace({"sea.seed": 0}), hydrodynamics(SHORT))
    own, tuning = (Groups(machine, None, for_tuning) for for_tuning in (False, True))
    phases = [groups.elevation(record)[80] for groups in (own, tuning) for record in range(groups.records)]
    assert len(set(phases)) == len(phases)
    other_seed = Groups(Machine.of(SHORT, hydrodynamics(SHORT)), None, for_tuning=True)
    assert other_seed.elevation(3) == approx(tuning.elevation(3))


def test_touching_an_end_stop_is_a_load_and_no_failure():
    weak = SHORT.replace({"pto.force_max": 2e5})
    verdict = judged(weak.replace({"pto.end_stop_stiffness": 1e8, "pto.end_stop_damping": 1e6}))
    assert (judged(weak).holds, verdict.holds, verdict.overruns_per_hour) == (False, True, 0)
    assert verdict.end_stop_hits_per_hour > 1
    assert verdict.end_stop_force >= 0.9 * 1e8 * (verdict.peak_stroke - 1.5) > 0


def test_the_damper_for_a_drive_that_is_a_quarter_period_late_does_not_drive_the_hull():
    late = SHORT.replace({"simulation.delay": 2})
    tuned = judged(late.replace({"pto.controller": "damper"}))
    firm = judged(late.replace({"pto.controller": "fixed", "pto.damping": 5e5}))
    assert firm.mean_power < -5e5
    assert tuned.mean_power > 0.1 * firm.mean_power


def test_own_gains_have_the_power_that_solve_gives_them_in_a_steady_sea():
    case = preset("wavebot").replace({"pto.damping": 3e3, "pto.controller": "fixed", "pto.stroke_max": 0.5})
    verdict = judged(case)
    assert (verdict.status, verdict.records, verdict.mean_power) == ("holds", 1, approx(solved(case).fixed_power, 0.01))
    with pytest.raises(CaseError, match=r"pto\.controller: Give your own gains"):
        case.replace({"pto.damping": None})


def test_formulas_have_the_causal_controller_whatever_the_machine_has():
    case = preset("wavebot").replace({"pto.controller": "damper"})
    feasibility = Feasibility(solved(case))
    assert RESULTS["as_built_power"].of(feasibility) == approx(28, rel=0.02)
    assert RESULTS["causal_power"].of(feasibility) == approx(96, rel=0.03)


def test_a_study_recommends_only_a_design_that_holds():
    study = {"study.vary": {"pto.force_max": [2e5, 8e5]}, "study.minimise": "force_max", "study.method": "sweep"}
    case = SHORT.replace(study | {"study.steps": 5, "numerics.harmonics": 40, "study.subject_to": "utilisation <= 1"})
    outcome = run_study(case, hydrodynamics)
    assert outcome.recommended > outcome.best
    assert not judged(case.replace(outcome.changes(outcome.best))).holds
    verdict = judged(case.replace(outcome.changes(outcome.recommended)))
    assert verdict.holds
    assert outcome.summary()["recommended"]["as_built_power"] == approx(verdict.mean_power)
    assert "The best in theory does not hold as built" in [warning.title for warning in outcome.warnings]


@pytest.mark.slow
@pytest.mark.usefixtures("in_full")
def test_helpers_give_the_same_verdict():
    case = SHORT.replace({"pto.force_max": 7e5})
    with executor(processes=2) as run:
        shared = judge_as_built(case, hydrodynamics(case), run)
    assert shared.summary() == judged(case).summary()


def test_a_case_with_no_stroke_limit_is_told_the_least_that_would_hold():
    case = SHORT.replace({"pto.stroke_max": None})
    verdict = assess_as_built(case, hydrodynamics(case))
    assert (verdict.holds, verdict.min_force, verdict.largest_hs) == (True, 0, None)
    assert judged(case.replace({"pto.stroke_max": verdict.min_stroke})).holds
    assert not judged(case.replace({"pto.stroke_max": verdict.min_stroke / 4})).holds
