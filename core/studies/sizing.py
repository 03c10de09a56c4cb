"""Mean power against one limit, with the others as they are (Bacelli's thesis, figure 4.6)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy

from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.base.numeric import Real
from wecscope.core.case import Case
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.signals import KEYED_LIMITS
from wecscope.core.model.terms import TRANSLATION
from wecscope.core.studies.sizing_basis import OneRecord, sizing_basis, sizing_warnings

DEFAULT_SHARE = 0.9
SHARES = (0.05, 0.99)
SIZED = (*KEYED_LIMITS, "power")
_POINTS = 12
_NEARLY_ALL = 0.99


@dataclass(frozen=True, eq=False, repr=False)
class LimitCurve(Labelled):
    """The mean power against one limit. `size_limit` gives it."""

    name: str
    limit: Real
    """The limit's values, from the smallest that works to one that keeps 99% of the power. Empty if none works."""
    power: Real
    """The mean power (W) at each value."""
    slope: Real
    """W per unit of the limit."""
    unlimited_power: float | None
    """The mean power (W) without this limit."""
    share: float
    enough: float | None
    """The least limit that keeps `share` of the unlimited power."""
    duration: float | None = None
    """s, for which the least limit holds."""
    confidence: float | None = None
    """The chance that it does. None if the curve is of one record."""

    @property
    def knee(self) -> float | None:
        """The limit at which the curve is furthest above the straight line between its ends."""
        if len(self.limit) < 3:
            return None
        chord = (self.power[-1] - self.power[0]) / (self.limit[-1] - self.limit[0])
        if self.name == "power":  # Local optima need not lie on a concave curve.
            return float(self.limit[np.argmax(self.power - chord * self.limit)])
        return float(np.interp(-chord, -self.slope, self.limit))

    def power_at(self, limit: Real | float) -> Real:
        """Between the solved points, by cubics that match their slopes but never rise above their tangents."""
        if len(self.limit) < 2:
            return np.full(np.shape(limit), self.power[0])
        tangents = self.power + self.slope * (np.asarray(limit)[..., None] - self.limit)
        cubic = scipy.interpolate.CubicHermiteSpline(self.limit, self.power, self.slope)(limit)
        return np.maximum(np.minimum(cubic, tangents.min(axis=-1)), np.interp(limit, self.limit, self.power))

    def slope_at(self, limit: float) -> float:
        """Below the curve's start, that at its start."""
        return float(np.interp(limit, self.limit, self.slope, right=0))

    def summary(self) -> dict[str, Any]:
        lists = {name: getattr(self, name).tolist() for name in ("limit", "power", "slope")}
        return {
            name: getattr(self, name)
            for name in ("unlimited_power", "share", "enough", "knee", "duration", "confidence")
        } | lists

    def contents(self) -> Contents:
        unit = (self.origin.terms if self.origin else TRANSLATION).of(self.name)
        numbers: dict[str, tuple[Any, str]] = {
            "of": (self.name, ""),
            "knee": (self.knee, unit),
            "enough": (self.enough, unit),
        }
        arrays = {"limit": ("limit", self.limit, unit), "mean_power": ("limit", self.power, "W")}
        arrays["slope"] = "limit", self.slope, f"W/({unit})"
        numbers |= {"share": (self.share, ""), "unlimited_power": (self.unlimited_power, "W")}
        return Contents(numbers, arrays, sizing_warnings(self.origin) if isinstance(self.origin, Case) else [])


def size_limit(
    case: Case,
    hydrodynamics: Hydrodynamics,
    name: str = "force",
    share: float = DEFAULT_SHARE,
    one_record: bool = False,
) -> LimitCurve:
    """Follow the mean power while one limit changes, from the smallest value that works.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        name: "force", "stroke", another limit on a signal such as "voltage", or "power" for the rating.
        share: Of the power with that limit lifted, the share that `enough` keeps.
        one_record: Whether the limits need hold only in the case's own record, not for `sea.duration`.

    Returns:
        The curve, with `limit` in its SI unit, `power` (W), its `knee`, and the limit that is `enough`.
    """
    if name not in SIZED or not SHARES[0] <= share <= SHARES[1]:
        raise ValueError(f"Choose a limit from {', '.join(SIZED)}, and a share from {SHARES[0]} to {SHARES[1]}.")
    basis = sizing_basis(case, hydrodynamics, one_record)
    return (_rating_curve(basis, share) if name == "power" else _limit_curve(basis, name, share)).made_from(case)


