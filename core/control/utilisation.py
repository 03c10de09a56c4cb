"""The verdict on a record: the smallest factor on the limits that some control can meet."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from wecscope.core.base.per_harmonic import adjoint, apply, product, solve_per_harmonic
from wecscope.core.control import dense
from wecscope.core.control.bounds import StretchedBounds
from wecscope.core.control.converter_rows import ConverterRows
from wecscope.core.control.converter_stages import close_in
from wecscope.core.control.duality import utilisation_bound
from wecscope.core.control.grids import first_grid, samples_of
from wecscope.core.control.holding import hold_limits
from wecscope.core.control.outcomes import ACCURACY, Utilisation
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.search import Search
from wecscope.core.model.signals import can_conflict

_SMOOTH_PENALTY = 3.0
"""Of a limit on the motion, beside one on the effort. It is reached at fewer instants, each of which pulls harder."""
_ROUNDS_A_CHECK = 20
_MOST_CHECKS = 40
_SETTLED_SHARE, _OVERSHOOT_SHARE, _GRID_SHARE = 0.2, 0.5, 0.55
"""Of the accuracy: for the change over the latter half of the rounds, for the last peaks, and for the grid's loss."""
_NEGLIGIBLE = 1e-6
_FIRST_CONVERTER_PENALTY = 0.02


def utilisation(
    problem: Problem, good_enough: float = 0.0, accuracy: float = ACCURACY, decide: bool = True
) -> Utilisation:
    """Find how much of its limits a problem needs, with a control that needs just that.

    The search stops early on finding a control that needs less than `good_enough`. To `decide`, it goes on beyond the
    `accuracy` while one lies between its bounds.
    """
    problem = problem.displaced(np.zeros(1))
    if not can_conflict(problem.limits):
        still = Response(problem, problem.channels[next(iter(problem.limits), "stroke")].nulled())
        if problem.holds_power(still.pto_velocity):
            return Utilisation(0.0, still)
    if not problem.limits:  # A drive with losses draws power to hold still, and none when it is idle.
        return Utilisation(0.0, Response(problem, problem.channels["effort"].nulled()))
    convex = problem.convex
    if dense.suits(convex, accuracy):
        verdict = dense.least_factor(convex, problem.limits, None, good_enough, accuracy)
    else:
        verdict = _by_splitting(_calmest(first_grid(convex)), problem.limits, good_enough, accuracy, decide)
    control = verdict.control.under(problem.converter)
    if control.problem.holds_power(control.pto_velocity):
        return replace(verdict, control=control)
    return replace(_within_limits_on_power(control, accuracy), lower=verdict.lower)


def least_factor(start: Response, stretched: Collection[str], accuracy: float = ACCURACY) -> Utilisation:
    """Find the smallest factor on some limits, from a control that is inside the others. Those hold only nearly.

    The problem must have no converter.
    """
    if dense.suits(start.problem, accuracy):
        return dense.least_factor(start.problem, stretched, start, 0.0, accuracy)
    return _by_splitting(_calmest(first_grid(start.problem)), stretched, 0.0, accuracy, decide=False)


def room_penalties(problem: Problem) -> np.ndarray:
    """Give the penalties of the limited rows in a search that seeks no power."""
    penalties = {name: 1.0 if problem.follows_effort(name) else _SMOOTH_PENALTY for name in problem.limits}
    if {"force", "force_min"} <= problem.limits.keys():  # Together they weigh as one limit on half the range.
        whole_range = problem.limits["force"] + problem.limits["force_min"]
        penalties |= {name: 2 * (problem.limits[name] / whole_range) ** 2 for name in ("force", "force_min")}
    return np.array([penalties[name] for name in problem.row_names])


def _calmest(problem: Problem) -> Response:
    """Give the control whose limited signals have the least weighted mean square."""
    linear = problem.equivalent(problem.matched_velocity)
    offsets, gains = linear.limited_rows()
    weighted = adjoint(gains) * room_penalties(problem)
    return Response(problem, -solve_per_harmonic(product(weighted, gains), apply(weighted, offsets)))


