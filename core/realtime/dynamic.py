"""Dynamic programming on a grid of position and velocity. Only the simple model has so few states."""

import numpy as np
import scipy

from wecscope.core.base.numeric import Real
from wecscope.core.realtime.controller import Controller, Order
from wecscope.core.realtime.design import Design
from wecscope.core.realtime.forecast import Forecast
from wecscope.core.realtime.setup import SimulationSetup

_NODES = 41
_LEVELS_BACKWARDS, _LEVELS_FORWARDS = 5, 41
_PRICE = 30.0
"""Exceeding a limit by 1% for one stage costs this many percent of a peak period's apparent energy."""


class DynamicProgramming(Controller):
    """A backward pass gives the worth of each state at each stage. It then serves as feedback for a while."""

    def __init__(self, setup: SimulationSetup, design: Design, forecast: Forecast) -> None:
        self.setup = setup
        self.forecast = forecast
        self.model = model = design.model
        self._loss = design.planning_loss
        limits = setup.limits
        peaks = design.reference.peaks
        self._stage = stage = max(setup.control_step // 2, 1)
        self._life = stage * max(setup.plan_life // stage, min(setup.horizon // 6, round(setup.period / 2)) // stage, 1)
        powers = [np.linalg.matrix_power(model.transition, stage - 1 - step) for step in range(stage)]
        self._transition = model.transition @ powers[0]
        self._forcing = np.hstack([power @ model.forcing for power in powers])
        # The grid follows the wave where the limit does.
        self._follows = "submergence" in limits and limits["submergence"] < limits.get("stroke", np.inf)
        across = "submergence" if self._follows else "stroke"
        self._reach = np.array(
            [min(1.08 * limits.get(name, np.inf), 1.6 * peaks[name]) for name in (across, "velocity")]
        )
        self._grid = np.stack(np.meshgrid(*np.linspace(-self._reach, self._reach, _NODES).T, indexing="ij"))
        self._most = min(
            design.device.cut_offs[0].least,
            2 * float(np.abs(design.reference.history("effort", design.reference.samples)).max()),
        )
        self._price = (
            _PRICE
            * design.reference.rms_force
            * float(np.linalg.norm(design.reference.pto_velocity))
            * setup.peak_period
        )
        self._held, self._made_at, self._worth = 0.0, 0, list[Real]()
        self._elevation: Real = np.zeros(0)
        self._drift: Real = np.zeros(0)

    def order(self, now: int, state: Real, applied: Real) -> Order:
        if now % self._life == 0:
            self._look_ahead(now)
        if now % self._stage == 0:
            stage, levels = (now - self._made_at) // self._stage, self._most * np.linspace(-1, 1, _LEVELS_FORWARDS)
            self._held = float(levels[self._gain(stage, state[:, None], levels, self._worth[stage + 1]).argmax()])
        return Order(self._held)

    def _look_ahead(self, now: int) -> None:
        ahead, stages = self.forecast.at(now), self.setup.horizon // self._stage
        self._made_at, self._elevation = now, ahead.elevation[:: self._stage]
        self._drift = ahead.excitation[: stages * self._stage, 0].reshape(stages, -1) @ self._forcing.T
        self._worth, levels = [np.zeros((_NODES, _NODES))], self._most * np.linspace(-1, 1, _LEVELS_BACKWARDS)
        for stage in reversed(range(stages)):
            states = (self._grid + self._centre(stage)[:, None, None])[:, None]
            self._worth.insert(0, self._gain(stage, states, levels[:, None, None], self._worth[0]).max(axis=0))

    def _centre(self, stage: int) -> Real:
        return np.array([self._elevation[stage] * self._follows, 0.0])

    def _gain(self, stage: int, states: Real, forces: Real, worth_after: Real) -> Real:
        """The energy from this stage on. What is stored counts, which leaves the worth smooth enough to interpolate."""
        model, push = self.model, -self._forcing.sum(axis=1)
        position, velocity = (
            row[0] * states[0] + row[1] * states[1] + drift + pushed * forces
            for row, drift, pushed in zip(self._transition, self._drift[stage], push, strict=True)
        )
        loss = self._loss * model.step * self._stage
        gain = forces * (position - states[0] - loss * forces)
        gain += (
            model.energy[0, 0] * (position**2 - states[0] ** 2) + model.energy[1, 1] * (velocity**2 - states[1] ** 2)
        ) / 2
        signals = {"stroke": position, "velocity": velocity, "submergence": self._elevation[stage + 1] - position}
        for name in signals.keys() & self.setup.limits.keys():
            gain -= self._price * (np.abs(signals[name]) / self.setup.limits[name] - 0.99).clip(0) ** 2 * 10
        shares = [
            (each - centre) / reach
            for each, centre, reach in zip((position, velocity), self._centre(stage + 1), self._reach, strict=True)
        ]
        gain -= self._price * sum((np.abs(share) - 1).clip(0) ** 2 for share in shares)
        return gain + scipy.ndimage.map_coordinates(
            worth_after, (np.array(shares) + 1) * (_NODES - 1) / 2, order=1, mode="nearest"
        )
