"""A problem with force laws as a quadratic one that agrees with it at one control.

There its signals are the true ones, and so is the slope of its Lagrangian. Away from it they change by the laws' mean
slopes, which keeps the terms apart. So a search that comes to rest has found a true local optimum.
"""

from dataclasses import replace

import numpy as np

from wecscope.core.base.fourier import as_terms, mean_of
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import adjoint, apply, as_diagonal, product
from wecscope.core.control.harmonic_balance import HarmonicBalance
from wecscope.core.control.law_problem import LawProblem
from wecscope.core.control.response import Response
from wecscope.core.control.rows import Rows, power_terms, unknowns_of
from wecscope.core.solvers.splitting import Quadratic

_STEEPEST = 3.0
"""In a high wave group a law's slope is about this many times its mean, and steps must be stable there too."""
_CAUTION = 3.0
"""With less, a search swings against an end stop. With more, it creeps."""


class Linearisation:
    def __init__(
        self, problem: LawProblem, scales: list[tuple[str, Real]], factors: Real, seeks_power: bool, start: Response
    ) -> None:
        """The rows are the channels in `scales`, with each term times its `factors`."""
        self._problem = problem
        self._seeks_power = seeks_power
        self._rows = Rows.of(problem, scales).times(factors)
        self._per_force = _per_law_force(problem, scales) * factors.T[:, :, None]
        of_effort: list[tuple[str, Real]] = [("effort", np.ones(problem.takeoffs))]
        self._effort = Rows.of(problem, of_effort)
        self._effort_per_force = _per_law_force(problem, of_effort)
        port = problem.port
        self._law_shape = np.concatenate([(port.directions @ problem.system.rest_shape)[None], port.law_shape])
        self._blocked = port.directions @ problem.blocked_motion
        self.along = start.problem.known_motion_along_laws(start.pto_velocity)
        """The motion along the laws at the last control."""
        self.take_slopes(unknowns_of(start))

    def take_slopes(self, unknowns: Complex) -> None:
        """Let the signals change by the laws' mean slopes at this control, from now on."""
        problem = self._problem
        balance, along = self._balance(unknowns)
        slopes = balance.slopes(along).mean(axis=1)
        felt = product(as_diagonal(balance.impedances(slopes)), balance.softening(slopes, problem.port.law_admittance))
        felt = np.concatenate([np.diag(balance.is_spring * slopes)[None], felt])
        self._forces_per_unknown = product(felt, self._law_shape)
        self._gains = self._rows.gains + product(self._per_force, self._forces_per_unknown)
        if not self._seeks_power:
            self._curvature = np.zeros((problem.harmonics + 1, problem.takeoffs, problem.takeoffs), dtype=complex)
            return
        steepest = np.where(balance.is_spring, slopes, _STEEPEST * slopes.clip(0))
        curvatures = [power_terms(problem.linearised(values.tolist()))[0] for values in (slopes, steepest)]
        self._curvature = curvatures[0] / 2 + curvatures[1]

    def _caution(self, balance: HarmonicBalance, slopes: Real, penalties: Real) -> Complex:
        """Give a curvature that keeps steps short where a spring's slope strays from its mean, as at an end stop."""
        spread = balance.is_spring * slopes.std(axis=1)
        per_velocity = np.concatenate([np.ones((len(spread), 1)), balance.per_velocity], axis=1)
        unforeseen = product(self._per_force, (spread[:, None] * per_velocity).T[:, :, None] * self._law_shape)
        return _CAUTION * product(adjoint(unforeseen) * penalties, unforeseen)

    def at(self, unknowns: Complex, multipliers: Complex, penalties: Real) -> Quadratic:
        """Give the quadratic problem at this control. The rows' `multipliers` are by row and term."""
        problem = self._problem
        balance, along = self._balance(unknowns)
        histories = balance.histories(along)
        forces = balance.force_terms_in(histories)
        slopes = balance.slopes_in(histories)
        offsets = self._rows(unknowns) + apply(self._per_force, forces) - apply(self._gains, unknowns)

        force_prices = apply(adjoint(self._per_force), multipliers) / 2
        curvature = self._curvature
        if balance.is_spring.any():
            curvature = curvature + self._caution(balance, slopes, penalties)
        drive = apply(curvature, unknowns) + apply(adjoint(self._forces_per_unknown), force_prices)
        force_worth = -force_prices
        if self._seeks_power:
            no_mean = np.zeros(problem.takeoffs)
            half_velocity = as_terms(no_mean, unknowns[:, 1:]) / 2
            linear_effort = self._effort(unknowns)
            of_loss = problem.losses * (linear_effort + apply(self._effort_per_force, forces))
            working = linear_effort + apply(self._effort_per_force, problem.does_work * forces)
            drive += as_terms(no_mean, working[:, 1:]) / 2 + apply(adjoint(self._effort.gains), half_velocity - of_loss)
            force_worth = force_worth + problem.does_work * apply(adjoint(self._effort_per_force), half_velocity)
            force_worth = force_worth - apply(adjoint(self._effort_per_force), of_loss)
        drive += apply(adjoint(self._law_shape), balance.pulled_back(slopes, problem.port.law_admittance, force_worth))
        return Quadratic(curvature, drive, offsets, self._gains, self._gains)

    def _balance(self, unknowns: Complex) -> tuple[HarmonicBalance, Complex]:
        moved = apply(self._law_shape, unknowns)
        balance = self._problem.balance
        if balance.is_spring.any():
            balance = replace(balance, mean_positions=mean_of(moved))
        free = self._blocked + moved[:, 1:]
        self.along, _ = balance.solve(free, self._problem.port.law_admittance, self.along, is_passing=True)
        return balance, self.along


def _per_law_force(problem: LawProblem, scales: list[tuple[str, Real]]) -> Complex:
    """Give what a unit force of each law adds to the rows, by term, row and law."""
    parts = [np.empty((problem.harmonics + 1, 0, len(problem.system.laws)), dtype=complex)]
    for name, scale in scales:
        per_force = np.concatenate([problem.per_mean_law_force(name)[None], problem.per_law_force(name)])
        parts.append(per_force * scale[:, None])
    return np.concatenate(parts, axis=1)
