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
_PRICE = 300.0
"""Of an overrun under limits on power, in mean powers of a damper. With less, limits that can be met are passed."""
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
    problem = first_grid(problem.displaced(np.zeros(1)))
    held = [name for name in problem.limits if LIMITS[name].is_held] or list(problem.limits)[:1]
    calm = utilisation(problem.convex.with_limits({name: problem.limits[name] for name in held}), 0.5, accuracy)
    if calm.failure or held == list(problem.limits) == ["motion"]:
        held = []
    inside = calm.control.within(problem.limits)
    is_soft = np.array([name not in held for name in problem.row_names], dtype=bool)

    start = None
    bounds = Bounds(problem.row_measures)
    if problem.converter.has_limits:
        price = _PRICE * abs(problem.convex.mean_power(problem.matched_velocity))
        bounds = PricedBounds(problem.row_measures, np.where(is_soft, price, math.inf))
    elif is_soft.any():
        start, reach = _least_overruns(inside, held, is_soft, accuracy)
        problem = replace(start.problem, converter=problem.converter)
        bounds = YieldingBounds(problem.row_measures, reach, np.where(is_soft, _GIVE_FOR_POWER, math.inf))
    with np.errstate(all="ignore"):
        search = power_search(problem, start, bounds, is_independent)
        if search.converter:
            search = close_in(search, accuracy)
        else:
            settle(search, accuracy, _ROUNDS_FOR_POWER)
        _press(search, is_soft)
        power = search.control().mean_power
        enough = power - _ROOM * accuracy * abs(power)
        control = hold_limits(search, None if search.converter else moved_to(search.problem, inside), held, enough)
    return control or moved_to(problem, start or inside)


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
