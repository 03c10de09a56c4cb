"""A run from rest, which goes on until it has settled."""

from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from wecscope.core.causal.controller import Causal
from wecscope.core.plant.forcing import BLOCK
from wecscope.core.plant.periodic import drift
from wecscope.core.plant.trace import Trace
from wecscope.core.realtime.loop import Constant, Control, Loop
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.tally import Tally

_SETTLED = 0.004
"""The share of the motion's size that may still be left of the start."""
_SETTLED_IN_NOISE = 0.05
"""A controller with noisy sensors never repeats itself more closely than about this."""
_SLOWEST = 20
"""What is left of the start is taken to be at most so many times the change over one window."""
_NO_PROGRESS = 4
"""A motion that comes no nearer to repeating in so many windows is taken as it is, and measured over them all."""
_MOST_PERIODS, _MOST_PLANNED_PERIODS = 3000, 800


@dataclass(frozen=True, eq=False)
class Outcome:
    loop: Loop
    start: Tally | None
    """None in still water, where the start is what is measured."""
    settled: Tally
    drift: float
    """The share by which the motion changed over the last whole periods of the waves, or zero if there were none."""
    trace: Trace | None
    """The whole run, if it was asked for or is short."""


def run_until_settled(setup: SimulationSetup, control: Control, keep: bool = False) -> Outcome:
    """With `keep`, the signals are kept however long the run is."""
    loop = Loop(setup, setup.plant, control)
    trajectory = loop.trajectory
    kept: list[Trace] = []

    def measure(steps: int) -> tuple[Tally, float]:
        before = trajectory.motion
        tally = None
        for done in range(0, steps, BLOCK):
            trace = loop.run(min(BLOCK, steps - done))
            tally = tally + Tally.of(setup, trace) if tally else Tally.of(setup, trace)
            kept.append(trace)
            if trajectory.now > BLOCK and not keep:
                kept.clear()
        assert tally
        return tally, drift(setup.plant, before, trajectory.motion, trace)

    tallies = [measure(setup.measured_from)[0]] if setup.measured_from else []
    most = setup.period * (_MOST_PERIODS if isinstance(control, Constant) else _MOST_PLANNED_PERIODS)
    slowness = float(np.clip(setup.decay / setup.window, 1, _SLOWEST))
    settled = _SETTLED_IN_NOISE if isinstance(control, Causal) else _SETTLED
    drifts: list[float] = []
    measured = 1
    while True:
        tally, change = measure(setup.duration - setup.measured_from)
        tallies.append(tally)
        drifts.append(change)
        if not setup.goes_on or slowness * change < settled or trajectory.now + setup.window > most:
            break
        if len(drifts) - int(np.argmin(drifts)) > _NO_PROGRESS:
            measured = _NO_PROGRESS
            break
    start = reduce(add, tallies[:-measured]) if setup.measured_from else None
    whole = kept[0].followed_by(*kept[1:]) if kept else None
    is_comparable = setup.covers_whole_periods and measured == 1
    return Outcome(loop, start, reduce(add, tallies[-measured:]), change if is_comparable else 0.0, whole)
