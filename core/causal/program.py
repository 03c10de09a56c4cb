"""The quadratic program that is solved at every decision: the most energy over the horizon, within the limits.

A limit on the motion is drawn in by the forecast's error, and the limits on the effort by the reserve. The program is
kept in its dual form, in which all that changes from one decision to the next is where its rows would lie if free.
"""

from typing import NamedTuple

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.causal.belief import Tuning
from wecscope.core.causal.horizon import Horizon
from wecscope.core.causal.tables import Program
from wecscope.core.model.channels import SIDES
from wecscope.core.model.cut_off import NO_LIMIT
from wecscope.core.model.signals import LIMITS, UNLIMITED, measure_of

_BACK_OFF = 3
"""Standard deviations of the forecast's error by which a limit on the motion is drawn in."""
_NEAR_ERROR = 0.01
"""An error under this share of the limit gets one deviation more. Hours of sea come that near a thousand times."""
_LEAST_ROOM = 0.02
"""The share of a limit that is left however poor the forecast is."""
_MARGIN = 0.075
"""A reserve of force keeps some room in hand too: this share of its own size."""
_BETWEEN_DECISIONS = 0.004
"""The share of a limit by which a crest can rise between two instants that are checked."""
_RESERVE_PERIODS = 0.45
"""The reserve grows from nothing to its full size over this share of the peak period."""
_ROUGHNESS = 4e-4
"""A sinusoidal force of the usual size pays this share of the usual power for its slope."""
_SOFT, _HARD = 3e-3, 1e-6
"""The share by which a limit gives way, where that would gain the usual energy of one wave."""
_SOFTENING = 0.7
"""It also gives way by this many of the forecast's standard deviations.

Far ahead, a limit is then a gentle pull towards rest, and just ahead a wall. That holds with a tenth less force than a
wall that is drawn in less far.
"""
_MOST_PIVOTS = 8
"""For each row. A solve that needs more has failed."""


class _Rows(NamedTuple):
    """Signals of about unit size, with their bounds."""

    signals: Real
    lower: Real
    upper: Real
    softness: Real


def program_of(horizon: Horizon, tuning: Tuning) -> Program:
    belief = horizon.belief
    parts = [_orders(horizon, tuning.reserve)]
    if belief.converter.has_limits:
        parts.append(_speeds(horizon))
    first_heave = sum(len(part.signals) for part in parts)
    parts.append(_heaves(horizon))
    parts += [_limit(horizon, name, tuning.reserve) for name in belief.limits if not _is_in_the_orders(horizon, name)]
    rows = _Rows._make(map(np.concatenate, zip(*parts, strict=True)))

    count = horizon.unknowns
    cost = _cost(horizon, tuning)
    curvatures, directions = np.linalg.eigh(cost[:, :count])
    inverse = directions / np.maximum(curvatures, 1e-7 * curvatures.max()) @ directions.T
    yielding = rows.signals[:, :count] @ inverse
    free = rows.signals[:, count:] - yielding @ cost[:, count:]
    coupling = yielding @ rows.signals[:, :count].T

    usual_power = belief.usual_effort * belief.usual_speed
    takeoffs = len(usual_power)
    following = np.searchsorted(horizon.edges[1:-1], horizon.edges[:-1] + 1, "right")
    return Program(
        np.ascontiguousarray(free.T),
        np.ascontiguousarray(coupling),
        rows.softness,
        rows.lower,
        rows.upper,
        _MOST_PIVOTS * len(coupling),
        first_heave,
        belief.usual_effort,
        following if belief.converter.has_limits else following[:0],
        np.minimum(np.resize(belief.converter.highest, takeoffs) / usual_power, NO_LIMIT),
        np.minimum(np.resize(belief.converter.most_drawn, takeoffs) / usual_power, NO_LIMIT),
    )


