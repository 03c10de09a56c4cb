"""Example climates for use without a file. They are synthetic: no site was measured."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from wecscope.core.readers.waves.data import SeaStates

_RAREST = 1e-4


@dataclass(frozen=True)
class Climate:
    """Hs follows a Weibull distribution. Given Hs, Te is lognormal with the median `period + 2.2 sqrt(Hs)`."""

    scale: float
    shape: float
    period: float
    step: float
    """Of the height's bins (m). The period's are 1 s."""
    spread: float = 0.15

    @cached_property
    def sea_states(self) -> SeaStates:
        heights, periods = self.step * np.arange(25), np.arange(2.0, 21)
        hs, te = (heights[1:] + heights[:-1]) / 2, periods[:-1] + 0.5
        by_height = -np.diff(np.exp(-((heights / self.scale) ** self.shape)))
        median = self.period + 2.2 * np.sqrt(hs[:, None])
        share = by_height[:, None] * np.diff(ndtr(np.log(periods / median) / self.spread))
        rows, columns = np.nonzero(share > _RAREST)
        facts = {
            "Hs": f"Weibull, scale {self.scale:g} m, shape {self.shape:g}",
            "Te": f"lognormal, median {self.period:g} + 2.2 √Hs s, σ {self.spread:g}",
        }
        return SeaStates(
            format="Synthetic climate",
            facts=facts,
            hs=hs[rows],
            period=te[columns],
            period_kind="te",
            weight=share[rows, columns],
            bins=(hs[: rows.max() + 1], te[columns.min() : columns.max() + 1]),
        )


CLIMATES = {
    "sheltered": Climate(1.1, 1.7, 3.0, 0.25),
    "moderate": Climate(2.1, 1.9, 4.6, 0.5),
    "energetic": Climate(3.2, 1.9, 5.6, 0.5),
}
DEFAULT_CLIMATE = "moderate"
