"""The drive: how it cuts off the effort that is asked of it, to hold the limits that it can. This is compiled."""

import math

from wecscope.core.model.cut_off import NO_LIMIT
from wecscope.core.plant.compiling import inlined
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
    storing = drives.inductance[takeoff] / (2 * step)
    curvature = drives.loss[takeoff] + give + storing
    most_drawn = drives.reverse_power[takeoff] + storing * before**2
    most_delivered = drives.power[takeoff] - storing * before**2
    speed = abs(velocity) + 1e-20
    along = math.copysign(1.0, velocity)

    reach = speed + math.sqrt(speed**2 + 4 * curvature * most_drawn)
    effort = clipped(along * asked, -2 * most_drawn / reach, reach / (2 * curvature))
    if effort * (speed - curvature * effort) <= most_delivered:
        return along * effort
    reach = speed + math.sqrt(max(speed**2 - 4 * curvature * most_delivered, 0.0))
    weaker = 2 * most_delivered / reach
    stronger = reach / (2 * curvature)
    # An inductance may hold more energy than the limit lets out in one step. Then the current cannot drop.
    must_stay = storing > 0 and abs(stronger - along * before) < abs(weaker - along * before)
    return along * (stronger if must_stay else weaker)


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