def _cost(horizon: Horizon, tuning: Tuning) -> Real:
    """Give the rows, for the unknowns, of the symmetric matrix of minus the energy."""
    belief = horizon.belief
    count = horizon.unknowns
    interval = belief.interval

    def product(left: Real, right: Real) -> Real:
        left = left.reshape(-1, left.shape[-1])
        right = right.reshape(-1, right.shape[-1])
        return left[:, :count].T @ right + right[:, :count].T @ left

    efforts = horizon.efforts
    travel = np.diff(horizon.reading("stroke") @ horizon.states, axis=0)
    losses = np.array([rating.loss for rating in belief.ratings]) + tuning.restraint / belief.usual_damping
    cost = -product(efforts, travel - interval * losses[:, None] * efforts)

    slopes = np.diff(horizon.planned, axis=0, prepend=horizon.last_order[None])
    spans = np.diff(horizon.edges)[:, None, None] * interval
    weights = _ROUGHNESS / (belief.usual_damping[:, None] * belief.peak_frequency**2 * spans)
    cost += product(slopes, weights * slopes)

    moving = 2 * belief.model.modes
    last = horizon.states[-1, :moving]
    cost -= tuning.stored * product(last, belief.model.energy[:moving, :moving] @ last) / 2
    return cost / (belief.usual_effort @ belief.usual_speed / 2 * belief.peak_period)


def _orders(horizon: Horizon, reserve: float) -> _Rows:
    """Give the planned orders. The drivetrain's own force may add to them, so the force then has its own rows."""
    belief = horizon.belief
    highest = np.array([rating.effort for rating in belief.ratings])
    lowest = -highest
    if _is_weightless(horizon):
        highest = np.minimum(highest, [rating.highest_force for rating in belief.ratings])
        lowest = np.maximum(lowest, [rating.lowest_force for rating in belief.ratings])
    shares = _usable(horizon, reserve)[:, None] / belief.usual_effort
    signals = np.eye(horizon.unknowns, horizon.planned.shape[-1])
    return _Rows(signals, (shares * lowest).ravel(), (shares * highest).ravel(), np.full(len(signals), _HARD))


def _usable(horizon: Horizon, reserve: float) -> Real:
    """Give the share of the effort that each planned order may use."""
    return 1 - reserve * np.minimum(horizon.edges[:-1] / (_RESERVE_PERIODS * horizon.belief.period), 1)


def _speeds(horizon: Horizon) -> _Rows:
    """Give the mean velocity under each order. It has no bounds, but sets those of the order at the next decision."""
    belief = horizon.belief
    strokes = horizon.reading("stroke") @ horizon.states[horizon.edges + horizon.delay]
    spans = np.diff(horizon.edges)[:, None, None] * belief.interval
    signals = (np.diff(strokes, axis=0) / spans / belief.usual_speed[:, None]).reshape(horizon.unknowns, -1)
    return _watched(signals)


def _heaves(horizon: Horizon) -> _Rows:
    """Give each hull's heave in the blocks of the next decision, at which that one looks up the real pressure."""
    heaves = horizon.in_blocks(horizon.reading("motion")[list(horizon.belief.pressure.modes)], later=1)
    return _watched(heaves.reshape(-1, heaves.shape[-1]))


def _watched(signals: Real) -> _Rows:
    unbounded = np.full(len(signals), NO_LIMIT)
    return _Rows(signals, -unbounded, unbounded, np.ones(len(signals)))


def _is_weightless(horizon: Horizon) -> bool:
    return all(train.is_weightless for train in horizon.belief.system.drivetrains)


def _is_in_the_orders(horizon: Horizon, name: str) -> bool:
    """An RMS value is among them, since the restraint holds it."""
    return LIMITS[name].is_held and (LIMITS[name].signal != "force" or _is_weightless(horizon))


def _limit(horizon: Horizon, name: str, reserve: float) -> _Rows:
    belief = horizon.belief
    system = belief.system
    signals, errors = horizon.limited(name)
    weights = np.resize(system.limit_weights.get(name, np.ones(1)), signals.shape[1])
    is_limited = weights > UNLIMITED
    scales = weights / belief.limits[name]
    if LIMITS[name].is_held:
        room = np.ones_like(errors) * _usable(horizon, reserve)[:, None]
    else:
        spread = scales * errors
        back_off = _BACK_OFF * spread + np.minimum(spread, _NEAR_ERROR)
        room = 1 - _BETWEEN_DECISIONS - _MARGIN * reserve - back_off
        room = np.maximum(room, _LEAST_ROOM)
    if name == "tension":
        room = room - scales * system.line_offsets
    room = room[:, is_limited].ravel()
    side = SIDES[measure_of(name, belief.limits)]
    unbounded = np.full(len(room), NO_LIMIT)
    return _Rows(
        (scales[:, None] * signals)[:, is_limited].reshape(len(room), -1),
        -unbounded if side > 0 else -room,
        unbounded if side < 0 else room,
        (_SOFT + _SOFTENING * scales * errors)[:, is_limited].ravel(),
    )
