"""The causal controller's doubt and restraint, from short runs in ordinary waves that no verdict uses."""

import math
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from wecscope.core.analysis.as_built.groups import Groups
from wecscope.core.causal.belief import Tuning
from wecscope.core.plant.plant import UnstableError

_PERIODS = 60
"""Peak periods."""
_DOUBTS = (0.0, 0.02, 0.05, 0.1, 0.2)
"""A real hull always gets some, since its pressure is harder to foresee in high groups than in these waves."""
_PLAIN_DOUBT = 0.05
"""A machine that needs no more than this is as its model says, and gains nothing from restraint."""
_CREDIBLE_BIAS = 4.0
"""Standard deviations. The readings of a machine that is just as its model says seldom stray further."""
_RESTRAINTS = (0.0, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0)
_CLEAR_GAIN = 0.01
_OVERRUN_PRICE = 5
"""In a steady sea, each share of motion beyond a limit counts as this many shares of the power lost."""
_RMS_ALLOWED = 0.97
_RMS_HALVINGS = 3


class Rehearsed(NamedTuple):
    tuning: Tuning
    power: float = -math.inf
    bias: float = math.inf
    rms_usage: float = 0.0
    """Of a limit on the RMS torque, in the sea as a whole."""


def rehearse(groups: Groups) -> Rehearsed:
    """Find the least doubt that explains the readings, and the restraint that gives the most power."""
    machine = groups.machine
    if machine.is_steady:
        stretch = groups.stretch(groups.ranked[0])
    else:
        stretch = machine.stretch(groups.elevation(0), 0, round(_PERIODS * machine.period), groups.seed())
    whole_sea = np.linalg.norm(machine.problem.waves.elevation) / math.sqrt(2)
    to_the_sea = float(whole_sea / stretch.waves[stretch.lead :, 0, 0].std())

    @cache
    def run(tuning: Tuning) -> Rehearsed:
        try:
            ride = machine.ride(tuning, stretch)
        except UnstableError:
            return Rehearsed(tuning)
        power = ride.trace.mean_power
        power -= abs(power) * _OVERRUN_PRICE * max(machine.usage(ride.trace).peak - 1, 0) * machine.is_steady
        return Rehearsed(tuning, power, ride.bias, to_the_sea * machine.rms_usage(ride.trace))

    def with_least_doubt(tuning: Tuning) -> Rehearsed:
        for doubt in _DOUBTS[1:] if machine.plant.details.surfaces else _DOUBTS:
            trial = run(replace(tuning, doubt=doubt))
            if trial.bias <= _CREDIBLE_BIAS:
                break
        return trial

    def with_best_restraint(tuning: Tuning) -> Rehearsed:
        runs: list[Rehearsed] = []
        for restraint in _RESTRAINTS:
            runs.append(run(replace(tuning, restraint=restraint)))
            best = max(runs, key=_merit)
            if best.power > 0 and best.rms_usage <= _RMS_ALLOWED and best not in runs[-2:]:
                break
        looser = runs[max(runs.index(best) - 1, 0)]
        for _ in range(_RMS_HALVINGS if looser.rms_usage > _RMS_ALLOWED >= best.rms_usage else 0):
            middle = run(replace(tuning, restraint=(looser.tuning.restraint + best.tuning.restraint) / 2))
            if middle.rms_usage > _RMS_ALLOWED:
                looser = middle
            else:
                best = middle
        return best

    first = with_least_doubt(Tuning())
    # A force that is weak for its hull could never take out what a plan leaves in it.
    modest = run(replace(first.tuning, stored=0.0))
    if modest.power > first.power + _CLEAR_GAIN * abs(first.power):
        first = modest
    problem = machine.problem
    is_plain = problem.is_convex and machine.case.devices == 1 and not machine.case.has_laws and machine.judged
    if is_plain and first.tuning.doubt <= _PLAIN_DOUBT and first.rms_usage <= _RMS_ALLOWED and first.power > 0:
        return first
    restrained = with_best_restraint(first.tuning)
    calmer = with_least_doubt(restrained.tuning)
    return calmer if _merit(calmer) >= _merit(restrained) else restrained


def _merit(rehearsed: Rehearsed) -> tuple[bool, float, float]:
    return rehearsed.power > -math.inf, -max(rehearsed.rms_usage, _RMS_ALLOWED), rehearsed.power
