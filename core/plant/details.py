"""What a machine as built has beyond its `System`, and the ideal leaves out. The defaults add nothing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wecscope.core.geometry.surface import Surface
from wecscope.core.hydro.coefficients import Water


class EndStop(NamedTuple):
    """A spring and a damper that act on a take-off beyond its stroke limit, in that take-off's units."""

    gap: float
    stiffness: float
    damping: float


class Softening(NamedTuple):
    """Beyond a submergence of `reach` (m), buoyancy is `factor` times softer (Abdelkhalik et al., 2016, eq. 8)."""

    reach: float
    factor: float


class DragPoint(NamedTuple):
    """Where the water's velocity is taken for the drag on one mode."""

    motion: str
    """The velocity is that along "surge", "sway" or "heave"."""
    level: float
    """m above still water."""
    arm: float = 1.0
    """m from a hinge, for a mode that turns."""


@dataclass(frozen=True)
class Details:
    """Modes and take-offs are those of one device."""

    water: Water | None = None
    heading: float = 0.0
    """Degrees. It is that of all the waves, unless the hydrodynamics have directions."""
    surfaces: Mapping[int, Surface] = field(default_factory=dict)
    """The hulls that feel the real pressure, by their mode of heave."""
    softening: Softening | None = None
    end_stops: Mapping[int, EndStop] = field(default_factory=dict)
    """By take-off."""
    drag_points: Mapping[int, DragPoint] = field(default_factory=dict)
    """By mode, where its drag acts on the velocity relative to the water."""
    delay: float = 0.0
    """s, from a reading to the drive."""
    bandwidth: float | None = None
    """Hz, of a drive that follows its demand with a first-order lag."""

    @property
    def lag(self) -> float:
        """The time (s) by which the drive follows a slow demand."""
        return self.delay + (1 / (2 * math.pi * self.bandwidth) if self.bandwidth else 0.0)

    @property
    def are_ideal(self) -> bool:
        """Whether they change nothing, as long as the end stops are not touched."""
        return not (self.surfaces or self.softening or self.drag_points or self.lag)
