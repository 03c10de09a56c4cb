"""Finding the verdict as built, step by step: the controller, its wave groups, whole records, and the ratings."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from wecscope.core.analysis.as_built.commissioning import Commissioned, Commissioning
from wecscope.core.analysis.as_built.machine import Control, Machine, Usage
from wecscope.core.analysis.as_built.ratings import ANY, WAVES, find_rating
from wecscope.core.analysis.as_built.verdict import AsBuilt
from wecscope.core.analysis.baselines import unstable_gains
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.analysis.extremes.statistics import Loads, Statistics
from wecscope.core.analysis.feasibility.remedies import height_remedy, limit_remedy
from wecscope.core.analysis.plant_validity import shape_warnings, wetting_of, wetting_warnings
from wecscope.core.base.errors import CaseError, ModelWarning
from wecscope.core.base.mapping import Mapper
from wecscope.core.case import Case
from wecscope.core.case.several import first_of
from wecscope.core.causal.belief import Tuning
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.signals import KEYED_LIMITS
from wecscope.core.plant.plant import UnstableError

_WHOLE_WAVES = 6000
"""Whole records are run until the take-offs have met so many waves between them."""
_FEWEST_WHOLE, _MOST_WHOLE = 2, 100
_RATED = ("force", "stroke")
VERDICTS_SHARE = 0.25
"""Of the work. The remedies and the ratings take the rest."""


@dataclass(frozen=True, eq=False)
class _Whole:
    """What one whole record showed."""

    loads: Loads
    usage: Usage
    hits: int
    hardest_hit: float
    failed_steps: int
    warnings: list[ModelWarning]


def assess_as_built(
    case: Case, hydrodynamics: Hydrodynamics, run: Mapper = map, progress: Callable[[float], None] = lambda share: None
) -> AsBuilt:
    """Judge the limits under the machine's own controller, on the nonlinear plant, for `sea.duration`.

    Args:
        case: The case. Its `pto.controller` names the controller.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        run: A function like `map` that runs the records and the searches, as `executor` gives.
        progress: A function that is told the share of the work that is done.

    Returns:
        An `AsBuilt`, with the `status`, the `mean_power` (W), the `remedies`, `min_force` (N) and `min_stroke` (m).
    """
    for share, verdict in verdict_steps(case, hydrodynamics, run):
        progress(VERDICTS_SHARE * share)
        judged = verdict
    for share, verdict in rating_steps(case, hydrodynamics, judged, run, in_full=True):
        progress(VERDICTS_SHARE + (1 - VERDICTS_SHARE) * share)
        rated = verdict
    return rated.made_from(case)


def judge_as_built(case: Case, hydrodynamics: Hydrodynamics, run: Mapper = map) -> AsBuilt:
    """Give the verdict alone, with no remedies and no ratings."""
    *_, (_, verdict) = verdict_steps(case, hydrodynamics, run)
    return verdict


def verdict_steps(case: Case, hydrodynamics: Hydrodynamics, run: Mapper) -> Iterator[tuple[float, AsBuilt]]:
    """Give the share of the work that is done and the verdict so far, after each whole record."""
    machine = Machine.of(case, hydrodynamics)
    commissioning = Commissioning(machine)
    commissioned = commissioning.commission(case.pto.machine_controller, to_the_end=True)
    hardest_hit = commissioning.groups.hardest_hit(commissioned.control)
    records = machine.records
    ride_through = partial(_ride_through, records, commissioned.control)
    waves = machine.problem.waves.count * machine.problem.takeoffs
    count = min(max(math.ceil(_WHOLE_WAVES / waves), _FEWEST_WHOLE), records.count)
    wholes: list[_Whole] = []
    for whole in run(ride_through, range(count)):
        wholes.append(whole)
        verdict = _verdict(commissioning, commissioned, wholes, hardest_hit)
        yield len(wholes) / count, verdict

    # If the limits are overrun where no high group comes, the groups cannot vouch for the other records.
    if verdict.holds and verdict.failures > commissioned.finding.failures:
        every = min(records.count, _MOST_WHOLE)
        for whole in run(ride_through, range(count, every)):
            wholes.append(whole)
            yield len(wholes) / every, _verdict(commissioning, commissioned, wholes, hardest_hit)


def _ride_through(records: Records, control: Control, index: int) -> _Whole:
    machine = Machine(records)
    case = machine.case
    try:
        ride = machine.ride(control, machine.whole(records.elevation(index), machine.noise_seed(index)))
    except UnstableError as error:
        raise thrown_out(case, case.pto.machine_controller, error) from error
    trace = ride.trace
    warnings = list(wetting_warnings(case, wetting_of(case, trace.positions, trace.rises)))
    # A short record is ridden through several times, and its counts are for one.
    repeats = trace.steps // machine.plant.steps
    usage = machine.usage(trace)
    return _Whole(
        Loads.of(machine.response(control, ride), case.extremes.exponent),
        usage._replace(overruns=math.ceil(usage.overruns / repeats)),
        math.ceil(machine.end_stop_hits(trace) / repeats),
        trace.end_stop_force or 0.0,
        ride.failed_steps,
        warnings,
    )


def thrown_out(case: Case, controller: str, error: UnstableError) -> CaseError:
    """Name the cause of a motion without bound."""
    if controller == "fixed":
        return unstable_gains(case, error)
    key = "simulation.delay" if case.simulation.delay else "pto.stroke_max"
    advice = "Shorten the delay." if case.simulation.delay else "Limit the motion, or allow more force."
    return CaseError({key: f"As built, the controller loses the hull in this sea. {error} {advice}"})


def _verdict(
    commissioning: Commissioning, commissioned: Commissioned, wholes: list[_Whole], hardest_hit: float | None
) -> AsBuilt:
    machine = commissioning.machine
    case = machine.case
    control = commissioned.control
    finding = commissioned.finding
    records = machine.records
    failed = finding.failed_records | {index for index, whole in enumerate(wholes) if whole.usage.overruns}
    usages = [*finding.usages.values(), *(whole.usage for whole in wholes)]
    worst = max(usage for usage in usages if math.isfinite(usage.peak))
    hours = records.duration / 3600
    # Each record that fails has an overrun, though it may not be among the whole ones.
    overruns = sum(whole.usage.overruns for whole in wholes) / len(wholes)
    rate = max(overruns, len(failed) / records.count) / hours
    rms_usage = commissioning.rms_usage(control)
    if rms_usage > 1:
        failed = set(range(records.count))
        worst = max(worst, Usage(rms_usage, 0, "torque_rms"))
    failed_steps = sum(whole.failed_steps for whole in wholes)
    warnings = [*wholes[0].warnings, *shape_warnings(case), *failure_warnings(failed_steps)]
    has_stops = hardest_hit is not None
    return AsBuilt(
        controller=case.pto.machine_controller,
        force_reserve=control.reserve if isinstance(control, Tuning) else None,
        duration=records.duration,
        confidence=case.extremes.wanted_chance,
        records=records.count,
        failures=len(failed),
        holds=finding.holds and len(failed) <= commissioning.groups.allowed,
        statistics=Statistics.of_loads([whole.loads for whole in wholes], records.duration),
        overruns_per_hour=rate,
        worst_limit=worst.limit,
        worst_usage=worst.peak,
        end_stop_hits_per_hour=float(np.mean([whole.hits for whole in wholes])) / hours if has_stops else None,
        end_stop_force=max(hardest_hit or 0, *(whole.hardest_hit for whole in wholes)) if has_stops else None,
        failed_steps=failed_steps,
        warnings=tuple(map(_as_built, warnings)),
    )


def _as_built(warning: ModelWarning) -> ModelWarning:
    return ModelWarning(f"As built, {warning.title[0].lower()}{warning.title[1:]}", warning.detail)


def failure_warnings(failed_steps: int) -> Iterator[ModelWarning]:
    if failed_steps:
        yield ModelWarning("Some plans failed", f"No plan was found at {failed_steps} decisions, so the drive braked.")


def rating_steps(
    case: Case, hydrodynamics: Hydrodynamics, verdict: AsBuilt, run: Mapper, in_full: bool = False
) -> Iterator[tuple[float, AsBuilt]]:
    """Add the remedies, or where the limits hold the largest sea. `in_full` adds the least force and stroke too."""
    names = list(dict.fromkeys([*_mending(case, verdict), *(_RATED if in_full else ()), WAVES]))
    names = [name for name in names if _rating_key(name) not in verdict.ratings]
    if verdict.remedies is not None:
        names = [name for name in names if name in _RATED]
    # Where nothing can be overrun, only a stroke limit that the case lacks has a least value.
    searched = [name for name in names if verdict.worst_limit or (name == "stroke" and name not in case.limits)]
    unbounded = {_rating_key(name): _rating(case, name, ANY) for name in names if name not in searched}
    verdict = replace(verdict, ratings=verdict.ratings | unbounded)
    starts = [(name, 1.0 if name == WAVES else case.limits.get(name) or _peak(verdict, name)) for name in searched]
    values = run(partial(find_rating, case, hydrodynamics, verdict.holds), starts)
    remedies = list(verdict.remedies or ())
    for done, (name, value) in enumerate(zip(searched, values, strict=True)):
        if value and not verdict.holds and verdict.remedies is None and name in (WAVES, *case.limits):
            remedies.append(height_remedy(case, value) if name == WAVES else limit_remedy(case, name, value))
        verdict = replace(verdict, ratings=verdict.ratings | {_rating_key(name): _rating(case, name, value)})
        yield (done + 1) / (len(searched) + 1), verdict
    yield 1.0, replace(verdict, remedies=remedies)


def _mending(case: Case, verdict: AsBuilt) -> list[str]:
    """Give the limits that may mend the case: those on the effort, and the one that is passed furthest."""
    if verdict.holds:
        return []
    limits = [name for name in case.limits if name in KEYED_LIMITS]
    return [name for name in limits if KEYED_LIMITS[name].is_held or name == verdict.worst_limit]


def _peak(verdict: AsBuilt, name: str) -> float:
    """Give a limit that would hardly be felt."""
    return 1.5 * verdict.statistics.peaks[name]


def _rating_key(name: str) -> str:
    return "largest_hs" if name == WAVES else f"min_{name}"


def _rating(case: Case, name: str, value: Any) -> float | None:
    """From the value of its key."""
    if name != WAVES:
        return value and abs(first_of(value) or 0.0)
    return case.replace({f"sea.{case.sea.height_key}": value}).sea.significant_height if value else None
