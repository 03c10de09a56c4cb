"""The result for a case. The last few are kept, so that a change of view needs no new solve."""

from functools import lru_cache

from wecscope.cache import hydrodynamics
from wecscope.cache.coefficients import needs_solving
from wecscope.cache.green import is_tabulated, tabulate_in_background
from wecscope.core import Case, Feasibility, assess_feasibility


class NotReadyError(Exception):
    """The case needs a new hull while the Green function is still being tabulated."""

    def __str__(self) -> str:
        return "The wave solver is still being prepared. That takes about half a minute."


def awaits_solver(case: Case) -> bool:
    return not is_tabulated() and needs_solving(case) and not tabulate_in_background()


def result_for(case: Case) -> Feasibility:
    if awaits_solver(case):
        raise NotReadyError
    return solved_now(case)


@lru_cache(maxsize=32)
def solved_now(case: Case) -> Feasibility:
    """However long that takes."""
    return assess_feasibility(case, hydrodynamics(case))