def _limit_curve(basis: OneRecord, name: str, share: float) -> LimitCurve:
    problem, others = basis.problem, {other: limit for other, limit in basis.problem.limits.items() if other != name}
    lifted, least = basis.best(others), basis.least(others, name)
    if lifted.control is None or least is None:
        return LimitCurve(name, np.empty(0), np.empty(0), np.empty(0), None, share, None, **basis.summary())
    unlimited = lifted.control.mean_power
    ample = max(lifted.control.within(problem.limits).reached(name), least)

    def at(limit: float) -> tuple[float, float]:
        optimum = basis.best(others | {name: limit}) if limit < ample else lifted
        if optimum.power is None:
            return -np.inf, np.inf
        return optimum.power, optimum.power_per_limit.get(name, 0.0 if optimum.accuracy is not None else np.inf)

    def reaching(target: float, limit: float) -> float:
        """Newton's method.

        The curve is concave, so from below it never overshoots; each step adds a little to finish.
        """
        for _ in range(60):
            power, slope = at(limit)
            if power >= target:
                return limit
            limit = min(
                ample,
                limit * (1 + basis.tolerance / 10) + (target - power) / slope if 0 < slope < np.inf else 1.01 * limit,
            )
        return ample

    # At the very edge the slope is unbounded and the solver slow, so the curve starts just inside.
    first = min(
        ample,
        1.002 * least if least else 1e-3 * min(ample, float(np.linalg.norm(problem.channels[name](_halfway(problem))))),
    )
    last = reaching(unlimited - (1 - _NEARLY_ALL) * abs(unlimited), first)
    limits = np.unique(first + (last - first) * np.linspace(0, 1, _POINTS) ** 1.7)
    power, slope = np.array([at(limit) for limit in limits]).T
    limits, power, slope = (values[np.isfinite(power) & np.isfinite(slope)] for values in (limits, power, slope))
    short = limits[power < share * unlimited]
    enough = reaching(share * unlimited, float(short[-1] if len(short) else first)) if unlimited > 0 else None
    return LimitCurve(name, limits, power, slope, unlimited, share, enough, **basis.summary())


def _rating_curve(basis: OneRecord, share: float) -> LimitCurve:
    """Each point is a local optimum, so the slopes are those of the points themselves.

    Over a whole sea the motion may overrun its limits. In one record the curve starts where they can be held.
    """

    def solved(rating: float) -> Response | None:
        problem = replace(basis.problem, converter=replace(basis.problem.converter, power_max=rating))
        return basis.rated(problem)

    about = basis.summary() | {"confidence": None}
    if not (lifted := solved(np.inf)) or lifted.mean_power <= 0:
        return LimitCurve("power", np.empty(0), np.empty(0), np.empty(0), None, share, None, **about)
    peak, unlimited = float(lifted.problem.terminal_power(lifted.pto_velocity).max()), lifted.mean_power
    points = [(peak, unlimited)]
    for rating in np.geomspace(peak, 0.4 * unlimited / basis.problem.takeoffs, 9)[1:]:
        if not (found := solved(rating)):
            break
        points.insert(0, (rating, min(found.mean_power, points[0][1])))
    ratings, power = np.array(points).T
    slope = (
        scipy.interpolate.PchipInterpolator(ratings, power).derivative()(ratings) if len(points) > 1 else np.zeros(1)
    )
    enough = float(np.interp(share * unlimited, power, ratings))
    return LimitCurve("power", ratings, power, np.minimum.accumulate(slope), unlimited, share, enough, **about)


def _halfway(problem: Problem) -> np.ndarray:
    """A motion of ordinary size, between held still and adrift, for a sense of scale."""
    return problem.motion_under(0) / 2
