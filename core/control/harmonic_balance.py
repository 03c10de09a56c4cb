"""The periodic motion along force laws that act on a linear machine: `u = free - admittance laws(u)`.

Velocities and forces are by law and harmonic. Each law is evaluated in time and projected on the harmonics.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wecscope.core.base.deadline import check_time
from wecscope.core.base.fourier import sample, sample_terms, terms_of
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import adjoint, apply, as_diagonal, inverse, product
from wecscope.core.model.laws import Law
from wecscope.core.solvers.fixed_point import fixed_point
from wecscope.core.solvers.normal_matrix import NormalMatrix

BALANCED = 1e-4
"""The largest error, as a share of the motion, with which a balance counts as found."""
_ROUNDS = 80
_ROUNDS_OF_EQUIVALENTS, _ROUNDS_FOR_A_START = 8, 3
_NEWTON_STEPS = 40
_LARGEST_FOR_NEWTON = 250
"""Laws times harmonics. Its time grows with the cube of that."""


@dataclass(frozen=True, eq=False)
class HarmonicBalance:
    laws: Sequence[Law]
    omega: Real
    samples: int
    """The instants of one period at which the laws are evaluated."""
    mean_positions: Real
    """m, along each law."""

    @cached_property
    def per_velocity(self) -> Complex:
        """Each law's variable over the velocity along it, by law and harmonic."""
        return np.array([law.per_velocity(self.omega) for law in self.laws])

    @cached_property
    def is_spring(self) -> Real:
        """By law, one if it acts on a position, and otherwise zero."""
        return np.array([float(law.variable == "position") for law in self.laws])

    def histories(self, along: Complex) -> Real:
        """Give each law's variable, by law and instant."""
        return sample(along * self.per_velocity, self.samples) + (self.is_spring * self.mean_positions)[:, None]

    def force_terms(self, along: Complex) -> Complex:
        return self.force_terms_in(self.histories(along))

    def force_terms_in(self, histories: Real) -> Complex:
        forces = [law.force(history) for law, history in zip(self.laws, histories, strict=True)]
        return terms_of(np.array(forces), len(self.omega))

    def forces(self, along: Complex) -> Complex:
        return self.force_terms(along)[:, 1:]

    def slopes(self, along: Complex) -> Real:
        """By law and instant."""
        return self.slopes_in(self.histories(along))

    def slopes_in(self, histories: Real) -> Real:
        return np.array([law.slope(history) for law, history in zip(self.laws, histories, strict=True)])

    def equivalents(self, along: Complex) -> Real:
        """Give the linear damping that loses as much power as each law in this motion, or the nearest spring."""
        values = []
        for law, history in zip(self.laws, self.histories(along), strict=True):
            values.append(float(law.force(history) @ history) / (float(history @ history) or 1))
        return np.array(values)

    def impedances(self, equivalents: Sequence[float] | Real) -> Complex:
        return np.array(equivalents)[:, None] * self.per_velocity

    def with_equivalents(self, free: Complex, admittance: Complex, rounds: int = _ROUNDS_OF_EQUIVALENTS) -> Complex:
        """Give the motion with each law as the linear equivalent that suits it in that same motion."""
        along = free
        equivalents = self.equivalents(free)
        for _ in range(rounds):
            along = apply(self.softening(equivalents, admittance), free)
            new = self.equivalents(along)
            between = np.sign(new) * np.sqrt(np.abs(new * equivalents))
            equivalents = np.where(new * equivalents > 0, between, new / 2)
        return along

    def solve(
        self, free: Complex, admittance: Complex, start: Complex | None = None, is_passing: bool = False
    ) -> tuple[Complex, float]:
        """Give the motion along the laws, and its error as a share of its size.

        One that `is_passing`, as a step of a search is, gets fewer digits.
        """
        check_time()
        if not admittance.any():
            return free, 0.0
        start = self.with_equivalents(free, admittance, _ROUNDS_FOR_A_START) if start is None else start
        softening = self.softening(self.slopes(start).mean(axis=1), admittance)

        def correction(along: Complex) -> Complex:
            return apply(softening, self._residual(along, free, admittance))

        is_short = free.size <= _LARGEST_FOR_NEWTON
        tolerance = 1e-8 if is_short else 1e-6
        if is_passing:
            tolerance = BALANCED
        along, error = fixed_point(correction, start, tolerance, _ROUNDS)
        if is_short and error > max(tolerance, 1e-6):
            along = self._by_newton(along, free, admittance)
            error = float(np.linalg.norm(correction(along)) / (np.linalg.norm(along) or 1))
        return along, error

    def pulled_back(self, slopes: Real, admittance: Complex, weights: Complex) -> Complex:
        """Give the gradient of these weights times the forces, against the mean positions and the free motion.

        The laws' `slopes` are by law and instant. The weights and the gradient are by law and term.
        """
        turned = np.concatenate([self.is_spring[:, None], self.per_velocity.conj()], axis=1)

        def transposed(harmonics: Complex) -> Complex:
            history = sample_terms(np.concatenate([weights[:, :1], harmonics], axis=1), self.samples)
            return turned * terms_of(slopes * history, len(self.omega))

        if not admittance.any():
            return transposed(weights[:, 1:])
        back = adjoint(admittance)
        mean_slopes = as_diagonal(self.impedances(slopes.mean(axis=1)).conj())
        softening = inverse(np.eye(len(slopes)) + product(back, mean_slopes))

        def correction(harmonics: Complex) -> Complex:
            return apply(softening, weights[:, 1:] - harmonics - apply(back, transposed(harmonics)[:, 1:]))

        # Started from its last answer it would leave errors in the highest harmonics, on which a search diverges.
        return transposed(fixed_point(correction, apply(softening, weights[:, 1:]), 1e-3, _ROUNDS)[0])

    def softening(self, equivalents: Real, admittance: Complex) -> Complex:
        """Give the motion along the laws over the free one, with these linear equivalents in their place."""
        return inverse(np.eye(len(self.laws)) + product(admittance, as_diagonal(self.impedances(equivalents))))

    def _residual(self, along: Complex, free: Complex, admittance: Complex) -> Complex:
        return free - along - apply(admittance, self.forces(along))

    def _by_newton(self, along: Complex, free: Complex, admittance: Complex) -> Complex:
        """Go on by Newton's method, for laws that are too abrupt for the quicker one."""
        units = np.eye(2 * along.size).view(complex).reshape(-1, *along.shape)
        for _ in range(_NEWTON_STEPS):
            check_time()
            residual = self._residual(along, free, admittance)
            jacobian = _as_real(units + apply(admittance, self._force_changes(along, units))).T
            step = np.linalg.solve(jacobian, _as_real(residual)).view(complex).reshape(along.shape)
            for share in 0.5 ** np.arange(12):
                trial = along + share * step
                if np.linalg.norm(self._residual(trial, free, admittance)) < np.linalg.norm(residual):
                    break
            else:
                break
            along = trial
            if np.linalg.norm(step) <= 1e-8 * np.linalg.norm(along):
                break
        return along

    def _force_changes(self, along: Complex, changes: Complex) -> Complex:
        """Give how the forces change with each of many small changes of the motion, which have an axis in front."""
        plain = NormalMatrix(np.ones((1, len(self.omega)), dtype=complex))
        answers = np.empty_like(changes)
        for row, slope in enumerate(self.slopes(along)):
            jacobian = 2 * plain.fill(np.fft.fft(slope[None], norm="forward"))
            answers[:, row] = ((changes[:, row] * self.per_velocity[row]).view(float) @ jacobian).view(complex)
        return answers


def _as_real(signals: Complex) -> Real:
    """Make the last two axes one of real and imaginary parts in turn."""
    return np.ascontiguousarray(signals, dtype=complex).reshape(*signals.shape[:-2], -1).view(float)
