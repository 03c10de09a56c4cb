"""Where a hull's taut lines run. A line is the eight numbers of `LINE_UNITS`."""

import cmath
import math
from typing import TYPE_CHECKING

import numpy as np

from wecscope.core.base.errors import CaseError, Question
from wecscope.core.base.units import format_quantity, round_to_digits
from wecscope.core.case.line_keys import EVEN_KEYS

if TYPE_CHECKING:
    from wecscope.core.case.rigid import Rigid

Line = tuple[float, ...]
_ON_THE_HULL = 0.02
"""A fairlead may stand off the hull by this share of its radius."""
_USUAL_ANGLE = 45.0
_USUAL_LENGTH = 10
"""In radii of the hull, where there is no seabed to reach."""


def usual_lines(hull: "Rigid", count: int) -> dict[str, float]:
    """Give values to start from: lines that together pull with a fifth of the buoyancy."""
    pretension = 0.2 * 1e4 * (hull.volume or 0) / count  # Water weighs about 10 kN a cubic metre.
    return {
        "line_angle": _USUAL_ANGLE if count > 1 else 0.0,
        "line_stiffness": round_to_digits(pretension / hull.size, digits=1),
        "line_pretension": round_to_digits(pretension, digits=1),
        "line_length": round_to_digits(_USUAL_LENGTH * hull.size, digits=1),
    }


def check_even_keys(hull: "Rigid") -> None:
    """Raise `CaseError` unless the keys of evenly spaced lines are complete, and the lines' sideways pulls cancel."""
    if hull.line_count is None:
        given = [key for key in EVEN_KEYS if getattr(hull, key) is not None]
        if given:
            raise CaseError({"line_count": f"A value is needed, or {given[0]} has no meaning."})
        return
    if hull.line_count == 1:
        cause = "A single line must run straight down from under the hull, or it would pull the hull aside."
        if hull.line_angle:
            raise CaseError({"line_angle": Question(cause, [(0, "Straight down")])})
        if hull.fairlead_depth is not None:
            raise CaseError({"fairlead_depth": f"{cause} Leave this out."})
    usual = usual_lines(hull, hull.line_count)
    needed = ["line_stiffness", "line_pretension"] + (["line_angle"] if hull.line_count > 1 else [])
    lacking = [key for key in needed if getattr(hull, key) is None]
    if lacking:
        raise CaseError({key: Question("A value is needed.", [(usual[key], "Use a usual one")]) for key in lacking})


def lines_of(hull: "Rigid", seabed: float) -> tuple[Line, ...]:
    """Give those of the table, or the evenly spaced ones in water of this depth (m)."""
    if hull.line_count is None:
        return hull.lines or ()
    first = math.radians(hull.line_bearing or 0)
    bearings = first + math.tau * np.arange(hull.line_count) / hull.line_count
    return tuple(_even_line(hull, float(bearing), seabed) for bearing in bearings)


def _even_line(hull: "Rigid", bearing: float, seabed: float) -> Line:
    downward = -1j * cmath.exp(1j * math.radians(hull.line_angle or 0))
    fairlead = _fairlead(hull, bearing, downward)
    to_the_seabed = (seabed + fairlead.imag) / -downward.imag if math.isfinite(seabed) else _USUAL_LENGTH * hull.size
    anchor = fairlead + (hull.line_length or to_the_seabed) * downward
    ends = [*_in_space(hull, fairlead, bearing), *_in_space(hull, anchor, bearing)]
    return (*ends, hull.line_stiffness or 0.0, hull.line_pretension or 0.0)


def _fairlead(hull: "Rigid", bearing: float, downward: complex) -> complex:
    cut = hull.cut(bearing)
    if hull.fairlead_depth is None:
        fairlead = cut.outermost(1j * float(hull.centre[2]), downward)
        fault = "At this angle, a line through the centre of mass meets no wetted part of the hull. Give a depth."
    else:
        fairlead = cut.outermost(-1j * hull.fairlead_depth, 1)
        fault = f"There is no hull at this depth. Its keel is at {format_quantity(hull.keel_depth, 'm')}."
    if fairlead is None:
        raise CaseError({"fairlead_depth": fault})
    return fairlead


def _in_space(hull: "Rigid", point: complex, bearing: float) -> list[float]:
    """Turn a point of a cut into x, y and z."""
    in_plan = complex(*hull.centre[:2]) + point.real * cmath.exp(1j * bearing)
    return [round(value, 9) + 0.0 for value in (in_plan.real, in_plan.imag, point.imag)]


def check_anchors(hull: "Rigid", seabed: float) -> None:
    if hull.line_count and hull.line_length is None and math.isinf(seabed):
        usual = usual_lines(hull, hull.line_count)["line_length"]
        cause = "In deep water there is no seabed to reach. Give a length, or give water.depth."
        raise CaseError({"line_length": Question(cause, [(usual, f"Use {usual:g} m")])})
    for number, line in enumerate(lines_of(hull, seabed), 1):
        if line[5] < -1.001 * seabed:
            key = "line_length" if hull.line_count else "lines"
            raise CaseError({key: f"The anchor of line {number} lies under the seabed."})


def fairlead_question(hull: "Rigid") -> Question | None:
    """Ask about the first fairlead of the table that is off the hull."""
    lines = hull.lines or ()
    for number, line in enumerate(lines, 1):
        fairlead = line[:3]
        nearest = _nearest_on_hull(hull, fairlead)
        if nearest == fairlead:
            continue
        mended = [[*_nearest_on_hull(hull, other[:3]), *other[3:]] for other in lines]
        gap = format_quantity(math.dist(fairlead, nearest), "m")
        cause = f"The fairlead of line {number} is not on the hull. It is {gap} from the nearest wetted point."
        return Question(cause, [(mended, "Move the fairleads onto the hull")])
    return None


def _nearest_on_hull(hull: "Rigid", point: tuple[float, ...]) -> tuple[float, ...]:
    """Give the point itself if it is on the hull or inside it."""
    x, y, z = point
    in_plan = complex(x, y) - complex(*hull.centre[:2])
    margin = _ON_THE_HULL * hull.size
    if z > 0 and _is_on_the_dry_part(hull, abs(in_plan), z, margin):
        return point
    bearing = cmath.phase(in_plan)
    cut = hull.cut(bearing)
    place = complex(abs(in_plan), z)
    nearest = cut.nearest(place)
    if abs(nearest - place) <= margin or (z <= 0 and cut.encloses(place)):
        return point
    return tuple(round(value, 4) for value in _in_space(hull, nearest, bearing))


def _is_on_the_dry_part(hull: "Rigid", reach: float, height: float, margin: float) -> bool:
    """Walls without a deck are taken to be as high as the hull's radius."""
    surface = hull.surfaces[0]
    deck = surface.top if math.isfinite(surface.top) else hull.size
    widest = max(hull.size, float(np.abs(surface.places).max()))
    return height <= deck + margin and reach <= widest + margin
