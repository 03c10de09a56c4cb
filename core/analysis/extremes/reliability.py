"""The verdict on the sea itself: how often the limits hold for its whole duration, and what would make them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np

from wecscope.core.analysis.bases import IDEAL, duration_words
from wecscope.core.analysis.extremes.records import AtConfidence, Records, rank_at
from wecscope.core.analysis.feasibility.own_record import OwnRecord
from wecscope.core.analysis.feasibility.remedies import Judge, Remedy, largest_height, remedies
from wecscope.core.base.basis import Basis
from wecscope.core.base.fourier import harmonics_of, sample
from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.waves.records import taper

_GROUP_PERIODS = 16


@dataclass(frozen=True, repr=False)
class Reliability(Labelled):
    """How often the limits hold for a sea's whole duration. `assess_reliability` gives it."""

    duration: float
    """The length of each record (s)."""
    confidence: float
    utilisations: list[float]
    """The utilisation of each record. The limits hold in a record where it is at most 1."""
    times: list[float | None]
    """By record: when its worst wave group comes (s)."""
    largest_hs: float | None = None
    """The highest significant wave height (m) at which the limits hold at the confidence. None if they always do."""
    remedies: list[Remedy] | None = None
    """Changes of a single value, each of which makes the limits hold at the confidence. None until they are known."""
    is_best_case: bool = False
    """Whether limits on power are left out. The `chance` and `largest_hs` are then only upper bounds."""

    @property
    def basis(self) -> Basis:
        control = f"{IDEAL}, without the limits on power" if self.is_best_case else IDEAL
        return Basis(control, duration_words(self.duration, len(self.utilisations)))

    @property
    def chance(self) -> float:
        """The share of the records in which the limits hold throughout."""
        return float(np.mean(np.array(self.utilisations) <= 1))

    @property
    def worst_record(self) -> int:
        """The index of the record that needs most of the limits."""
        return int(np.argmax(self.utilisations))

    @property
    def design_record(self) -> int:
        """The index of the worst record that must hold at the confidence."""
        return int(np.argsort(self.utilisations)[::-1][rank_at(self.confidence, len(self.utilisations))])

    @property
    def utilisation(self) -> float:
        """The utilisation that is not exceeded with the probability `confidence`."""
        return self.utilisations[self.design_record]

    @property
    def status(self) -> Literal["holds", "marginal", "fails", "unknown"]:
        """One of "holds", "marginal" (in half the records or more, but below the confidence), "fails" and "unknown".

        It is "unknown" if limits on power could not be judged, and the others alone do not fail.
        """
        if self.utilisation > 1 and self.chance < 0.5:
            return "fails"
        if self.is_best_case:
            return "unknown"
        return "holds" if self.utilisation <= 1 else "marginal"

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        listed = stored["remedies"]
        return replace(cls(**stored), remedies=listed and [Remedy(**remedy) for remedy in listed])

    def contents(self) -> Contents:
        units = {"status": "", "chance": "", "duration": "s", "largest_hs": "m", "confidence": "", "is_best_case": ""}
        arrays = {"utilisation": ("record", self.utilisations, ""), "worst_time": ("record", self.times, "s")}
        return Contents({name: (getattr(self, name), unit) for name, unit in units.items()}, arrays)


def assess_reliability(case: Case, hydrodynamics: Hydrodynamics) -> Reliability:
    """Find how often the limits hold for `sea.duration`, from many seeded records of that length.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.

    Returns:
        A `Reliability`, with the `chance` that they hold, and `largest_hs` (m) and the `remedies` at
        `extremes.confidence`.
    """
    *_, (_, finished) = reliability_steps(Records.of(case, hydrodynamics))
    assert finished
    return finished


def reliability_steps(
    records: Records, verdict: Reliability | None = None
) -> Iterator[tuple[float, Reliability | None]]:
    """The share of the work that is done, with the verdict as soon as it is known and its remedies after that."""
    confidence, groups = records.case.extremes.wanted_chance, []
    if not verdict:
        for group in records.worst_groups():
            groups.append(group)
            yield 0.5 * len(groups) / records.count, None
        utilisations, times = [group.utilisation for group in groups], [group.time for group in groups]
        verdict = Reliability(records.duration, confidence, utilisations, times, is_best_case=records.leave_out_power)
    yield 0.5, verdict
    judge = judge_of(records, verdict, confidence)
    ways_out = []
    for remedy in () if verdict.is_best_case else remedies(judge):
        ways_out.append(remedy)
        yield 0.5 + 0.5 * len(ways_out) / (len(records.problem.limits) + 2), verdict
    yield 1.0, replace(verdict, largest_hs=largest_height(judge), remedies=ways_out)


def judge_of(records: Records, verdict: Reliability, confidence: float) -> Judge:
    if records.case.sea.is_excerpt or verdict.is_best_case:
        return AtConfidence(records, verdict.utilisations, confidence)
    return OwnRecord(records.case, records.problem, verdict.utilisation)


def wave_group_case(case: Case, hydrodynamics: Hydrodynamics, record: int, time: float) -> Case:
    """The case in one wave group of one of its records, faded in and out so that it can repeat.

    In a spread sea, the waves of each heading are cut out on their own, so that the group has the record's forces.
    """
    records = Records.of(case, hydrodynamics)
    elevation = records.elevation(record)
    samples = 4 * len(elevation)
    per_second = 4 * records.problem.harmonics / records.duration
    window = min(round(_GROUP_PERIODS * case.sea.peak_period * per_second), samples)
    cut = round(time * per_second) - window // 2 + np.arange(window)
    directions = records.problem.system.hydrodynamics.directions
    trains = directions.parts(records.problem.waves.omega) * elevation if directions else elevation[None]
    group = np.array(
        [harmonics_of(taper(window) * sample(train, samples).take(cut, mode="wrap"), window // 4) for train in trains]
    )
    sea = {
        "kind": "components",
        "repeat_period": window / per_second,
        "amplitudes": np.abs(group).ravel(),
        "phases": np.angle(group, deg=True).ravel(),
        "heading": None if directions else case.sea.heading,
        "headings": directions.headings if directions else None,
        "spreading": None,
    }
    grid = {"numerics.harmonics": group.shape[1] if case.numerics.harmonics else None, "numerics.repeat_period": None}
    return case.replace({f"sea.{key}": value for key, value in sea.items()} | grid)
