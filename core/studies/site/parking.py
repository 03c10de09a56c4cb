"""For what share of a sea state's hours a controller keeps to the terms on overruns, and so runs.

A sea state stands for a range of heights, so one at the edge runs in part. It runs for half its hours or more just
where the verdict on its own height holds.
"""

import math
from typing import NamedTuple

import numpy as np

from wecscope.core.analysis.as_built.commissioning import Commissioned, Commissioning
from wecscope.core.analysis.extremes.records import Records, rank_at
from wecscope.core.case.details import details_of
from wecscope.core.control.problem import Problem
from wecscope.core.control.wave_groups import WaveGroups
from wecscope.core.model.signals import can_conflict
from wecscope.core.studies.site.states import SeaState

_VERDICT_ERROR = 0.03
"""The share by which the height at which a verdict turns may be off."""
_ESTIMATE_ERROR = 0.1
"""The same for an estimate from a record that may have one overrun. It falls with the root of their number."""
_WELL_INSIDE = 0.6
"""An optimum that needs less of the limits than this is sure to run."""


class Running(NamedTuple):
    share: float
    error: float = 0.0


def running_as_built(state: SeaState, commissioning: Commissioning, commissioned: Commissioned) -> Running:
    """Try the firmest setting at the end of the range of heights, and if need be halfway there."""
    holds = commissioned.finding.holds
    if not commissioning.machine.judged:
        return Running(float(holds))
    towards = state.height_step if holds else -state.height_step

    def is_the_same(share: float) -> bool:
        return commissioning.judge(commissioned.firmest, 1 + share * towards).holds == holds

    if is_the_same(1 / 2):
        return Running(float(holds))
    edge = 3 / 8 if is_the_same(1 / 4) else 1 / 8
    return _with_error(state, 1 + edge * towards, _VERDICT_ERROR)


def running_ideally(state: SeaState, problem: Problem, overruns: int) -> Running:
    """Give that of the optimum, which has so many `overruns` in this record."""
    if state.is_quick or state.case.extremes.overruns_per_hour:
        return estimated_running(state, problem, overruns)
    records = state.records()
    judged = Records(state.case, _without_end_stops(state, records.problem))
    if not can_conflict(judged.problem.limits):
        return Running(1.0)
    floor = 1 / (1 + state.height_step / 2)
    enough = 1 / (1 - state.height_step / 2)
    worst = [floor] * (rank_at(state.case.extremes.wanted_chance, records.count) + 1)
    for index in range(records.count):
        worst = sorted([*worst, judged.worst_group(index, worst[0], enough).utilisation])[1:]
        if worst[0] >= enough:
            return Running(0.0)
    return Running(1.0) if worst[0] <= floor else _with_error(state, 1 / worst[0], _VERDICT_ERROR)


def estimated_running(state: SeaState, problem: Problem, overruns: int) -> Running:
    """Estimate the same from this one record, by Rice's formula."""
    problem = _without_end_stops(state, problem)
    allowed = state.case.extremes.parking_rate(state.duration) * problem.waves.repeat_period / 3600
    crests = 2 * problem.waves.count
    if not can_conflict(problem.limits) or allowed > crests / 2 or (overruns < 2 and allowed > 8):
        return Running(1.0)
    headroom = math.sqrt(math.log(crests / np.clip(overruns, 1, 0.9 * crests)) / math.log(crests / allowed))
    if overruns < 2:  # Too few to count, so the worst wave group stands for the level that is passed about once.
        headroom /= WaveGroups(problem).worst(problem.waves.elevation, _WELL_INSIDE * headroom).utilisation
    return _with_error(state, headroom, _ESTIMATE_ERROR / math.sqrt(max(allowed, 1)))


def _without_end_stops(state: SeaState, problem: Problem) -> Problem:
    """Touching an end stop parks no controller, so it does not park their bound either."""
    if len(details_of(state.case).end_stops) < len(problem.system.device.takeoffs):
        return problem
    return problem.with_limits({name: limit for name, limit in problem.limits.items() if name != "stroke"})


def _with_error(state: SeaState, headroom: float, error: float) -> Running:
    """The `headroom` is the factor on the waves at which the terms are just met, and the `error` a share of it."""
    headrooms = headroom * np.array([1 - error, 1, 1 + error])
    lower, middle, higher = np.clip(0.5 + (headrooms - 1) / state.height_step, 0, 1)
    return Running(float(middle), float(higher - lower) / 2)
