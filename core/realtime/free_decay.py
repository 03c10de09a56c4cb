"""The turning points, period and damping of a device that was released in still water."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from wecscope.core.base.numeric import Real

_SMALLEST_SWING = 0.01
"""A swing below this share of the release is too small to be measured."""


@dataclass(frozen=True)
class Decay:
    """The result of a decay test, in the mode that was released. `Run.decay` gives it."""

    release: float
    """The position (m or rad) from which it started."""
    times: list[float]
    """The times (s) of the turning points after the release, in order."""
    peaks: list[float]
    """The positions (m or rad) at those times."""

    @classmethod
    def of(cls, release: float, step: float, positions: Real, velocities: Real) -> Self:
        """Find them in samples from the middle of each step (s)."""
        times = []
        peaks = [release]
        for index in np.flatnonzero(velocities[:-1] * velocities[1:] < 0):
            share = velocities[index] / (velocities[index] - velocities[index + 1])
            peak = float(positions[index] + velocities[index] * share * step / 2)
            if abs(peak - peaks[-1]) < _SMALLEST_SWING * abs(release):
                break
            times.append(float(index + 0.5 + share) * step)
            peaks.append(peak)
        return cls(release, times, peaks[1:])

    @property
    def period(self) -> float | None:
        """Twice the mean time (s) between turning points. None if the device does not swing back."""
        return 2 * self.times[-1] / len(self.times) if self.times else None

    @property
    def damping_ratio(self) -> float | None:
        """The share of critical damping, from the logarithmic decrement of the swings. It needs two of them."""
        swings = np.abs(np.diff([self.release, *self.peaks]))
        if len(swings) < 2:
            return None
        decrement = math.log(swings[0] / swings[-1]) / (len(swings) - 1)
        return decrement / math.hypot(math.pi, decrement)

    def summary(self) -> dict[str, object]:
        return vars(self) | {"period": self.period, "damping_ratio": self.damping_ratio}
