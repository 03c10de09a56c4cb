"""What the ideal motion would deliver if the hull felt the sea's real pressure."""

import numpy as np

from wecscope.core.base.fourier import sample
from wecscope.core.control.response import Response
from wecscope.core.plant.details import Details
from wecscope.core.plant.pressure import Pressure

_SAMPLES_A_WAVE = 32


def pressure_loss(control: Response, details: Details) -> float | None:
    """Give the share of the control's power that the real pressure takes, with the motion as it is.

    The take-off is taken to make up for the change in force, whatever its limits. None for a linear hull.
    """
    if not details.surfaces or control.mean_power <= 0:
        return None
    problem = control.problem
    waves = problem.waves
    modes = len(problem.system.device.modes)
    samples = _SAMPLES_A_WAVE * max(round(waves.count), 8)
    pressure = Pressure.of(problem.system, waves, details)
    positions = control.motions(samples).reshape(-1, modes, samples)
    velocities = sample(control.mode_velocities.T, samples).reshape(positions.shape)
    elevations = problem.port.incident[::modes] * waves.elevation
    gained = 0.0
    for position, velocity, elevation in zip(positions, velocities, elevations, strict=True):
        signals = sample(pressure.signals * elevation, samples)
        for hull, mode in enumerate(pressure.modes):
            rise = position[mode] - sample(elevation, samples)
            gained += float(np.mean(pressure.force(hull, rise, signals) * velocity[mode]))
    return -gained / control.mean_power
