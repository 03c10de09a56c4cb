"""The long jobs that speak of a sea's whole duration."""

from dataclasses import asdict
from typing import Any

from wecscope.cache.jobs.record import Job, Steps
from wecscope.cache.store.coefficients import hydrodynamics
from wecscope.cache.store.uploads import case_of
from wecscope.core import Case, Extremes, Reliability
from wecscope.core.analysis.extremes.assessment import extremes_steps
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.analysis.extremes.reliability import reliability_steps
from wecscope.core.case.affects import Affects


def reliability_job(case: Case) -> Job:
    return Job(f"{__name__}:find_reliability", {"case": case.inputs(Affects.RELIABILITY)})


def find_reliability(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    for progress, verdict in reliability_steps(Records.of(case, hydrodynamics(case)), read_reliability(saved)):
        yield progress, verdict and asdict(verdict)


def read_reliability(result: Any) -> Reliability | None:
    return Reliability.from_json(result) if result else None


def extremes_job(case: Case, brief: bool = False) -> Job:
    return Job(
        f"{__name__}:find_extremes", {"case": case.inputs(Affects.RELIABILITY | Affects.UNDER_GAINS), "brief": brief}
    )


def find_extremes(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    verdict = Reliability.from_json(reliability_job(case).run())
    for progress, extremes in extremes_steps(Records.of(case, hydrodynamics(case)), verdict, inputs["brief"]):
        yield progress, asdict(extremes)


def read_extremes(result: Any) -> Extremes | None:
    return Extremes.from_json(result) if result else None
