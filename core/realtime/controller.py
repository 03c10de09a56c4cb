"""What every controller has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cache

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.realtime.forecast import Forecast
from wecscope.core.realtime.setup import SimulationSetup


class Controller(ABC):
    """Of one device's take-offs. It is told its device's state, and sees the waves only through its `forecast`."""

    def __init__(self, setup: SimulationSetup, forecast: Forecast) -> None:
        self.setup, self.forecast, self.model, self.failures = setup, forecast, setup.model, 0
        self._push = self.model.push
        self._position, self._velocity = self.model.reading("stroke"), self.model.reading("velocity")
        self._stiffening = cache(
            lambda gains: np.linalg.inv(np.eye(self.model.takeoffs) - np.diag(gains) @ self._position @ self._push)
        )

    @abstractmethod
    def force(self, now: int, state: Real) -> Real:
        """By take-off, for the step that begins now. What exceeds the force limit is cut off afterwards."""

    def plan(self) -> tuple[Real, Real] | None:
        """The positions and forces that it last planned for the first take-off, over its horizon."""
        return None

    def unforced(self, now: int, state: Real) -> Real:
        """The state after one step with no force from the take-offs."""
        return self.model.transition @ state + self.model.forcing @ self.forecast.excitation_now(now)

    def feedback(self, now: int, state: Real, damping: Real, spring: Real | float = 0.0) -> Real:
        """On the step's own mean velocity and position, so that it neither lags nor can go unstable."""
        position, per_travel = self._position @ state, damping / self.model.step + spring / 2
        travel = self._position @ self.unforced(now, state) - position
        return self._stiffening(tuple(per_travel)) @ (spring * position + per_travel * travel)


ControllerFactory = Callable[[SimulationSetup, Forecast], Controller]
