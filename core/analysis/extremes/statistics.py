"""What each controller does over the duration, from as many records as a stable answer needs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from wecscope.core.analysis.extremes.loads import crests_of, force_range
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.base.numeric import Real
from wecscope.core.control.response import Response

EXCEEDED = ("stroke", "force", "power")
_FEWEST = 5
_OF_POWER, _OF_PEAKS = 0.005, 0.02
"""The standard errors that are enough, as shares."""
_POINTS = 60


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

    @classmethod
    def of(cls, records: Records, order: Sequence[int], control: Callable[[int], Response]) -> Self:
        """`control` gives the response to the record of an index. They are taken in this order."""
        rows: list[dict[str, float]] = []
        crests: dict[str, list[Real]] = {name: [] for name in EXCEEDED}
        for index in order:
            response = control(index)
            for name, heights in crests.items():
                heights.append(crests_of(response, name).heights)
            rows.append(response.peaks | {"power": float(crests["power"][-1][0]), "mean": response.mean_power})
            rows[-1]["overruns"] = response.count_overruns()
            if len(rows) <= _FEWEST:  # It varies as little as the power, and is slow to count.
                rows[-1]["range"] = force_range(response, records.case.extremes.exponent)
            if len(rows) >= _FEWEST and _is_stable(rows):
                break

        def column(name: str) -> list[float]:
            return [row[name] for row in rows if name in row]

        hours = len(rows) * records.duration / 3600
        return cls(
            len(rows),
            float(np.mean(column("mean"))),
            _standard_error(column("mean")),
            {name: float(np.median(column(name))) for name in (*response.peaks, "power")},
            sum(column("overruns")) / hours,
            float(np.median(column("range"))),
            vars(response.gains) if response.gains else None,
            {name: _exceedance(np.concatenate(heights), hours) for name, heights in crests.items()},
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


def _is_stable(rows: list[dict[str, float]]) -> bool:
    """A median's error is a quarter more than a mean's. So few records may agree by chance, hence the margin."""
    margin = 1 + 5 / len(rows)
    for name, allowed in {"mean": _OF_POWER, "force": _OF_PEAKS / 1.25, "stroke": _OF_PEAKS / 1.25}.items():
        values = [row[name] for row in rows]
        if margin * _standard_error(values) > allowed * abs(np.mean(values)):
            return False
    return True


def _exceedance(heights: Real, hours: float) -> tuple[list[float], list[float]]:
    counts = np.unique(np.geomspace(1, len(heights), _POINTS).round().astype(int))
    counts = np.union1d(counts, np.linspace(1, len(heights), _POINTS // 2).round().astype(int))
    return np.sort(heights)[::-1][counts - 1].tolist(), (counts / hours).tolist()