def _needed(control: Response, stretched: Collection[str]) -> float:
    return max(float(control.usages(name).max()) for name in stretched) if control.is_balanced else math.inf


def _search_from(start: Response, stretched: Collection[str], converter: ConverterRows | None = None) -> Search:
    problem = start.problem
    is_stretched = np.array([name in stretched for name in problem.row_names])
    usage = max(max(start.usages(name)) for name in stretched)
    bounds = StretchedBounds(problem.row_measures, is_stretched, 0.7 * usage, samples_of(problem) / problem.wave_count)
    penalties = np.append(
        room_penalties(problem), [_FIRST_CONVERTER_PENALTY] * (2 * problem.takeoffs if converter else 0)
    )
    return Search(start, bounds, penalties, seeks_power=False, converter=converter)


def _by_splitting(
    start: Response, stretched: Collection[str], good_enough: float, accuracy: float, decide: bool
) -> Utilisation:
    is_whole = len(stretched) == len(start.problem.limits)
    best = Utilisation(max(_needed(start, stretched), 0.0), start)
    if best.value < max(good_enough, _NEGLIGIBLE):
        return best
    search = _search_from(start, stretched)
    wanted = accuracy
    while True:
        control = _settled(search, stretched, good_enough, wanted)
        needed = max(_needed(control, stretched), 0.0)
        if needed < best.value or not is_whole:
            best = replace(best, value=needed, control=control)
        if best.value < max(good_enough, _NEGLIGIBLE) or not is_whole:
            return best
        is_undecided = False
        if best.value > 1 and search.problem.is_linear:
            lower = utilisation_bound(search.problem, search.splitting.multipliers, search.splitting.penalties)
            best = replace(best, lower=min(max(best.lower, lower), best.value))
            is_undecided = decide and best.lower <= 1
        if is_undecided and wanted > accuracy / 3:  # More rounds cost less than more knots.
            wanted = accuracy / 4
            continue
        is_coarse = search.discretisation_loss() > _GRID_SHARE * accuracy * search.sensitivities().sum()
        if not (search.can_refine and (is_undecided or is_coarse)):
            return best
        search = search.refined()


def _settled(search: Search, stretched: Collection[str], good_enough: float, accuracy: float) -> Response:
    """Run a search until its factor holds still and its signals are near that. Give its best control on the way.

    The search's own factor nears the answer sooner than the peaks of its control do.
    """
    is_stretched = np.array([name in stretched for name in search.problem.row_names])
    factors = []
    least = math.inf
    best = None
    for check in range(_MOST_CHECKS):
        search.advance(_ROUNDS_A_CHECK)
        factors.append(float(search.bounds.reach[is_stretched].max()))
        control = search.control()
        sampled = float(search.sampled_usages()[is_stretched].max())
        needed = sampled if search.problem.is_linear else _needed(control, stretched)
        # While other limits are still passed, an early control may need too little.
        if needed < least or not (best and is_stretched.all()):
            least = needed
            best = control
        drift = float(np.ptp(factors[check // 2 :])) if check > 1 else math.inf
        is_near = sampled - factors[-1] <= _OVERSHOOT_SHARE * accuracy * factors[-1]
        if needed < max(0.99 * good_enough, _NEGLIGIBLE) or (
            is_near and drift <= _SETTLED_SHARE * accuracy * factors[-1]
        ):
            break
        if check < 3:
            search.take_slopes()
    assert best
    return best


def _within_limits_on_power(start: Response, accuracy: float) -> Utilisation:
    """Search locally from a control that passes the limits on power. Letting the hull drift always holds them."""
    stretched = start.problem.limits
    search = _search_from(start, stretched, ConverterRows(start, counts_losses=False))
    with np.errstate(all="ignore"):
        held = hold_limits(close_in(search, accuracy), None, (), 0.0)
    problem = search.problem
    adrift = Response(problem, problem.channels["effort"].nulled())
    controls = [control for control in (held, adrift) if control]
    best = min(controls, key=lambda control: _needed(control, stretched))
    return Utilisation(_needed(best, stretched), best)
