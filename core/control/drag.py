"""Quadratic drag, `b v |v|`, on a single mode (Bacelli's thesis, section 4.3).

The drag force is projected on the harmonics, so the take-off's force stays a Fourier series. Real vectors here hold the
harmonics' real and imaginary parts in turn.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.fft import next_fast_len

from wecscope.core.control.channels import Channel
from wecscope.core.control.constraints import Constraints
from wecscope.core.control.normal_matrix import NormalMatrix
from wecscope.core.control.problem import CURVATURE_FLOOR, Problem
from wecscope.core.control.series import sample
from wecscope.core.numeric import Complex, Real

_MOST_STEPS = 60


def _history(velocity: Complex) -> Real:
    return sample(velocity, next_fast_len(max(8 * len(velocity), 256), real=True))


def drag_force(drag: float, velocity: Complex) -> Complex:
    history = _history(velocity)
    return 2 * drag * np.fft.rfft(history * np.abs(history), norm="forward")[1 : len(velocity) + 1]


def drag_slope(drag: float, velocity: Complex) -> Real:
    """The derivative of `drag_force`. It is symmetric, and gives twice that force from the velocity."""
    weights = np.fft.rfft(np.abs(_history(velocity)), norm="forward")
    return 4 * drag * NormalMatrix(np.ones((1, len(velocity)), dtype=complex)).fill(weights[None])


def equivalent_damping(drag: float, velocity: Complex) -> float:
    """The linear damping that loses as much power in this motion (the thesis's equation 5.2)."""
    speed = np.abs(_history(velocity))
    return drag * float(np.sum(speed**3) / (np.sum(speed**2) or 1))


def _as_matrix(gain: Complex) -> Real:
    return np.kron(np.diag(gain.real), np.eye(2)) + np.kron(np.diag(gain.imag), [[0, -1], [1, 0]])


def _real(harmonics: Complex) -> Real:
    return np.ascontiguousarray(harmonics, dtype=complex).view(float)


@dataclass(frozen=True, eq=False)
class _DraggedForce(Channel):
    drag: float

    def __call__(self, velocity: Complex) -> Complex:
        return self.offset + self.gain * velocity - drag_force(self.drag, velocity)

    def nulled(self) -> Complex:
        velocity = _balanced(self.offset, -self.gain, self.drag)
        for _ in range(_MOST_STEPS):
            step = np.linalg.solve(drag_slope(self.drag, velocity) - _as_matrix(self.gain), _real(self(velocity)))
            velocity = velocity + step.view(complex)
            if np.linalg.norm(step) <= 1e-10 * np.linalg.norm(velocity):
                break
        return velocity


def _balanced(force: Complex, impedance: Complex, drag: float) -> Complex:
    """The response to a force, with the drag as its equivalent damping. It starts Newton's method close by."""
    damping = (drag * float(np.linalg.norm(force))) ** 0.5
    for _ in range(8):
        damping = (damping * equivalent_damping(drag, force / (impedance + damping))) ** 0.5
    return force / (impedance + damping + 1e-300)


@dataclass(frozen=True, eq=False)
class DragProblem(Problem):
    """Its port holds the linear part alone."""

    is_linear = False

    @cached_property
    def channels(self) -> dict[str, Channel]:
        linear = self._linear_channels()
        return linear | {"force": _DraggedForce(linear["force"].offset, linear["force"].gain, self.dynamics.drag)}

    @cached_property
    def free_velocity(self) -> Complex:
        """By Newton's method. Without a loss the power is concave, so this is the global optimum."""
        drive = self.blocked_force * (1 + 2 * self.loss * self.port.impedance.conj())
        velocity = _balanced(drive, 2 * self.curvature, 3 * self.dynamics.drag)
        for _ in range(_MOST_STEPS):
            aim, before = self.tangent(velocity).free_velocity, self.mean_power(velocity)
            tried = (velocity + share * (aim - velocity) for share in 0.5 ** np.arange(12))
            velocity = next((each for each in tried if self.mean_power(each) >= before), velocity)
            if self.mean_power(velocity) - before <= 1e-9 * abs(before):
                break
        return velocity

    def harmonic_power(self, velocity: Complex) -> Real:
        return super().harmonic_power(velocity) - (drag_force(self.dynamics.drag, velocity) * velocity.conj()).real / 2

    def drag_power(self, velocity: Complex) -> float:
        return self.dynamics.drag * float(np.mean(np.abs(_history(velocity)) ** 3))

    def tangent(self, velocity: Complex) -> Problem:
        return _Tangent(self.dynamics, self.waves, self.port, self.limits, self.loss, self.disturbance, velocity)

    def equivalent(self, velocity: Complex) -> Problem:
        damping = equivalent_damping(self.dynamics.drag, velocity)
        dynamics = replace(self.dynamics, friction=self.dynamics.friction + damping, drag=0.0, drag_damping=damping)
        port = replace(self.port, impedance=self.port.impedance + damping)
        return Problem(dynamics, self.waves, port, self.limits, self.loss, self.disturbance)


@dataclass(frozen=True, eq=False)
class _CoupledForce(Channel):
    """The `matrix` takes the place of the gain, which is only its diagonal."""

    matrix: Real

    def __call__(self, velocity: Complex) -> Complex:
        return self.offset + (self.matrix @ _real(velocity)).view(complex)

    def nulled(self) -> Complex:
        return np.linalg.solve(self.matrix, -_real(self.offset)).view(complex)


@dataclass(frozen=True, eq=False)
class _Tangent(Problem):
    """The force to first order and the power to second, about one motion."""

    about: Complex = field(default_factory=lambda: np.zeros(0, dtype=complex))

    @cached_property
    def _drag(self) -> tuple[Real, Real]:
        slope = drag_slope(self.dynamics.drag, self.about)
        return slope @ _real(self.about) / 2, slope

    @cached_property
    def _force(self) -> _CoupledForce:
        (force, slope), linear = self._drag, self._linear_channels()["force"]
        gain = linear.gain - np.diag(slope).reshape(-1, 2).mean(axis=1)
        return _CoupledForce(linear.offset + force.view(complex), gain, _as_matrix(linear.gain) - slope)

    @cached_property
    def channels(self) -> dict[str, Channel]:
        return self._linear_channels() | {"force": self._force}

    @cached_property
    def _quadratic(self) -> tuple[Real, Real, float]:
        """The power is `constant + drive' v - v' hessian v / 2`."""
        (force, slope), matrix, offset = self._drag, self._force.matrix, _real(self._force.offset)
        hessian = np.diag(np.repeat(self.port.impedance.real, 2)) + 1.5 * slope
        hessian += np.eye(len(hessian)) * CURVATURE_FLOOR * np.diag(hessian).max()
        drive, constant = (offset - force) / 2 + 1.5 * force, -force @ _real(self.about) / 2
        if self.loss:
            hessian, drive = hessian + self.loss * matrix.T @ matrix, drive - self.loss * offset @ matrix
        return hessian, drive, float(constant - self.loss * offset @ offset / 2)

    @cached_property
    def free_velocity(self) -> Complex:
        return np.linalg.solve(*self._quadratic[:2]).view(complex)

    def mean_power(self, velocity: Complex) -> float:
        hessian, drive, constant = self._quadratic
        return constant + float(_real(velocity) @ (drive - hessian @ _real(velocity) / 2))

    def constraints(self, samples: int) -> Constraints:
        kind = _CoupledConstraints if "force" in self.limits else Constraints
        return kind(self.channels, self.limits, samples)

    def objective(self, constraints: Constraints) -> tuple[Real, Real]:
        (hessian, drive, _), scale = self._quadratic, np.repeat(constraints.scale, 2)
        return hessian * np.outer(scale, scale), (hessian @ _real(constraints.origin) - drive) * scale


class _CoupledConstraints(Constraints):
    """The force's row is taken out of the structured products, and goes through its full matrix."""

    def __init__(self, channels: Mapping[str, Channel], limits: Mapping[str, float], samples: int) -> None:
        super().__init__(channels, limits, samples)
        force, self._row = channels["force"], self.names.index("force")
        assert isinstance(force, _CoupledForce)
        self._lay_out(
            self.names, np.array([channels[name](self.origin) / limit for name, limit in limits.items()]), samples
        )
        self._matrix = force.matrix * np.outer(np.repeat(self._widening, 2), np.repeat(self.scale, 2)) / limits["force"]
        self._gains[self._row] = 0
        self._plain = NormalMatrix(np.ones((1, self._harmonics), dtype=complex))

    def normal_matrix(self, weights: Real, rough: bool) -> Real:
        of_force = self._plain.fill(np.fft.rfft(weights[[self._row]]))
        return super().normal_matrix(weights, rough=False) + self._matrix.T @ of_force @ self._matrix

    def _forward(self, x: Real) -> Complex:
        harmonics = super()._forward(x)
        harmonics[self._row] = (self._matrix @ x).view(complex)
        return harmonics

    def _backward(self, harmonics: Complex) -> Real:
        return super()._backward(harmonics) + _real(harmonics[self._row]) @ self._matrix
