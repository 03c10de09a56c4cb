"""All that an engineer signs for one sea: the ratings that hold for its duration, and each controller's loads."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

from wecscope.core.analysis.as_built.assessment import assess_as_built, judge_as_built
from wecscope.core.analysis.as_built.verdict import AsBuilt
from wecscope.core.analysis.baselines import best_gains, unstable_gains
from wecscope.core.analysis.bases import EACH_CONTROLLER
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.analysis.extremes.reliability import Reliability, assess_reliability, judge_of
from wecscope.core.analysis.extremes.statistics import Statistics, spread_out
from wecscope.core.analysis.feasibility.remedies import Judge, largest_height, least_limit
from wecscope.core.analysis.solving import solve
from wecscope.core.analysis.validity import model_warnings
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import CaseError, ModelWarning
from wecscope.core.base.labelled import Contents, Labelled, by_column
from wecscope.core.base.mapping import Mapper
from wecscope.core.base.units import format_duration
from wecscope.core.case import Case
from wecscope.core.case.building import own_gains
from wecscope.core.case.details import details_of
from wecscope.core.case.several import first_of
from wecscope.core.control.gains import Gains
from wecscope.core.control.overrun import best_effort
from wecscope.core.control.referee import Referee
from wecscope.core.control.response import Response
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.plant.plant import UnstableError

_MAX_OPTIMISED = 12
"""Records. They are spread over calm and rough ones, so more would hardly move a median."""
_MAX_PASSIVE, _PASSIVE_ACCURACY = 3, 0.02
_BEATEN = ModelWarning(
    "Constant gains beat the optimum",
    "A clipped force has sharper corners than the optimum's harmonics can make. Leave their number automatic.",
)
POWER_LEFT_OUT = ModelWarning(
    "The probability and the ratings leave out the limits on power",
    "They are optimistic. The powers, peaks and overruns are those of a local optimum within the limits on power.",
)


@dataclass(frozen=True)
class Ratings:
    """What holds for the whole duration in a share of the records. One that does not exist is None."""

    utilisation: float
    largest_hs: float | None
    """m, with the limits as they are."""
    min_force: float | None
    """N, with the other limits as they are."""
    min_stroke: float | None
    """m, likewise."""

    @classmethod
    def of(cls, judge: Judge) -> Self:
        return cls(judge.utilisation, largest_height(judge), least_limit(judge, "force"), least_limit(judge, "stroke"))


@dataclass(frozen=True, repr=False)
class Extremes(Labelled):
    """The ratings and loads over a sea's whole duration, in SI units. `assess_extremes` gives it."""

    reliability: Reliability
    """The `Reliability`: how often the limits hold."""
    controllers: dict[str, Statistics]
    """The mean power, peaks, overruns and fatigue of "optimum", "passive", "causal", "pi", "damper" and "fixed".

    The last four are run in the plant.
    """
    median: Ratings | None = None
    """The medians over the records of `utilisation`, `largest_hs` (m), `min_force` (N) and `min_stroke` (m)."""
    at_confidence: Ratings | None = None
    """The same ratings at the confidence. Both are None only until they are known."""
    warnings: tuple[ModelWarning, ...] = ()
    as_built: AsBuilt | None = None
    """The `AsBuilt`: the verdict and the ratings for the machine's own controller. The others here are the ideal's.

    It is None, with a warning, if that controller loses the hull.
    """

    def beside(self, as_built: AsBuilt, causal: AsBuilt | None = None) -> Self:
        """Add the verdict as built, and the causal controller's where the machine has another."""
        causal = as_built if as_built.controller == "causal" else causal
        controllers = (
            {"causal": replace(causal.statistics, overruns_per_hour=causal.overruns_per_hour)} if causal else {}
        )
        warnings = (*self.warnings, *as_built.warnings)
        return replace(self, as_built=as_built, controllers=controllers | self.controllers, warnings=warnings)

    @property
    def basis(self) -> Basis:
        return Basis(EACH_CONTROLLER, self.reliability.basis.waves)

    @property
    def optimum(self) -> Statistics:
        return self.controllers["optimum"]

    def summary(self) -> dict[str, Any]:
        """What `wecscope extremes --json` prints."""
        assert self.median
        assert self.at_confidence
        verdict, best = self.reliability, self.optimum.summary()
        named = ["mean_power", "mean_power_error", "peak_force", "peak_stroke", "peak_power"]
        return {
            "status": verdict.status,
            "basis": str(verdict.basis),
            "duration": verdict.duration,
            "records": len(verdict.utilisations),
            "chance_within_limits": verdict.chance,
            "is_best_case": verdict.is_best_case,
            **{key: best[key] for key in (*named, "overruns_per_hour", "equivalent_force_range")},
            **vars(self.median),
            "confidence": verdict.confidence,
            "at_confidence": vars(self.at_confidence),
            "remedies": [vars(remedy) for remedy in verdict.remedies or ()],
            "worst_group": {"record": verdict.design_record, "time": verdict.times[verdict.design_record]},
            "as_built": self.as_built and self.as_built.summary(),
            "controllers": {"fixed": None} | {name: each.summary() for name, each in self.controllers.items()},
            "warnings": list(map(str, self.warnings)),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(
            Reliability.from_json(stored["reliability"]),
            {name: Statistics(**each) for name, each in stored["controllers"].items()},
            stored["median"] and Ratings(**stored["median"]),
            stored["at_confidence"] and Ratings(**stored["at_confidence"]),
            tuple(ModelWarning(**each) for each in stored["warnings"]),
            stored["as_built"] and AsBuilt.from_json(stored["as_built"]),
        )

    def contents(self) -> Contents:
        force, stroke, ratings = self._unit("N"), self._unit("m"), self.at_confidence
        numbers: dict[str, tuple[Any, str]] = {
            "status": (self.reliability.status, ""),
            "chance_within_limits": (self.reliability.chance, ""),
            "design_force": (ratings and ratings.min_force, force),
            "design_stroke": (ratings and ratings.min_stroke, stroke),
            "design_hs": (ratings and ratings.largest_hs, "m"),
            "duration": (self.reliability.duration, "s"),
        }
        if self.as_built:
            numbers = {"as_built_status": (self.as_built.status, "")} | numbers
            numbers |= {"as_built_design_force": (self.as_built.min_force, force)}
            numbers |= {"as_built_design_stroke": (self.as_built.min_stroke, stroke)}
        units = {"controller": "", "mean_power": "W", "mean_power_error": "W", "peak_force": force}
        units |= {"peak_stroke": stroke, "peak_power": "W", "overruns_per_hour": "", "equivalent_force_range": force}
        rows = [{"controller": name} | each.summary() for name, each in self.controllers.items()]
        return Contents(numbers, by_column("controller", rows, units), self.warnings)


def assess_extremes(
    case: Case,
    hydrodynamics: Hydrodynamics,
    reliability: Reliability | None = None,
    progress: Callable[[float], None] = lambda share: None,
    run: Mapper = map,
) -> Extremes:
    """Find the power, peaks, overruns, fatigue and ratings over `sea.duration`, both as built and for the ideal.

    For a regular wave these are of the steady state.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        reliability: The case's verdict, if it is known already, which saves some work.
        progress: A function that is told the share of the work that is done.
        run: A function like `map` that runs the records and the searches as built, as `executor` gives.

    Returns:
        An `Extremes`, with the verdict `as_built`, the ideal's ratings `at_confidence`, and each controller's
        statistics, in SI units.
    """
    ideal = ideal_extremes(case, hydrodynamics, reliability, lambda share: progress(share / 2))
    causal = None
    try:
        as_built = assess_as_built(case, hydrodynamics, run, lambda share: progress((1 + share) / 2))
        if as_built.controller != "causal":
            causal = judge_as_built(case.replace({"pto.controller": None}), hydrodynamics, run)
    except CaseError as error:  # The ideal's answer still stands.
        warning = ModelWarning("There is no verdict as built", str(error))
        return replace(ideal, warnings=(warning, *ideal.warnings)).made_from(case)
    return ideal.beside(as_built, causal).made_from(case)


def ideal_extremes(
    case: Case,
    hydrodynamics: Hydrodynamics,
    reliability: Reliability | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Extremes:
    """Give the same without the machine as built and the causal controller."""
    records = Records.of(case, hydrodynamics)
    own_gains(case, records.problem.system)  # Refuses unstable gains before the work starts.
    for share, extremes in extremes_steps(records, reliability or assess_reliability(case, hydrodynamics)):
        progress(share)
        finished = extremes
    return finished.made_from(case)


def extremes_steps(records: Records, verdict: Reliability, brief: bool = False) -> Iterator[tuple[float, Extremes]]:
    """The share of the work that is done, and as much of the answer as is known.

    If `brief`, it leaves out the other controllers and the medians, which are most of the work.
    """
    case, order = records.case, spread_out(verdict.utilisations)
    warnings = _of_duration(records) + [POWER_LEFT_OUT] * verdict.is_best_case
    # Waves that repeat are their own one record. A second search would end a little apart from the first.
    solution = None if case.sea.is_excerpt else solve(case, records.problem.system.hydrodynamics)

    def optimal(index: int) -> Response:
        response = solution and solution.optimum
        response = response or best_effort(records.record(index), is_independent=case.is_independent)
        if index == order[0]:
            warnings.extend(model_warnings(_as_solved(records), response.problem, response))
        return response

    is_quick = records.problem.is_linear and records.problem.within_limits(records.problem.unconstrained_velocity)
    best = Statistics.of(records, order if is_quick else order[:_MAX_OPTIMISED], optimal)
    if len(verdict.utilisations) > 1:  # Each record that fails has an overrun, though it may not be among those solved.
        best = replace(
            best, overruns_per_hour=max(best.overruns_per_hour, (1 - verdict.chance) * 3600 / records.duration)
        )
    yield 0.4, (extremes := Extremes(verdict, {"optimum": best}, warnings=tuple(warnings)))
    if brief:
        yield 1.0, replace(extremes, at_confidence=_at_confidence(records, verdict))
        return

    referee = Referee(records.problem, details_of(case))
    gains = best_gains(case, records.problem)
    if own := own_gains(case, records.problem.system):
        gains["fixed"] = own

    def simulated(chosen: Gains, index: int) -> Response:
        in_record = referee.in_waves(records.elevation(index))
        try:
            return in_record.response(chosen) if chosen is own else in_record.response_to_tuned(chosen)
        except UnstableError as error:
            raise unstable_gains(case, error) from error

    def passive(index: int) -> Response:
        known = solution and solution.passive
        return known or best_effort(records.record(index).passive, _PASSIVE_ACCURACY, case.is_independent)

    rivals = {name: Statistics.of(records, order, partial(simulated, chosen)) for name, chosen in gains.items()}
    is_beaten = any(
        rival.mean_power > 1.005 * best.mean_power and not rival.overruns_per_hour for rival in rivals.values()
    )
    if is_beaten and case.numerics.harmonics:
        warnings.append(_BEATEN)
    is_passive = records.problem.converter.is_passive
    rivals = {"passive": best if is_passive else Statistics.of(records, order[:_MAX_PASSIVE], passive)} | rivals
    yield 0.6, (extremes := Extremes(verdict, {"optimum": best} | rivals, warnings=tuple(warnings)))
    yield 0.8, (extremes := replace(extremes, at_confidence=_at_confidence(records, verdict)))
    yield 1.0, replace(extremes, median=Ratings.of(judge_of(records, verdict, 0.5)))


def _at_confidence(records: Records, verdict: Reliability) -> Ratings:
    """A limit that has a remedy takes that value, since a second search would end a little apart from it."""
    ratings = Ratings.of(judge_of(records, verdict, verdict.confidence))
    remedies = {remedy.key: first_of(remedy.value) for remedy in verdict.remedies or ()}
    return replace(
        ratings,
        min_force=remedies.get("pto.force_max", ratings.min_force),
        min_stroke=remedies.get("pto.stroke_max", ratings.min_stroke),
    )


def _as_solved(records: Records) -> Case:
    """The case's own repeat period sets only how high the frequencies go here, so nothing need be said of it."""
    return records.case.replace({"numerics.repeat_period": None})


def _of_duration(records: Records) -> list[ModelWarning]:
    sea = records.case.sea
    if not sea.duration or math.isclose(sea.duration, records.duration) or not sea.is_excerpt:
        return []
    reason = "A sample needs 20 waves or more" if sea.is_random else "A measured elevation is taken as it is"
    detail = f"{reason}, so these numbers are for {format_duration(records.duration)}."
    return [ModelWarning("The duration is not the one that was asked for", detail)]
