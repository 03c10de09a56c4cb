"""The plant's steady motion in waves that repeat, under a demand that does not change."""

import math
from dataclasses import dataclass

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.plant.forcing import BLOCK
from wecscope.core.plant.plant import Plant, Trajectory
from wecscope.core.plant.tables import Demand
from wecscope.core.plant.trace import Trace

_RUN_IN_WAVES = 20
_WINDOW_WAVES = 12
"""The fewest waves over which the motion is compared with itself."""
_MOST_WAVES = 3000
_DRIFT_A_WAVE = 2e-5
"""The motion has settled once it changes by less than this share of its size in a wave."""
_NO_PROGRESS = 8
"""A motion that comes no nearer to repeating in so many windows never will."""


@dataclass(frozen=True, eq=False)
class Steady:
    trace: Trace
    """One repeat period. Of a motion that does not repeat, it is the one with the longest stroke."""
    mean_power: float
    """W. Of a motion that does not repeat, it is the mean over many periods."""


def steady_motion(plant: Plant, demand: Demand) -> Steady:
    run_in = round(_RUN_IN_WAVES * plant.steps_a_wave)
    trajectory = Trajectory(plant, first=-run_in)
    trajectory.run(demand, run_in)
    periods = math.ceil(_WINDOW_WAVES / plant.waves.count)
    waves = periods * plant.waves.count
    drifts: list[float] = []
    powers: list[float] = []
    for _ in range(max(round(_MOST_WAVES / waves), 2)):
        before = trajectory.motion
        window = _run(trajectory, demand, periods * plant.steps)
        drifts.append(drift(plant, before, trajectory.motion, window))
        powers.append(window.mean_power)
        if drifts[-1] < _DRIFT_A_WAVE * waves:
            return Steady(window.during(slice(-plant.steps, None)), window.mean_power)
        if len(drifts) - int(np.argmin(drifts)) > _NO_PROGRESS:
            break
    return Steady(furthest_period(window, plant.steps), float(np.mean(powers[len(powers) // 2 :][-_NO_PROGRESS:])))


def furthest_period(window: Trace, steps: int) -> Trace:
    """Give the repeat period, of so many steps, that has the longest stroke."""
    furthest = int(np.abs(window.signal("stroke")).max(axis=0).argmax()) // steps
    return window.during(slice(furthest * steps, (furthest + 1) * steps))


def drift(plant: Plant, before: Real, after: Real, window: Trace) -> float:
    """Give the change between two of a trajectory's `motion`s, as a share of the motion's size in the window."""
    device = plant.system.device
    masses = device.mass.diagonal()
    omega = plant.waves.omega[0] * plant.waves.count
    is_held = device.stiffness.diagonal() > 0  # A free mode may come to rest anywhere.
    change = (after - before) * [omega * is_held, np.ones(len(masses))]
    size = 2 * np.einsum("dmn,dmn->m", window.record.velocities, window.record.velocities) / window.steps
    floor = 1e-6 * masses @ plant.usual[1] ** 2
    return math.sqrt(float(np.sum(masses * change**2) / (masses @ size + floor)))


def _run(trajectory: Trajectory, demand: Demand, count: int) -> Trace:
    first, *others = (trajectory.run(demand, min(BLOCK, count - done)) for done in range(0, count, BLOCK))
    return first.followed_by(*others) if others else first
