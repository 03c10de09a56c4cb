"""Receding-horizon control: at each update, a small quadratic program for the most energy over the horizon.

The shape-based controller and conventional MPC differ only in what the unknowns are. Every signal is a matrix over one
vector: those unknowns, then the state, the last force, and the forecast. So the matrices are built once for a run.
"""

import math
from typing import Any

import daqp
import numpy as np
from scipy.linalg import solve_triangular, toeplitz

from wecscope.core.numeric import Real
from wecscope.core.realtime.controller import Controller
from wecscope.core.realtime.model import Model
from wecscope.core.realtime.setting import Setting

_ROUGHNESS = 0.015
"""A sinusoidal force of the usual size pays this share of its power for its slope, and quicker ones far more."""
_PRICE = 20.0
"""Exceeding a limit by 1% costs this many percent of the horizon's apparent energy."""
_MARGIN = 2e-3


class _Prediction:
    """The model's signals after each step of the horizon, as `of_force @ forces + of_given @ given`."""

    def __init__(self, model: Model, steps: int) -> None:
        size, self._model, self._steps = len(model.transition), model, steps
        self._powers = np.empty((steps + 1, size, size))
        self._powers[0] = np.eye(size)
        for step in range(steps):
            self._powers[step + 1] = model.transition @ self._powers[step]
        self.given = size + 1 + steps * model.modes + steps + 1

    def signal(self, reading: Real, with_elevation: bool = False) -> tuple[Real, Real]:
        """Rows are the instants from now to the horizon's end."""
        seen, steps = reading @ self._powers, self._steps

        def response(push: Real) -> Real:
            return toeplitz(np.append(0, seen[:-1] @ push), np.zeros(steps))

        waves = [response(column) for column in self._model.forcing.T]
        of_given = [seen, np.zeros((steps + 1, 1)), *waves, with_elevation * np.eye(steps + 1)]
        return response(self._model.push), np.hstack(of_given)


