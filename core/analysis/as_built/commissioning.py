"""Setting up a controller for one sea, so that it holds the limits with as little caution as it can.

It is tuned on records that no seed changes, and then judged on the case's own. If it fails there, it is made more
cautious and judged again. The verdict on one sea and the parking at a site both come from here.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wecscope.core.analysis.as_built.groups import Finding, Groups
from wecscope.core.analysis.as_built.machine import Control, Machine
from wecscope.core.analysis.as_built.rehearsal import Rehearsed, rehearse
from wecscope.core.case.building import own_gains
from wecscope.core.case.details import details_of
from wecscope.core.causal.belief import Tuning
from wecscope.core.control.gains import Gains
from wecscope.core.control.grids import shortened
from wecscope.core.control.referee import Referee
from wecscope.core.control.tuning import Trial, Tuner

_RESERVES = (0.0, 0.1, 0.2, 0.3, 0.4)
_ALLOWED_USAGES = (0.96, 0.88)
"""Gains are tuned to these shares of the limits, in turn. In a steady sea they may use them all."""
_GAINS_HARMONICS, _GAINS_EFFORT = 400, 16
_WORTH_A_LOOK = 0.6, 1.8
"""Gains are run through the wave groups if ordinary waves suggest a usage in this range."""


@dataclass(frozen=True)
class Commissioned:
    control: Control
    finding: Finding
    """On the case's own records."""
    firmest: Control
    """The setting that would hold in the highest sea."""


class Commissioning:
    """With a `rate`, so many overruns an hour are allowed. Otherwise the terms are the verdict's."""

    def __init__(self, machine: Machine, rate: float | None = None, tuning_groups: Groups | None = None) -> None:
        self.machine = machine
        self.groups = Groups(machine, rate)
        self.tuning_groups = tuning_groups or Groups(machine, rate, for_tuning=True)
        self._rate = rate

    def commission(self, name: str, to_the_end: bool = False) -> Commissioned:
        """Set up the "causal" controller, the "pi", the "damper" or the "fixed" gains."""
        for control in self._settings(name):
            finding = self.judge(control)
            if finding.holds:
                break
        if to_the_end and not finding.holds:
            finding = self.judge(control, to_the_end=True)
        return Commissioned(control, finding, self._firmest(name))

    def judge(self, control: Control, height: float = 1.0, to_the_end: bool = False) -> Finding:
        finding = self.groups.judge(control, height, to_the_end)
        return replace(finding, holds=False) if self.rms_usage(control) > 1 else finding

    def can_hold(self, name: str) -> bool:
        """Say whether some setting holds on the tuning records, without a look at the case's own."""
        if name == "causal":
            likeliest = self._tunings[-1:] if self.machine.case.sea.is_excerpt else self._tunings
            findings = map(self.tuning_groups.judge, likeliest)
            return self._rehearsed.rms_usage <= 1 and any(finding.holds for finding in findings)
        if name == "fixed":
            return self.tuning_groups.judge(self._own_gains).holds and self.rms_usage(self._own_gains) <= 1
        return self._tuned("damper", self._allowed_usages[0]).usage <= self._allowed_usages[0]

    def rms_usage(self, control: Control) -> float:
        """Give the share of a limit on the RMS torque that is used, or zero if there is none."""
        rating = self.machine.problem.limits.get("torque_rms")
        if not rating:
            return 0.0
        if isinstance(control, Tuning):
            return self._rehearsed.rms_usage
        return self._referee.response(control).reached("torque_rms") / rating

    def _settings(self, name: str) -> Iterator[Control]:
        """Give those to judge, from the boldest that holds on the tuning records."""
        if name == "causal":
            yield from self._holding_tunings()
        elif name == "fixed":
            yield self._own_gains
        else:
            for allowed in self._allowed_usages:
                trial = self._tuned(name, allowed)
                yield trial.gains
                if trial.usage > allowed:
                    break
            if self._tuner.firmest(name == "pi").usage < _WORTH_A_LOOK[1]:
                yield self._firmest(name)

    def _firmest(self, name: str) -> Control:
        if name == "causal":
            return self._tunings[-1]
        return self._own_gains if name == "fixed" else self._tuner.firmest(name == "pi").gains

    # The causal controller.

    @cached_property
    def _rehearsed(self) -> Rehearsed:
        return rehearse(self.tuning_groups)

    @cached_property
    def _tunings(self) -> list[Tuning]:
        given = self.machine.case.simulation.force_reserve
        reserves = _RESERVES if self.machine.judged else _RESERVES[:1]
        return [replace(self._rehearsed.tuning, reserve=share) for share in (reserves if given is None else [given])]

    def _holding_tunings(self) -> list[Tuning]:
        """Give the least reserve that holds on the tuning records, and all above it. If none does, give the best."""
        tunings = self._tunings
        if len(tunings) == 1:
            return tunings
        boldest = self.tuning_groups.judge(tunings[0])
        if boldest.holds:
            return tunings
        firmest = self.tuning_groups.judge(tunings[-1])
        if not firmest.holds and self.machine.is_steady:  # Where the waves can be foreseen, a reserve may only hinder.
            return sorted(tunings, key=lambda tuning: max(self.tuning_groups.judge(tuning).peaks[0], 1))[:1]
        failing = 0
        holding = len(tunings) - 1
        while firmest.holds and holding - failing > 1:
            middle = (failing + holding) // 2
            if self.tuning_groups.judge(tunings[middle]).holds:
                holding = middle
            else:
                failing = middle
        return tunings[holding:]

    # Gains.

    @cached_property
    def _own_gains(self) -> Gains:
        gains = own_gains(self.machine.case, self.machine.problem.system)
        assert gains
        return gains

    @property
    def _allowed_usages(self) -> tuple[float, ...]:
        return (0.995, *_ALLOWED_USAGES) if self.machine.is_steady else _ALLOWED_USAGES

    @cached_property
    def _referee(self) -> Referee:
        problem = self.machine.problem
        if not self.machine.is_steady:
            problem = shortened(problem.with_waves(self.tuning_groups.elevation(0)), _GAINS_HARMONICS)
        return Referee(problem, details_of(self.machine.case))

    @cached_property
    def _tuner(self) -> Tuner:
        """An end stop may be touched at the usual rate of overruns, so that the gains do not lean on it."""
        machine = self.machine
        criteria = machine.case.extremes
        has_stops = bool(details_of(machine.case).end_stops)
        rate = self._rate or (criteria.allowed_rate if has_stops else criteria.verdicts_rate(machine.records.duration))

        def in_groups(gains: Gains, estimate: float) -> float:
            if not (has_stops or _WORTH_A_LOOK[0] < estimate < _WORTH_A_LOOK[1]):
                return estimate
            return float(np.max([self.tuning_groups.level(gains), self.rms_usage(gains), has_stops * estimate]))

        has_groups = machine.judged and not machine.is_steady
        return Tuner(self._referee, rate, _GAINS_EFFORT, in_groups if has_groups else None)

    def _tuned(self, name: str, allowed: float) -> Trial:
        damper = self._tuner.best_damper(allowed)
        return self._tuner.best_pi(allowed) if name == "pi" else damper
