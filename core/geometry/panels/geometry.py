"""Measuring and cutting panels.

`corners` is always indexed by panel, corner (four) and axis, anticlockwise as seen from the water. A triangle repeats
its last corner.
"""

import numpy as np
from numpy.typing import NDArray

from wecscope.core.base.numeric import Real

Indices = NDArray[np.integer]
Mask = NDArray[np.bool_]


def dot(first: Real, second: Real) -> Real:
    return np.einsum("...i,...i", first, second)


def length(vectors: Real) -> Real:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Real) -> Real:
    """A vector of no length stays zero."""
    return vectors / np.maximum(length(vectors), 1e-100)[..., None]


def extent(corners: Real) -> float:
    """The longest side of the bounding box."""
    return max(float(np.ptp(corners[..., axis])) for axis in range(3))


def vector_areas(corners: Real) -> Real:
    """Each panel's normal times its area."""
    return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2


def areas(corners: Real) -> Real:
    return length(vector_areas(corners))


def normals(corners: Real) -> Real:
    return unit(vector_areas(corners))


def centres(corners: Real) -> Real:
    a, b, c, d = corners.transpose(1, 0, 2)
    first, second = length(np.cross(b - a, c - a))[:, None], length(np.cross(c - a, d - a))[:, None]
    return (a + c + (first * b + second * d) / (first + second)) / 3


def volumes(corners: Real) -> Real:
    """Each panel's share of the volume under z = 0, by panel and axis. On a closed hull the three sums agree."""
    return centres(corners) * vector_areas(corners)


def scattered(corners: Real, count: int) -> tuple[Real, Real]:
    """Points spread evenly over the surface, always the same ones, and the normals there."""
    triangles = triangulated(corners)
    share = np.cumsum(areas(triangles))
    chosen = triangles[np.searchsorted(share, (np.arange(count) + 0.5) / count * share[-1])]
    weights = np.random.default_rng(0).dirichlet([1, 1, 1], count)
    return np.einsum("pc,pca->pa", weights, chosen[:, :3]), normals(chosen)


def gauss_points(corners: Real, a_side: int) -> tuple[Real, Real]:
    """Give a square of Gauss points on each panel, and the vector area that each stands for."""
    nodes, weights = np.polynomial.legendre.leggauss(a_side)
    u, v = (grid.ravel() for grid in np.meshgrid((nodes + 1) / 2, (nodes + 1) / 2))
    shapes = np.column_stack([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v])
    along_u = np.column_stack([v - 1, 1 - v, v, -v]) @ corners
    along_v = np.column_stack([u - 1, -u, u, 1 - u]) @ corners
    shares = np.cross(along_u, along_v) * np.outer(weights, weights).reshape(-1, 1) / 4
    return (shapes @ corners).reshape(-1, 3), shares.reshape(-1, 3)


def is_triangle(corners: Real) -> Mask:
    return np.all(corners[:, 2] == corners[:, 3], axis=1)


def rolled(corners: Real, first: Indices) -> Real:
    """The same panels, each starting at its corner `first`."""
    count = corners.shape[1]
    return corners[np.arange(len(corners))[:, None], (first[:, None] + np.arange(count)) % count]


def turned_over(corners: Real) -> Real:
    """The same panels, facing the other way."""
    return corners[:, [1, 0, 3, 2]]


def triangulated(corners: Real) -> Real:
    return np.concatenate([corners[:, [0, 1, 2, 2]], corners[~is_triangle(corners)][:, [0, 2, 3, 3]]])


def has_area(corners: Real, size: float) -> Mask:
    """False for panels that are points or lines, within the round-off of a hull of this size."""
    diagonals = np.maximum(length(corners[:, 2] - corners[:, 0]), length(corners[:, 3] - corners[:, 1]))
    return areas(corners) > 1e-7 * size * diagonals


def clipped(corners: Real, axis: int, sign: int = 1) -> Real:
    """The parts of convex panels on which `sign` times the coordinate along `axis` is negative."""
    height = sign * corners[..., axis]
    inside, outside = (height < 0).any(axis=1), (height > 0).any(axis=1)
    start, height = corners[inside & outside], height[inside & outside]
    end, next_height = np.roll(start, -1, axis=1), np.roll(height, -1, axis=1)
    crosses = height * next_height < 0
    crossing = start + (height / np.where(crosses, height - next_height, 1))[..., None] * (end - start)
    crossing[..., axis] = 0
    # Going round a panel, each side offers its first corner and its crossing. Those that count move to the front.
    offered = np.stack([start, crossing], axis=2).reshape(-1, 8, 3)
    counts = np.stack([(height <= 0) & (start != end).any(axis=2), crosses], axis=2).reshape(-1, 8)
    number = counts.sum(axis=1, keepdims=True)
    order = np.take_along_axis(np.argsort(~counts, axis=1, kind="stable"), np.minimum(np.arange(6), number - 1), axis=1)
    polygons = np.take_along_axis(offered, order[..., None], axis=1)
    return np.concatenate([corners[inside & ~outside], polygons[:, :4], polygons[number[:, 0] > 4][:, [0, 3, 4, 5]]])


def mirror_signs(axes: tuple[int, ...]) -> Real:
    """What the coordinates are multiplied by in each copy of a hull that is mirrored along `axes`, itself first."""
    signs = np.ones((1, 3))
    for axis in axes:
        signs = np.concatenate([signs, signs * np.where(np.arange(3) == axis, -1, 1)])
    return signs


def with_mirror_images(corners: Real, axes: tuple[int, ...]) -> Real:
    """Copy by copy, in the order of `mirror_signs`."""
    inside_out = turned_over(corners)
    return np.concatenate([(corners if sign.prod() > 0 else inside_out) * sign for sign in mirror_signs(axes)])
