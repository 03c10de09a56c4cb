"""A steady Kalman filter for the hull and the waves together, and the error of the forecast that follows from it."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import block_diag

from wecscope.core.base.numeric import Real
from wecscope.core.causal.belief import Belief
from wecscope.core.causal.wave_model import WaveModel

_WHITE_FORCE = 0.01
"""The share of the waves' force that is taken to push the hull at random, for what any model gets wrong."""
_MISSED_PERIODS = 0.15
"""A force that the model misses is expected to fade over this share of the peak period."""
_LEAST_FORCE = 0.1
"""A mode that the waves hardly push is doubted as if they accelerated it by this share of the most."""
_DOUBLINGS = 11
"""The filter is that which 2,048 readings would lead to. A mode that no sensor sees then has a large, finite error."""


@dataclass(frozen=True, eq=False)
class Estimator:
    """Its state is the hull's, then that of the waves, and then the force on each mode that the model misses."""

    transition: Real
    push: Real
    """What one newton of each take-off adds to the state in one interval."""
    noise: Real
    """The covariance of what an interval adds to the state unforeseen."""
    sensing: Real
    """By sensor and state."""
    gain: Real
    """By state and sensor."""
    error: Real
    """The covariance of the estimate's error, just after a reading."""
    surprise: Real
    """The standard deviation by which each reading should differ from what was expected."""
    excitation: Real
    """By mode and state: the waves' force over the coming interval."""
    elevation: Real
    """By state."""
    pressing: Real
    """By state: the signals of the real pressure."""

    @classmethod
    def of(cls, belief: Belief, waves: WaveModel, doubt: float) -> Self:
        model = belief.model
        hull = len(model.transition)
        modes = model.modes
        scales = _force_scales(belief)
        fading = math.exp(-1 / (_MISSED_PERIODS * belief.period))

        transition = block_diag(model.transition, waves.transition, fading * np.eye(modes))
        transition[:hull, hull:] = model.forcing @ np.hstack([waves.outputs[1 : 1 + modes], np.diag(scales)])
        random_push = model.forcing * _WHITE_FORCE * scales
        noise = block_diag(random_push @ random_push.T, waves.noise, doubt**2 * (1 - fading**2) * np.eye(modes))
        size = len(transition)
        sensing = belief.sensors @ np.eye(modes, size)

        expected = _steady_covariance(transition, noise, sensing / belief.noise[:, None])
        spread = sensing @ expected @ sensing.T + np.diag(belief.noise**2)
        gain = np.linalg.solve(spread, sensing @ expected).T
        outputs = np.pad(waves.outputs, [(0, 0), (hull, modes)])
        push = np.pad(model.push, [(0, size - hull), (0, 0)])
        error = expected - gain @ sensing @ expected
        surprise = np.sqrt(spread.diagonal())
        excitation, pressing = np.split(outputs[1:], [modes])
        return cls(transition, push, noise, sensing, gain, error, surprise, excitation, outputs[0], pressing)

    def errors_ahead(self, intervals: int) -> Real:
        """Give the covariance of the forecast's error now and after each interval, for given forces."""
        errors = [self.error]
        for _ in range(intervals):
            errors.append(self.transition @ errors[-1] @ self.transition.T + self.noise)
        return np.array(errors)


def model_of_waves(belief: Belief) -> WaveModel:
    """Its signals are the elevation, the forces and those of the real pressure, in the middle of an interval."""
    needs_elevation = "submergence" in belief.limits or bool(belief.pressure.modes)
    accelerations = _accelerations(belief)
    forces = belief.excitation * (accelerations > 1e-6 * accelerations.max())[:, None]
    signals = np.vstack([needs_elevation * belief.elevation, forces, belief.pressure.signals])
    return WaveModel.of(belief.omega, signals, belief.interval, belief.period)


def _accelerations(belief: Belief) -> Real:
    """Give the RMS force on each mode over the root of its mass, by which modes of any units can be compared."""
    return np.linalg.norm(belief.excitation, axis=1) / np.sqrt(2 * belief.system.mass.diagonal())


def _force_scales(belief: Belief) -> Real:
    accelerations = _accelerations(belief)
    return np.maximum(accelerations, _LEAST_FORCE * accelerations.max()) * np.sqrt(belief.system.mass.diagonal())


def _steady_covariance(transition: Real, noise: Real, sensing: Real) -> Real:
    """Solve Riccati's equation by doubling, for readings of unit noise.

    SciPy's solver refuses a machine with a free mode that no sensor sees, such as a hull that may drift.
    """
    spread = transition.T
    information = sensing.T @ sensing
    covariance = noise
    for _ in range(_DOUBLINGS):
        inverse = np.linalg.inv(np.eye(len(spread)) + information @ covariance)
        covariance = covariance + spread.T @ covariance @ inverse @ spread
        information = information + spread @ inverse @ information @ spread.T
        spread = spread @ inverse @ spread
    return (covariance + covariance.T) / 2
