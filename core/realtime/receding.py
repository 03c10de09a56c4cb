"""Receding-horizon control: at each update, a small quadratic program for the most energy over the horizon.

The shape-based controller and conventional MPC differ only in what the unknowns are. Every signal is a matrix over one
vector: those unknowns, then the state, the last forces, and the forecast. So the matrices are built once for a run.
"""

import math
from collections import deque
from typing import Any

import daqp
import numpy as np
from scipy.linalg import toeplitz

from wecscope.core.base.numeric import Real
from wecscope.core.model.channels import SIDES
from wecscope.core.model.signals import LIMITS, UNLIMITED
from wecscope.core.plant.linear import Model
from wecscope.core.realtime.controller import Controller, Order
from wecscope.core.realtime.design import Design
from wecscope.core.realtime.forecast import Forecast
from wecscope.core.realtime.setup import SimulationSetup

_ROUGHNESS = 0.015
"""A sinusoidal force of the usual size pays this share of its power for its slope, and quicker ones far more."""
_PRICE = 20.0
"""Exceeding a limit by 1% costs this many percent of the horizon's apparent energy."""
_MARGIN = 2e-3
_SURPRISE_PERIODS = 0.15
"""A force that the model missed is expected to fade over this share of the peak period."""
_CAUTION, _CENTRING = 0.3, 0.02
"""In an array a plan also pays for speed and for straying from rest, as shares of the interaction's margin and of a
usual damper's power. An optimum cancels its device's spring, and without these its neighbours would drive it off."""


class _Prediction:
    """The model's signals after each step of the horizon, as `of_force @ forces + of_given @ given`."""

    def __init__(self, model: Model, steps: int) -> None:
        size, self._model, self._steps = len(model.transition), model, steps
        self._powers = np.empty((steps + 1, size, size))
        self._powers[0] = np.eye(size)
        for step in range(steps):
            self._powers[step + 1] = model.transition @ self._powers[step]
        self.given = size + model.takeoffs + steps * model.modes + steps + 1

    def signal(self, reading: Real, with_elevation: bool = False) -> tuple[Real, Real]:
        """By the reading's row, and by instant from now to the horizon's end."""
        steps, pushes, rows = self._steps, np.hstack([self._model.push, self._model.forcing]).T, []
        for seen in (row @ self._powers for row in reading):
            responses = [toeplitz(np.append(0, seen[:-1] @ push), np.zeros(steps)) for push in pushes]
            forces, waves = responses[: self._model.takeoffs], responses[self._model.takeoffs :]
            last = np.zeros((steps + 1, self._model.takeoffs))
            rows.append(np.hstack([*forces, seen, last, *waves, with_elevation * np.eye(steps + 1)]))
        return np.array(rows)[..., : -self.given], np.array(rows)[..., -self.given :]


def _a_step_later(forecast: Real) -> Real:
    return np.concatenate([forecast[1:], forecast[-1:]])


