"""The result for a case. The last few are kept, so that a change of view needs no new solve."""

from collections.abc import Callable
from functools import lru_cache

from wecscope.cache import hydrodynamics
from wecscope.cache.coefficients import needs_solving
from wecscope.cache.green import is_tabulated, tabulate_in_background
from wecscope.cache.jobs import Job, tasks
from wecscope.core import Case, Feasibility, assess_feasibility
from wecscope.core.hydro.general import GeneralHull
from wecscope.core.hydro.sources import hull_of

Solver = Callable[[Case], Feasibility]


class NotReadyError(Exception):
    """The case's hull needs a long `job` first, or else the Green function is still being tabulated."""

    def __init__(self, job: Job | None = None) -> None:
        self.job = job

    def __str__(self) -> str:
        if self.job:
            return "The waves round this device have not been solved yet."
        return (
            "Preparing the wave solver for new hulls. This happens once on this machine and takes about half a minute."
        )


def awaits_solver(case: Case) -> bool:
    return not is_tabulated() and needs_solving(case) and not tabulate_in_background()


def result_for(case: Case) -> Feasibility:
    if awaits_solver(case):
        raise NotReadyError
    if isinstance(hull_of(case), GeneralHull) and needs_solving(case):
        raise NotReadyError(tasks.hull_job(case))
    return solved_now(case)


@lru_cache(maxsize=32)
def solved_now(case: Case) -> Feasibility:
    """However long that takes."""
    return assess_feasibility(case, hydrodynamics(case))
