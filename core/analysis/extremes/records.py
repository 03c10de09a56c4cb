"""Many records of one sea, each as long as the sea lasts, and what each needs of the limits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wecscope.core.base.numeric import Complex
from wecscope.core.case import Case
from wecscope.core.case.building import build_device, build_problem
from wecscope.core.case.realisation import exposed
from wecscope.core.control.outcomes import Utilisation
from wecscope.core.control.problem import Problem
from wecscope.core.control.smallest_limit import BRACKET, starting_limit
from wecscope.core.control.utilisation import utilisation
from wecscope.core.control.wave_groups import WaveGroup, WaveGroups
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.signals import can_conflict
from wecscope.core.waves.spectra import random_waves

_FEWEST, _FEWEST_FAILING = 40, 4
"""Records in all, and among those that the confidence lets fail."""
_ROOM = 1.003
"""A changed case keeps this much in hand, since its own verdict may differ by the programs' tolerance."""


@dataclass(frozen=True, eq=False)
class Records:
    """A sea with no random phases has one. The waves do not depend on the device or its limits."""

    case: Case
    problem: Problem

    @classmethod
    def of(cls, case: Case, hydrodynamics: Hydrodynamics) -> Self:
        natural_frequency = build_device(case, hydrodynamics).natural_frequency
        return cls(case, build_problem(exposed(case, natural_frequency), hydrodynamics))

    @property
    def count(self) -> int:
        return records_for(self.case.extremes.wanted_chance) if self.case.sea.is_random else 1

    @property
    def duration(self) -> float:
        return self.problem.waves.repeat_period

    def elevation(self, index: int) -> Complex:
        own = self.problem.waves.elevation
        if not self.case.sea.is_random:
            return own
        return random_waves(np.abs(own) ** 2 / 2, [self.seed, index])

    def record(self, index: int) -> Problem:
        return self.problem.with_waves(self.elevation(index))

    def worst_group(self, index: int, floor: float = 0.0, enough: float = math.inf) -> WaveGroup:
        if self._whole_verdict:
            return WaveGroup(self._whole_verdict.value, None)
        if not can_conflict(self.problem.limits):
            return WaveGroup(0.0, None)
        return self._groups.worst(self.elevation(index), floor, enough)

    def worst_groups(self) -> Iterator[WaveGroup]:
        return map(self.worst_group, range(self.count))

    @property
    def leave_out_power(self) -> bool:
        """Whether limits on power may matter, and are not judged."""
        is_judged = self._whole_verdict and self._whole_verdict.control.problem.converter.has_limits
        return self.problem.power_can_conflict and not is_judged

    @cached_property
    def _whole_verdict(self) -> Utilisation | None:
        """That on a single short record, which needs no cutting into groups."""
        if self.case.sea.is_random or self.problem.waves.are_many:
            return None
        verdict = utilisation(self.problem)
        return utilisation(self.problem.convex) if verdict.failure else verdict

    @cached_property
    def seed(self) -> int:
        return self.case.values().get("sea.seed") or 0

    @cached_property
    def _groups(self) -> WaveGroups:
        return WaveGroups(self.problem)


def records_for(confidence: float) -> int:
    """Give the number of random records from which a verdict at this confidence is found."""
    return max(_FEWEST, math.ceil(_FEWEST_FAILING / (1 - confidence) - 1e-6))


def rank_at(confidence: float, count: int) -> int:
    """The place, from zero for the worst, of the worst record that must hold."""
    return math.floor((1 - confidence) * count + 1e-6)


@dataclass(frozen=True, eq=False)
class AtConfidence:
    """The records as a basis for remedies and smallest limits, which need only hold in this share of them."""

    records: Records
    utilisations: list[float]
    """For a record that cannot matter, an upper bound will do."""
    confidence: float
    precision = BRACKET
    room = _ROOM

    @classmethod
    def of(cls, records: Records) -> Self:
        """At the case's own confidence."""
        confidence, utilisations = records.case.extremes.wanted_chance, list[float]()
        rank = rank_at(confidence, records.count)
        for index in range(records.count):
            floor = sorted(utilisations)[-rank - 1] if index > rank else 0.0
            utilisations.append(records.worst_group(index, floor).utilisation)
        return cls(records, utilisations, confidence)

    @property
    def case(self) -> Case:
        return self.records.case

    @property
    def problem(self) -> Problem:
        return self.records.problem

    @property
    def utilisation(self) -> float:
        return sorted(self.utilisations, reverse=True)[self._rank]

    def utilisation_of(self, case: Case) -> float:
        """That of this case with other limits or other heights."""
        changed = Records.of(case, self.problem.system.hydrodynamics)
        growth, worst = self._most_growth(changed), list[float]()
        for index in np.argsort(self.utilisations)[::-1].tolist():
            floor = worst[0] if len(worst) > self._rank else 0.0
            if self.utilisations[index] < floor / growth:
                break
            worst = sorted([*worst, changed.worst_group(index, floor).utilisation])[-self._rank - 1 :]
        return _ROOM * worst[0]

    def estimate_limit(self, name: str) -> float | None:
        """Zero if the others hold with this signal at zero, None if they clash, and else a start for a search."""
        others = self.records.problem.with_limits({key: at for key, at in self.problem.limits.items() if key != name})
        failing = 0
        for index in range(self.records.count):
            record = others.with_waves(self.records.elevation(index))
            failing += not record.within_limits(record.channels[name].nulled())
            if failing > self._rank:
                break
        else:
            return 0.0
        if self.utilisation > 1 and self.utilisation_of(self.case.with_limits({name: None})) > 1:
            return None
        return starting_limit(self.problem, name, self.utilisation)

    @property
    def _rank(self) -> int:
        return rank_at(self.confidence, self.records.count)

    def _most_growth(self, changed: Records) -> float:
        """No record's utilisation grows by more than this factor."""
        old, new = self.problem.limits, changed.problem.limits
        if self.case.has_laws or new.keys() - old.keys() or len(old) < 2:
            return math.inf
        higher = changed.case.sea.significant_height / self.case.sea.significant_height
        return higher * max((old[name] / limit for name, limit in new.items()), default=1.0)
