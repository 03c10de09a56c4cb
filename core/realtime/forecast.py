"""The waves that come, and the little of them that a controller is told."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.plant.plant import Plant, Trajectory
from wecscope.core.realtime.setup import SimulationSetup

_LARGEST_ERROR = 1.5


@dataclass(frozen=True, eq=False)
class Incident:
    """The waves at one device."""

    elevation: Real
    """m, at the start of each step, and at the end of the last."""
    excitation: Real
    """N, at the middle of each step, by step and mode."""


class Forecast:
    """A controller's only view of the waves. The error is another sea of the same spectrum, new for each forecast."""

    def __init__(self, setup: SimulationSetup, true: Real, other: Real, radiated: Callable[[], Real]) -> None:
        """The two seas are one repeat period of the elevation and each mode's excitation, by step.

        `radiated` gives the force that is on its way from the other devices.
        """
        given = setup.case.simulation
        self.horizon = setup.horizon
        self._plant = setup.plant
        self._true = true
        self._other = other
        self._radiated = radiated
        self._seed = error_seed(setup)
        growth = (given.prediction_error or 0) / setup.period
        self._size = np.minimum(growth * np.arange(-1, self.horizon + 1).clip(0), _LARGEST_ERROR)[:, None]

    def excitation_now(self, now: int) -> Real:
        """The present is measured, so it has no error."""
        return self._true[now % len(self._true), 1:] * self._plant.growth(now) + self._radiated()[:1].sum()

    def at(self, now: int) -> Incident:
        """Give `horizon` steps from now."""
        steps = np.arange(now - 1, now + self.horizon + 1)
        waves = self._true.take(steps, axis=0, mode="wrap") * self._plant.growth(steps)[:, None]
        if self._size[-1]:
            golden = (
                (now + 7919 * self._seed) * (math.sqrt(5) - 1) / 2
            )  # Its fractions never come near each other soon.
            start = int(golden % 1 * len(self._other))
            waves += self._size * self._other.take(steps - now + start, axis=0, mode="wrap")
        excitation = waves[1:-1, 1:]
        radiated = self._radiated()[: self.horizon]
        excitation[: len(radiated), 0] += radiated
        return Incident((waves[1:, 0] + waves[:-1, 0]) / 2, excitation)


def forecasts(setup: SimulationSetup, trajectory: Trajectory) -> list[Forecast]:
    """Give each device's."""
    plant = trajectory.plant
    true = other = _whole_period(plant)
    if setup.case.simulation.prediction_error:
        phases = np.random.RandomState([error_seed(setup), 1]).uniform(0, 2 * math.pi, len(plant.waves.omega))
        other = _whole_period(plant.in_waves(plant.waves.elevation * np.exp(1j * phases)))
    return [
        Forecast(setup, true[:, device], other[:, device], partial(trajectory.radiated, device))
        for device in range(plant.devices)
    ]


def error_seed(setup: SimulationSetup) -> int:
    seed = setup.case.simulation.seed
    return 1 if seed is None else seed


def _whole_period(plant: Plant) -> Real:
    table, _ = plant.forcing.table(0, plant.steps)
    return table[..., : 1 + len(plant.system.device.modes)]
