"""The plant under its controllers."""

import math
import time
from typing import NamedTuple

from wecscope.core.base.numeric import Real
from wecscope.core.control.gains import Gains
from wecscope.core.plant.plant import Plant, Trajectory
from wecscope.core.plant.tables import FREE
from wecscope.core.plant.trace import Trace
from wecscope.core.realtime.controller import Controller, ControllerFactory
from wecscope.core.realtime.forecast import forecasts
from wecscope.core.realtime.setup import SimulationSetup

_PLANS_KEPT = 48


class Constant(NamedTuple):
    """A demand that never changes, so that the whole run stays within the compiled loop."""

    gains: Gains
    hold: int = FREE


Control = Constant | ControllerFactory


class Loop:
    def __init__(self, setup: SimulationSetup, plant: Plant, control: Control) -> None:
        self.trajectory = Trajectory(plant)
        self.thinking = 0.0
        """Seconds that the controllers computed for."""
        self.plans: dict[int, tuple[Real, Real]] = {}
        """Some of the first device's plans, by the step at which they were made."""
        self._controllers: list[Controller] = []
        self._between_plans = setup.plan_life * math.ceil(setup.duration / _PLANS_KEPT / setup.plan_life)
        if isinstance(control, Constant):
            takeoffs = setup.record.takeoffs
            self._demand = plant.demand(control.gains.dampings(takeoffs), control.gains.springs(takeoffs), control.hold)
        else:
            self._demand = plant.demand()
            self._controllers = list(map(control, forecasts(setup, self.trajectory)))

    @property
    def failures(self) -> int:
        return sum(controller.failures for controller in self._controllers)

    def run(self, steps: int) -> Trace:
        return self.trajectory.run(self._demand, steps, self._steer if self._controllers else None)

    def _steer(self) -> None:
        start = time.perf_counter()
        now = self.trajectory.now
        memory = self.trajectory.memory
        for device, controller in enumerate(self._controllers):
            order = controller.order(now, memory.states[device], memory.efforts[device])
            self._demand.effort[device] = order.effort
            self._demand.damping[device] = order.damping
            self._demand.hold[device] = order.hold
        self.thinking += time.perf_counter() - start
        if now % self._between_plans == 0:
            self._keep_plan(now)

    def _keep_plan(self, now: int) -> None:
        plan = self._controllers[0].plan()
        if plan:
            self.plans[now] = plan
        if len(self.plans) > 2 * _PLANS_KEPT:
            self._between_plans *= 2
            self.plans = {step: kept for step, kept in self.plans.items() if step % self._between_plans == 0}
