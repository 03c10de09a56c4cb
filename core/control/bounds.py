"""What the samples of the limited rows must keep to in a search. They are in units of their limits."""

import math

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.model.signals import Measure
from wecscope.core.solvers.fusing import can_fuse
from wecscope.core.solvers.splitting import Splitting
from wecscope.core.solvers.tables import Box


class Bounds:
    """Each row stays within its `reach`, which is by row, or by row and instant."""

    def __init__(self, measures: list[Measure], reach: Real | None = None) -> None:
        self.measures = measures
        self._rms_rows = [row for row, measure in enumerate(measures) if measure == "rms"]
        self._upper = np.array([1 if measure in ("peak", "upper") else math.inf for measure in measures], np.float32)
        self._lower = np.array([-1 if measure in ("peak", "lower") else -math.inf for measure in measures], np.float32)
        self.set_reach(np.ones((len(measures), 1)) if reach is None else reach)

    def set_reach(self, reach: Real) -> None:
        self.reach = reach.astype(np.float32, copy=False)
        self._highest = self._upper[:, None] * self.reach
        self._lowest = self._lower[:, None] * self.reach

    def nearest(self, state: Real, penalties: Real) -> Real:
        """Give the allowed samples that are nearest to these."""
        allowed = np.minimum(state, self._highest)
        np.maximum(allowed, self._lowest, out=allowed)
        for row in self._rms_rows:
            size = math.sqrt(np.mean(np.square(state[row])))
            allowed[row] *= min(1.0, float(self.reach[row, 0]) / (size or 1))
        return allowed

    def run(self, splitting: Splitting, rounds: int) -> None:
        """Run rounds within these bounds. They are fused where each sample is bounded on its own."""
        samples = splitting.state.shape[1]
        if self._rms_rows or not self.measures or not can_fuse(samples):
            splitting.run(rounds, lambda state: self.nearest(state, splitting.penalties))
            return
        factor = splitting.run_fused(rounds, self.box(samples, splitting.penalties))
        self._stretch_to(factor)

    def box(self, samples: int, penalties: Real) -> Box:
        """Describe what `nearest` does, for the fused rounds."""
        return Box.between(self._lowest, self._highest, samples)

    def _stretch_to(self, factor: float) -> None:
        """Take the factor that the fused rounds have reached. Only stretched bounds have one."""

    def for_samples(self, ratio: float) -> "Bounds":
        """Give the same bounds for so many times the samples. Their reach must be by row alone."""
        return self


class StretchedBounds(Bounds):
    """The reach of some rows is a common `factor`, whose square is to be as small as it can."""

    def __init__(self, measures: list[Measure], is_stretched: Real, factor: float, samples_a_wave: float) -> None:
        super().__init__(measures)
        self.is_stretched = is_stretched
        self._stretched_column = is_stretched[:, None].astype(np.float32)
        self._fixed_column = 1 - self._stretched_column
        self._stiffness = samples_a_wave
        self._stretch_to(factor)

    def nearest(self, state: Real, penalties: Real) -> Real:
        """Take one Newton step to the factor that balances the pull of the samples beyond it, and keep within that."""
        allowed = super().nearest(state, penalties)
        beyond = np.abs(state - allowed)
        weights = penalties * self.is_stretched
        pull = weights @ beyond.sum(axis=1)
        stiffness = weights @ np.sign(beyond).sum(axis=1)
        # With no sample beyond it the step would go to zero, so it is bounded.
        step = (pull - self._stiffness * self.factor) / (stiffness + self._stiffness)
        self._stretch_to(max(self.factor + step, 0.8 * self.factor, 1e-12))
        return super().nearest(state, penalties)

    def box(self, samples: int, penalties: Real) -> Box:
        box = Box.between(self._lower[:, None], self._upper[:, None], samples)
        weights = (penalties * self.is_stretched).astype(np.float32)
        return box._replace(stretch_weights=weights, factor=self.factor, stiffness=float(self._stiffness))

    def for_samples(self, ratio: float) -> "StretchedBounds":
        return StretchedBounds(self.measures, self.is_stretched, self.factor, ratio * self._stiffness)

    def _stretch_to(self, factor: float) -> None:
        self.factor = float(factor)
        self.set_reach(self.factor * self._stretched_column + self._fixed_column)


class YieldingBounds(Bounds):
    """Some rows may pass their reach, at a price in proportion to the overrun, and as far as the `farthest` allows."""

    def __init__(self, measures: list[Measure], reach: Real | None, give: Real, farthest: Real | None = None) -> None:
        """The `give` is by row: the most that a sample is pulled back by. It is infinite for a row that must hold."""
        super().__init__(measures, reach)
        self._give = give.astype(np.float32)[:, None]
        self._farthest = None if farthest is None else Bounds(measures, farthest)

    def nearest(self, state: Real, penalties: Real) -> Real:
        within = super().nearest(state, penalties)
        overrun = state - within
        allowed = within + (overrun - overrun.clip(-self._give, self._give))
        return self._farthest.nearest(allowed, penalties) if self._farthest else allowed

    def box(self, samples: int, penalties: Real) -> Box:
        box = super().box(samples, penalties)._replace(give=self._give.ravel())
        if not self._farthest:
            return box
        return box._replace(floor=self._farthest._lowest.ravel(), ceiling=self._farthest._highest.ravel())


class PricedBounds(Bounds):
    """Some rows may pass their limits at a price, however high the penalties of a search grow."""

    def __init__(self, measures: list[Measure], prices: Real) -> None:
        """The `prices` are by row: the power (W) worth one limit's overrun. It is infinite for a row that must hold."""
        super().__init__(measures)
        self._prices = prices

    def nearest(self, state: Real, penalties: Real) -> Real:
        give = self._give_at(penalties)[:, None]
        return state - (state - super().nearest(state, penalties)).clip(-give, give)

    def box(self, samples: int, penalties: Real) -> Box:
        return super().box(samples, penalties)._replace(give=self._give_at(penalties))

    def _give_at(self, penalties: Real) -> Real:
        return (self._prices / (2 * penalties)).astype(np.float32)
