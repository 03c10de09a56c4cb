"""The long jobs that judge the machine as built."""

from dataclasses import asdict
from typing import Any

from wecscope.cache.jobs.executing import executor
from wecscope.cache.jobs.record import Job, Status, Steps
from wecscope.cache.store.coefficients import hydrodynamics
from wecscope.cache.store.uploads import case_of
from wecscope.core import AsBuilt, Case
from wecscope.core.analysis.as_built.assessment import VERDICTS_SHARE, rating_steps, verdict_steps
from wecscope.core.case.affects import Affects


def verdict_job(case: Case) -> Job:
    """It gives the verdict, and then the remedies or the largest sea."""
    return Job(f"{__name__}:find_verdict", {"case": case.inputs(Affects.EXTREMES)})


def find_verdict(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    coefficients = hydrodynamics(case)
    with executor() as run:
        for share, verdict in verdict_steps(case, coefficients, run):
            yield VERDICTS_SHARE * share, asdict(verdict)
        for share, rated in rating_steps(case, coefficients, verdict, run):
            yield VERDICTS_SHARE + (1 - VERDICTS_SHARE) * share, asdict(rated)


def is_judged(status: Status) -> bool:
    """Say whether that job has its verdict, though it may still be looking for remedies."""
    return (status.progress or 0) >= VERDICTS_SHARE


def ratings_job(case: Case) -> Job:
    """It adds the least force and the least stroke to what `verdict_job` gives."""
    return Job(f"{__name__}:find_ratings", verdict_job(case).inputs)


def find_ratings(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    verdict = AsBuilt.from_json(verdict_job(case).run())
    yield 0.0, asdict(verdict)
    with executor() as run:
        for share, rated in rating_steps(case, hydrodynamics(case), verdict, run, in_full=True):
            yield share, asdict(rated)


def read_as_built(result: Any) -> AsBuilt | None:
    return AsBuilt.from_json(result) if result else None
