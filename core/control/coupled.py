"""The control problem of several devices that feel each other's motion. Signals are by device and harmonic."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from wecscope.core.control.channels import CHANNELS, Channel
from wecscope.core.control.constraints import Constraints
from wecscope.core.control.problem import CURVATURE_FLOOR, Problem
from wecscope.core.control.series import peak
from wecscope.core.numeric import Complex, Real


def apply(matrices: Complex, signals: Complex) -> Complex:
    """One matrix a harmonic."""
    return np.einsum("kpq,qk->pk", matrices, signals)


def unapply(matrices: Complex, signals: Complex) -> Complex:
    return np.linalg.solve(matrices, signals.T[:, :, None])[:, :, 0].T


def _adjoint(matrices: Complex) -> Complex:
    return matrices.conj().swapaxes(1, 2)


class CoupledChannel(Channel):
    """The gain is by harmonic, device and device."""

    def __call__(self, velocity: Complex) -> Complex:
        return self.offset + apply(self.gain, velocity)

    def peaks(self, velocity: Complex) -> Real:
        return np.array([peak(signal) for signal in self(velocity)])

    def peak(self, velocity: Complex) -> float:
        return float(self.peaks(velocity).max())

    def nulled(self) -> Complex:
        return -unapply(self.gain, self.offset)


@dataclass(frozen=True, eq=False, kw_only=True)
class CoupledProblem(Problem):
    """Its dynamics and port are those of one device alone. Every device has the same limits."""

    impedance: Complex = field(repr=False)
    """By harmonic, device and device."""
    excitation: Complex = field(repr=False)
    """Per metre of wave at the origin."""
    arrival: Complex = field(repr=False)
    """The undisturbed wave at each device, per metre of it at the origin."""

    @property
    def count(self) -> int:
        return len(self.excitation)

    @cached_property
    def channels(self) -> dict[str, CoupledChannel]:
        own = {name: build(self.port, self.waves.elevation) for name, build in CHANNELS.items()}
        return {
            name: CoupledChannel(each.offset * self.arrival, each.gain[:, None, None] * np.eye(self.count))
            for name, each in own.items()
        } | {"force": CoupledChannel(self.excitation * self.waves.elevation, -self.impedance)}

    def as_seen_by(self, device: int, velocity: Complex) -> Problem:
        """A controller that takes its device to be alone counts what the others radiate as part of the waves."""
        others = np.arange(self.count) != device
        force = self.blocked_force[device] - np.sum(self.impedance[:, device, others].T * velocity[others], axis=0)
        waves = replace(self.waves, elevation=self.waves.elevation * self.arrival[device])
        return Problem(
            self.dynamics, waves, self.port, self.limits, self.loss, force - self.port.excitation * waves.elevation
        )

    def exactly_at(self, device: int, velocity: Complex) -> Problem:
        """One device as it truly is, while the others move like this."""
        seen = self.as_seen_by(device, velocity)
        return replace(seen, port=replace(self.port, impedance=self.impedance[:, device, device]))

    def motion_under(self, force: Complex) -> Complex:
        return unapply(self.impedance, self.blocked_force - force)

    @cached_property
    def _curvatures(self) -> Complex:
        return self.impedance.real + self.loss * _adjoint(self.impedance) @ self.impedance

    @cached_property
    def _drive(self) -> Complex:
        return self.blocked_force / 2 + self.loss * apply(_adjoint(self.impedance), self.blocked_force)

    def _floored(self, floor: Real | float) -> Complex:
        values, vectors = np.linalg.eigh(self._curvatures)
        return vectors * np.maximum(values, floor)[:, None, :] @ _adjoint(vectors)

    @cached_property
    def free_velocity(self) -> Complex:
        """Some motions of a close array radiate next to nothing. Those lost in round-off are left out."""
        sizes = np.trace(self._curvatures, axis1=1, axis2=2).real[:, None]
        return unapply(self._floored(1e-11 * sizes + 1e-200), self._drive)

    def constraints(self, samples: int) -> Constraints:
        floored = self._floored(CURVATURE_FLOOR * np.abs(self._curvatures).max())
        return _ArrayConstraints(self.channels, self.limits, samples, floored)

    def objective(self, constraints: Constraints) -> tuple[Real, Real]:
        assert isinstance(constraints, _ArrayConstraints)
        gradient = apply(_adjoint(constraints.basis), apply(constraints.curvature, constraints.origin) - self._drive)
        return np.repeat(constraints.bends.ravel(), 2), gradient.T.ravel().view(float)

    def harmonic_power(self, velocity: Complex) -> Real:
        mechanical = ((self.blocked_force - apply(self.impedance.real, velocity)) * velocity.conj()).real
        return (mechanical - self.loss * np.abs(self.channels["force"](velocity)) ** 2).sum(axis=0) / 2


class _ArrayConstraints(Constraints):
    """There is a row for each channel and device.

    At each harmonic the unknowns are patterns of motion, chosen so that they weigh alike in the limits and add up
    in the power. So the programs keep a diagonal hessian, and need no scale factors here either.
    """

    def __init__(
        self, channels: Mapping[str, Channel], limits: Mapping[str, float], samples: int, curvature: Complex
    ) -> None:
        offsets = np.concatenate([channels[name].offset / limit for name, limit in limits.items()])
        gains = np.concatenate([channels[name].gain / limit for name, limit in limits.items()], axis=1)
        whitening = np.linalg.inv(np.linalg.qr(gains, mode="r"))
        self.bends, turn = np.linalg.eigh(_adjoint(whitening) @ curvature @ whitening)
        self.curvature, self.basis = curvature, whitening @ turn
        self.origin = -apply(self.basis @ _adjoint(gains @ self.basis), offsets)
        self._lay_out([name for name in limits for _ in self.origin], offsets + apply(gains, self.origin), samples)
        self._gains = np.ascontiguousarray((gains @ self.basis).swapaxes(0, 1) * self._widening[:, None])

    def velocity(self, x: Real) -> Complex:
        return self.origin + apply(self.basis, self._patterns(x).T)

    def unknowns_for(self, velocity: Complex) -> Real:
        return unapply(self.basis, velocity - self.origin).T.ravel().view(float)

    def _patterns(self, x: Real) -> Complex:
        return x.view(complex).reshape(self._harmonics, -1)

    def _forward(self, x: Real) -> Complex:
        return np.einsum("rkp,kp->rk", self._gains, self._patterns(x))

    def _backward(self, harmonics: Complex) -> Real:
        return np.einsum("rkp,rk->kp", self._gains, harmonics.conj()).conj().ravel().view(float)
