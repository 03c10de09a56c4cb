"""A controller driving a plant, and the record of it."""

import math
import time
from dataclasses import dataclass, field

import numpy as np

from wecscope.core.numeric import Real
from wecscope.core.realtime.controller import Controller
from wecscope.core.realtime.plant import Plant
from wecscope.core.realtime.setting import Setting

_PLANS_KEPT = 48


@dataclass(frozen=True, eq=False)
class Trace:
    signals: dict[str, Real]
    """The stroke, velocity and submergence at each instant, and the force over each step."""
    energy: Real
    """J absorbed since the start, after the loss."""
    thinking: float
    """Seconds that the controller computed for."""
    plans: dict[int, tuple[Real, Real]] = field(default_factory=dict)
    """Some of its plans, by the step at which they were made."""

    def peak(self, name: str) -> float:
        return float(np.abs(self.signals[name]).max())

    def overshoots(self, limits: dict[str, float]) -> dict[str, float]:
        """By what share each limit was exceeded."""
        return {name: max(self.peak(name) / limit - 1, 0.0) for name, limit in limits.items()}


def close_loop(setting: Setting, plant: Plant, controller: Controller, steps: int) -> Trace:
    states, forces, plans = np.zeros((steps + 1, len(plant.state))), np.zeros(steps), {}
    most, thinking = setting.limits.get("force", math.inf), 0.0
    between_plans = setting.plan_life * math.ceil(steps / _PLANS_KEPT / setting.plan_life)
    for now in range(steps):
        start = time.perf_counter()
        forces[now] = min(max(controller.force(now, plant.state), -most), most)
        thinking += time.perf_counter() - start
        if now % between_plans == 0 and (plan := controller.plan()):
            plans[now] = plan
        plant.advance(forces[now])
        states[now + 1] = plant.state
    signals = {name: states @ setting.model.reading(name) for name in ("stroke", "velocity", "submergence")}
    signals["submergence"] += setting.waves.elevation[: steps + 1]
    work = forces * (np.diff(signals["stroke"]) - setting.solution.problem.loss * forces * setting.step)
    return Trace(signals | {"force": forces}, np.append(0, np.cumsum(work)), thinking, plans)
