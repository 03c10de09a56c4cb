"""Each device under its controller, and the record of it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.control.problem import Problem
from wecscope.core.model.signals import LIMITS, measured
from wecscope.core.realtime.controller import ControllerFactory
from wecscope.core.realtime.drive import Drive
from wecscope.core.realtime.forecast import Incident
from wecscope.core.realtime.plant import Plant
from wecscope.core.realtime.setup import SimulationSetup

_PLANS_KEPT = 48


@dataclass(frozen=True, eq=False)
class Trace:
    signals: dict[str, Real]
    """By take-off, or for the "motion" by mode. Those of the state are at each instant, and others over each step."""
    waves: list[Incident]
    """By device, with what the others radiated."""
    work: Real
    """J delivered by each take-off in each step."""
    stored: Real
    """J of kinetic and potential energy in all devices, at each instant."""
    thinking: float
    """Seconds that the controllers computed for."""
    failures: int
    plans: dict[int, tuple[Real, Real]]
    """Some of the first device's plans, by the step at which they were made."""

    @cached_property
    def energy(self) -> Real:
        """J delivered since the start."""
        return np.append(0, np.cumsum(self.work.sum(axis=0)))

    def peak(self, name: str) -> float:
        return float(np.abs(self.signals[name]).max())

    def weighted(self, name: str, problem: Problem) -> Real:
        """A limit's signal, on the scale of the first take-off's limit."""
        return self.signals[LIMITS[name].signal] * problem.system.limit_weights.get(name, np.ones(1))[:, None]

    def overshoots(self, problem: Problem) -> dict[str, float]:
        """By what share each limit was exceeded."""
        reached = {name: measured(self.weighted(name, problem), problem.measure(name)) for name in problem.limits}
        return {name: max(reached[name] / limit - 1, 0.0) for name, limit in problem.limits.items()}


def close_loop(
    setup: SimulationSetup, plant: Callable[[Incident], Plant], controller: ControllerFactory, steps: int
) -> Trace:
    # The waves that one device sends out become part of the others' excitation, and so of their forecasts.
    excitation = np.array([waves.excitation for waves in setup.waves])
    incident = [Incident(waves.elevation, own) for waves, own in zip(setup.waves, excitation, strict=True)]
    plants, controllers = (
        list(map(plant, incident)),
        [controller(setup, forecast) for forecast in setup.forecasts(incident)],
    )

    problem, model = setup.solution.problem.alone, setup.model
    states, forces = (
        np.zeros((len(plants), steps + 1, len(plants[0].state))),
        np.zeros((len(plants), steps, model.takeoffs)),
    )
    drive, stroke, thinking, plans = Drive(problem, model), model.reading("stroke")[0], 0.0, {}
    between_plans = setup.plan_life * math.ceil(steps / _PLANS_KEPT / setup.plan_life)
    for now in range(steps):
        for index, device in enumerate(plants):
            start = time.perf_counter()
            forces[index, now] = force = drive.applied(controllers[index].force(now, device.state), device)
            thinking += time.perf_counter() - start
            device.advance(force)
            states[index, now + 1] = device.state
        if now % between_plans == 0 and (plan := controllers[0].plan()):
            plans[now] = plan
        if setup.interaction:
            velocities = (states[:, now + 1] - states[:, now]) @ stroke / setup.step
            setup.interaction.radiate(excitation[:, :, 0], now, velocities)

    def in_rows(values: Real) -> Real:
        """From device, time and take-off, to all take-offs and time."""
        return values.mT.reshape(-1, values.shape[1])

    of_state = ["stroke", "velocity", "submergence", *["motion"] * (model.modes > 1 or "motion" in problem.limits)]
    signals = {name: in_rows(states @ model.reading(name).T) for name in of_state}
    signals["submergence"] += [waves.elevation[: steps + 1] for waves in incident]

    def over_each_step(name: str) -> Real:
        before, after = model.over_a_step(mixes := problem.mixes(name))
        effort, rate = np.transpose([[mix.effort, mix.effort_rate / setup.step] for mix in mixes])
        pushed = effort * forces + rate * np.diff(forces, axis=1, prepend=0)
        return in_rows(pushed + states[:, :-1] @ before.T + states[:, 1:] @ after.T)

    names = [*problem.signals, *problem.limits.keys() & {"combination"}]
    signals |= {name: over_each_step(name) for name in names if name not in signals}
    if problem.system.lines:
        system = problem.system
        pushed = signals["force"].reshape(len(plants), model.takeoffs, steps).mT @ system.line_takeoffs.T
        stretched = (states[:, :-1] + states[:, 1:]) / 2 @ model.reading("motion").T @ system.line_springs.T
        signals["tension"] = in_rows(system.line_offsets - stretched - pushed)
    work = problem.converter.delivered(in_rows(forces) * over_each_step("flow")) * setup.step
    stored = np.sum(states @ setup.model.energy * states, axis=(0, 2)) / 2
    failures = sum(each.failures for each in controllers)
    return Trace(signals, incident, work, stored, thinking, failures, plans)
