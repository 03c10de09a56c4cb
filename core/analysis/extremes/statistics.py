"""What each controller does over the duration, from as many records as a stable answer needs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from wecscope.core.analysis.extremes.loads import crests_of, force_range
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.base.numeric import Real
from wecscope.core.control.gains import Gains
from wecscope.core.control.response import Response

EXCEEDED = ("stroke", "force", "power")
_FEWEST = 5
_OF_POWER, _OF_PEAKS = 0.005, 0.02
"""The standard errors that are enough, as shares."""
_POINTS = 60


@dataclass(frozen=True, eq=False)
class Loads:
    """What one record does under one controller."""

    mean_power: float
    peaks: dict[str, float]
    overruns: int
    force_range: float | None
    crests: dict[str, Real]
    gains: Gains | None

    @classmethod
    def of(cls, response: Response, exponent: float | None) -> Self:
        """Without the `exponent` of the S-N curve, the fatigue is left out. It is slow to count."""
        crests = {name: crests_of(response, name).heights for name in EXCEEDED}
        peaks = response.peaks | {"power": float(crests["power"][0])}
        fatigue = exponent and force_range(response, exponent)
        return cls(response.mean_power, peaks, response.count_overruns(), fatigue, crests, response.gains)


@dataclass(frozen=True)
class Statistics:
    """Medians over the records, in SI units, but for the two means. Peaks are those of the worst take-off."""

    records: int
    mean_power: float
    mean_power_error: float
    """Its standard error."""
    peaks: dict[str, float]
    """By signal, and for the total power."""
    overruns_per_hour: float
    """The mean rate of crests and troughs beyond a limit on the motion."""
    equivalent_force_range: float
    gains: dict[str, float] | None
    exceedance: dict[str, tuple[list[float], list[float]]]
    """For the stroke, the force and the power: levels, and how many crests an hour pass each."""

    @property
    def power_error_share(self) -> float | None:
        """The standard error as a share of the mean power. None if there is only one record."""
        return abs(self.mean_power_error / self.mean_power) if self.mean_power and self.mean_power_error else None

    @classmethod
    def of(cls, records: Records, order: Sequence[int], control: Callable[[int], Response]) -> Self:
        """`control` gives the response to the record of an index. They are taken in this order."""
        loads: list[Loads] = []
        for index in order:
            # The fatigue varies as little as the power does.
            exponent = records.case.extremes.exponent if len(loads) < _FEWEST else None
            loads.append(Loads.of(control(index), exponent))
            if len(loads) >= _FEWEST and _is_stable(loads):
                break
        return cls.of_loads(loads, records.duration)

    @classmethod
    def of_loads(cls, loads: Sequence[Loads], duration: float) -> Self:
        """The `duration` (s) is that of each record."""
        hours = len(loads) * duration / 3600
        powers = [record.mean_power for record in loads]
        gains = loads[-1].gains
        return cls(
            len(loads),
            float(np.mean(powers)),
            _standard_error(powers),
            {name: float(np.median([record.peaks[name] for record in loads])) for name in loads[0].peaks},
            sum(record.overruns for record in loads) / hours,
            float(np.median([record.force_range for record in loads if record.force_range is not None])),
            vars(gains) if gains else None,
            {name: _exceedance(np.concatenate([record.crests[name] for record in loads]), hours) for name in EXCEEDED},
        )

    def summary(self) -> dict[str, Any]:
        peaks = {f"peak_{name}": value for name, value in self.peaks.items()}
        return {name: value for name, value in vars(self).items() if name != "peaks"} | peaks


def spread_out(utilisations: Sequence[float]) -> list[int]:
    """The records' indices, in an order in which the first few already span the calm ones and the rough ones."""
    ranked, golden = np.argsort(utilisations).tolist(), (math.sqrt(5) - 1) / 2
    shares = [0.5, 0.3, 0.7, 0.1, 0.9, *(step * golden % 1 for step in range(1, 9 * len(ranked)))]
    return list(dict.fromkeys(ranked[int(share * len(ranked))] for share in shares))


def _standard_error(values: Sequence[float]) -> float:
    return float(np.std(values, ddof=1)) / math.sqrt(len(values)) if len(values) > 1 else 0.0


def _is_stable(loads: list[Loads]) -> bool:
    """A median's error is a quarter more than a mean's. So few records may agree by chance, hence the margin."""
    margin = 1 + 5 / len(loads)
    columns = [(_OF_POWER, [record.mean_power for record in loads])]
    columns += [(_OF_PEAKS / 1.25, [record.peaks[name] for record in loads]) for name in ("force", "stroke")]
    return all(margin * _standard_error(values) <= allowed * abs(np.mean(values)) for allowed, values in columns)


def _exceedance(heights: Real, hours: float) -> tuple[list[float], list[float]]:
    counts = np.unique(np.geomspace(1, len(heights), _POINTS).round().astype(int))
    counts = np.union1d(counts, np.linspace(1, len(heights), _POINTS // 2).round().astype(int))
    return np.sort(heights)[::-1][counts - 1].tolist(), (counts / hours).tolist()
