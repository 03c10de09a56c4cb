"""Hours of sea, judged from the few wave groups in which the limits are likeliest to be overrun.

Records are cut into windows of a few waves. Those of all records are ranked together, by the envelopes of the blocked
force and of the motion under a damper. The machine is then started from rest a little before each of the highest.
"""

import copy
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.fft import ifft, next_fast_len

from wecscope.core.analysis.as_built.designing import linear_device
from wecscope.core.analysis.as_built.machine import Control, Machine, Stretch, Usage
from wecscope.core.analysis.extremes.records import rank_at, records_for
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.control.gains import Gains
from wecscope.core.plant.plant import UnstableError
from wecscope.core.waves.spectra import random_waves

_WINDOW_PERIODS = 3
_SAMPLES_A_WINDOW = 8
"""Of an envelope."""
_GROUPS_A_FAILURE = 25
"""So many groups are looked at for each failure that is allowed, and one more."""
_SCREEN, _QUICK_SCREEN, _FAR_INSIDE = 20, 4, 0.7
"""The rest are taken to hold after so many groups, and as many again for each failure among them.

Fewer will do if they all use under this share of the limits.
"""
_OVERRUNS_FOR_A_RATE = 8
"""A rate is judged over the time in which it allows so many."""
_FEWEST_WINDOWS = 16
_TUNING_STRICTNESS = 2
"""Controllers are tuned to fail this many times more rarely than is allowed, so that they hold in other waves too."""
_TUNING_STREAM = 3
"""With this in its seed, a record is none of those of any case."""
THROWN = Usage(math.inf, 1)
"""That of a motion without bound."""


class Group(NamedTuple):
    record: int
    first: int
    """The plant's step at which it begins."""


@dataclass(frozen=True)
class Finding:
    usages: dict[Group, Usage]
    """Of the groups that were tried, in the order of their rank."""
    failures: int
    """The records that overran, or under a rate the overruns."""
    holds: bool

    @property
    def failed_records(self) -> set[int]:
        return {group.record for group, usage in self.usages.items() if usage.overruns}

    @property
    def peaks(self) -> list[float]:
        return [usage.peak for usage in self.usages.values()]


