"""Controllers that never return power: a constant damper, and latching (Bacelli's thesis, section 3.3)."""

import math
from collections.abc import Callable

import numpy as np

from wecscope.core.numeric import Real
from wecscope.core.realtime.controller import Controller
from wecscope.core.realtime.loop import close_loop
from wecscope.core.realtime.plant import Plant
from wecscope.core.realtime.setting import SETTLING_PERIODS, Setting


class Damper(Controller):
    def __init__(self, setting: Setting, damping: float) -> None:
        super().__init__(setting)
        self.damping = damping

    def force(self, now: int, state: Real) -> float:
        return self.damping_force(self.damping, now, state)


class Latching(Damper):
    """Held when it stops, and released so that its velocity peaks with the next crest or trough of the excitation."""

    def __init__(self, setting: Setting, damping: float) -> None:
        super().__init__(setting, damping)
        self._lead = round((setting.solution.problem.dynamics.natural_period or 0) / 4 / setting.step)
        self._moving, self._direction, self._release = 0.0, 0.0, 0

    def force(self, now: int, state: Real) -> float:
        free, damped = self.unforced(now, state), self.damping_force(self.damping, now, state)
        heading = float(np.sign(self._velocity @ (free + self._push * damped)))
        stops = self._moving * heading < 0
        if stops:
            self._direction = heading
        if stops or (now < self._release and now % self.setting.control_step == 0):
            self._release = now + self._steps_to_release(now)
        self._moving = heading * (now >= self._release)
        return damped if self._moving else float(-(self._velocity @ free) / (self._velocity @ self._push))

    def _steps_to_release(self, now: int) -> int:
        pull = self._direction * self.setting.forecast.at(now).excitation[:, 0]
        crests = 1 + np.flatnonzero((pull[1:-1] > 0) & (pull[1:-1] >= pull[:-2]) & (pull[1:-1] > pull[2:]))
        if pull[0] > max(pull[1], 0):  # The crest has passed, so there is nothing to wait for.
            return 0
        return int(crests[0] if len(crests) else len(pull)) - self._lead


def best_damper(setting: Setting) -> Controller:
    """The frequency domain's. Where none holds the limits unaided, the best that may saturate."""
    if (found := setting.solution.damper) and found.gains:
        return Damper(setting, found.gains.damping)
    return _tuned(setting, Damper)


def best_latching(setting: Setting) -> Controller:
    return _tuned(setting, Latching)


def _tuned(setting: Setting, kind: Callable[[Setting, float], Controller]) -> Controller:
    """By trials on the linear model in this sea: the most energy within the motion limits, or nearest to them."""
    start = math.ceil(SETTLING_PERIODS * setting.period)
    steps = min(
        setting.duration, start + max(min(setting.repeat, round(25 * setting.period)), round(3 * setting.period))
    )

    def merit(damping: float) -> tuple[float, float]:
        trial = close_loop(setting, Plant(setting.model, setting.waves, []), kind(setting, damping), steps)
        return -round(max(trial.overshoots(setting.limits).values(), default=0), 2), trial.energy[-1] - trial.energy[
            start
        ]

    best = max(Damper(setting, 0).usual_damping() * np.geomspace(0.02, 20, 7), key=merit)
    for ratio in (1.8, 1.3):
        best = max([best / ratio, best, best * ratio], key=merit)
    return kind(setting, float(best))
