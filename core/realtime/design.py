"""What a controller that plans believes of its device, and the scales of its weights. The plant takes none of this."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from wecscope.core.control.grids import shortened
from wecscope.core.control.law_problem import LawProblem
from wecscope.core.control.overrun import best_effort
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.plant.linear import Model
from wecscope.core.realtime.setup import SimulationSetup, usual_damping

_ACCURACY = 0.02
_HARMONICS = 200


@dataclass(frozen=True, eq=False)
class Design:
    device: Problem
    """One device on its own, with linear equivalents for any force laws."""
    model: Model
    reference: Response
    """A good periodic control of that device, for a sense of scale."""
    damping: float
    """N s/m, of a damper that suits it."""
    planning_loss: float
    """W/N². A plan is quadratic, so more loss stands in for an RMS limit and for the converter."""

    @classmethod
    def of(cls, setup: SimulationSetup) -> Self:
        alone = shortened(_with_laws(setup.record.alone), _HARMONICS)
        reference = best_effort(alone, _ACCURACY)
        felt = reference.problem.equivalent(reference.pto_velocity).system.equivalent_values
        device = alone.linearised(felt)
        model = Model.of(device.system, setup.plant.radiation, setup.step)
        return cls(device, model, reference, usual_damping(device), _planning_loss(device, reference))


def _with_laws(alone: Problem) -> Problem:
    if not alone.system.equivalents:
        return alone
    system = alone.system.with_its_laws
    return LawProblem(
        system, alone.waves, system.port(alone.waves.omega), alone.limits, alone.loss, {}, alone.converter
    )


def _planning_loss(device: Problem, reference: Response) -> float:
    """Give the loss under which the best control without limits pushes as hard as the reference does."""
    if device.is_convex and "torque_rms" not in reference.limits_reached:
        return device.loss
    wanted = np.linalg.norm(reference.problem.channels["effort"](reference.pto_velocity))
    for more in np.geomspace(1e-3, 30, 240) / usual_damping(device):
        lossy = replace(device, loss=device.loss + more)
        if np.linalg.norm(lossy.channels["effort"](lossy.unconstrained_velocity)) <= wanted:
            break
    return float(lossy.loss)
