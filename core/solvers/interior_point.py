"""A primal-dual interior-point method (Mehrotra's predictor and corrector) for programs over `Constraints`:

    minimise    x' hessian x / 2 + gradient' x + t
    subject to  usage(offset + G x) <= bound + stretch * t,  row by row

With no stretch there is no `t`, and this is the optimal control. With no hessian it is the verdict's linear program.
A usage is a signal on one side or both, which is linear, or its RMS value, which is convex.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import daxpy, dtrsv, strsv
from scipy.linalg.lapack import dpotrf, spotrf

from wecscope.core.base.deadline import check_time
from wecscope.core.base.errors import ComputationError
from wecscope.core.base.numeric import Real
from wecscope.core.solvers.constraints import Constraints
from wecscope.core.solvers.jacobian import Jacobian

_MAX_ITERATIONS = 200
_MAX_ROUGH = 20
"""So many Newton steps are found in single precision, which halves their cost. Slacks and residuals stay exact."""
_STEP_SHARE = 0.95


@dataclass(frozen=True, eq=False)
class Program:
    constraints: Constraints
    bound: Real
    stretch: Real | None = None
    """One for each row that `t` widens, and zero for the others."""
    hessian: Real | float = 0.0
    """Its diagonal."""
    gradient: Real | float = 0.0

    def slope(self, x: Real) -> Real:
        return self.hessian * x + self.gradient


@dataclass(frozen=True, eq=False)
class Minimum:
    x: Real
    t: float
    multipliers: Real
    """By side (upper, lower), channel and sample."""
    gap: float
    """How far the objective may be above the minimum."""


def minimise(
    program: Program, x: Real, t: float, spread: float, allowed_error: Callable[[Real, float], float]
) -> Minimum:
    """Improve a feasible start, whose objective is about `spread` above the minimum, until the error is allowed."""
    constraints, stretched = program.constraints, program.stretch is not None
    stretch = (np.zeros_like(program.bound) if program.stretch is None else program.stretch)[:, None]
    slack = np.ascontiguousarray(program.bound[:, None] + stretch * t - constraints.usages(x))
    multipliers = spread / slack.size / slack
    if not stretched:  # Near the edge of feasibility the limits are worth far more.
        multipliers *= slack.min() ** -0.3

    rough, jacobian = True, Jacobian(constraints, x)
    for iteration in range(_MAX_ITERATIONS):
        check_time()
        slope, jacobian = program.slope(x), Jacobian(constraints, x) if constraints.rms_rows else jacobian
        gap, allowed = float(np.vdot(slack, multipliers)), allowed_error(x, t)
        if gap < allowed:
            imbalance = np.linalg.norm(slope + jacobian.transposed_times(multipliers))
            imbalance += stretched * abs(1 - float(np.sum(multipliers * stretch)))
            # Round-off in the imbalance grows with the multipliers.
            if imbalance * (t if stretched else min(1.0, float(np.linalg.norm(x)))) < allowed * max(
                1.0, float(multipliers.sum())
            ):
                return Minimum(x, t, multipliers, gap)

        weights = multipliers / slack
        newton = _Newton(program, jacobian, weights, multipliers, slope, rough and iteration < _MAX_ROUGH)
        rough = newton.rough
        # The predictor aims at zero complementarity. How far it gets sets the corrector's target.
        _, _, shrink = newton.step(None)
        fall = shrink / slack
        primal, dual = _reach(fall.max()), _reach(1 - fall.min())
        change = weights * shrink
        change -= multipliers
        # The sum of `(slack - primal * shrink) * (multipliers + dual * change)`, multiplied out.
        predicted = (1 - dual) * gap + (dual - primal) * float(np.vdot(multipliers, shrink))
        predicted -= primal * dual * float(np.vdot(change, shrink))
        # Neighbouring samples are nearly the same constraint. With so many of those, a milder target and a damped
        # second-order term need fewer iterations than Mehrotra's own choices.
        # A curved limit needs a milder one still.
        target = max(predicted, min(0.1 * allowed, gap), 0.3 * gap * bool(constraints.rms_rows)) / slack.size
        aim = target / slack
        _add(aim, (primal * dual) ** 0.5, fall * change)

        dx, dt, shrink = newton.step(aim)
        change = weights * shrink
        change += aim
        change -= multipliers
        for row in constraints.rms_rows:  # Its multiplier scales its curvature, so it must not fall away at once.
            change[0, row] = np.maximum(change[0, row], -0.5 * multipliers[0, row])
        primal, dual = _reach((shrink / slack).max(), _STEP_SHARE), _reach(-(change / multipliers).min(), _STEP_SHARE)
        if constraints.rms_rows:
            primal, shrink = jacobian.bent(dx, primal, shrink, slack)
        x, t = x + primal * dx, t + primal * dt
        _add(slack, -primal, shrink)
        _add(multipliers, dual, change)
    raise ComputationError(f"The optimiser did not converge in {_MAX_ITERATIONS} iterations.")


def _reach(steepest_fall: float, share: float = 1.0) -> float:
    """The longest step, up to one, that goes this share of the way to the nearest zero."""
    return share / max(float(steepest_fall), share)


def _add(total: Real, factor: float, change: Real) -> None:
    """`total += factor * change` in one pass. Both must be contiguous."""
    daxpy(change.ravel(), total.ravel(), a=factor)


class _Newton:
    """The normal equations of one iteration, factorised once, with `t` eliminated."""

    def __init__(
        self, program: Program, jacobian: Jacobian, weights: Real, multipliers: Real, slope: Real, rough: bool
    ) -> None:
        self._jacobian, self._stretch, self._slope = jacobian, program.stretch, slope
        for single, regularisation in [(rough, 0), (False, 1e-14), (False, 1e-11), (False, 1e-8)]:
            self.rough, matrix = single, jacobian.normal_matrix(weights, multipliers, single)
            factorise, self._substitute = (spotrf, strsv) if matrix.dtype == np.float32 else (dpotrf, dtrsv)
            diagonal = matrix.ravel()[:: len(matrix) + 1]  # A view, so adding to it changes the matrix.
            diagonal += program.hessian
            if regularisation:
                diagonal += regularisation * diagonal.max()
            self._factor, failed = factorise(matrix.T, lower=True, clean=False, overwrite_a=True)
            if not failed:
                break
        else:
            raise ComputationError("The optimiser's equations became singular.")
        if self._stretch is not None:
            stretched = weights if self._stretch.all() else weights * self._stretch[:, None]
            self._coupling = jacobian.transposed_times(stretched)
            self._x_per_t = self._solve(self._coupling)
            self._pivot = float(stretched.sum() - self._coupling @ self._x_per_t)

    def _solve(self, right: Real) -> Real:
        """Two substitutions take a third of the time of LAPACK's own solver, which is made for many right sides."""
        half = self._substitute(self._factor, right, lower=True)
        return self._substitute(self._factor, half, lower=True, trans=True).astype(float)

    def step(self, aim: Real | None) -> tuple[Real, float, Real]:
        """The step in `x` and `t` that takes the multipliers towards `aim`, and by how much each slack shrinks."""
        pull = 0.0 if aim is None else self._jacobian.transposed_times(aim)
        dx = self._solve(-self._slope - pull)
        if self._stretch is None:
            return dx, 0.0, self._jacobian.times(dx)
        push = 0.0 if aim is None else float(aim.sum(axis=(0, 2)) @ self._stretch)
        dt = (push - 1 + float(self._coupling @ dx)) / self._pivot
        dx += dt * self._x_per_t
        shrink = self._jacobian.times(dx)
        shrink -= dt if self._stretch.all() else dt * self._stretch[:, None]
        return dx, dt, shrink
