"""From a wetted hull, meshed for any purpose, to panels that suit the boundary element method."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import scipy

from wecscope.core.base.errors import FileError, ModelWarning
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import format_share
from wecscope.core.geometry.panels import geometry
from wecscope.core.geometry.panels.coarsening import coarsened
from wecscope.core.geometry.panels.lid import lid
from wecscope.core.geometry.panels.quadrilaterals import paired, tidied
from wecscope.core.geometry.panels.splitting import split
from wecscope.core.geometry.panels.symmetry import mirror_axes, sector
from wecscope.core.geometry.panels.wetted import WettedHull

MAX_PANELS = (3000, 4600, 6600)
"""With no, one and two planes of symmetry. Each takes about as long."""
_USUAL_PANELS = (2000, 3000, 4000)
"""Beyond these, at a refinement of 1, a mesh is coarsened."""
_SQUARES = 600
"""The size of panel aimed at is that of this many squares with the hull's area. Grading adds more."""
_MAX_CHANGE = 0.015
THIN_PARTS = "The hull has thin parts"


@dataclass(frozen=True, eq=False)
class PanelPlan:
    sector: Real
    """The panels on the positive side of the mirrors, with the lid last, measured from the hull's `middle`."""
    mirrors: tuple[int, ...]
    size: float
    """The length of side that was aimed at."""
    caveats: list[ModelWarning]

    @property
    def panels(self) -> int:
        return len(self.sector) * 2 ** len(self.mirrors)

    @property
    def whole(self) -> Real:
        return geometry.with_mirror_images(self.sector, self.mirrors)


def planned_panels(hull: WettedHull, refinement: float = 1.0) -> Real:
    """The corners that would be solved. Those of the lid lie at z = 0. Raises `FileError` if they are too many."""
    return plan_panels(hull, refinement).whole + hull.middle


@lru_cache(maxsize=2)
def plan_panels(hull: WettedHull, refinement: float) -> PanelPlan:
    """`refinement` multiplies the number of panels in each direction."""
    corners = paired(hull.corners - hull.middle)
    # The second bound matters only for a hull like a wire, which would otherwise be cut into millions of pieces.
    longest = float(geometry.length(corners - np.roll(corners, 1, axis=1)).max())
    size = max(math.sqrt(hull.wetted_area / _SQUARES), longest / 100) / refinement
    mirrors = mirror_axes(corners)
    given = paired(sector(corners, mirrors))
    most = MAX_PANELS[len(mirrors)]
    usual = min(_USUAL_PANELS[len(mirrors)] * refinement**2, most)

    best, coarse = _plan(given, size, mirrors, []), given
    for tolerance in size * np.array([0.003, 0.007, 0.015, 0.03]):
        if best.panels <= usual:
            break
        coarse = coarsened(coarse, tolerance)
        if (change := _change(given, coarse)) > _MAX_CHANGE:
            break
        detail = (
            f"Its {len(hull.corners):,} panels under water would be slow to solve. Those used instead have the same "
            f"volume and area to within {format_share(max(change, 1e-4))}."
        )
        plan = _plan(paired(coarse), size, mirrors, [ModelWarning("The mesh was coarsened", detail)])
        best = min(best, plan, key=lambda each: each.panels)
    if best.panels > most:
        raise FileError(
            f"This hull needs at least {best.panels:,} panels, and the most is {most:,}. "
            "Lower the mesh refinement, or export the hull without its small details."
        )
    return replace(best, caveats=best.caveats + _thin_parts(best))


def _plan(corners: Real, size: float, mirrors: tuple[int, ...], caveats: list[ModelWarning]) -> PanelPlan:
    most = MAX_PANELS[len(mirrors)] / 2 ** len(mirrors)
    if len(corners) <= most:
        corners = split(tidied(corners), size, mirrors)
    if len(corners) <= most:
        corners = np.concatenate([corners, lid(geometry.with_mirror_images(corners, mirrors), size, mirrors)])
    return PanelPlan(corners, mirrors, size, caveats)


def _thin_parts(plan: PanelPlan) -> list[ModelWarning]:
    """Panels back to back, far closer than they are wide, give nearly the same equation twice."""
    corners = plan.whole[plan.whole[..., 2].any(axis=1)]
    centre, normal, area = geometry.centres(corners), geometry.normals(corners), geometry.areas(corners)
    near = scipy.spatial.KDTree(centre).query(centre, [*range(1, min(8, len(corners)) + 1)])[1]
    thickness = np.abs(geometry.dot(centre[near] - centre[:, None], normal[:, None]))
    thin = ((geometry.dot(normal[near], normal[:, None]) < -0.9) & (thickness < 0.2 * plan.size)).any(axis=1)
    if (share := area[thin].sum() / area.sum()) < 0.05:
        return []
    detail = (
        f"{format_share(share)} of its area is plates or gaps much thinner than the panels are wide, where the "
        "coefficients may be 5% off or more."
    )
    return [ModelWarning(THIN_PARTS, detail)]


def _change(before: Real, after: Real) -> float:
    """The largest relative change of the volume, the wetted area and the area seen from above and below."""

    def measures(corners: Real) -> Real:
        area = geometry.vector_areas(corners)
        volume, upward = geometry.volumes(corners)[:, 2].sum(), area[:, 2]
        return np.array([volume, geometry.length(area).sum(), np.abs(upward).sum()])

    return float(np.abs(measures(after) / measures(before) - 1).max())
