"""The control for waves in which the limits cannot be met: the least overrun first, and then the most power.

The limits that a drive can always hold do hold, such as that on the force. The others, on the motion, give way.
"""

import math
from dataclasses import replace

import numpy as np
import scipy

from wecscope.core.base.numeric import Real
from wecscope.core.control.bounds import Bounds, PricedBounds, YieldingBounds
from wecscope.core.control.converter_stages import close_in
from wecscope.core.control.grids import first_grid, moved_to
from wecscope.core.control.holding import hold_limits
from wecscope.core.control.independent import independent_control
from wecscope.core.control.most_power import power_search, settle
from wecscope.core.control.optimum import optimise
from wecscope.core.control.outcomes import ACCURACY
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.rows import power_per_limit
from wecscope.core.control.search import Search
from wecscope.core.control.utilisation import least_factor, room_penalties, utilisation
from wecscope.core.model.signals import LIMITS

_ROOM = 0.3
"""Of the accuracy: the share by which an overrun may pass the least, so that some power can still be won."""
_ROUNDS_FOR_OVERRUNS, _ROUNDS_FOR_POWER = 80, 160
_GIVE_FOR_OVERRUNS = 0.3
"""It sets how fast the least overruns are found, and not what they are."""
_GIVE_FOR_POWER = 8.0
"""Far above the multipliers that a limit has when it can be met, so a row gives way only where it must."""
_HIGH_PRICE = 300.0
"""With a lower one, limits that can be met are passed."""
_CRESTS_A_WAVE = 8
"""An overrun's height is allowed for a wave's length over this, round its crest."""


def best_effort(problem: Problem, accuracy: float = ACCURACY, is_independent: bool = False) -> Response:
    """Give the optimum, or where the limits cannot be met, the `closest` control."""
    if problem.power_can_conflict:
        return closest(problem, accuracy, is_independent)
    if is_independent:
        is_feasible = not utilisation(problem, 1, accuracy, decide=False).failure
        control = independent_control(problem, accuracy).response if is_feasible else None
    else:
        control = optimise(problem, accuracy, utilisation(problem, 0.8, accuracy, decide=False)).control
    return control or closest(problem, accuracy, is_independent)


def closest(problem: Problem, accuracy: float = ACCURACY, is_independent: bool = False) -> Response:
    """Give the control with the lowest peak overrun, then the least overrun on average, and then the most power.

    Under limits on power one local search stands for all three steps, and its overruns need not be the least.
    """
    if problem.converter.has_limits:
        return at_a_price(problem, _HIGH_PRICE, accuracy, is_independent)[0]
    problem = first_grid(problem.displaced(np.zeros(1)))
    inside, held = _holding_what_can_be(problem, accuracy)
    is_soft = _soft_rows(problem, held)
    if not is_soft.any():
        return _yielding(problem, None, Bounds(problem.row_measures), inside, held, accuracy, is_independent)[0]
    start, reach = _least_overruns(inside, held, is_soft, accuracy)
    problem = replace(start.problem, converter=problem.converter)
    bounds = YieldingBounds(problem.row_measures, reach, np.where(is_soft, _GIVE_FOR_POWER, math.inf))
    return _yielding(problem, start, bounds, inside, held, accuracy, is_independent)[0]


def at_a_price(
    problem: Problem, price: float, accuracy: float = ACCURACY, is_independent: bool = False
) -> tuple[Response, dict[str, float]]:
    """Give the control with the most power less the cost of its overruns, and what a unit of each limit gains (W).

    The `price` of overrunning by a whole limit all the time is in mean powers of a damper.
    """
    problem = first_grid(problem.displaced(np.zeros(1)))
    inside, held = _holding_what_can_be(problem, accuracy)
    worth = price * abs(problem.convex.mean_power(problem.matched_velocity))
    bounds = PricedBounds(problem.row_measures, np.where(_soft_rows(problem, held), worth, math.inf))
    return _yielding(problem, None, bounds, inside, held, accuracy, is_independent)


def _holding_what_can_be(problem: Problem, accuracy: float) -> tuple[Response, list[str]]:
    """Give a control inside the limits that need not give way, and their names."""
    held = [name for name in problem.limits if LIMITS[name].is_held] or list(problem.limits)[:1]
    calm = utilisation(problem.convex.with_limits({name: problem.limits[name] for name in held}), 0.5, accuracy)
    if calm.failure or held == list(problem.limits) == ["motion"]:
        held = []
    return calm.control.within(problem.limits), held


def _soft_rows(problem: Problem, held: list[str]) -> Real:
    return np.array([name not in held for name in problem.row_names], dtype=bool)


def _yielding(
    problem: Problem,
    start: Response | None,
    bounds: Bounds,
    inside: Response,
    held: list[str],
    accuracy: float,
    is_independent: bool,
) -> tuple[Response, dict[str, float]]:
    """Search for the most power within bounds of which some give way, and then hold the others exactly."""
    with np.errstate(all="ignore"):
        search = power_search(problem, start, bounds, is_independent)
        if search.converter:
            search = close_in(search, accuracy)
        else:
            settle(search, accuracy, _ROUNDS_FOR_POWER)
        slopes = power_per_limit(problem, problem.converter.efficiency * search.sensitivities())
        _press(search, _soft_rows(problem, held))
        power = search.control().mean_power
        enough = power - _ROOM * accuracy * abs(power)
        control = hold_limits(search, None if search.converter else moved_to(search.problem, inside), held, enough)
    return control or moved_to(problem, start or inside), slopes


def _least_overruns(inside: Response, held: list[str], is_soft: Real, accuracy: float) -> tuple[Response, Real]:
    """Give a control with the least overruns, and how far they reach, by row and instant."""
    soft = [name for name in inside.problem.limits if name not in held]
    least = least_factor(inside, soft, 1.5 * accuracy)
    start = moved_to(first_grid(least.control.problem), least.control)
    problem = start.problem
    farthest = np.where(is_soft, max(least.value * (1 + _ROOM * accuracy), 1), 1)[:, None]
    bounds = YieldingBounds(problem.row_measures, None, np.where(is_soft, _GIVE_FOR_OVERRUNS, math.inf), farthest)
    search = Search(start, bounds, room_penalties(problem), seeks_power=False)
    search.advance(_ROUNDS_FOR_OVERRUNS)

    heights = np.abs(search.splitting.allowed)
    width = math.ceil(search.samples / problem.wave_count / _CRESTS_A_WAVE)
    heights = scipy.ndimage.maximum_filter1d(heights, width, mode="wrap")
    reach = np.where(heights > 1 + 1e-4, np.minimum(heights * (1 + _ROOM * accuracy), farthest), 1)
    is_rms = np.array(problem.row_measures) == "rms"
    return search.control(), np.where(is_rms[:, None], farthest, reach)


def _press(search: Search, is_soft: Real) -> None:
    """Draw the rows that may give way closer to their reach, since nothing holds them exactly."""
    for _ in range(3):
        search.scale_limit_penalties(np.where(is_soft, 3.0, 1.5))
        search.advance(10)
