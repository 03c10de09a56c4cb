"""A periodic sea as a Fourier series."""

import math
from dataclasses import dataclass

import numpy as np

from wecscope.core.base.numeric import Complex, Real

_MANY = 300


@dataclass(frozen=True, eq=False)
class Waves:
    omega: Real
    """Harmonics 1 to n of the repeat period (rad/s)."""
    elevation: Complex
    """Complex amplitude of each harmonic (m)."""
    variance_share: float
    """Share of the sea's variance that these harmonics hold."""
    power: float | None
    """Energy flux per metre of crest (W/m)."""

    @property
    def repeat_period(self) -> float:
        return float(2 * math.pi / self.omega[0])

    @property
    def count(self) -> float:
        """The number of waves in one repeat period, by their mean frequency."""
        return float(np.average(np.arange(1, len(self.omega) + 1), weights=np.abs(self.elevation) ** 2 + 1e-300))

    @property
    def are_many(self) -> bool:
        """Whether the record holds enough wave groups for statistics, as about half an hour of sea does."""
        return self.count > _MANY

    @property
    def is_regular(self) -> bool:
        return np.count_nonzero(self.elevation) == 1
