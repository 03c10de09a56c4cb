"""A hull's wetted outline in one upright plane, to find where a line meets it. Points are `r + iz`, in metres."""

import cmath
from dataclasses import dataclass
from typing import Self

import numpy as np

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.geometry.panels.geometry import extent, triangulated
from wecscope.core.geometry.section import Section

_ROUND_OFF = 1e-9
"""A share of a length. A plane or a ray is moved by it, so that it passes through no corner."""


@dataclass(frozen=True, eq=False)
class Cut:
    starts: Complex
    ends: Complex
    """Both are by straight piece, in any order."""

    @classmethod
    def revolved(cls, section: Section) -> Self:
        starts, ends = (section.edges @ [1, 1j]).T
        return cls(np.append(starts, -starts.conj()), np.append(ends, -ends.conj()))

    @classmethod
    def panelled(cls, corners: Real, bearing: float) -> Self:
        """Cut panels through the z axis, with r along this `bearing` (rad) from the x axis."""
        triangles = triangulated(corners)[:, :3]
        in_plan = (triangles[..., :2] @ [1, 1j]) * cmath.exp(-1j * bearing)
        points = in_plan.real + 1j * triangles[..., 2]
        aside = in_plan.imag - _ROUND_OFF * extent(corners)
        next_points = np.roll(points, -1, axis=1)
        next_aside = np.roll(aside, -1, axis=1)
        is_cut = (aside > 0) != (next_aside > 0)
        along = aside[is_cut] / (aside - next_aside)[is_cut]
        crossings = points[is_cut] + along * (next_points - points)[is_cut]
        return cls(crossings[::2], crossings[1::2])

    def outermost(self, origin: complex, direction: complex) -> complex | None:
        """Give the last point at which a ray meets the outline, if it does."""
        distances = self._crossings(origin, direction, _ROUND_OFF)
        return origin + float(distances.max()) * direction if len(distances) else None

    def encloses(self, point: complex) -> bool:
        """Tell whether a point under water is inside the hull. The outline is open at the top, so look down."""
        return len(self._crossings(point, 1e3 * _ROUND_OFF - 1j, 0)) % 2 == 1

    def nearest(self, point: complex) -> complex:
        has_length = self.starts != self.ends
        starts = self.starts[has_length]
        steps = self.ends[has_length] - starts
        candidates = starts + ((point - starts) / steps).real.clip(0, 1) * steps
        return complex(candidates[np.abs(candidates - point).argmin()])

    def _crossings(self, origin: complex, direction: complex, overhang: float) -> Real:
        """Give how far along a ray each crossing is. Each piece is taken to be longer by the share `overhang`."""
        starts = (self.starts - origin) / direction
        ends = (self.ends - origin) / direction
        is_oblique = np.abs(starts.imag - ends.imag) > _ROUND_OFF * np.abs(ends - starts)
        starts = starts[is_oblique]
        ends = ends[is_oblique]
        along = starts.imag / (starts.imag - ends.imag)
        distances = (starts + along * (ends - starts)).real
        return distances[(along >= -overhang) & (along <= 1 + overhang) & (distances > 0)]
