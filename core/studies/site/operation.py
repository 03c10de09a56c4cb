"""How each controller runs in one sea state of a site. These functions run wherever the executor puts them."""

import math
from typing import Any, TypedDict

import numpy as np

from wecscope.core.analysis.baselines import unstable_gains
from wecscope.core.analysis.extremes.loads import crests_of, force_range, power_error
from wecscope.core.analysis.validity import model_warnings
from wecscope.core.base.numeric import Real
from wecscope.core.case.building import own_gains
from wecscope.core.case.details import details_of
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.control.outcomes import ACCURACY
from wecscope.core.control.overrun import best_effort
from wecscope.core.control.problem import Problem
from wecscope.core.control.referee import Referee
from wecscope.core.control.response import Response
from wecscope.core.control.tuning import Tuner
from wecscope.core.control.wave_groups import WaveGroups
from wecscope.core.model.signals import OVERRUN_SLACK, can_conflict
from wecscope.core.plant.plant import UnstableError
from wecscope.core.studies.site.states import SeaState

_SLACK = 0.02
"""Where some crests must overrun, the others are held only nearly. One must pass its limit by this share to count."""
_ROUGH = 0.03
"""The accuracy of rating curves, and of local searches."""
_HEADROOM_ERROR = 0.1
"""As a share, in a record that may have one overrun. It falls with the root of their number."""
_POWER_PER_USAGE = 2
"""About the share of their power that gains give up for each share less of motion."""
_DOUBTFUL, _WORTH_A_SECOND_LOOK, _SECOND_LOOK = 0.02, 40, 4
"""If its running share is in this much doubt, a record of over so many periods is solved again, so much longer."""
_FOR_RATINGS = 0.3
"""The share of its waves in which a sea state is solved for each limit of a rating curve."""
_FOR_PASSIVE = 0.15
"""Likewise for the best passive control, whose search is slower."""

State = dict[str, Any]
"""The `wave_power`, the device's `mass`, titles of `warnings`, and under each controller's name its `Operation`."""


class Operation(TypedDict):
    mean_power: float
    """W, while it runs."""
    mean_power_error: float
    running: float
    """The share of the sea state's hours in which the overruns stay within the allowed rate."""
    running_error: float
    overruns_per_hour: float
    peak_force: float
    """Likely in the sea's duration, from the tail of the record's crests."""
    peak_stroke: float
    equivalent_force_range: float


def solve_state(state: SeaState) -> State:
    problem, titles = state.problem()
    best, optimal = _run_optimum(state, problem)
    if optimal["running_error"] > _DOUBTFUL and state.periods > _WORTH_A_SECOND_LOOK:
        best, optimal = _run_optimum(state, state.problem(_SECOND_LOOK, to_decide=True)[0])
    warnings = model_warnings(state.case.replace({"numerics.repeat_period": None}), best.problem, best)
    titles += [warning.title for warning in warnings]
    common = {"wave_power": problem.waves.power, "mass": problem.system.device.total_mass, "warnings": titles}
    if not state.has_rivals:
        return {"optimum": optimal, **common}
    runs = {"optimum": optimal, "passive": optimal, **_run_gains(state, problem)}
    if not problem.converter.is_passive:
        passive = _run_optimum(state, state.problem(_FOR_PASSIVE)[0].passive)[1]
        passive["running"] = min(passive["running"], optimal["running"])  # Its shorter record may miss high groups.
        # A damper is passive too, and a firm one may keep running where the local search overruns.
        runs["passive"] = max(passive, runs["damper"], key=lambda run: run["mean_power"] * run["running"])
    return {**runs, **common}


def _run_optimum(state: SeaState, problem: Problem) -> tuple[Response, Operation]:
    best = best_effort(problem, ACCURACY if problem.is_convex else _ROUGH, state.case.is_independent)
    overruns, allowed = best.count_overruns(_SLACK), _allowed_overruns(state, problem)
    rate = 3600 * overruns / problem.waves.repeat_period
    return best, _operation(state, best, rate, _optimum_headroom(problem, overruns, allowed), allowed)


