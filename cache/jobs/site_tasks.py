"""The long jobs of a site. The rated power and the cut-out height are applied afterwards, so they stay live."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wecscope.cache.jobs.executing import executor
from wecscope.cache.jobs.record import Job, Steps, gathered
from wecscope.cache.store.coefficients import hydrodynamics
from wecscope.cache.store.uploads import case_of
from wecscope.core import Case
from wecscope.core.studies.site.energy import SiteEnergy, solve_states
from wecscope.core.studies.site.rating_curves import RatingCurve, ratings, solve_ratings
from wecscope.core.studies.site.scatter import site_scatter
from wecscope.core.studies.site.states import site_inputs


def site_job(case: Case) -> Job:
    return Job(f"{__name__}:solve_site", {"case": site_inputs(case)})


def year_of(finish: Callable[[Job], Any], case: Case) -> SiteEnergy:
    """`finish` gives a job's result, or as much of it as there is."""
    return SiteEnergy(case, finish(site_job(case)) or [])


def solve_site(inputs: dict[str, Any], saved: Any) -> Steps:
    case, done = case_of(inputs["case"]), saved or []
    with executor() as run:
        yield from gathered(done, solve_states(case, hydrodynamics(case), run, len(done)), _count(case))


def rating_job(case: Case, name: str) -> Job:
    values = site_inputs(case.replace({f"pto.{name}_max": None}))
    return Job(f"{__name__}:rate_site", {"case": values, "name": name})


def rate_site(inputs: dict[str, Any], saved: Any) -> Steps:
    case, name, done = case_of(inputs["case"]), inputs["name"], saved["powers"] if saved else []
    limits = ratings(case, hydro := hydrodynamics(case), name)
    with executor() as run:
        for progress, powers in gathered(done, solve_ratings(case, hydro, name, limits, run, len(done)), _count(case)):
            yield progress, {"limits": limits.tolist(), "powers": powers}


def read_rating(case: Case, name: str, result: dict[str, Any]) -> RatingCurve:
    return RatingCurve.of(case, name, np.array(result["limits"]), result["powers"])


def _count(case: Case) -> int:
    return len(site_scatter(case.site).hs)
