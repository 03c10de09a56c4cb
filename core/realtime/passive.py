"""Controllers that make no plan: a damper, the user's own gains, and latching (Bacelli's thesis, section 3.3)."""

from functools import partial

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.case.building import own_gains
from wecscope.core.control.feedback import GainsGrid
from wecscope.core.control.gains import Gains
from wecscope.core.control.tuning import tuned_gains
from wecscope.core.realtime.controller import Controller, ControllerFactory
from wecscope.core.realtime.forecast import Forecast
from wecscope.core.realtime.loop import close_loop
from wecscope.core.realtime.plant import Plant
from wecscope.core.realtime.setup import SimulationSetup, usual_damping


class Damper(Controller):
    def __init__(self, setup: SimulationSetup, forecast: Forecast, gains: Gains) -> None:
        super().__init__(setup, forecast)
        self.damping = gains.dampings(self.model.takeoffs)
        self.spring = gains.springs(self.model.takeoffs)

    def force(self, now: int, state: Real) -> Real:
        return self.feedback(now, state, self.damping, self.spring)


class Latching(Damper):
    """Held when it stops, and released so that its velocity peaks with the next crest or trough of the excitation."""

    def __init__(self, setup: SimulationSetup, forecast: Forecast, gains: Gains) -> None:
        super().__init__(setup, forecast, gains)
        self._lead = round((setup.solution.problem.system.natural_period or 0) / 4 / setup.step)
        self._moving, self._direction, self._release = 0.0, 0.0, 0

    def force(self, now: int, state: Real) -> Real:
        free, damped = self.unforced(now, state), self.feedback(now, state, self.damping)
        heading = float(np.sign(self._velocity[0] @ (free + self._push @ damped)))
        stops = self._moving * heading < 0
        if stops:
            self._direction = heading
        if stops or (now < self._release and now % self.setup.control_step == 0):
            self._release = now + self._steps_to_release(now)
        self._moving = heading * (now >= self._release)
        return damped if self._moving else -(self._velocity @ free) / (self._velocity[0] @ self._push)

    def _steps_to_release(self, now: int) -> int:
        mode = self.setup.solution.problem.system.device.main_mode
        pull = self._direction * self.model.kinematics[0, mode] * self.forecast.at(now).excitation[:, mode]
        crests = 1 + np.flatnonzero((pull[1:-1] > 0) & (pull[1:-1] >= pull[:-2]) & (pull[1:-1] > pull[2:]))
        if pull[0] > max(pull[1], 0):  # The crest has passed, so there is nothing to wait for.
            return 0
        return int(crests[0] if len(crests) else len(pull)) - self._lead


def best_damper(setup: SimulationSetup) -> ControllerFactory:
    """That of the case's record. In other waves, or where none holds the limits unaided, the best that may saturate."""
    if setup.has_own_waves:
        return partial(Damper, gains=tuned_gains(setup.problem, setup.case.extremes.allowed_rate)["damper"])
    if (damper := setup.solution.damper) and damper.gains:
        return partial(Damper, gains=damper.gains)
    return _tuned(setup, Damper)


def own_controller(setup: SimulationSetup) -> ControllerFactory:
    gains = own_gains(setup.case, setup.solution.problem.system)
    assert gains
    return partial(Damper, gains=gains)


def best_latching(setup: SimulationSetup) -> ControllerFactory:
    return _tuned(setup, Latching)


def _tuned(setup: SimulationSetup, kind: type[Damper]) -> ControllerFactory:
    """By trials on the linear model in this sea: the most energy within the motion limits, or nearest to them."""
    start = min(setup.settling, setup.measured_from)
    steps = min(setup.duration, start + max(min(setup.repeat, round(25 * setup.period)), round(3 * setup.period)))

    grid = GainsGrid(setup.solution.linear)

    def merit(damping: float) -> tuple[float, float]:
        trial = close_loop(setup, partial(Plant, setup.model, []), partial(kind, gains=grid.gains(damping)), steps)
        overshoot = max(trial.overshoots(setup.problem).values(), default=0)
        return -round(overshoot, 2), trial.energy[-1] - trial.energy[start]

    best = max(usual_damping(setup.solution) * np.geomspace(0.02, 20, 7), key=merit)
    for ratio in (1.8, 1.3):
        best = max([best / ratio, best, best * ratio], key=merit)
    return partial(kind, gains=grid.gains(float(best)))
