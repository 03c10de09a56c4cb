"""The machine's signals over the horizon, as the controller foresees them.

Each is a matrix over one vector: the planned orders, and then what is *known*. That is the estimate, what the real
pressure is expected to add, the orders that are on their way to the drives, and the drives' last efforts.
"""

import math

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.causal.belief import Belief
from wecscope.core.causal.estimator import Estimator
from wecscope.core.model.signals import LIMITS, SIGNALS

_PERIODS = 1.75
"""The horizon, in peak periods. The forecast has faded by then."""
_GROWTH = 6
"""A planned order is held for one interval more each time that it lies this many further ahead."""
_LONGEST_HOLD = 0.1
"""Of the peak period."""


class Horizon:
    def __init__(self, belief: Belief, estimator: Estimator) -> None:
        self.belief = belief
        self.estimator = estimator
        self.edges = _edges(belief.period)
        """The intervals at which each planned order begins, and at which the last one ends."""
        self.delay = int(np.argmax(belief.lag))
        """The whole intervals before an order takes effect."""
        takeoffs = belief.model.takeoffs
        size = len(estimator.transition)
        blocks = len(self.edges) - 1
        earlier = max(len(belief.lag) - 1, 1)
        self.unknowns = blocks * takeoffs
        hulls = list(belief.pressure.modes)
        sizes = [self.unknowns, size, blocks * len(hulls), earlier * takeoffs, takeoffs]
        planned, estimate, pressed, sent, last_effort = np.split(np.eye(sum(sizes)), np.cumsum(sizes)[:-1])

        self.planned = belief.usual_effort[:, None] * planned.reshape(blocks, takeoffs, -1)
        """By block and take-off. The unknowns are in units of the usual effort."""
        holds = np.diff(self.edges)
        holds[-1] += self.delay
        self.last_order = sent[:takeoffs]
        orders = np.concatenate([sent.reshape(earlier, takeoffs, -1)[::-1], np.repeat(self.planned, holds, axis=0)])
        self.lifting = np.pad(belief.model.forcing[:, hulls], [(0, size - len(belief.model.forcing)), (0, 0)])
        """What one newton of pressure on each hull adds to the state in one interval."""
        pressures = np.repeat(pressed.reshape(blocks, len(hulls), sum(sizes)), holds, axis=0)
        efforts = [last_effort]
        states = [estimate]
        for newest, pressure in enumerate(pressures, earlier):
            recent = orders[newest + 1 - len(belief.lag) : newest + 1]
            efforts.append(belief.persistence * efforts[-1] + np.tensordot(belief.lag[::-1], recent, 1))
            states.append(estimator.transition @ states[-1] + estimator.push @ efforts[-1] + self.lifting @ pressure)
        self.efforts = np.array(efforts[1:])
        """By interval and take-off."""
        self.jumps = np.diff(efforts, axis=0)
        self.states = np.array(states)
        """Now, and after each interval."""
        self._errors = estimator.errors_ahead(len(self.efforts))

    @property
    def ends(self) -> np.ndarray:
        """The instants at which each planned order has had its effect."""
        return self.edges[1:] + self.delay

    def reading(self, name: str) -> Real:
        """Give the weights on the state of the "stroke", "velocity", "submergence" or "motion", by row."""
        rows = self.widened(self.belief.model.reading(name))
        if name != "submergence":
            return rows
        # The estimate has the elevation half an interval later.
        return rows + self.estimator.elevation @ (3 * np.eye(rows.shape[1]) - self.estimator.transition) / 2

    def in_blocks(self, rows: Real, later: float = 0.0) -> Real:
        """Give what these weights on the state read in the middle of each block, or so many intervals later."""
        middles = np.minimum((self.edges[:-1] + self.edges[1:]) / 2 + later, len(self.efforts))
        return rows @ (self.states[np.floor(middles).astype(int)] + self.states[np.ceil(middles).astype(int)]) / 2

    def widened(self, rows: Real) -> Real:
        """From weights on the hull's state to weights on the estimator's."""
        return np.pad(rows, [(0, 0), (0, len(self.estimator.transition) - rows.shape[1])])

    def limited(self, name: str) -> tuple[Real, Real]:
        """Give a limit's signal at the `ends`, by instant and row, and the standard deviation of its error."""
        system = self.belief.system
        if name == "tension":
            stretching = system.line_springs @ self.reading("motion")
            pull, error = self.limited("force")
            drop = -stretching @ self.states[self.ends] - system.line_takeoffs @ pull
            return drop, self._spread(stretching) + error @ system.line_takeoffs.T
        if name in ("stroke", "velocity", "submergence", "motion"):
            return self.reading(name) @ self.states[self.ends], self._spread(self.reading(name))
        mixes = [SIGNALS[LIMITS[name].signal].mix(train) for train in system.drivetrains]
        before, after = map(self.widened, self.belief.model.over_a_step(mixes))
        last = self.ends - 1
        signal = before @ self.states[last] + after @ self.states[self.ends]
        signal += np.array([[mix.effort] for mix in mixes]) * self.efforts[last]
        signal += np.array([[mix.effort_rate] for mix in mixes]) * self.jumps[last] / self.belief.interval
        return signal, self._spread(before + after @ self.estimator.transition)

    def _spread(self, rows: Real) -> Real:
        return np.sqrt(np.einsum("ri,kij,rj->kr", rows, self._errors[self.ends], rows, optimize=True).clip(0))


def _edges(period: float) -> np.ndarray:
    longest = max(math.floor(_LONGEST_HOLD * period + 0.5), 1)
    edges = [0]
    while edges[-1] < _PERIODS * period:
        edges.append(edges[-1] + min(1 + edges[-1] // _GROWTH, longest))
    return np.array(edges)
