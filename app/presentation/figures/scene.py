"""What the picture of a device in its wave is drawn from, frame by frame."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from wecscope.app.presentation.figures.excerpt import Excerpt
from wecscope.core.base.fourier import sample
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.realtime.setup import SimulationSetup


@dataclass(frozen=True, eq=False)
class Scene:
    problem: Problem
    """Of the one take-off that is shown."""
    samples: int
    frames: np.ndarray
    """The frames are these of so many even samples of the waves' repeat period."""
    positions: Real
    """By mode and frame."""
    stroke: Real
    force: Real

    @classmethod
    def of(cls, response: Response) -> Self:
        excerpt = Excerpt.of(response.problem.waves, 4)
        frames = np.arange(excerpt.samples)[excerpt.kept]
        stroke, force = (excerpt.history(response, name)[0] for name in ("stroke", "force"))
        return cls(response.problem, excerpt.samples, frames, excerpt.motions(response), stroke, force)

    @classmethod
    def of_run(cls, setup: SimulationSetup, film: dict[str, Any]) -> Self:
        """Make it from the `film` of a run's record."""
        problem = setup.problem.alone_at(0) if setup.case.devices > 1 else setup.problem
        samples = max(math.ceil(setup.repeat / film["every"]), 2)
        steps = film["first"] + film["every"] * np.arange(len(film["force"]))
        per_step = samples / setup.repeat
        frames = np.arange(math.ceil(steps[0] * per_step), math.floor(steps[-1] * per_step) + 1)

        def at_frames(values: list[float]) -> Real:
            return np.interp(frames / per_step, steps, values)

        positions = np.array(list(map(at_frames, film["positions"])))
        return cls(problem, samples, frames % samples, positions, at_frames(film["stroke"]), at_frames(film["force"]))

    @property
    def step(self) -> float:
        """s, from frame to frame."""
        return self.problem.waves.repeat_period / self.samples

    @property
    def elevation(self) -> Real:
        return self.sample(self.problem.waves.elevation)

    @property
    def push(self) -> Real:
        """The force along the motion's own direction, as a share of its peak."""
        return -self.force / (np.abs(self.force).max() or 1)

    def sample(self, harmonics: Complex) -> Real:
        return sample(harmonics, self.samples)[..., self.frames]
