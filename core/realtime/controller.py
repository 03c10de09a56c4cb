"""What every controller has in common."""

from abc import ABC, abstractmethod

import numpy as np

from wecscope.core.numeric import Real
from wecscope.core.realtime.setting import Setting


class Controller(ABC):
    """It is told the device's state, and sees the waves only through `setting.forecast`."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.model, self.failures = setting, setting.model, 0
        self._push = self.model.push
        self._position, self._velocity = self.model.reading("stroke"), self.model.reading("velocity")

    @abstractmethod
    def force(self, now: int, state: Real) -> float:
        """For the step that begins now. What exceeds the force limit is cut off afterwards."""

    def plan(self) -> tuple[Real, Real] | None:
        """The positions and forces that it last planned, over its horizon."""
        return None

    def unforced(self, now: int, state: Real) -> Real:
        """The state after one step with no force from the take-off."""
        return self.model.transition @ state + self.model.forcing @ self.setting.forecast.excitation_now(now)

    def damping_force(self, damping: float, now: int, state: Real) -> float:
        """In proportion to the step's own mean velocity, so that it neither lags nor can go unstable."""
        travel = self._position @ (self.unforced(now, state) - state)
        return float(damping * travel / (self.model.step - damping * self._position @ self._push))

    def usual_damping(self) -> float:
        problem = self.setting.solution.linear
        return float(np.average(np.abs(problem.port.impedance), weights=np.abs(problem.blocked_force) ** 2 + 1e-300))
