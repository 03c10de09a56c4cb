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
from wecscope.core.control.optimum import WELL_INSIDE, optimise
from wecscope.core.control.outcomes import ACCURACY
from wecscope.core.control.problem import Problem
from wecscope.core.control.referee import Referee
from wecscope.core.control.response import Response
from wecscope.core.control.rows import power_per_limit
from wecscope.core.control.search import Search
from wecscope.core.control.tuning import Tuner
from wecscope.core.control.utilisation import least_factor, room_penalties, utilisation
from wecscope.core.model.signals import LIMITS
from wecscope.core.plant.details import Details

_ROOM = 0.3
"""Of the accuracy: the share by which an overrun may pass the least, so that some power can still be won."""
_ROUNDS_FOR_OVERRUNS, _ROUNDS_FOR_POWER = 80, 160
_GIVE_FOR_OVERRUNS = 0.3
"""It sets how fast the least overruns are found, and not what they are."""
_GIVE_FOR_POWER = 8.0
"""Far above the multipliers that a limit has when it can be met, so a row gives way only where it must."""
_HIGH_PRICE = 300.0
"""With a lower one, limits that can be met are passed."""
_PRICE_SHARES = (1, 0.4, 0.1)
_AIM = 0.996
"""Of a limit that gives way. Nothing holds it exactly, and crests that only graze it would count as overruns."""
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
        control = optimise(problem, accuracy, utilisation(problem, WELL_INSIDE, accuracy, decide=False)).control
    return control or closest(problem, accuracy, is_independent)


def closest(problem: Problem, accuracy: float = ACCURACY, is_independent: bool = False) -> Response:
    """Give the control with the lowest peak overrun, then the least overrun on average, and then the most power.

    With force laws or limits on power, one local search stands for all three steps, and its overruns need not be the
    least.
    """
    if problem.is_linear and not problem.converter.has_limits:
        control = _in_three_steps(problem, accuracy, is_independent)
        if control:
            return control
    return at_a_price(problem, _HIGH_PRICE, accuracy, is_independent)[0]


def at_a_price(
    problem: Problem, price: float, accuracy: float = ACCURACY, is_independent: bool = False
) -> tuple[Response, dict[str, float]]:
    """Give the control with the most power less the cost of its overruns, and what a unit of each limit gains (W).

    The `price` of overrunning by a whole limit all the time is in mean powers of a damper. A search that fails is tried
    at lower prices. If all fail, a saturating damper is the best that is known, or else a hull adrift.
    """
    grid = first_grid(problem.displaced(np.zeros(1)))
    inside, held = _holding_what_can_be(grid, accuracy)
    worth = price * abs(grid.convex.mean_power(grid.matched_velocity))
    for share in _PRICE_SHARES:
        bounds = PricedBounds(grid.row_measures, np.where(_soft_rows(grid, held), share * worth, math.inf))
        control, slopes = _yielding(grid, None, bounds, inside, held, accuracy, is_independent)
        if control:
            return control, slopes
    referee = Referee(problem, Details())
    damper = Tuner(referee, overruns_per_hour=0).best_damper()
    if damper.power > 0:
        return referee.response(damper.gains), {}
    return inside, {}


def _in_three_steps(problem: Problem, accuracy: float, is_independent: bool) -> Response | None:
    problem = first_grid(problem.displaced(np.zeros(1)))
    inside, held = _holding_what_can_be(problem, accuracy)
    is_soft = _soft_rows(problem, held)
    if not is_soft.any():
        return None
    start, reach = _least_overruns(inside, held, is_soft, accuracy)
    problem = replace(start.problem, converter=problem.converter)
    bounds = YieldingBounds(problem.row_measures, reach, np.where(is_soft, _GIVE_FOR_POWER, math.inf))
    return _yielding(problem, start, bounds, inside, held, accuracy, is_independent)[0]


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
) -> tuple[Response | None, dict[str, float]]:
    """Search for the most power within bounds of which some give way, and then hold the others exactly."""
    with np.errstate(all="ignore"):
        search = power_search(problem, start, bounds, is_independent)
        if search.converter:
            search = close_in(search, accuracy)
        else:
            settle(search, accuracy, _ROUNDS_FOR_POWER)
        if search.has_diverged:
            return None, {}
        slopes = power_per_limit(problem, problem.converter.efficiency * search.sensitivities())
        _press(search, _soft_rows(problem, held))
        power = search.control().mean_power
        enough = power - _ROOM * accuracy * abs(power)
        is_convex = problem.is_linear and not search.converter
        control = hold_limits(search, moved_to(search.problem, inside) if is_convex else None, held, enough)
        last = search.control()
    # An overrun's high price can keep the search from settling on a control that holds the limits all the same.
    if not control and last.keeps(held) and last.problem.holds_power(last.pto_velocity):
        control = last
    return control, slopes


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
    elsewhere = np.where(is_soft, _AIM, 1)[:, None]
    reach = np.where(heights > 1 + 1e-4, np.minimum(heights * (1 + _ROOM * accuracy), farthest), elsewhere)
    is_rms = np.array(problem.row_measures) == "rms"
    return search.control(), np.where(is_rms[:, None], farthest, reach)


def _press(search: Search, is_soft: Real) -> None:
    """Draw the rows that may give way closer to their reach, since nothing holds them exactly."""
    for _ in range(3):
        search.scale_limit_penalties(np.where(is_soft, 3.0, 1.5))
        search.advance(10)