class RecedingHorizon(Controller):
    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._prediction = _Prediction(self.model, setting.horizon)
        basis, offset = self._forces()
        self._count, self._force = basis.shape[1], np.hstack([basis, offset])
        self._stroke = self._signal(self._position)
        quadratic = self._cost()
        values, vectors = np.linalg.eigh(quadratic[:, : self._count])
        # In these coordinates the cost is a plain sum of squares.
        self._whiten = vectors / np.sqrt(np.maximum(values, 1e-8 * values.max()))
        self._gradient = self._whiten.T @ quadratic[:, self._count :]
        self._solver = self._set_up(*self._limited_rows())
        self._planned: Real | None = None
        self._made_at, self._last = 0, 0.0
        self._applied = np.zeros(0)

    def _forces(self) -> tuple[Real, Real]:
        """The force over each step, as matrices over the unknowns and over what is given."""
        raise NotImplementedError

    def force(self, now: int, state: Real) -> float:
        if now % self.setting.plan_life == 0:
            self._replan(now, state)
        if self._planned is None or now - self._made_at >= len(self._applied):
            wanted = self.damping_force(self.usual_damping(), now, state)
        else:
            wanted = float(self._applied[now - self._made_at])
        most = self.setting.limits.get("force", math.inf)
        self._last = min(max(wanted, -most), most)
        return self._last

    def plan(self) -> tuple[Real, Real] | None:
        return None if self._planned is None else (self._stroke @ self._planned, self._force @ self._planned)

    def _replan(self, now: int, state: Real) -> None:
        """If it fails, the last plan goes on for one more turn, and after that a damper takes over."""
        ahead = self.setting.forecast.at(now)
        given = np.concatenate([state, [self._last], ahead.excitation.T.ravel(), ahead.elevation])
        if (solution := self._solve(self._gradient @ given, self._offsets @ given)) is None:
            self.failures += 1
            return
        self._planned, self._made_at = np.append(self._whiten @ solution, given), now
        self._applied = self._force[: 2 * self.setting.plan_life] @ self._planned

    def _solve(self, gradient: Real, offsets: Real) -> Real | None:
        if not (slacks := self._slacks):
            return -gradient
        upper = np.concatenate([np.full(slacks, 1e30), 1 - offsets, 1 + offsets])
        self._solver.update(f=np.append(np.full(slacks, _PRICE), gradient), bupper=upper)
        solution, _, flag, _ = self._solver.solve()
        if flag < 1:  # A warm start can go astray where a cold one does not.
            self._solver.update(sense=np.zeros(len(upper), dtype=np.intc))
            solution, _, flag, _ = self._solver.solve()
        return solution[slacks:] if flag >= 1 and np.isfinite(solution).all() else None

    def _signal(self, reading: Real, with_elevation: bool = False, rows: Any = slice(None)) -> Real:
        of_force, of_given = self._prediction.signal(reading, with_elevation)
        return of_force[rows] @ self._force + np.pad(of_given[rows], [(0, 0), (self._count, 0)])

    def _cost(self) -> Real:
        """The rows, for the unknowns, of the symmetric matrix of minus the energy. Energy left in the device counts."""
        setting, model, force = self.setting, self.model, self._force
        reference, moving = setting.reference, 2 * model.modes
        force_size = max(reference.rms_force, 0.1 * float(np.linalg.norm(reference.problem.blocked_force)))
        power = force_size * float(np.linalg.norm(reference.velocity)) or 1.0
        last = np.vstack([self._signal(reading, rows=[-1]) for reading in np.eye(len(model.transition))[:moving]])
        before = np.eye(1, force.shape[1], self._count + len(model.transition))
        jumps, travel = np.diff(force, axis=0, prepend=before), np.diff(self._stroke, axis=0)
        roughness = (
            _ROUGHNESS
            * max(abs(reference.mean_power), 0.03 * power)
            * model.step
            / (force_size * 2 * math.pi / setting.period) ** 2
        )

        def both(left: Real, right: Real) -> Real:
            return left[:, : self._count].T @ right + right[:, : self._count].T @ left

        cost = -both(force, travel - reference.problem.loss * model.step * force) + roughness * both(jumps, jumps)
        return (cost - both(last, model.energy[:moving, :moving] @ last) / 2) / (power * setting.horizon * model.step)

    def _limited_rows(self) -> tuple[Real, Real]:
        """Limited signals over their limits, and the slack that softens each row.

        The part that will be applied is checked at every step, and the rest more sparsely. Each stretch has its own
        slack, so that an overshoot that cannot be avoided later is no licence for one now.
        """
        setting, near = self.setting, 2 * self.setting.plan_life + self.setting.control_step
        steps = np.arange(setting.horizon)
        steps = steps[(steps < near) | ((steps + 1) % max(setting.control_step // 2, 1) == 0)]
        stretch = np.searchsorted([near, near + setting.period / 2, near + 1.5 * setting.period], steps, "right")
        rows: list[Real] = [np.zeros((0, self._force.shape[1]))]
        slacks = [np.zeros(0, int)]
        for place, (name, limit) in enumerate(setting.limits.items()):
            if name == "force":
                differs = np.append(True, np.abs(np.diff(self._force[steps], axis=0)).max(axis=1) > 0)
                rows.append(self._force[steps[differs]] / limit)
                slacks.append(4 * place + stretch[differs])
            else:
                rows.append(
                    self._signal(self.model.reading(name), name == "submergence", steps + 1) / (limit * (1 - _MARGIN))
                )
                slacks.append(4 * place + stretch)
        return np.vstack(rows), np.concatenate(slacks)

    def _set_up(self, rows: Real, slack_of_row: Real) -> Any:
        self._slacks = slacks = 4 * len(self.setting.limits)
        self._offsets = rows[:, self._count :]
        if not slacks:
            return None
        # A force beyond its limit is only cut off, so a plan may count on that far less than on more motion.
        give = np.repeat([0.02 if name == "force" else 1.0 for name in self.setting.limits], 4)
        softening = -(np.eye(slacks) * give)[slack_of_row]
        own = rows[:, : self._count] @ self._whiten
        matrix = np.ascontiguousarray(np.block([[softening, own], [softening, -own]]))
        lower = np.append(np.zeros(slacks), np.full(len(matrix), -1e30))
        solver = daqp.Model()
        hessian = np.diag(np.append(np.full(slacks, _PRICE), np.ones(self._count)))
        solver.setup(hessian, np.zeros(len(hessian)), matrix, np.ones(len(lower)), lower)
        return solver


class ShapeBased(RecedingHorizon):
    """The velocity is a short Fourier series that starts at the measured one (Abdelkhalik et al., 2016)."""

    def _forces(self) -> tuple[Real, Real]:
        steps, orders = self.setting.horizon, np.arange(1, self.setting.terms + 1)
        angle = np.pi * np.arange(1, steps + 1)[:, None] / steps * orders
        # Sines and cosines over half their period are far from independent, so the redundant mixtures are dropped.
        shapes, sizes, _ = np.linalg.svd(np.hstack([np.cos(angle) - 1, np.sin(angle)]), full_matrices=False)
        of_force, of_given = self._prediction.signal(self._velocity)
        wanted = np.hstack([shapes[:, sizes > 1e-9 * sizes[0]], of_given[:1] - of_given[1:]])
        forces = solve_triangular(of_force[1:], wanted, lower=True)
        return forces[:, : -self._prediction.given], forces[:, -self._prediction.given :]


class PiecewiseForce(RecedingHorizon):
    """Conventional model predictive control: the force is constant over each control step."""

    def _forces(self) -> tuple[Real, Real]:
        steps, each = self.setting.horizon, self.setting.control_step
        return np.repeat(np.eye(steps // each), each, axis=0), np.zeros((steps, self._prediction.given))
