"""How long a device remembers a disturbance."""

import numpy as np

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.model.system import System


def decay_time(system: System, pto_damping: Real | float, omega: float) -> float:
    """The time (s) in which its slowest free oscillation under a damper falls to 1 / e, or zero if it has none.

    The oscillations are found with the coefficients at `omega` (rad/s), and then each with those at its own frequency.
    """
    slowest, system = 0.0, system.loaded
    for rough in _oscillations(system, pto_damping, omega):
        poles = _oscillations(system, pto_damping, rough.imag)
        pole = min(poles, key=lambda pole: abs(pole - rough), default=rough)
        slowest = max(slowest, 1 / max(-pole.real, 1e-9))
    return slowest


def _oscillations(system: System, pto_damping: Real | float, omega: float) -> Complex:
    """One pole of each complex pair."""
    coefficients, modes = system.hydrodynamics.at(np.array([omega])), len(system.mass)
    # Beside a moonpool's resonance the added mass can be negative, which would pass for an unstable device.
    values, vectors = np.linalg.eigh(coefficients.added_mass[0])
    inertia = system.mass + vectors * values.clip(0) @ vectors.T
    damping = coefficients.radiation_damping[0] + system.friction
    damping = damping + system.kinematics.T * pto_damping @ system.kinematics
    accelerations = -np.linalg.solve(inertia, np.hstack([system.stiffness, damping]))
    poles = np.linalg.eigvals(np.vstack([np.eye(modes, 2 * modes, modes), accelerations]))
    return poles[poles.imag > 1e-6 * omega]