class RecedingHorizon(Controller):
    def __init__(self, setup: SimulationSetup, design: Design, forecast: Forecast) -> None:
        self.setup = setup
        self.design = design
        self.forecast = forecast
        self.model = design.model
        self._device = design.device
        self._prediction = _Prediction(self.model, setup.horizon)
        basis, offset = self._forces()
        self._count, self._force = (
            basis.shape[1],
            np.hstack([basis, offset]).reshape(self.model.takeoffs, setup.horizon, -1),
        )
        self._stroke = self._signal(self.model.reading("stroke"))
        quadratic = self._cost()
        values, vectors = np.linalg.eigh(quadratic[:, : self._count])
        # In these coordinates the cost is a plain sum of squares.
        self._whiten = vectors / np.sqrt(np.maximum(values, 1e-8 * values.max()))
        self._gradient = self._whiten.T @ quadratic[:, self._count :]
        self._solver = self._set_up(*self._limited_rows())
        self._planned: Real | None = None
        self._made_at = 0
        self._efforts = np.zeros((0, self.model.takeoffs))
        self._expected = np.zeros(len(self.model.transition))
        """The state that the model foresaw for now, but for the take-offs' push."""
        self._push = self.model.push
        moving = 2 * self.model.modes
        self._explaining = np.linalg.inv(self.model.forcing[self.model.modes : moving])
        self._fading = np.exp(-np.arange(setup.horizon) / (_SURPRISE_PERIODS * setup.period))[:, None]
        lag = min(round(setup.plant.details.lag / setup.step), setup.horizon // 2)
        self._on_their_way: deque[Real] = deque(np.zeros((lag, self.model.takeoffs)), maxlen=lag)
        """The efforts that were ordered, and that a drive which lags has yet to give."""

    def _forces(self) -> tuple[Real, Real]:
        """The force over each step, as matrices over the unknowns and over what is given."""
        raise NotImplementedError

    def order(self, now: int, state: Real, applied: Real) -> Order:
        if now % self.setup.plan_life == 0:
            self._replan(now, state, applied)
        if (now + 1) % self.setup.plan_life == 0:
            self._expected = self.model.transition @ state + self.model.forcing @ self.forecast.excitation_now(now)
        if self._planned is None or now - self._made_at >= len(self._efforts):
            self._on_their_way.append(applied.copy())
            return Order(damping=self.design.damping)
        effort = self._efforts[now - self._made_at]
        self._on_their_way.append(effort)
        return Order(effort)

    def plan(self) -> tuple[Real, Real] | None:
        return None if self._planned is None else (self._stroke[0] @ self._planned, self._force[0] @ self._planned)

    def _replan(self, now: int, state: Real, applied: Real) -> None:
        """If it fails, the last plan goes on for one more turn, and after that a damper takes over."""
        ahead = self.forecast.at(now)
        excitation: Real = ahead.excitation + self._fading * self._surprise(now, state, applied)
        elevation = ahead.elevation
        for effort in self._on_their_way:  # A plan begins when its first order takes effect.
            state = self.model.transition @ state + self._push @ effort + self.model.forcing @ excitation[0]
            applied = effort
            excitation = _a_step_later(excitation)
            elevation = _a_step_later(elevation)
        given = np.concatenate([state, applied, excitation.T.ravel(), elevation])
        if (solution := self._solve(self._gradient @ given, self._offsets @ given)) is None:
            self.failures += 1
            return
        self._planned, self._made_at = np.append(self._whiten @ solution, given), now
        self._efforts = (self._force[:, : 2 * self.setup.plan_life] @ self._planned).T

    def _surprise(self, now: int, state: Real, applied: Real) -> Real:
        """Give the force on each mode that the model missed in the last step, such as that of a nonlinear hull."""
        modes = self.model.modes
        missed = state - self._expected - self._push @ applied
        return self._explaining @ missed[modes : 2 * modes] if now else np.zeros(modes)

    def _solve(self, gradient: Real, offsets: Real) -> Real | None:
        if not (slacks := self._slacks):
            return -gradient
        upper = np.concatenate([np.full(slacks, 1e30), 1 - offsets])
        self._solver.update(f=np.append(np.full(slacks, _PRICE), gradient), bupper=upper)
        solution, _, flag, _ = self._solver.solve()
        if flag < 1:  # A warm start can go astray where a cold one does not.
            self._solver.update(sense=np.zeros(len(upper), dtype=np.intc))
            solution, _, flag, _ = self._solver.solve()
        return solution[slacks:] if flag >= 1 and np.isfinite(solution).all() else None

    def _signal(self, reading: Real, with_elevation: bool = False, rows: Any = slice(None)) -> Real:
        of_force, of_given = self._prediction.signal(reading, with_elevation)
        return of_force[:, rows] @ np.concatenate(self._force) + np.pad(
            of_given[:, rows], [(0, 0), (0, 0), (self._count, 0)]
        )

    def _jumps(self) -> Real:
        """Give the change of the effort at the start of each step."""
        given_from = self._count + len(self.model.transition)
        before = np.eye(self.model.takeoffs, self._force.shape[2], given_from)[:, None]
        return np.diff(self._force, axis=1, prepend=before)

    def _cost(self) -> Real:
        """The rows, for the unknowns, of the symmetric matrix of minus the energy. Energy left in the device counts."""
        setup, model, force = self.setup, self.model, self._force
        reference = self.design.reference
        moving = 2 * model.modes
        force_size = max(reference.rms_force, 0.1 * float(np.linalg.norm(reference.problem.blocked_force)))
        power = force_size * float(np.linalg.norm(reference.pto_velocity)) or 1.0
        last = self._signal(np.eye(moving, len(model.transition)), rows=[-1])[:, 0]
        jumps = self._jumps()
        travel = np.diff(self._stroke, axis=1)
        # Take-offs of other units or sizes pay for roughness on their own scale.
        sizes = np.linalg.norm(reference.problem.blocked_force, axis=1)
        jumps *= np.where(self._device.system.like_the_first, 1, sizes[0] / np.maximum(sizes, 1e-3 * sizes[0]))[
            :, None, None
        ]
        loss = (self.design.planning_loss + self._device.losses - self._device.loss)[:, :, None]
        roughness = (
            _ROUGHNESS
            * max(abs(reference.mean_power), 0.03 * power)
            * model.step
            / (force_size * 2 * math.pi / setup.period) ** 2
        )

        def both(left: Real, right: Real) -> Real:
            left, right = (each.reshape(-1, each.shape[-1]) for each in (left, right))
            return left[:, : self._count].T @ right + right[:, : self._count].T @ left

        cost = -both(force, travel - loss * model.step * force) + roughness * both(jumps, jumps)
        if setup.plant.interaction:
            cost += _CAUTION * setup.plant.interaction.margin / (2 * model.step) * both(travel, travel)
            centring = _CENTRING * self.design.damping * (2 * math.pi / setup.period) ** 2
            cost += centring / (2 * model.step) * both(self._stroke, self._stroke)
        return (cost - both(last, model.energy[:moving, :moving] @ last) / 2) / (power * setup.horizon * model.step)

    def _limited_rows(self) -> tuple[Real, Real]:
        """Limited signals over their limits, each of which must stay below one, and the slack that softens each row.

        The part that will be applied is checked at every step, and the rest more sparsely. Each stretch has its own
        slack, so that an overshoot that cannot be avoided later is no licence for one now.
        """
        setup, near = self.setup, 2 * self.setup.plan_life + self.setup.control_step
        steps = np.arange(setup.horizon)
        steps = steps[(steps < near) | ((steps + 1) % max(setup.control_step // 2, 1) == 0)]
        stretch = np.searchsorted([near, near + setup.period / 2, near + 1.5 * setup.period], steps, "right")
        rows: list[Real] = [np.zeros((0, self._force.shape[2]))]
        slacks = [np.zeros(0, int)]
        for place, (name, limit) in enumerate(setup.limits.items()):
            measure = self._device.measure(name)
            if measure == "rms":  # The planning loss stands for it.
                continue
            kept = np.ones(len(steps), dtype=bool)
            if name == "tension":
                signals = self._tension_drops(steps) / (1 - _MARGIN)
            elif name in ("stroke", "velocity", "submergence", "motion"):
                signals = self._signal(self.model.reading(name), name == "submergence", steps + 1) / (1 - _MARGIN)
            elif all(mix.is_effort_alone for mix in self._device.mixes(name)):
                signals = self._over_steps(name, steps)
                kept[1:] = np.abs(np.diff(signals[0], axis=0)).max(axis=1) > 0
                signals = signals[:, kept]
            else:
                signals = self._over_steps(name, steps) / (1 - _MARGIN)
            weights = self._device.system.limit_weights.get(name, np.ones(len(signals)))
            for signal, weight in zip(signals, weights, strict=True):
                for side in ([SIDES[measure]] if SIDES[measure] else [1, -1]) * int(weight > UNLIMITED):
                    rows.append(side * weight * signal / limit)
                    slacks.append(4 * place + stretch[kept])
        return np.vstack(rows), np.concatenate(slacks)

    def _over_steps(self, name: str, steps: np.ndarray) -> Real:
        """Give a take-off's signal as its mean over each of these steps."""
        mixes = self._device.mixes(name)
        pushed = np.reshape([mix.effort for mix in mixes], (-1, 1, 1)) * self._force[:, steps]
        if all(mix.is_effort_alone for mix in mixes):
            return pushed
        rates = np.reshape([mix.effort_rate for mix in mixes], (-1, 1, 1))
        pushed += rates / self.model.step * self._jumps()[:, steps]
        before, after = self.model.over_a_step(mixes)
        return self._signal(before, rows=steps) + self._signal(after, rows=steps + 1) + pushed

    def _tension_drops(self, steps: np.ndarray) -> Real:
        system = self._device.system
        stretched = self._signal(system.line_springs @ self.model.reading("motion"), rows=steps + 1)
        return -stretched - np.tensordot(system.line_takeoffs, self._over_steps("force", steps), 1)

    def _set_up(self, rows: Real, slack_of_row: Real) -> Any:
        self._slacks = slacks = 4 * len(self.setup.limits) * bool(len(rows))
        self._offsets = rows[:, self._count :]
        if not slacks:
            return None
        # A force beyond its limit is only cut off, so a plan may count on that far less than on more motion.
        give = np.repeat([0.02 if LIMITS[name].is_held else 1.0 for name in self.setup.limits], 4)
        softening = -(np.eye(slacks) * give)[slack_of_row]
        own = rows[:, : self._count] @ self._whiten
        matrix = np.ascontiguousarray(np.hstack([softening, own]))
        lower = np.append(np.zeros(slacks), np.full(len(matrix), -1e30))
        solver = daqp.Model()
        hessian = np.diag(np.append(np.full(slacks, _PRICE), np.ones(self._count)))
        solver.setup(hessian, np.zeros(len(hessian)), matrix, np.ones(len(lower)), lower)
        return solver


class ShapeBased(RecedingHorizon):
    """The velocity is a short Fourier series that starts at the measured one (Abdelkhalik et al., 2016)."""

    def _forces(self) -> tuple[Real, Real]:
        steps, orders = self.setup.horizon, np.arange(1, self.setup.terms + 1)
        angle = np.pi * np.arange(1, steps + 1)[:, None] / steps * orders
        # Sines and cosines over half their period are far from independent, so the redundant mixtures are dropped.
        shapes, sizes, _ = np.linalg.svd(np.hstack([np.cos(angle) - 1, np.sin(angle)]), full_matrices=False)
        of_force, of_given = self._prediction.signal(self.model.reading("velocity"))
        each_has = np.kron(np.eye(self.model.takeoffs), shapes[:, sizes > 1e-9 * sizes[0]])
        wanted = np.hstack([each_has, np.concatenate(of_given[:, :1] - of_given[:, 1:])])
        forces = np.linalg.solve(np.concatenate(of_force[:, 1:]), wanted)
        return forces[:, : -self._prediction.given], forces[:, -self._prediction.given :]


class PiecewiseForce(RecedingHorizon):
    """Conventional model predictive control: the force is constant over each control step.

    The current in an inductance cannot jump, so with one the force ramps from each value to the next.
    """

    def _forces(self) -> tuple[Real, Real]:
        horizon = self.setup.horizon
        takeoffs = self.model.takeoffs
        knots = np.arange(0, horizon + 1, self.setup.control_step)
        ends = np.arange(1, horizon + 1)
        if not any(train.inductance for train in self._device.port.drivetrains):
            ends = np.repeat(knots[1:], self.setup.control_step)
        shapes = np.transpose([np.interp(ends, knots, row) for row in np.eye(len(knots))])
        of_given = np.zeros((takeoffs * horizon, self._prediction.given))
        first = len(self.model.transition)
        of_given[:, first : first + takeoffs] = np.kron(np.eye(takeoffs), shapes[:, :1])
        return np.kron(np.eye(takeoffs), shapes[:, 1:]), of_given
