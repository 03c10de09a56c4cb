"""What the independent controllers of an array believe: that each device is alone.

Such a controller counts what the others radiate as part of the waves. It knows its own force, and works out its motion
from a lone device's impedance.
"""

from dataclasses import replace

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.base.per_harmonic import adjoint, apply, as_diagonal, diagonal, identity_times, product
from wecscope.core.control.problem import Problem
from wecscope.core.control.rows import Rows, power_terms
from wecscope.core.solvers.splitting import Quadratic


def uncoupled(array: Problem) -> Problem:
    """Give the array with a lone device's impedance at each take-off, and none between them."""
    impedance = identity_times(array.alone.port.impedance[:, 0, 0], array.takeoffs)
    return replace(array, port=replace(array.port, impedance=impedance))


def independent_quadratic(array: Problem, scales: list[tuple[str, Real]], factors: Real, limited: int) -> Quadratic:
    """Give the conditions under which no controller sees a gain in changing its own force.

    The first rows, which are `limited`, are the signals as the controllers believe them to be.
    """
    believed = uncoupled(array)
    rows = Rows.of(array, scales).times(factors)
    impedance = array.port.impedance
    # The believed velocity over the true one. The effort is the same in both, so only the motion's own part changes.
    ratio = diagonal(impedance) / diagonal(believed.port.impedance)
    of_motion = Rows.of(replace(array, port=replace(array.port, impedance=0 * impedance)), scales).times(factors)
    gains = rows.gains.copy()
    gains[1:, :limited] = gains[1:, :limited] + of_motion.gains[1:, :limited] * (ratio.T[:, None, :] - 1)

    lone = adjoint(believed.port.impedance)
    weight = identity_times(np.full(array.harmonics, 0.5), array.takeoffs) + array.loss * lone
    curvature, drive = power_terms(array)
    curvature = curvature.astype(complex)
    curvature[1:] = product(weight, impedance) + product(lone, as_diagonal(ratio)) / 2
    drive[:, 1:] = apply(weight, array.blocked_force)
    return Quadratic(curvature, drive, rows.offsets, gains, Rows.of(believed, scales).times(factors).gains)
