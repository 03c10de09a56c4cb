"""The exact programs of a linear problem with a few given harmonics, by the interior-point method.

The optimum is a quadratic program and the utilisation a linear one. Their time grows with the cube of their size.
"""

import math
from collections.abc import Collection

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.base.per_harmonic import apply
from wecscope.core.control.outcomes import ACCURACY, Optimum, Status, Utilisation, share_of_power
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.rows import (
    Rows,
    control_with,
    limit_scales,
    power_per_limit,
    power_terms,
    towards,
    unknowns_of,
)
from wecscope.core.solvers.constraints import Constraints, default_samples
from wecscope.core.solvers.interior_point import Program, minimise

LARGEST, _LARGEST_WHEN_ROUGH = 400, 60
"""Take-offs times harmonics. Splitting is far quicker beyond the first, and beyond the second if fewer digits do."""
_GAP_SHARE, _FACTOR_SHARE, _GRID_SHARE = 0.1, 0.02, 0.3
"""Of the accuracy: for the duality gap of the power, for that of the utilisation, and for the grid's loss."""
_TOLERANCE_AT_THE_EDGE = 2e-5
_NEGLIGIBLE = 1e-9


def suits(problem: Problem, accuracy: float) -> bool:
    is_small = problem.takeoffs * problem.harmonics <= (LARGEST if accuracy <= ACCURACY else _LARGEST_WHEN_ROUGH)
    return is_small and problem.is_bandlimited and problem.is_linear and problem.is_convex and bool(problem.limits)


def most_power(problem: Problem, inside: Response, accuracy: float) -> Optimum:
    """Find the optimum from a control that is inside the limits. Finer grids follow where the first loses too much."""
    coarse = default_samples(problem.harmonics)
    optima = []
    for samples in (coarse, 4 * coarse, 16 * coarse):
        optima.append(_on_grid(problem, inside, samples, accuracy))
        if (optima[-1].accuracy or 0) <= (_GRID_SHARE + _GAP_SHARE) * accuracy:
            break
    return min(optima, key=lambda optimum: optimum.accuracy or 0)


def least_factor(
    problem: Problem, stretched: Collection[str], start: Response | None, good_enough: float, accuracy: float
) -> Utilisation:
    """Minimise the factor on the `stretched` limits. If there are others, the `start` must be inside them."""
    coarse = default_samples(problem.harmonics)
    tolerance = _FACTOR_SHARE * accuracy
    stretch = np.array([float(name in stretched) for name in problem.row_names])
    for samples in (coarse, 4 * coarse):
        constraints = _constraints(problem, samples)
        x = constraints.x_for(unknowns_of(start)) if start else np.zeros(len(constraints.hessian))
        first = float(constraints.usages(x)[:, stretch > 0].max())
        lower = 0.0
        if first < max(good_enough, _NEGLIGIBLE):
            break

        def allowed_error(x: Real, factor: float, floor: float = 1e-3 * first) -> float:
            if factor < good_enough:
                return math.inf
            is_at_the_edge = not start and abs(factor - 1) < 5 * tolerance
            return (_TOLERANCE_AT_THE_EDGE if is_at_the_edge else tolerance) * max(factor, floor)

        bound = (1 - stretch) * np.maximum(1, constraints.usages(x).max(axis=(0, 2)) + 1e-7)
        point = minimise(Program(constraints, bound, stretch), x, 1.2 * first, first, allowed_error)
        x = point.x
        if point.t < good_enough:
            break
        doubt = constraints.discretisation_loss(x, point.multipliers)
        lower = max(point.t - doubt - point.gap, 0.0)
        is_undecided = not start and lower <= 1 < point.t
        if doubt < _GRID_SHARE * accuracy * point.t and not is_undecided:
            break
    control = control_with(problem, constraints.terms(x))
    value = max(float(control.usages(name).max()) for name in stretched)
    return Utilisation(max(value, 0.0), control, min(lower, value))


def _constraints(problem: Problem, samples: int) -> Constraints:
    rows = Rows.of(problem, limit_scales(problem))
    curvature = np.concatenate([power_terms(problem)[0][:1], problem.floored_curvature])
    return Constraints(problem.row_measures, rows.offsets, rows.gains, curvature, samples)


def _on_grid(problem: Problem, inside: Response, samples: int, accuracy: float) -> Optimum:
    constraints = _constraints(problem, samples)
    start = constraints.x_for(unknowns_of(inside))
    # At the very edge of feasibility the start's polygon can lie outside the limits although the start itself does not.
    bound = np.maximum(1, constraints.usages(start).max(axis=(0, 2)) + 1e-7)
    curvature, drive = power_terms(problem)
    curvature = np.concatenate([curvature[:1], problem.floored_curvature])
    hessian = constraints.hessian
    gradient = constraints.gradient_for(apply(curvature, constraints.origin) - drive)
    slope = hessian * start + gradient
    # Feasible points lie within about one unit of each other, so either estimate bounds the power still to be won.
    unit = min(float(np.linalg.norm(slope)), float(slope**2 @ (1 / hessian.clip(1e-300))) / 2)
    unit = max(unit, 1e-24 * float(hessian.max()))  # Waves too short to move the hull leave nothing to win.
    at_origin = control_with(problem, constraints.origin).mean_power

    def allowed_error(x: Real, t: float) -> float:
        power = at_origin - float(x @ (hessian * x / 2 + gradient))
        return _GAP_SHARE * accuracy * max(abs(power) / unit, 1e-2)

    point = minimise(Program(constraints, bound, None, hessian / unit, gradient / unit), start, 0.0, 1.0, allowed_error)
    multipliers = point.multipliers * unit
    sensitivities = multipliers.sum(axis=(0, 2))
    control = control_with(problem, constraints.terms(point.x))
    most = control.mean_power + point.gap * unit + abs(constraints.discretisation_loss(point.x, multipliers))
    control = towards(control, inside)
    error = share_of_power(most - control.mean_power, control.mean_power, sensitivities.sum())
    status: Status = "optimal" if error <= max(accuracy, ACCURACY) else "not_converged"
    return Optimum(status, control, most, error, power_per_limit(problem, sensitivities))
