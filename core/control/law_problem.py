"""The control problem of a machine with force laws, such as drag."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.fft import next_fast_len

from wecscope.core.base.fourier import mean_of
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import apply, as_diagonal, diagonal, inverse, product
from wecscope.core.control.harmonic_balance import BALANCED, HarmonicBalance
from wecscope.core.control.problem import Channels, Problem
from wecscope.core.model.channels import Channel


class LawMotion(NamedTuple):
    """What the force laws do under one velocity of the take-offs."""

    velocity: Complex
    along: Complex
    """The velocity along each law, by law and harmonic."""
    forces: Complex
    mean_forces: Real
    error: float
    """That of the harmonic balance, as a share of the motion."""


@dataclass(frozen=True, eq=False)
class LawProblem(Problem):
    """Its port holds the linear part alone. So does its `unconstrained_velocity`, which is only a first guess."""

    is_linear = False

    @cached_property
    def balance(self) -> HarmonicBalance:
        samples = 2 * self.knots or next_fast_len(max(8 * self.harmonics, 256), real=True)
        return HarmonicBalance(self.system.laws, self.port.omega, samples, self.port.directions @ self.mean_positions)

    @cached_property
    def does_work(self) -> Real:
        """By law, as a column: zero for a spring that the strokes alone move, and otherwise one.

        Such a spring takes no mean power. A stiff one would seem to, by the error of its samples.
        """
        kinematics = self.system.kinematics
        directions = self.port.directions
        beyond = directions - directions @ np.linalg.pinv(kinematics) @ kinematics
        is_along_strokes = np.linalg.norm(beyond, axis=1) < 1e-9 * np.linalg.norm(directions, axis=1)
        return 1 - (self.balance.is_spring * is_along_strokes)[:, None]

    @cached_property
    def _last(self) -> list[LawMotion]:
        """All channels ask for the same motion in turn."""
        return []

    def along_laws(self, velocity: Complex, start: Complex | None = None, is_passing: bool = False) -> LawMotion:
        """Balance the laws under this velocity, from a `start` for the motion along them if one is known."""
        known = self._known_motion(velocity)
        if known:
            return known
        free = self.port.directions @ super().mode_velocities(velocity)
        along, error = self.balance.solve(free, self.port.law_admittance, start, is_passing)
        forces = self.balance.force_terms(along)
        motion = LawMotion(velocity.copy(), along, forces[:, 1:], mean_of(forces), error)
        self._last[:] = [motion]
        return motion

    def known_motion_along_laws(self, velocity: Complex) -> Complex | None:
        known = self._known_motion(velocity)
        return known.along if known else None

    def _known_motion(self, velocity: Complex) -> LawMotion | None:
        return next((last for last in self._last[:] if np.array_equal(last.velocity, velocity)), None)

    def is_balanced(self, velocity: Complex) -> bool:
        return self.along_laws(velocity).error < BALANCED

    def mode_velocities(self, velocity: Complex) -> Complex:
        return super().mode_velocities(velocity) - apply(self.port.compliance, self.along_laws(velocity).forces)

    def per_law_force(self, name: str) -> Complex:
        """Give what a unit force of each law adds to a channel, by harmonic, row and law."""
        port = self.port
        displacement = -port.compliance / (1j * port.omega[:, None, None])
        if name == "motion":
            return self.limited_modes[0] @ displacement
        if name == "tension":
            return -self.system.line_springs @ displacement - self.system.line_takeoffs @ self.per_law_force("force")
        if name == "submergence":
            return -displacement[:, port.takeoff_modes]
        return -np.array([mix.per_effort(port.omega) for mix in self.mixes(name)]).T[:, :, None] * port.law_shape.mT

    def per_mean_law_force(self, name: str) -> Real:
        """Give the same for the means, by row and law. What a mean force moves the other modes by is left out."""
        effort = -(self.port.directions @ self.system.rest_shape).T
        return self.at_rest(name, effort, 0 * effort, 0 * self.port.directions.T)

    @property
    def channels(self) -> Channels:
        """They refer to this problem, which would not be freed at once if it kept them in turn."""
        return Channels({}, self._with_laws)

    @cached_property
    def _per_force(self) -> dict[str, tuple[Complex, Real]]:
        return {}

    def _with_laws(self, name: str) -> Channel:
        linear = super().channels[name]
        if name not in self._per_force:
            self._per_force[name] = self.per_law_force(name), self.per_mean_law_force(name)
        per_force, per_mean_force = self._per_force[name]
        if not per_force.any():
            return linear
        parts: dict[str, Any] = {part.name: getattr(linear, part.name) for part in fields(linear)}
        return _WithLaws(problem=self, per_force=per_force, per_mean_force=per_mean_force, **parts)

    def under_impedance(self, controller: Complex, is_exact: bool = True) -> tuple[Complex, float]:
        """Give the velocity under a linear controller, and the error of its balance.

        The controller's impedance is by take-off and harmonic. Unless `is_exact`, the laws act as linear equivalents.
        """
        port = self.port
        admittance = inverse(port.impedance + as_diagonal(controller))
        velocity = apply(admittance, self.blocked_force)
        per_force = product(admittance, port.law_shape.mT)
        free = port.directions @ super().mode_velocities(velocity)
        law_admittance = port.law_admittance + product(port.law_shape, per_force)
        if is_exact:
            along, error = self.balance.solve(free, law_admittance)
            return velocity - apply(per_force, self.balance.forces(along)), error
        along = self.balance.with_equivalents(free, law_admittance)
        return velocity - apply(per_force, self.balance.impedances(self.balance.equivalents(along)) * along), 0.0

    @cached_property
    def matched_velocity(self) -> Complex:
        return self.under_impedance(np.abs(diagonal(self.port.impedance)) + 0j, is_exact=False)[0]

    @cached_property
    def unconstrained_velocity(self) -> Complex:
        return self.equivalent(self.matched_velocity).unconstrained_velocity

    def harmonic_power(self, velocity: Complex) -> Real:
        resisting = apply(self.port.law_shape.mT, self.does_work * self.along_laws(velocity).forces)
        return super().harmonic_power(velocity) - (resisting * velocity.conj()).real.sum(axis=0) / 2

    def drag_power(self, velocity: Complex) -> float:
        motion = self.along_laws(velocity)
        return float(np.vdot(motion.along, self.does_work * motion.forces).real) / 2

    def linearised(self, values: Sequence[float]) -> Problem:
        impedances = self.balance.impedances(values)
        disturbance = dict(self.disturbance)
        if "modes" in disturbance:
            force, motion = self.port.reaction(impedances, disturbance["modes"])
            disturbance |= {"effort": disturbance.get("effort", 0) + force, "modes": disturbance["modes"] + motion}
        return self._plain(
            system=self.system.linearised(values), port=self.port.with_impedances(impedances), disturbance=disturbance
        )

    def equivalent(self, velocity: Complex, near: Problem | None = None) -> Problem:
        along = self.port.directions @ near.mode_velocities(velocity) if near else self.along_laws(velocity).along
        return self.linearised(self.balance.equivalents(along).tolist())

    def moving_as(self, modes: Complex, effort: Complex, velocity: Complex) -> "LawProblem":
        forces = self.balance.forces(self.port.directions @ modes)
        modes = modes + apply(self.port.compliance, forces)
        effort = effort + apply(self.port.law_shape.mT, forces)
        return replace(self, disturbance=self._plain().moving_as(modes, effort, velocity).disturbance)

    def _plain(self, **changes: Any) -> Problem:
        """Give the problem without its force laws."""
        return Problem(**{part.name: getattr(self, part.name) for part in fields(self)} | changes)


@dataclass(frozen=True, eq=False)
class _WithLaws(Channel):
    problem: LawProblem
    per_force: Complex
    per_mean_force: Real

    def __call__(self, velocity: Complex) -> Complex:
        return super().__call__(velocity) + apply(self.per_force, self.problem.along_laws(velocity).forces)

    def mean_under(self, velocity: Complex) -> Real:
        return self.mean + self.per_mean_force @ self.problem.along_laws(velocity).mean_forces

    def nulled(self) -> Complex:
        """The take-offs that undo this signal are then part of the linear machine that the laws act on."""
        problem = self.problem
        port = problem.port
        velocity = self.undoing(self.offset)
        per_force = np.stack([self.undoing(column).T for column in self.per_force.T], axis=-1)
        free = port.directions @ problem.blocked_motion + apply(port.law_shape, velocity)
        along, _ = problem.balance.solve(free, port.law_admittance - product(port.law_shape, per_force))
        return velocity + apply(per_force, problem.balance.forces(along))
