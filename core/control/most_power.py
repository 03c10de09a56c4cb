"""The most power by operator splitting, whose time grows in proportion to the record's length."""

import numpy as np

from wecscope.core.base.numeric import Complex
from wecscope.core.base.per_harmonic import adjoint, apply, product, solve_per_harmonic
from wecscope.core.control.bounds import Bounds
from wecscope.core.control.converter_rows import ConverterRows
from wecscope.core.control.converter_stages import close_in
from wecscope.core.control.duality import power_bound
from wecscope.core.control.grids import first_grid, moved_to
from wecscope.core.control.holding import hold_limits
from wecscope.core.control.outcomes import Optimum, share_of_power
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.rows import power_per_limit
from wecscope.core.control.search import EXCESS, Search

_BALANCES, _ROUNDS_A_BALANCE = 3, 10
_ROUNDS_A_CHECK = 20
_MOST_ROUNDS, _MOST_WITH_CONVERTER = 1000, 100
"""On each grid."""
_SETTLED_SHARE, _GRID_SHARE, _HOLDING_SHARE = 0.2, 0.55, 0.25
"""Of the accuracy: for the change over the latter half of the rounds, for the grid, and for holding the limits."""
_FEW_KNOTS_A_WAVE = 70
_WEAKEST_PENALTY = 1e-2
"""Of the first, for a limit that is not reached."""
_FIRST_CONVERTER_PENALTY = 0.1
"""Of the apparent power."""


def power_search(
    problem: Problem, start: Response | None = None, bounds: Bounds | None = None, is_independent: bool = False
) -> Search:
    """Set up a search, and run it until its penalties suit it. By default its `bounds` are the limits."""
    problem = first_grid(problem)
    penalty, velocity = _first_guess(problem)
    start = moved_to(problem, start) if start else Response(problem, velocity)
    first = np.full(len(problem.row_names), 4 * max(penalty, 0.01 * abs(start.mean_power)))
    converter = None if problem.is_convex else ConverterRows(start, counts_losses=True)
    penalties = np.append(first, np.tile(_FIRST_CONVERTER_PENALTY * converter.apparent_power, 2) if converter else [])
    search = Search(start, bounds or Bounds(problem.row_measures), penalties, True, converter, is_independent)
    for _ in range(_BALANCES):
        search.advance(_ROUNDS_A_BALANCE)
        weakest = _WEAKEST_PENALTY * first / search.splitting.penalties[: search.limited]
        search.scale_limit_penalties(np.maximum(np.clip(search.excess() / EXCESS, 1 / 3, 3), weakest))
        search.take_slopes()
    return search


def most_power(search: Search, inside: Response | None, accuracy: float) -> Optimum:
    """Run a search to its end, on as fine a grid as the accuracy needs.

    A control `inside` the limits helps to hold them.
    """
    if search.converter:
        search = close_in(search, accuracy)
    while True:
        ideal, drift = settle(search, accuracy, _MOST_WITH_CONVERTER if search.converter else _MOST_ROUNDS)
        if not (search.can_refine and is_coarse(search, ideal, accuracy)):
            penalties = search.splitting.penalties[: search.limited]
            reach = search.bounds.reach
            optimum = _held(search, inside, ideal, drift, accuracy)
            if optimum.status != "not_converged" or not _is_worth_refining(search):
                return optimum
            search.bounds.set_reach(reach)
            search.scale_limit_penalties(penalties / search.splitting.penalties[: search.limited])
        search = search.refined()


def _is_worth_refining(search: Search) -> bool:
    """Say whether more knots may save what holding the limits has cost. With many, the limits leave too little room."""
    problem = search.problem
    return (
        not search.converter and search.can_refine and problem.knots <= _FEW_KNOTS_A_WAVE * max(problem.wave_count, 4)
    )


def _held(search: Search, inside: Response | None, ideal: float, drift: float, accuracy: float) -> Optimum:
    """End a search that has settled at the `ideal` power (W) with a control that holds the limits, and judge that."""
    sensitivities = search.sensitivities()
    of_grid = search.discretisation_loss()
    problem = search.problem
    bound = None
    if problem.is_linear and problem.is_convex:
        splitting = search.splitting
        bound = power_bound(problem, splitting.unknowns, splitting.multipliers, splitting.penalties)
    inside = moved_to(problem, inside) if inside and not search.converter else None
    enough = ideal - _HOLDING_SHARE * accuracy * abs(ideal)
    control = hold_limits(search, inside, problem.limits, enough)
    if not control:
        return Optimum("not_found", bound=bound)
    power = control.mean_power
    error = of_grid + drift + max(ideal - power, 0)
    if bound is not None:
        bound = max(bound, power)
        error = min(error, bound - power)
    share = share_of_power(error, power, sensitivities.sum())
    prices = power_per_limit(problem, problem.converter.efficiency * sensitivities)
    return Optimum("optimal" if share <= accuracy else "not_converged", control, bound, share, prices)


def is_coarse(search: Search, power: float, accuracy: float) -> bool:
    """Say whether a search's grid loses more of this power than the accuracy allows."""
    return share_of_power(search.discretisation_loss(), power, search.sensitivities().sum()) > _GRID_SHARE * accuracy


def settle(search: Search, accuracy: float, most_rounds: int = _MOST_ROUNDS) -> tuple[float, float]:
    """Go on until the power holds still. Give that power (W) at the limits themselves, and how far it may be off."""
    powers = [_power_at_the_limits(search)] if search.rounds else []
    first_round = search.rounds
    while True:
        search.advance(_ROUNDS_A_CHECK)
        powers.append(_power_at_the_limits(search))
        drift = float(np.ptp(powers[(len(powers) - 2) // 2 :])) if len(powers) > 2 else np.inf
        has_settled = share_of_power(drift, powers[-1], search.sensitivities().sum()) <= _SETTLED_SHARE * accuracy
        if has_settled or search.rounds - first_round >= most_rounds or not np.isfinite(powers[-1]):
            return powers[-1], drift


def _power_at_the_limits(search: Search) -> float:
    efficiency = search.problem.converter.efficiency
    if search.converter and search.problem.is_bandlimited:  # The multipliers of its reverse power have no bound.
        return search.control().mean_power
    return search.control().mean_power - efficiency * float(search.violation_worth().sum())


def _first_guess(problem: Problem) -> tuple[float, Complex]:
    """Give the least penalty (W) on the signals' mean squares that brings them near their limits, and its optimum."""
    linear = problem.equivalent(problem.matched_velocity)
    if not problem.limits:
        return 0.0, linear.unconstrained_velocity
    offsets, gains = linear.limited_rows()

    def largest_rms(velocity: Complex) -> float:
        return float(np.linalg.norm(offsets + apply(gains, velocity), axis=1).max()) / 2**0.5

    normal = product(adjoint(gains), gains)
    pull = apply(adjoint(gains), offsets)
    wanted = max(0.6, 1.1 * largest_rms(-solve_per_harmonic(normal, pull)))
    matched = linear.matched_velocity
    scale = abs(linear.convex.mean_power(matched)) + float(np.abs(linear.drive * matched).sum())
    low = 1e-4 * scale
    high = 1e2 * scale
    for _ in range(5):
        penalty = (low * high) ** 0.5
        velocity = solve_per_harmonic(linear.curvature + penalty * normal, linear.drive - penalty * pull)
        if largest_rms(velocity) < wanted:
            high = penalty
        else:
            low = penalty
    return high, velocity
