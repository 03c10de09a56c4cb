"""Mirror symmetry. Each plane halves the cost of the Green function, and quarters that of the factorisation."""

import numpy as np
from scipy.spatial import KDTree

from wecscope.core.arrays import Real
from wecscope.core.hydro.panels.geometry import centres, clipped, dot, extent, has_area, length, normals

_CANDIDATES = 16
_MOST_PROBES = 5000


def mirror_axes(corners: Real) -> tuple[int, ...]:
    """Which of x (0) and y (1) can change sign without changing the shape, however each side was cut into panels."""
    centre, normal, tolerance = centres(corners), normals(corners), 5e-4 * extent(corners)
    reach = length(corners - centre[:, None]).max(axis=1)
    tree, probes = KDTree(centre), slice(None, None, 1 + len(corners) // _MOST_PROBES)

    def is_mirror(axis: int) -> bool:
        sign = np.where(np.arange(3) == axis, -1, 1)
        image, image_normal = centre[probes] * sign, normal[probes] * sign
        distance, near = tree.query(image, [*range(1, 1 + min(_CANDIDATES, len(corners)))])
        on_panel = (np.abs(dot(image[:, None] - centre[near], normal[near])) < tolerance) & (distance <= reach[near])
        return bool((on_panel & (dot(image_normal[:, None], normal[near]) > 0.9)).any(axis=1).all())

    return tuple(axis for axis in (0, 1) if is_mirror(axis))


def sector(corners: Real, axes: tuple[int, ...]) -> Real:
    """The half or quarter on the positive side of the mirrors."""
    corners, size = corners.copy(), extent(corners)
    for axis in axes:
        across = corners[..., axis]
        across[np.abs(across) < 1e-5 * size] = 0
        corners = clipped(corners, axis, sign=-1)
    return corners[has_area(corners, size)]
