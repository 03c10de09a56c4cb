"""One decision of one device's controller, from its readings and its drives' efforts alone. This is compiled."""

import math

from wecscope.core.base.compiling import inlined
from wecscope.core.base.numeric import Real
from wecscope.core.causal.active_set import solve
from wecscope.core.causal.tables import Filter, Mind, Program, Shape
from wecscope.core.plant.drive import clipped
from wecscope.core.plant.stepping import pressure_at

_BIAS_MEMORY = 0.8
"""The share of the bias that is kept at each reading."""


@inlined
def decide(
    estimator: Filter,
    shape: Shape,
    program: Program,
    mind: Mind,
    device: int,
    readings: Real,
    efforts: Real,
    orders: Real,
) -> None:
    """Fill in the `orders`. The `efforts` are the means that the drives gave since the last decision."""
    known = mind.known[device]
    first_order = len(estimator.transition) + len(shape.waves) * len(shape.rises)
    takeoffs = len(orders)
    _estimate(estimator, shape, mind, device, readings, efforts)
    _foresee_pressure(shape, program, mind, device)
    for takeoff in range(takeoffs):
        known[len(known) - takeoffs + takeoff] = efforts[takeoff]
    _pose(program, mind, device)
    if solve(program, mind, device):
        for takeoff in range(takeoffs):
            orders[takeoff] = program.usual_effort[takeoff] * mind.rows[device, takeoff]
    else:
        mind.failures[device] += 1
        for row in range(mind.rows.shape[1]):
            mind.rows[device, row] = 0.0
        for takeoff in range(takeoffs):
            orders[takeoff] = _weighted(estimator.braking[takeoff], known)

    for place in range(len(known) - takeoffs - 1, first_order + takeoffs - 1, -1):
        known[place] = known[place - takeoffs]
    for takeoff in range(takeoffs):
        known[first_order + takeoff] = orders[takeoff]


@inlined
def _estimate(estimator: Filter, shape: Shape, mind: Mind, device: int, readings: Real, efforts: Real) -> None:
    known = mind.known[device]
    expected = mind.expected[device]
    for state in range(len(expected)):
        expected[state] = _weighted(estimator.transition[state], known) + _weighted(estimator.push[state], efforts)
        expected[state] += _weighted(shape.lifting[state], known[len(expected) :])
    for state in range(len(expected)):
        known[state] = expected[state]
    for sensor in range(len(readings)):
        surprise = readings[sensor] - _weighted(estimator.sensing[sensor], expected)
        for state in range(len(expected)):
            known[state] += estimator.gain[state, sensor] * surprise
        fresh = math.sqrt(1 - _BIAS_MEMORY**2) * surprise / estimator.surprise[sensor]
        mind.bias[device, sensor] = _BIAS_MEMORY * mind.bias[device, sensor] + fresh
        mind.highest_bias[device] = max(mind.highest_bias[device], abs(mind.bias[device, sensor]))


@inlined
def _foresee_pressure(shape: Shape, program: Program, mind: Mind, device: int) -> None:
    """Look up the real pressure in the forecast waves, along the motion that was last planned."""
    known = mind.known[device]
    waves = mind.waves[device]
    hulls = len(shape.rises)
    for block in range(len(shape.waves)):
        for signal in range(len(waves)):
            waves[signal] = _weighted(shape.waves[block, signal], known)
        for hull in range(hulls):
            place = block * hulls + hull
            rises = shape.rises[hull]
            # Within its table the force is bounded, so a wild plan cannot feed on itself.
            rise = clipped(mind.rows[device, program.first_heave + place] - waves[0], rises[0], rises[-1])
            known[len(shape.lifting) + place] = pressure_at(rises, shape.pressures[hull], rise, waves, 1)


@inlined
def _pose(program: Program, mind: Mind, device: int) -> None:
    """Set up this decision's program. Limits on power bound each order at the velocity that was last planned."""
    free = mind.free[device]
    for row in range(len(free)):
        free[row] = 0.0
    for place in range(len(program.free)):
        value = mind.known[device, place]
        weights = program.free[place]
        for row in range(len(free)):
            free[row] += value * weights[row]

    takeoffs = len(program.usual_effort)
    blocks = len(program.following)
    for block in range(blocks):
        for takeoff in range(takeoffs):
            row = block * takeoffs + takeoff
            velocity = mind.rows[device, (blocks + program.following[block]) * takeoffs + takeoff]
            resisting = program.power[takeoff] / (abs(velocity) + 1e-6)
            driving = program.reverse_power[takeoff] / (abs(velocity) + 1e-6)
            mind.upper[device, row] = min(program.upper[row], resisting if velocity >= 0 else driving)
            mind.lower[device, row] = max(program.lower[row], -(driving if velocity >= 0 else resisting))


@inlined
def _weighted(weights: Real, values: Real) -> float:
    total = 0.0
    for place in range(len(weights)):
        total += weights[place] * values[place]
    return total
