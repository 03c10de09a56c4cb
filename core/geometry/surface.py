"""A hull's whole surface, dry parts included, as small facets on which the water can press upward."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np
import scipy

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.geometry.panels.geometry import gauss_points
from wecscope.core.geometry.section import Point, closed_outline

_RINGS_ACROSS = 200
"""No ring is longer than the hull's larger dimension over this."""
_CLOSED = 1e-6
"""A surface whose areas cancel to this share has no opening at its top."""
_MOST_FACETS = 40_000
_MOST_FACETS_A_SIDE = 48


@dataclass(frozen=True, eq=False)
class Surface:
    """Upright walls take no vertical force, so they have no facets."""

    levels: Real
    """m above still water, by facet."""
    areas: Real
    """m², as seen from below. A facet that faces up has a negative one."""
    places: Complex
    """m, as `x + iy`. For a hull of revolution, the radius of each ring."""
    is_round: bool
    top: float = math.inf
    """The level (m) of its highest point. It is infinite where the walls go on upward."""

    @classmethod
    def revolved(cls, outline: Sequence[Point]) -> Self:
        """Make it from a half-section. One that reaches above the water ends at its own top."""
        corners = np.array(closed_outline(outline)) @ [1, 1j]
        longest = max(corners.real.max(), np.ptp(corners.imag)) / _RINGS_ACROSS
        sides = [
            np.linspace(start, end, math.ceil(abs(end - start) / longest), endpoint=False)
            for start, end in pairwise(corners)
        ]
        edges = np.concatenate([*sides, corners[-1:]])
        middles = (edges[1:] + edges[:-1]) / 2
        areas = math.pi * np.diff(edges.real**2)
        top = max(height for _, height in outline)
        is_kept = (areas != 0) & (middles.imag <= top)
        rings = cls(middles.imag[is_kept], areas[is_kept], middles.real[is_kept] + 0j, is_round=True)
        is_open_at_the_waterline = abs(top) < 1e-4 * longest
        return rings if is_open_at_the_waterline else replace(rings, top=top).with_deck(top)

    @classmethod
    def panelled(cls, corners: Real) -> Self:
        """Make it from panels with their normals into the water, by panel, corner (four) and axis."""
        a_side = int(np.clip(math.isqrt(_MOST_FACETS // len(corners)), 1, _MOST_FACETS_A_SIDE))
        points, areas = gauss_points(corners, a_side)
        is_kept = areas[:, 2] != 0
        return cls(points[is_kept, 2], -areas[is_kept, 2], points[is_kept, :2] @ [1, 1j], is_round=False)

    def with_deck(self, level: float) -> Self:
        """Close it at this level (m). What is higher is cut off, and walls that end lower are carried up to it."""
        is_old_deck = (self.levels > self.top - 1e-9) & (self.top > 0)
        is_below = (self.levels <= level) & ~is_old_deck
        areas = self.areas[is_below]
        if abs(areas.sum()) < _CLOSED * np.abs(areas).sum() and self.top <= level:
            return self
        # Seen from below, a deck covers just what the facets under it do.
        return replace(
            self,
            levels=np.append(self.levels[is_below], np.full(len(areas), level)),
            areas=np.append(areas, -areas),
            places=np.tile(self.places[is_below], 2),
            top=level,
        )

    @property
    def keel(self) -> float:
        """The level (m) of its lowest facet."""
        return float(self.levels.min())

    @property
    def least_reserve(self) -> float:
        """The volume (m³) that it can lose by rising or gain by sinking, whichever is less."""
        displaced = float(self.areas @ (-self.levels).clip(0))
        if self.top < 0:  # Under water it has no spring to lose.
            return math.inf
        return displaced if math.isinf(self.top) else min(displaced, -float(self.areas @ self.levels) - displaced)

    @property
    def underside(self) -> float:
        """The mean level (m) of the wet facets that face down."""
        weights = self.areas.clip(0) * (self.levels < 0)
        return float(np.average(self.levels, weights=weights))

    def wave_shapes(self, wavenumbers: Real, heading: float) -> Real | Complex:
        """Give a wave's elevation over each facet, per metre of it at the origin, by wavenumber and facet."""
        if self.is_round:
            return scipy.special.j0(np.outer(wavenumbers, self.places.real))
        ahead = (self.places * np.exp(-1j * math.radians(heading))).real
        return np.exp(-1j * np.outer(wavenumbers, ahead))
