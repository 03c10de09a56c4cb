"""A problem's signals and its power as functions of the unknowns of a search.

The unknowns are by take-off and term: the mean stroke, and then the harmonics of the velocity.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

import numpy as np

from wecscope.core.base.fourier import as_terms, mean_of, smoothing
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import apply
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response

_INSIDE = 1e-8
"""Peaks between samples are known to about this share."""


@dataclass(frozen=True, eq=False)
class Rows:
    """The linear part of some signals: `offsets + gains @ unknowns`, by row and term."""

    offsets: Complex
    gains: Complex
    """By term, row and take-off."""

    @classmethod
    def of(cls, problem: Problem, scales: list[tuple[str, Real]]) -> Self:
        """Stack the named channels, each times its scales by row."""
        offsets = [np.empty((0, problem.harmonics + 1), dtype=complex)]
        gains = [np.empty((problem.harmonics + 1, 0, problem.takeoffs), dtype=complex)]
        for name, scale in scales:
            channel = problem.channels[name]
            per_mean_stroke = problem.per_mean_stroke(name)
            mean = channel.mean - per_mean_stroke @ problem.mean_strokes
            offsets.append(as_terms(mean, channel.offset) * scale[:, None])
            gains.append(np.concatenate([per_mean_stroke[None], channel.gain]) * scale[:, None])
        return cls(np.concatenate(offsets), np.concatenate(gains, axis=1))

    def __call__(self, unknowns: Complex) -> Complex:
        return self.offsets + apply(self.gains, unknowns)

    def times(self, factors: Real) -> "Rows":
        """Multiply each term of each row."""
        return Rows(self.offsets * factors, self.gains * factors.T[:, :, None])


def limit_scales(problem: Problem) -> list[tuple[str, Real]]:
    """Give each limited channel with the scales that put its rows in units of their limits."""
    scales = []
    for name, limit in problem.limits.items():
        channel = problem.channels[name]
        scales.append((name, channel.weights / np.full(len(channel.offset), limit)))
    return scales


def widening(problem: Problem, name: str, samples: int) -> Real:
    """Give the factors, by term, that turn a limited signal's samples into values that bound it between them too.

    For a straight signal these are its corners. For a smooth one they are the corners of a polygon round its crests.
    """
    if problem.measure(name) == "rms":
        return np.ones(problem.harmonics + 1)
    return smoothing(problem.harmonics, samples) ** (-1 if problem.channels[name].knots else -1.5)


def power_terms(problem: Problem) -> tuple[Complex, Complex]:
    """Give the curvature and the drive of the linear part's power, by term. A mean force only adds to the loss."""
    stiffness = problem.system.rest_stiffness
    of_mean = stiffness.T @ (problem.losses * stiffness)
    return np.concatenate([of_mean[None], problem.curvature]), as_terms(np.zeros(problem.takeoffs), problem.drive)


def unknowns_of(control: Response) -> Complex:
    return as_terms(control.problem.mean_strokes, control.pto_velocity)


def control_with(problem: Problem, unknowns: Complex) -> Response:
    return Response(problem.displaced(mean_of(unknowns)), np.ascontiguousarray(unknowns[:, 1:]))


def power_per_limit(problem: Problem, sensitivities: Real) -> dict[str, float]:
    """Give the power (W) gained per unit of each limit, from that for each share more of room in each row."""
    names = np.array(problem.row_names)
    return {name: float(sensitivities[names == name].sum()) / limit for name, limit in problem.limits.items()}


def towards(control: Response, inside: Response, names: Collection[str] | None = None) -> Response:
    """Move a control towards one that is inside the limits, on the same grid, until it is inside them too.

    Usage is convex in a linear problem, so the step follows from the two ends. `names` picks some of the limits.
    """
    step = 0.0
    for name in control.problem.limits if names is None else names:
        for outer, inner in zip(control.usages(name), inside.usages(name), strict=True):
            if outer > 1 - _INSIDE:
                step = max(step, (outer - 1 + 2 * _INSIDE) / max(outer - inner, 1e-300))
    if not step:
        return control
    if step >= 1:
        return inside
    unknowns = unknowns_of(control)
    return control_with(control.problem, unknowns + step * (unknowns_of(inside) - unknowns))
