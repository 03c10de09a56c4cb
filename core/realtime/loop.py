"""The plant under its controllers."""

import math
import time
from typing import NamedTuple

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.causal.controller import Causal, ClosedLoop
from wecscope.core.control.gains import Gains
from wecscope.core.plant.plant import Plant, Trajectory
from wecscope.core.plant.tables import FREE
from wecscope.core.plant.trace import Trace
from wecscope.core.realtime.controller import Controller, ControllerFactory
from wecscope.core.realtime.forecast import error_seed, forecasts
from wecscope.core.realtime.setup import SimulationSetup

_PLANS_KEPT = 48


class Constant(NamedTuple):
    """A demand that never changes, so that the whole run stays within the compiled loop."""

    gains: Gains
    hold: int = FREE


Control = Constant | Causal | ControllerFactory


class Loop:
    def __init__(self, setup: SimulationSetup, plant: Plant, control: Control) -> None:
        self.trajectory = Trajectory(plant)
        self.thinking = 0.0
        """Seconds that the controllers computed for."""
        self.plans: dict[int, tuple[Real, Real]] = {}
        """Some of the first device's plans, by the step at which they were made."""
        self._controllers: list[Controller] = []
        self._between_plans = setup.plan_life * math.ceil(setup.duration / _PLANS_KEPT / setup.plan_life)
        self.forecasts: dict[int, tuple[Real, Real]] = {}
        """At the same steps, the causal controller's forecast of the waves' force, and the standard error of that."""
        self._closed: ClosedLoop | None = None
        self._demand = plant.demand()
        if isinstance(control, Constant):
            takeoffs = setup.record.takeoffs
            self._demand = plant.demand(control.gains.dampings(takeoffs), control.gains.springs(takeoffs), control.hold)
        elif isinstance(control, Causal):
            self._closed = ClosedLoop(control, self.trajectory, [error_seed(setup)])
            self._between_plans = self._closed.every * math.ceil(setup.duration / _PLANS_KEPT / self._closed.every)
        else:
            self._controllers = list(map(control, forecasts(setup, self.trajectory)))

    @property
    def failures(self) -> int:
        return self._closed.failures if self._closed else sum(controller.failures for controller in self._controllers)

    def run(self, steps: int) -> Trace:
        if self._closed:
            return self._run_closed(self._closed, steps)
        return self.trajectory.run(self._demand, steps, self._steer if self._controllers else None)

    def _run_closed(self, closed: ClosedLoop, steps: int) -> Trace:
        """Pause just after each decision whose plan is kept."""
        trajectory = self.trajectory
        end = trajectory.now + steps
        traces = []
        while trajectory.now < end:
            decision = -(-trajectory.now // self._between_plans) * self._between_plans
            traces.append(closed.run(min(decision + 1, end) - trajectory.now))
            if decision < end:
                stroke, effort, force, error = (np.repeat(values, closed.every) for values in closed.outlook())
                self.forecasts[decision] = force, error
                self._keep_plan(decision, (stroke, effort))
        self.thinking = closed.seconds
        return traces[0].followed_by(*traces[1:])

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
            self._keep_plan(now, self._controllers[0].plan())

    def _keep_plan(self, now: int, plan: tuple[Real, Real] | None) -> None:
        if plan:
            self.plans[now] = plan
        if len(self.plans) > 2 * _PLANS_KEPT:
            self._between_plans *= 2
            self.plans = {step: kept for step, kept in self.plans.items() if step % self._between_plans == 0}
            self.forecasts = {step: kept for step, kept in self.forecasts.items() if step in self.plans}
