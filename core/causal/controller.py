"""The causal controller: its design, and a run of it on a plant."""

import time
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.causal.belief import Belief, Tuning
from wecscope.core.causal.estimator import Estimator, model_of_waves
from wecscope.core.causal.horizon import Horizon
from wecscope.core.causal.program import program_of
from wecscope.core.causal.tables import Filter, Mind, Sensors, Shape
from wecscope.core.plant.plant import Trajectory
from wecscope.core.plant.trace import Trace

_BRAKING = 0.4
"""The share of its speed that a take-off loses in the time in which its drive answers, when a plan has failed."""


class Designer:
    """It keeps the parts that the controllers of one belief share."""

    def __init__(self, belief: Belief) -> None:
        self.belief = belief
        self._waves = model_of_waves(belief)
        self._horizons: dict[float, Horizon] = {}
        self._controllers: dict[Tuning, Causal] = {}

    def controller(self, tuning: Tuning) -> "Causal":
        if tuning.doubt not in self._horizons:
            self._horizons[tuning.doubt] = Horizon(self.belief, Estimator.of(self.belief, self._waves, tuning.doubt))
        if tuning not in self._controllers:
            self._controllers[tuning] = Causal(self._horizons[tuning.doubt], tuning)
        return self._controllers[tuning]


class Outlook(NamedTuple):
    """What a controller foresaw at one decision, by interval from then on."""

    stroke: Real
    effort: Real
    """These two are the plan of the first take-off."""
    excitation: Real
    error: Real
    """These two are the forecast of the waves' force on the main mode, and its standard deviation."""


class Causal:
    def __init__(self, horizon: Horizon, tuning: Tuning) -> None:
        self.horizon = horizon
        self.tuning = tuning
        self.program = program_of(horizon, tuning)
        estimator = horizon.estimator
        matrices = estimator.transition, estimator.push, estimator.sensing, estimator.gain, estimator.surprise
        self.filter = Filter._make(map(np.ascontiguousarray, (*matrices, self._braking())))
        self.shape = self._shape()

    @property
    def belief(self) -> Belief:
        return self.horizon.belief

    def _shape(self) -> Shape:
        horizon = self.horizon
        estimator = horizon.estimator
        pressure = self.belief.pressure
        # The waves in an estimate are half an interval ahead of its hull.
        waves = horizon.in_blocks(np.vstack([estimator.elevation, estimator.pressing]), later=-0.5)
        of_estimate = waves[..., horizon.unknowns :][..., : len(estimator.transition)]
        tables = pressure.rises, pressure.forces, of_estimate if pressure.modes else of_estimate[:0], horizon.lifting
        return Shape._make(map(np.ascontiguousarray, tables))

    def _braking(self) -> Real:
        velocity = self.horizon.reading("velocity")
        slowing = -(velocity @ self.horizon.estimator.push)
        answering = 1 + self.horizon.delay + self.belief.persistence / (1 - self.belief.persistence)
        return _BRAKING / answering * np.linalg.pinv(slowing) @ velocity

    @property
    def excitation(self) -> Real:
        """The weights on the state that give the waves' force on the main mode."""
        return self.horizon.estimator.excitation[self.belief.system.main_mode]

    @cached_property
    def excitation_error(self) -> Real:
        """The standard deviation of its forecast, by interval ahead."""
        errors = self.horizon.estimator.errors_ahead(len(self.horizon.efforts) - 1)
        return np.sqrt(errors @ self.excitation @ self.excitation)


class ClosedLoop:
    """A plant on its way under a causal controller for each device. The `seed` is that of the sensors' noise."""

    def __init__(self, controller: Causal, trajectory: Trajectory, seed: Sequence[int]) -> None:
        self.controller = controller
        self.trajectory = trajectory
        plant = trajectory.plant
        belief = controller.belief
        self.mind = _blank_mind(controller, plant.devices)
        self._random = np.random.Generator(np.random.PCG64(seed))
        self._demand = plant.demand()
        self.every = round(belief.interval / plant.step)
        """The plant's steps between two decisions."""
        self.seconds = 0.0
        """That the compiled loop took. The plant's own steps are a small part of them."""
        readings = np.zeros(len(belief.sensors))
        stops = np.array(list(plant.details.end_stops), dtype=np.int64)
        weights = np.ascontiguousarray(belief.sensors, dtype=float)
        self._sensors = Sensors(self.every, weights, readings, stops, np.zeros_like(self._demand.effort))

    @property
    def failures(self) -> int:
        """The decisions at which no plan was found, so that the take-offs braked."""
        return int(self.mind.failures.sum())

    def outlook(self) -> Outlook:
        """Give the first device's, at its last decision."""
        controller = self.controller
        horizon = controller.horizon
        vector = np.append(self.mind.rows[0, : horizon.unknowns], self.mind.known[0])
        states = horizon.states[:-1] @ vector
        stroke = states @ horizon.reading("stroke")[0]
        effort = horizon.efforts[:, 0] @ vector
        return Outlook(stroke, effort, states @ controller.excitation, controller.excitation_error)

    def run(self, count: int) -> Trace:
        """Take so many of the plant's steps."""
        from wecscope.core.causal.wiring import steer_through

        controller = self.controller
        now = self.trajectory.now
        decisions = np.count_nonzero(np.arange(now, now + count) % self.every == 0)
        shape = decisions, self.trajectory.plant.devices, len(controller.belief.noise)
        noise = controller.belief.noise * self._random.standard_normal(shape)

        def advance(*of_the_plant: Any) -> None:
            tables = controller.filter, controller.shape, controller.program
            was_compiled = bool(steer_through.signatures)
            start = time.perf_counter()
            steer_through(*tables, self.mind, self._sensors, noise, *of_the_plant)
            self.seconds += was_compiled * (time.perf_counter() - start)

        return self.trajectory.run(self._demand, count, advance=advance)


def _blank_mind(controller: Causal, devices: int) -> Mind:
    program = controller.program
    known, rows = program.free.shape

    def zeros(*shape: int) -> Real:
        return np.zeros((devices, *shape))

    return Mind(
        known=zeros(known),
        expected=zeros(len(controller.filter.transition)),
        waves=zeros(controller.shape.waves.shape[1]),
        rows=zeros(rows),
        lower=zeros(rows) + program.lower,
        upper=zeros(rows) + program.upper,
        free=zeros(rows),
        active=zeros(rows + 1).astype(np.int64),
        sides=zeros(rows),
        multipliers=zeros(rows),
        wanted=zeros(rows),
        factor=zeros(rows, rows + 1),
        bias=zeros(len(controller.filter.sensing)),
        highest_bias=zeros(),
        failures=zeros().astype(np.int64),
    )
