"""The ratings at which a drive cuts off the effort that a controller asks for."""

import math
from typing import NamedTuple, Self

from wecscope.core.model.drivetrain import Converter, Drivetrain

NO_LIMIT = 1e30
"""It stands in for infinity, which would not survive being multiplied by zero."""


class CutOff(NamedTuple):
    effort: float
    lowest_force: float
    highest_force: float
    power: float
    reverse_power: float
    voltage: float
    loss: float

    @classmethod
    def of(cls, limits: dict[str, float], train: Drivetrain, converter: Converter, loss: float) -> Self:
        torque, current, force, voltage = (
            limits.get(name, math.inf) for name in ("torque", "current", "force", "voltage")
        )
        effort = min(train.gear_ratio * torque, train.effort_per_current * current)
        bounds = effort, -limits.get("force_min", force), force, converter.highest[0], converter.most_drawn[0], voltage
        return cls._make([*(float(min(max(bound, -NO_LIMIT), NO_LIMIT)) for bound in bounds), float(loss)])

    @property
    def least(self) -> float:
        """The largest amplitude of an effort that is not cut, but for the drivetrain's own force and the power."""
        return min(self.effort, self.highest_force, -self.lowest_force)
