"""Pins side by side, each solved by whatever means the caller has."""

from collections.abc import Callable
from functools import partial
from typing import Any

from wecscope.cache.jobs.as_built_tasks import ratings_job, read_as_built, verdict_job
from wecscope.cache.jobs.extremes_tasks import extremes_job, read_extremes
from wecscope.cache.jobs.record import Job, read_status
from wecscope.cache.jobs.results import NotReadyError
from wecscope.cache.jobs.site_tasks import year_of
from wecscope.core import AsBuilt, Case, CaseError, Comparison, ComputationError, Extremes, Feasibility
from wecscope.core.case.realisation import exposed
from wecscope.core.studies.comparison.pins import Pin
from wecscope.core.studies.comparison.side_by_side import Column, SideBySide


def column_for(pin: Pin, solve: Callable[[Pin], Feasibility]) -> Column:
    try:
        return Column(pin.letter, pin.name, pin.note, pin.case, solve(pin))
    except (CaseError, ComputationError, NotReadyError) as error:
        return Column(pin.letter, pin.name, pin.note, pin.case, None, str(error), isinstance(error, NotReadyError))


def side_by_side(
    pins: Comparison,
    solve: Callable[[Pin], Feasibility],
    finish: Callable[[Job], Any],
    present: Feasibility | None = None,
) -> SideBySide:
    compared = SideBySide([column_for(pin, solve) for pin in pins.pins], pins.baseline)
    compared = compared.beside(present) if present else compared

    def extremes_of(result: Feasibility) -> Extremes | None:
        exposed(case := result.solution.case, result.solution.problem.system.natural_frequency)
        is_known = read_status(extremes_job(case).key).state == "done"
        return read_extremes(finish(extremes_job(case, brief=not is_known)))

    def as_built(job_of: Callable[[Case], Job], case: Case) -> AsBuilt | None:
        exposed(case, None)
        return read_as_built(finish(job_of(case)) or read_status(verdict_job(case).key).result)

    # All verdicts come before any of the slower ratings.
    compared = compared.with_as_built(partial(as_built, verdict_job)).with_extremes(extremes_of)
    return compared.with_as_built(partial(as_built, ratings_job)).with_years(partial(year_of, finish))
