"""All that the controller is designed from. It holds the sea's spectrum, and none of its phases."""

import math
from dataclasses import dataclass
from functools import cached_property

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.model.cut_off import CutOff
from wecscope.core.model.drivetrain import Converter
from wecscope.core.model.system import System
from wecscope.core.plant.linear import Model
from wecscope.core.plant.pressure import Pressure


@dataclass(frozen=True, eq=False)
class Belief:
    system: System
    """One device, with linear equivalents for its force laws, and with any errors that the user gave."""
    model: Model
    """Of that device, over one control interval."""
    omega: Real
    """rad/s"""
    excitation: Complex
    """The size of each mode's force at each frequency, with its phase against the elevation there."""
    elevation: Real
    """m, the amplitude at each frequency."""
    pressure: Pressure
    """What the real pressure adds on the hull's shape. Its signals are amplitudes, as those of the `excitation` are."""
    peak_period: float
    """s"""
    limits: dict[str, float]
    ratings: list[CutOff]
    """By take-off."""
    converter: Converter
    sensors: Real
    """The weights on the modes' positions that each sensor reads."""
    noise: Real
    """The standard deviation of each reading."""
    lag: Real
    """The drive gives these shares of the present and the earlier orders."""
    persistence: float
    """It also keeps this share of its last effort."""
    usual_effort: Real
    usual_speed: Real
    """These two are amplitudes by take-off, under a matched damper. They give the plan its scales."""

    @property
    def interval(self) -> float:
        """s between two decisions."""
        return self.model.step

    @property
    def period(self) -> float:
        """The peak period, in intervals."""
        return self.peak_period / self.interval

    @property
    def peak_frequency(self) -> float:
        """rad/s"""
        return 2 * math.pi / self.peak_period

    @cached_property
    def usual_damping(self) -> Real:
        """N s/m, by take-off."""
        return self.usual_effort / self.usual_speed


@dataclass(frozen=True)
class Tuning:
    """The settings that are found by running the controller."""

    doubt: float = 0.0
    """The size of the slow force that its model may miss, as a share of the waves' force."""
    restraint: float = 0.0
    """A loss that the plan adds, over the inverse of the usual damping. With a large one it acts as a damper."""
    reserve: float = 0.0
    """The share of the force that the plan leaves unused."""
    stored: float = 1.0
    """The share of the energy that is left in the hull at the horizon's end which counts as absorbed."""