def _run_gains(state: SeaState, problem: Problem) -> dict[str, Operation]:
    """Gains are tuned, and their overruns counted, on one record. Their power and loads come from another."""
    details = details_of(state.case)
    referee = Referee(problem, details)
    rehearsal = Referee(state.problem(to_decide=True)[0], details)
    allowed = _allowed_overruns(state, problem)
    tuner = Tuner(rehearsal, state.case.extremes.allowed_rate, effort=int(np.clip(problem.waves.count / 20, 6, 24)))
    damper = tuner.best_damper(), tuner.least_usage
    chosen = {"pi": (tuner.best_pi(), tuner.least_usage), "damper": damper}
    gains = own_gains(state.case, problem.system)
    if gains:
        own = tuner.trial(gains)
        chosen["fixed"] = own, own.usage

    runs = {}
    for name, (trial, least) in chosen.items():
        try:
            rehearsed = rehearsal.response(trial.gains)
            scored = referee.response(trial.gains) if name == "fixed" else referee.response_to_tuned(trial.gains)
        except UnstableError as error:
            raise unstable_gains(state.case, error) from error
        rows = [row for rows in rehearsed.motion_crests.values() for row in rows]
        overruns = max((crests.expected_above(1 + OVERRUN_SLACK, allowed) for crests in rows), default=0.0)
        rate = 3600 * overruns / problem.waves.repeat_period
        headroom = 1 / least if least else math.inf
        runs[name] = run = _operation(state, scored, rate, headroom, allowed)
        if name != "fixed" and trial.usage > 0.95:  # Other waves would have allowed other gains.
            of_tuning = _POWER_PER_USAGE * _headroom_error(allowed) * run["mean_power"]
            run["mean_power_error"] = math.hypot(run["mean_power_error"], of_tuning)
    return runs


def powers_along(name: str, limits: Real, state: SeaState) -> list[tuple[float, float]]:
    """The optimum's power, and the share of the hours in which it runs, at each ascending value of one limit."""
    free, found, reached = state.problem(_FOR_RATINGS)[0], list[tuple[float, float]](), math.inf
    allowed = _allowed_overruns(state, free)
    for limit in limits[::-1]:
        if found and (not found[-1][1] or reached <= limit):  # Parked stays so, and a control that fits stays best.
            found.append(found[-1])
            continue
        problem = free.with_limits(free.limits | {name: limit})
        best = best_effort(problem, _ROUGH)
        headroom = _optimum_headroom(problem, best.count_overruns(2 * _SLACK), allowed)
        found.append((best.mean_power, _running(headroom, state)))
        reached = float(np.abs(best.weighted_history(name)).max())
    return found[::-1]


def _allowed_overruns(state: SeaState, problem: Problem) -> float:
    return state.case.extremes.allowed_rate * problem.waves.repeat_period / 3600


def _optimum_headroom(problem: Problem, overruns: float, allowed: float) -> float:
    """The factor on the waves at which the overruns reach the allowed number, by Rice's formula."""
    crests = 2 * problem.waves.count
    if not can_conflict(problem.limits) or allowed > crests / 2:
        return math.inf
    needed, passed = 1.0, min(overruns, 0.9 * crests)
    if overruns < 2:  # Too few to count, so the worst wave group stands for the level that is passed about once.
        if allowed > 8:
            return math.inf
        needed, passed = WaveGroups(problem).worst(problem.waves.elevation, floor=0.6).utilisation, 1
    return math.sqrt(math.log(crests / passed) / math.log(crests / allowed)) / needed


def _running(headroom: float, state: SeaState) -> float:
    """A sea state stands for a range of heights, so one at the edge runs in part."""
    return float(np.clip(0.5 + (headroom - 1) / state.height_step, 0, 1))


def _headroom_error(allowed: float) -> float:
    return _HEADROOM_ERROR / math.sqrt(max(allowed, 1))


def _operation(state: SeaState, response: Response, rate: float, headroom: float, allowed: float) -> Operation:
    problem, case = response.problem, state.case
    record, error = problem.waves.repeat_period, _headroom_error(allowed)

    def likely_peak(name: str) -> float:
        peak = crests_of(response, name).level_passed(math.log(2) * record / (case.sea.duration or USUAL_DURATION))
        is_held = name == "force" or not (response.gains or rate)
        return min(peak, problem.limits.get(name, math.inf)) if is_held else peak

    return {
        "mean_power": response.mean_power,
        "mean_power_error": power_error(response),
        "running": _running(headroom, state),
        "running_error": (_running(headroom * (1 + error), state) - _running(headroom * (1 - error), state)) / 2,
        "overruns_per_hour": rate,
        "peak_force": likely_peak("force"),
        "peak_stroke": likely_peak("stroke"),
        "equivalent_force_range": force_range(response, case.extremes.exponent),
    }
