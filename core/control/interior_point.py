"""A primal-dual interior-point method (Mehrotra's predictor and corrector) for programs over `Constraints`:

    minimise    x' hessian x / 2 + gradient' x + t
    subject to  |offset + G x| <= bound + stretch * t,  channel by channel

With no stretch there is no `t`, and this is the optimal control. With no hessian it is the verdict's linear program.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import get_lapack_funcs

from wecscope.core.control.constraints import Constraints
from wecscope.core.errors import ComputationError
from wecscope.core.numeric import Real

_MOST_ITERATIONS = 200
_MOST_ROUGH = 20
"""So many Newton steps are found in single precision, which halves their cost. Slacks and residuals stay exact."""
_STEP_SHARE = 0.95
_SIDES = np.array([1.0, -1.0])[:, None, None]


@dataclass(frozen=True, eq=False)
class Program:
    constraints: Constraints
    bound: Real
    stretch: Real | None = None
    hessian: Real | float = 0.0
    """The matrix, or only its diagonal."""
    gradient: Real | float = 0.0

    def slope(self, x: Real) -> Real:
        return (np.dot(self.hessian, x) if np.ndim(self.hessian) == 2 else self.hessian * x) + self.gradient


@dataclass(frozen=True, eq=False)
class Minimum:
    x: Real
    t: float
    multipliers: Real
    """By side (upper, lower), channel and sample."""


def minimise(
    program: Program, x: Real, t: float, spread: float, allowed_error: Callable[[Real, float], float]
) -> Minimum:
    """Improve a feasible start, whose objective is about `spread` above the minimum, until the error is allowed."""
    constraints, stretched = program.constraints, program.stretch is not None
    stretch = (np.zeros_like(program.bound) if program.stretch is None else program.stretch)[:, None]
    slack = program.bound[:, None] + stretch * t - _SIDES * (constraints.offset + constraints.times(x))
    multipliers = spread / slack.size / slack
    if not stretched:  # Near the edge of feasibility the limits are worth far more.
        multipliers *= slack.min() ** -0.3

    rough = True
    for iteration in range(_MOST_ITERATIONS):
        slope = program.slope(x)
        gap, allowed = float(np.vdot(slack, multipliers)), allowed_error(x, t)
        if gap < allowed:
            imbalance = np.linalg.norm(slope + constraints.transposed_times(multipliers[0] - multipliers[1]))
            imbalance += stretched * abs(1 - float(np.sum(multipliers * stretch)))
            # Round-off in the imbalance grows with the multipliers.
            if imbalance * (t if stretched else min(1.0, float(np.linalg.norm(x)))) < allowed * max(
                1.0, float(multipliers.sum())
            ):
                return Minimum(x, t, multipliers)

        weights = multipliers / slack
        newton = _Newton(program, stretch, weights, slope, rough and iteration < _MOST_ROUGH)
        rough = newton.rough
        # The predictor aims at zero complementarity. How far it gets sets the corrector's target.
        _, _, shrink = newton.step(None)
        fall = shrink / slack
        primal, dual = _reach(fall), _reach(1 - fall)
        change = weights * shrink - multipliers
        predicted = float(np.vdot(slack - primal * shrink, multipliers + dual * change))
        # Neighbouring samples are nearly the same constraint. With so many of those, a milder target and a damped
        # second-order term need fewer iterations than Mehrotra's own choices.
        target = max(predicted, min(0.1 * allowed, gap)) / slack.size
        aim = target / slack + (primal * dual) ** 0.5 * fall * change

        dx, dt, shrink = newton.step(aim)
        change = aim + weights * shrink - multipliers
        primal, dual = _reach(shrink / slack, _STEP_SHARE), _reach(-change / multipliers, _STEP_SHARE)
        x, t, slack, multipliers = (
            x + primal * dx,
            t + primal * dt,
            slack - primal * shrink,
            multipliers + dual * change,
        )
    raise ComputationError(f"The optimiser did not converge in {_MOST_ITERATIONS} iterations.")


def _reach(relative_fall: Real, share: float = 1.0) -> float:
    """The longest step, up to one, that goes this share of the way to the nearest zero."""
    return share / max(float(relative_fall.max()), share)


class _Newton:
    """The normal equations of one iteration, factorised once, with `t` eliminated."""

    def __init__(self, program: Program, stretch: Real, weights: Real, slope: Real, rough: bool) -> None:
        self._constraints = constraints = program.constraints
        self._stretch, self._slope = stretch, slope
        both = weights[0] + weights[1]
        for single, regularisation in [(rough, 0), (False, 1e-14), (False, 1e-11), (False, 1e-8)]:
            self.rough, matrix = single, constraints.normal_matrix(both, single)
            factorise, self._substitute = get_lapack_funcs(("potrf", "potrs"), (matrix,))
            diagonal = matrix.ravel()[:: len(matrix) + 1]  # A view, so adding to it changes the matrix.
            curved = matrix if np.ndim(program.hessian) == 2 else diagonal
            curved += program.hessian
            diagonal += regularisation * diagonal.max()
            self._factor, failed = factorise(matrix.T, clean=False, overwrite_a=True)
            if not failed:
                break
        else:
            raise ComputationError("The optimiser's equations became singular.")
        self._coupling = None
        if program.stretch is not None:
            self._coupling = constraints.transposed_times((weights[0] - weights[1]) * stretch)
            self._x_per_t = self._solve(self._coupling)
            self._pivot = float(np.sum(both * stretch**2) - self._coupling @ self._x_per_t)

    def _solve(self, right: Real) -> Real:
        return self._substitute(self._factor, right)[0].astype(float)

    def step(self, aim: Real | None) -> tuple[Real, float, Real]:
        """The step in `x` and `t` that takes the multipliers towards `aim`, and by how much each slack shrinks."""
        pull = 0.0 if aim is None else self._constraints.transposed_times(aim[0] - aim[1])
        dx, dt = self._solve(-self._slope - pull), 0.0
        if self._coupling is None:
            return dx, dt, _SIDES * self._constraints.times(dx)
        push = 0.0 if aim is None else float(np.sum(aim * self._stretch))
        dt = (push - 1 + float(self._coupling @ dx)) / self._pivot
        dx = dx + dt * self._x_per_t
        return dx, dt, _SIDES * self._constraints.times(dx) - self._stretch * dt
