"""Mean power against one limit, with the others as they are (Bacelli's thesis, figure 4.6)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from wecscope.core.case import Case
from wecscope.core.control.channels import CHANNELS
from wecscope.core.control.optimum import optimum
from wecscope.core.control.posing import pose
from wecscope.core.control.problem import Problem
from wecscope.core.control.series import peak
from wecscope.core.control.utilisation import smallest_limit
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.numeric import Real

DEFAULT_SHARE = 0.9
SHARES = (0.05, 0.99)
_POINTS = 12
_NEARLY_ALL = 0.99


@dataclass(frozen=True, eq=False)
class LimitCurve:
    name: str
    limit: Real
    """From the smallest that works to one that keeps 99% of the power. Empty if the other limits already clash."""
    power: Real
    """W"""
    slope: Real
    """W per unit of the limit."""
    unlimited_power: float | None
    """W, with this limit lifted."""
    share: float
    enough: float | None
    """The smallest limit that keeps `share` of the unlimited power."""

    @property
    def knee(self) -> float | None:
        """The limit at which the curve stands furthest above the chord between its ends."""
        if len(self.limit) < 3:
            return None
        chord = (self.power[-1] - self.power[0]) / (self.limit[-1] - self.limit[0])
        return float(np.interp(-chord, -self.slope, self.limit))

    def power_at(self, limit: Real | float) -> Real:
        """Between the solved points, by cubics that match their slopes but never rise above their tangents."""
        if len(self.limit) < 2:
            return np.full(np.shape(limit), self.power[0])
        tangents = self.power + self.slope * (np.asarray(limit)[..., None] - self.limit)
        cubic = CubicHermiteSpline(self.limit, self.power, self.slope)(limit)
        return np.maximum(np.minimum(cubic, tangents.min(axis=-1)), np.interp(limit, self.limit, self.power))

    def summary(self) -> dict[str, Any]:
        lists = {name: getattr(self, name).tolist() for name in ("limit", "power", "slope")}
        return {name: getattr(self, name) for name in ("unlimited_power", "share", "enough", "knee")} | lists


def size_limit(
    case: Case, hydrodynamics: Hydrodynamics, name: str = "force", share: float = DEFAULT_SHARE
) -> LimitCurve:
    """`name` is "force", "stroke", "velocity" or "submergence"."""
    if name not in CHANNELS or not SHARES[0] <= share <= SHARES[1]:
        raise ValueError(f"Choose a limit from {', '.join(CHANNELS)}, and a share from {SHARES[0]} to {SHARES[1]}.")
    problem = pose(case, hydrodynamics)
    problem = problem.with_limits({other: limit for other, limit in problem.limits.items() if other != name})
    lifted, least = optimum(problem), smallest_limit(problem, name)
    if lifted is None or least is None:
        return LimitCurve(name, np.empty(0), np.empty(0), np.empty(0), None, share, None)
    unlimited, ample = problem.mean_power(lifted.velocity), peak(problem.channels[name](lifted.velocity))

    def at(limit: float) -> tuple[float, float]:
        found = optimum(problem.with_limits(problem.limits | {name: limit})) if limit < ample else lifted
        return (
            (problem.mean_power(found.velocity), found.power_per_limit.get(name, 0.0)) if found else (-np.inf, np.inf)
        )

    def reaching(target: float, limit: float) -> float:
        """Newton's method. The curve is concave, so from below it never overshoots; each step adds 0.02% to finish."""
        for _ in range(60):
            power, slope = at(limit)
            if power >= target:
                return limit
            limit = min(ample, limit * 1.0002 + (target - power) / slope if 0 < slope < np.inf else 1.01 * limit)
        return ample

    # At the very edge the slope is unbounded and the solver slow, so the curve starts just inside.
    first = min(
        ample,
        1.002 * least if least else 1e-3 * min(ample, float(np.linalg.norm(problem.channels[name](_halfway(problem))))),
    )
    last = reaching(unlimited - (1 - _NEARLY_ALL) * abs(unlimited), first)
    limits = np.unique(first + (last - first) * np.linspace(0, 1, _POINTS) ** 1.7)
    power, slope = np.array([at(limit) for limit in limits]).T
    limits, power, slope = (values[np.isfinite(power)] for values in (limits, power, slope))
    short = limits[power < share * unlimited]
    enough = reaching(share * unlimited, float(short[-1] if len(short) else first)) if unlimited > 0 else None
    return LimitCurve(name, limits, power, slope, unlimited, share, enough)


def _halfway(problem: Problem) -> np.ndarray:
    """A motion of ordinary size, between held still and adrift, for a sense of scale."""
    return problem.blocked_force / problem.port.impedance / 2