class Groups:
    """The ranked groups of some records. With a `rate` (an hour) overruns are counted, and otherwise records."""

    def __init__(self, machine: Machine, rate: float | None, for_tuning: bool = False) -> None:
        self.machine = machine
        self._rate = rate
        self._for_tuning = for_tuning
        self._stretches: dict[Group, Stretch] = {}
        duration = machine.records.duration
        strictness = _TUNING_STRICTNESS if for_tuning else 1
        confidence = machine.case.extremes.wanted_chance
        self._windows = next_fast_len(max(round(duration / machine.case.sea.peak_period / _WINDOW_PERIODS), 1))
        self.records = strictness * records_for(confidence) if self._are_random else 1
        self.allowed = rank_at(confidence, self.records // strictness) if self._are_random else 0
        self._kept = self._windows
        if rate:
            windows_an_hour = 3600 * self._windows / duration
            wanted = max(math.ceil(strictness * _OVERRUNS_FOR_A_RATE / rate * windows_an_hour), _FEWEST_WINDOWS)
            self.records = math.ceil(wanted / self._windows) if self._are_random else 1
            self._kept = min(math.ceil(wanted / self.records), self._windows)
            self.allowed = math.floor(rate * self.records * self._kept / windows_an_hour / strictness + 1e-6)

    @property
    def hours(self) -> float:
        """Of sea that its groups were picked from."""
        return self.records * self._kept / self._windows * self.machine.records.duration / 3600

    @property
    def _are_random(self) -> bool:
        return self.machine.case.sea.is_random or (self._for_tuning and self.machine.case.sea.is_excerpt)

    def under(self, machine: Machine) -> Self:
        """Give the same groups for the same machine with other limits. The two share their samples."""
        other = copy.copy(self)
        other.ranked = self.ranked
        other.machine = machine
        return other

    def elevation(self, record: int) -> Complex:
        if not (self._for_tuning and self._are_random):
            return self.machine.records.elevation(record)
        variance = np.abs(self.machine.problem.waves.elevation) ** 2 / 2
        return random_waves(variance, [0, record, _TUNING_STREAM])

    def seed(self, *place: int) -> tuple[int, ...]:
        """Give that of the sensors' noise."""
        return (0, *place) if self._for_tuning else self.machine.noise_seed(*place)

    @cached_property
    def ranked(self) -> list[Group]:
        if self.machine.is_steady:
            return [Group(0, 0)]
        envelopes = _envelopes(self.machine, self._windows)
        heights = np.array([envelopes(self.elevation(record))[: self._kept] for record in range(self.records)])
        order = np.argsort(-heights, axis=None)[: _GROUPS_A_FAILURE * max(self.allowed + 1, 2)]
        steps = self.machine.plant.steps
        return [Group(int(place // self._kept), int(place % self._kept) * steps // self._windows) for place in order]

    def stretch(self, group: Group) -> Stretch:
        if group not in self._stretches:
            machine = self.machine
            elevation = self.elevation(group.record)
            count = math.ceil(machine.plant.steps / self._windows)
            if machine.is_steady:
                self._stretches[group] = machine.whole(elevation, self.seed(*group))
            else:
                self._stretches[group] = machine.stretch(elevation, group.first, count, self.seed(*group))
        return self._stretches[group]

    def usage(self, control: Control, group: Group, height: float = 1.0) -> Usage:
        """In waves that are `height` times as high."""
        stretch = self.stretch(group)
        try:
            return self.machine.usage(self.machine.ride(control, stretch._replace(waves=height * stretch.waves)).trace)
        except UnstableError:
            return THROWN

    def judge(self, control: Control, height: float = 1.0, to_the_end: bool = False) -> Finding:
        """Say whether the limits hold. Unless it goes on `to_the_end`, it stops once they cannot."""
        usages: dict[Group, Usage] = {}
        failed: set[int] = set()
        failures = 0
        for group in self.ranked:
            if group.record in failed:
                continue
            usages[group] = usage = self.usage(control, group, height)
            if usage.overruns and not self._rate:
                failed.add(group.record)
            failures += usage.overruns if self._rate else bool(usage.overruns)
            is_far_inside = max(tried.peak for tried in usages.values()) < _FAR_INSIDE
            enough = _QUICK_SCREEN if is_far_inside else _SCREEN * (1 + failures)
            if failures <= self.allowed and len(usages) >= enough:
                break
            if failures > self.allowed and not to_the_end:
                break
        return Finding(usages, failures, failures <= self.allowed and THROWN not in list(usages.values())[:1])

    def hardest_hit(self, control: Control) -> float | None:
        """Give the largest force (N) of an end stop in the highest groups. None without end stops."""
        if not self.machine.plant.details.end_stops:
            return None
        rides = (self.machine.ride(control, self.stretch(group)) for group in self.ranked[:_SCREEN])
        return max(ride.trace.end_stop_force or 0.0 for ride in rides)

    def level(self, gains: Gains) -> float:
        """Give the share of the limits that is passed as often as is allowed. Only the highest groups are tried."""
        groups = self.ranked[: max(_SCREEN, 3 * self.allowed)]
        peaks = sorted((self.usage(gains, group).peak for group in groups), reverse=True)
        return peaks[min(self.allowed, len(peaks) - 1)]


def _envelopes(machine: Machine, windows: int) -> Callable[[Complex], Real]:
    """Give a function from a record to the height of each of its windows."""
    problem = machine.problem
    linear = problem.linearised(linear_device(problem).system.equivalent_values)
    unit = linear.with_waves(np.ones(problem.harmonics, dtype=complex))
    velocity = Gains.of(machine.usual_dampings).velocity(unit)
    limits = {name: problem.limits[name] for name in machine.judged} or {"stroke": 1.0}
    motion = np.vstack([unit.channels[name].weighted(velocity) / limit for name, limit in limits.items()])
    amplitudes = np.abs(problem.waves.elevation)
    kinds = []
    for rows in (motion, unit.blocked_force):
        sizes = np.linalg.norm(rows * amplitudes, axis=1)
        kinds.append((rows[sizes >= sizes.max() / 2] / (sizes.max() or 1)).astype(np.complex64))
    samples = windows * max(_SAMPLES_A_WINDOW, next_fast_len(math.ceil((problem.harmonics + 1) / windows)))

    def heights(elevation: Complex) -> Real:
        envelopes = (np.abs(ifft(rows * elevation.astype(np.complex64), samples)).max(axis=0) for rows in kinds)
        return np.sum([envelope.reshape(windows, -1).max(axis=1) for envelope in envelopes], axis=0)

    return heights
