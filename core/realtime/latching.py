"""Latching (Bacelli's thesis, section 3.3), with its damping tuned in the plant."""

from functools import cache, partial

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.plant.linear import Model
from wecscope.core.plant.tables import LATCHED
from wecscope.core.realtime.controller import Controller, ControllerFactory, Order
from wecscope.core.realtime.forecast import Forecast
from wecscope.core.realtime.loop import Loop
from wecscope.core.realtime.setup import SimulationSetup, usual_damping
from wecscope.core.realtime.tally import Tally

_TUNING_PERIODS = 3, 25
_TUNING_SEED = [0, 0, 3]


class Latching(Controller):
    """Held when it stops, and released so that its velocity peaks with the next crest or trough of the excitation."""

    def __init__(self, setup: SimulationSetup, model: Model, damping: float, forecast: Forecast) -> None:
        system = setup.linear.system
        self._control_step = setup.control_step
        self._forecast = forecast
        self._damping = damping
        self._mode = system.main_mode
        self._sense = model.kinematics[0, self._mode]
        self._per_state = model.reading("velocity")[0] @ model.transition
        self._per_force = model.reading("velocity")[0] @ model.forcing
        self._lead = round((system.natural_period or 0) / 4 / setup.step)
        self._moving = 0.0
        self._direction = 0.0
        self._release = 0

    def order(self, now: int, state: Real, applied: Real) -> Order:
        heading = float(np.sign(self._per_state @ state + self._per_force @ self._forecast.excitation_now(now)))
        stops = self._moving * heading < 0
        if stops:
            self._direction = heading
        if stops or (now < self._release and now % self._control_step == 0):
            self._release = now + self._steps_to_release(now)
        self._moving = heading * (now >= self._release)
        return Order(damping=self._damping) if self._moving else Order(hold=LATCHED)

    def _steps_to_release(self, now: int) -> int:
        pull = self._direction * self._sense * self._forecast.at(now).excitation[:, self._mode]
        crests = 1 + np.flatnonzero((pull[1:-1] > 0) & (pull[1:-1] >= pull[:-2]) & (pull[1:-1] > pull[2:]))
        if pull[0] > max(pull[1], 0):  # The crest has passed, so there is nothing to wait for.
            return 0
        return int(crests[0] if len(crests) else len(pull)) - self._lead


def best_latching(setup: SimulationSetup) -> ControllerFactory:
    """Tune it for the most power within the limits, or nearest to them. Irregular waves get other phases for that."""
    plant = setup.plant
    model = Model.of(setup.linear.system, plant.radiation, setup.step)
    if setup.case.sea.is_excerpt:
        phases = np.random.RandomState(_TUNING_SEED).uniform(0, 2 * np.pi, len(plant.waves.omega))
        plant = plant.in_waves(plant.waves.elevation * np.exp(1j * phases))
    steps = round(float(np.clip(setup.repeat, *np.multiply(_TUNING_PERIODS, setup.period))))

    @cache
    def merit(damping: float) -> tuple[float, float]:
        loop = Loop(setup, plant, partial(Latching, setup, model, damping))
        loop.run(min(setup.measured_from, round(_TUNING_PERIODS[1] * setup.period)))
        tally = Tally.of(setup, loop.run(steps))
        return -round(max(tally.overshoots.values(), default=0), 2), tally.mean_power

    best = max(usual_damping(setup.linear) * np.geomspace(0.02, 20, 7), key=merit)
    for ratio in (1.8, 1.3):
        best = max([best / ratio, best, best * ratio], key=merit)
    return partial(Latching, setup, model, float(best))
