"""The drive: how it cuts off the effort that is asked of it, to hold the limits that it can. This is compiled."""

import math

from wecscope.core.base.compiling import inlined
from wecscope.core.model.cut_off import NO_LIMIT
from wecscope.core.plant.tables import Drives


@inlined
def clipped(value: float, lowest: float, highest: float) -> float:
    return min(max(value, lowest), highest)


@inlined
def within_power(
    asked: float, before: float, velocity: float, give: float, step: float, drives: Drives, takeoff: int
) -> float:
    """Cut the effort off at the limits on power. `before` is the last step's.

    Over the step, the take-off moves at the `velocity` less `give` times the effort. The power at the terminals is
    then a parabola in the effort.
    """
    if min(drives.power[takeoff], drives.reverse_power[takeoff]) >= NO_LIMIT:
        return asked
    speed = abs(velocity) + 1e-20
    along = math.copysign(1.0, velocity)
    effort = along * asked

    # To draw less, the drive lets the current in an inductance build up more slowly.
    storing = drives.inductance[takeoff] / (2 * step)
    curvature = drives.loss[takeoff] + give + storing
    most_drawn = drives.reverse_power[takeoff] + storing * before**2
    reach = speed + math.sqrt(speed**2 + 4 * curvature * most_drawn)
    effort = clipped(effort, -2 * most_drawn / reach, reach / (2 * curvature))

    # To deliver less it must lower the current, so what the inductance gives back then is left to `burnt`.
    curvature = drives.loss[takeoff] + give
    highest = drives.power[takeoff]
    if effort * (speed - curvature * effort) > highest:
        effort = 2 * highest / (speed + math.sqrt(max(speed**2 - 4 * curvature * highest, 0.0)))
    return along * effort


@inlined
def burnt(generated: float, released: float, highest: float) -> float:
    """Give the part of the power that an inductance has `released` which the limit leaves to a braking resistor."""
    return clipped(generated + released - highest, 0.0, max(released, 0.0))


@inlined
def within_voltage(
    asked: float, before: float, velocity: float, give: float, step: float, drives: Drives, takeoff: int
) -> float:
    """Cut the effort off at the limit on voltage. Where the generator induces more, a current must flow."""
    inertia = drives.inductance[takeoff] / step
    induced = velocity + inertia * before
    per_effort = give + drives.resistance[takeoff] + inertia
    highest = drives.voltage[takeoff]
    return clipped(asked, (induced - highest) / per_effort, (induced + highest) / per_effort)
