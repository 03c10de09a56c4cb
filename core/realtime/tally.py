"""What a stretch of a run amounts to. Tallies add up, so a long run need not keep its signals."""

from dataclasses import dataclass
from itertools import compress
from typing import Self

import numpy as np

from wecscope.core.analysis.plant_validity import Wetting, wetting_of
from wecscope.core.base.crests import Crests
from wecscope.core.base.numeric import Real
from wecscope.core.model.channels import SIDES
from wecscope.core.model.signals import LIMITS, OVERRUN_SLACK, measured
from wecscope.core.plant.trace import Trace
from wecscope.core.realtime.setup import SimulationSetup

POWER_LIMITS = {"power": "power", "reverse_power": "reverse power"}
"""Their names among the overshoots, and their words."""
_ROUND_OFF = 1e-9


@dataclass(frozen=True, eq=False)
class Tally:
    setup: SimulationSetup
    steps: int
    energy: float
    """J, delivered."""
    peaks: dict[str, float]
    """By signal, the highest among the take-offs that have the first one's units."""
    usages: dict[str, float]
    """By limit, the share of it that was reached. Those on an RMS value are in `squares`."""
    squares: dict[str, Real]
    """For a limit on an RMS value, the sum of the squares of its share, by take-off."""
    overruns: dict[str, Real]
    """For a limit on the motion, the crests and troughs that passed it, by row."""
    powers: Real
    """W at the terminals: the most that was delivered and the most that was drawn, by take-off."""
    saturated_steps: float
    force_travel: float
    end_stop_force: float | None
    wetting: dict[int, Wetting]

    @classmethod
    def of(cls, setup: SimulationSetup, trace: Trace) -> Self:
        problem = setup.record
        alike = problem.system.like_the_first
        peaks = {name: float(max(compress(np.abs(trace.signal(name)).max(axis=1), alike))) for name in problem.signals}
        usages, squares, overruns = {}, {}, {}
        is_saturated = np.zeros_like(trace.power, dtype=bool)
        for name, limit in problem.limits.items():
            shares = trace.weighted(name) / limit
            measure = problem.measure(name)
            if measure == "rms":
                squares[name] = np.square(shares).sum(axis=1)
                continue
            usages[name] = measured(shares, measure)
            sizes = SIDES[measure] * shares if SIDES[measure] else np.abs(shares)
            if LIMITS[name].is_cut:
                is_saturated |= sizes >= 1 - 1e-6
            else:
                crests = (Crests.of(size.clip(0), share) for size, share in zip(sizes, shares, strict=True))
                overruns[name] = np.array([row.count_above(1 + OVERRUN_SLACK) for row in crests], dtype=float)
        return cls(
            setup,
            trace.steps,
            trace.mean_power * trace.steps * trace.step,
            peaks,
            usages,
            squares,
            overruns,
            np.array([trace.terminal_power.max(axis=1), -trace.terminal_power.min(axis=1)]),
            0.0 if trace.is_locked else float(is_saturated.mean(axis=0).sum()),
            float(np.abs(np.diff(trace.signal("force")[alike])).mean(axis=0).sum()),
            trace.end_stop_force,
            wetting_of(setup.case, trace.positions, trace.rises),
        )

    def __add__(self, later: Self) -> Self:
        return type(self)(
            self.setup,
            self.steps + later.steps,
            self.energy + later.energy,
            {name: max(peak, later.peaks[name]) for name, peak in self.peaks.items()},
            {name: max(usage, later.usages[name]) for name, usage in self.usages.items()},
            {name: total + later.squares[name] for name, total in self.squares.items()},
            {name: count + later.overruns[name] for name, count in self.overruns.items()},
            np.maximum(self.powers, later.powers),
            self.saturated_steps + later.saturated_steps,
            self.force_travel + later.force_travel,
            None if self.end_stop_force is None else max(self.end_stop_force, later.end_stop_force or 0.0),
            {body: wetting + later.wetting[body] for body, wetting in self.wetting.items()},
        )

    @property
    def seconds(self) -> float:
        return self.steps * self.setup.step

    @property
    def mean_power(self) -> float:
        return self.energy / self.seconds

    @property
    def overruns_per_hour(self) -> float:
        return 3600 * max((float(rows.max()) for rows in self.overruns.values()), default=0.0) / self.seconds

    @property
    def overshoots(self) -> dict[str, float]:
        """By what share each limit was exceeded. For those on power, it is a share of the peak power."""
        usages = self.usages | {name: float(total.max() / self.steps) ** 0.5 for name, total in self.squares.items()}
        overshoots = {name: usages[name] - 1 for name in self.setup.limits}
        converter = self.setup.record.converter
        peak = float(self.powers.max()) or 1.0
        for name, reached, limits in zip(
            POWER_LIMITS, self.powers, (converter.highest, converter.most_drawn), strict=True
        ):
            if np.isfinite(limits).any():
                overshoots[name] = float((reached - np.resize(limits, len(reached))).max()) / peak
        return {name: share if share > _ROUND_OFF else 0.0 for name, share in overshoots.items()}
