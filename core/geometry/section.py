"""The wetted half-section of a body of revolution, and its exact hydrostatics."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.geometry.float_depth import float_depth
from wecscope.core.geometry.rigid_body import Buoyancy

Point = tuple[float, float]
"""Radius and height above still water, in metres."""


@dataclass(frozen=True)
class Section:
    """Wetted lines in the (r, z) half-plane, each running with the body on its left."""

    lines: tuple[tuple[Point, ...], ...]

    @classmethod
    def from_points(cls, points: Sequence[Point]) -> "Section":
        """Take an outline in either direction and keep what is under water. Raises ValueError if it bounds no body."""
        section = cls(_wetted_lines(closed_outline(points)))
        if not section.lines or section.volume <= 1e-6 * section.radius**2 * section.draft:
            raise ValueError("The profile encloses no volume under water. Heights below the waterline are negative.")
        return section

    @cached_property
    def edges(self) -> Real:
        """Straight pieces, indexed by piece, end and coordinate."""
        return np.array([edge for line in self.lines for edge in pairwise(line)])

    def panels(self, sectors: int = 96) -> Real:
        """Revolve it into panels with their normals into the water, by panel, corner and axis. They keep its volume."""
        step = math.tau / sectors
        radius = self.edges[:, [0, 0, 1, 1], 0] * math.sqrt(step / math.sin(step))
        angle = step * (np.arange(sectors)[:, None, None] + np.array([0, 1, 1, 0]))
        corners = np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), self.edges[:, [0, 0, 1, 1], 1])
        return np.stack(corners, axis=-1).reshape(-1, 4, 3)

    @property
    def radius(self) -> float:
        return float(self.edges[..., 0].max())

    @property
    def draft(self) -> float:
        return float(-self.edges[..., 1].min())

    @cached_property
    def float_depth(self) -> float:
        (r0, z0), (r1, z1) = self.edges[self.edges[:, 0, 1] != self.edges[:, 1, 1]].transpose(1, 2, 0)

        def area_at(heights: Real) -> Real:
            along = (heights[:, None] - z0) / (z1 - z0)
            return math.pi * ((r0 + along * (r1 - r0)) ** 2 * ((along >= 0) & (along < 1))) @ np.sign(z1 - z0)

        return float_depth(area_at, self.draft)

    @property
    def volume(self) -> float:
        (r0, z0), (r1, z1) = self.edges.transpose(1, 2, 0)
        return float(math.pi / 3 * np.sum((r0**2 + r0 * r1 + r1**2) * (z1 - z0)))

    @property
    def wetted_area(self) -> float:
        (r0, z0), (r1, z1) = self.edges.transpose(1, 2, 0)
        return float(math.pi * np.sum((r0 + r1) * np.hypot(r1 - r0, z1 - z0)))

    @property
    def waterplanes(self) -> list[tuple[float, float]]:
        """Inner and outer radius of each disc or ring in which the body cuts the surface."""
        ends = [(line[0], line[-1]) for line in self.lines if line[0] != line[-1]]
        radii = sorted(r for pair in ends for r, z in pair if z == 0)
        radii = [0.0] * (len(radii) % 2) + radii
        return [(inner, outer) for inner, outer in zip(radii[::2], radii[1::2], strict=True) if outer > inner]

    @property
    def waterplane_area(self) -> float:
        return math.pi * sum(outer**2 - inner**2 for inner, outer in self.waterplanes)

    @property
    def buoyancy(self) -> Buoyancy:
        (r0, z0), (r1, z1) = self.edges.transpose(1, 2, 0)
        # Simpson's rule is exact for the cubic r² z.
        moment = math.pi / 6 * np.sum((r0**2 * z0 + (r0 + r1) ** 2 * (z0 + z1) / 2 + r1**2 * z1) * (z1 - z0))
        second = math.pi / 4 * sum(outer**4 - inner**4 for inner, outer in self.waterplanes)
        centre = np.array([0, 0, moment / self.volume])
        return Buoyancy(self.volume, centre, np.diag([self.waterplane_area, second, second]))

    def area_facing(self, axis: int) -> float:
        """As seen along x, y or z. A hole in the middle does not count from above."""
        r, z = self.edges.transpose(2, 1, 0)
        return math.pi * float(np.ptp(r**2)) if axis == 2 else float(r.sum(axis=0) @ (z[1] - z[0]).clip(0))

    def exposed_depth(self, sideways: bool = False) -> float:
        """Of the highest surface that pushes water as it moves. Short waves force the body as exp(-k times this)."""
        (r0, z0), (r1, z1) = self.edges.transpose(1, 2, 0)
        return float(-np.maximum(z0, z1)[(r0 != r1) | sideways].max())


def closed_outline(points: Sequence[Point]) -> list[Point]:
    """Close a half-section, and run it with the body on its left. Raises ValueError if it bounds no body."""
    outline = _closed(points)
    if _crosses_itself(np.array(outline)):
        raise ValueError("The profile crosses or touches itself.")
    r, z = np.array(outline).T
    if np.sum(r[:-1] * z[1:] - r[1:] * z[:-1]) < 0:
        outline.reverse()
    return outline


def _closed(points: Sequence[Point]) -> list[Point]:
    """Close an outline along the axis and above the water. Coordinates within round-off of zero become zero."""
    tolerance = 1e-7 * max(abs(coordinate) for point in points for coordinate in point)
    snapped = [(r if abs(r) > tolerance else 0.0, z if abs(z) > tolerance else 0.0) for r, z in points]
    outline = [snapped[0], *(b for a, b in pairwise(snapped) if math.dist(a, b) > tolerance)]
    if any(r < 0 for r, _ in outline):
        raise ValueError("A radius in the profile is negative. Give one half of the section, as [r, z] pairs.")
    if len(outline) < 2 or min(z for _, z in outline) >= 0:
        raise ValueError("The profile encloses no volume under water. Heights below the waterline are negative.")
    first, last = outline[0], outline[-1]
    if first == last:
        return outline
    for r, z in (first, last):
        if r > 0 and z < 0:
            raise ValueError(f"The profile stops at ({r:g}, {z:g}). Each end must reach the axis or the waterline.")
    if first[0] == last[0] == 0:
        return [*outline, first]
    above = max(z for _, z in outline) + 1e4 * tolerance
    return [*outline, (last[0], above), (first[0], above), first]


def _crosses_itself(outline: Real) -> bool:
    """Whether two wetted edges that are not neighbours meet, or two neighbours fold back on each other."""
    start, step = outline[:-1] @ [1, 1j], np.diff(outline, axis=0) @ [1, 1j]
    wetted = (np.minimum(outline[:-1, 1], outline[1:, 1]) < 0) & (np.maximum(outline[:-1, 0], outline[1:, 0]) > 0)
    i, j = np.triu_indices(len(step), 1)
    i, j = i[wetted[i] & wetted[j]], j[wetted[i] & wetted[j]]
    # Edge j in a frame where edge i runs from 0 to 1.
    a, b = (start[j] - start[i]) / step[i], (start[j] + step[j] - start[i]) / step[i]
    parallel = np.abs(a.imag - b.imag) < 1e-12
    crossing = a.real + (b.real - a.real) * a.imag / np.where(parallel, 1, a.imag - b.imag)
    meets = ~parallel & (a.imag * b.imag <= 0) & (crossing >= 0) & (crossing <= 1)
    shared = np.minimum(np.maximum(a.real, b.real), 1) - np.maximum(np.minimum(a.real, b.real), 0)
    overlaps = parallel & (np.abs(a.imag) < 1e-12) & (shared > 1e-9)
    neighbours = (j - i == 1) | (j - i == len(step) - 1)
    return bool(np.any(overlaps | (meets & ~neighbours)))


def _wetted_lines(outline: list[Point]) -> tuple[tuple[Point, ...], ...]:
    lines: list[list[Point]] = []
    for a, b in pairwise(outline):
        if min(a[1], b[1]) >= 0 or a[0] == b[0] == 0:
            continue
        if max(a[1], b[1]) > 0:
            waterline = (a[0] + (b[0] - a[0]) * a[1] / (a[1] - b[1]), 0.0)
            a, b = (waterline, b) if a[1] > 0 else (a, waterline)
        if lines and lines[-1][-1] == a and a[1] < 0:
            lines[-1].append(b)
        else:
            lines.append([a, b])
    if len(lines) > 1 and lines[-1][-1] == lines[0][0] and lines[0][0][1] < 0:
        lines[0] = lines.pop() + lines[0][1:]
    return tuple(tuple((float(r), float(z)) for r, z in line) for line in lines)
