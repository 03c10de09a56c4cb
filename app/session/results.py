"""The result for a case. The last few are kept, so that a change of view needs no new solve."""

from functools import lru_cache

from wecscope.cache import hydrodynamics
from wecscope.cache.coefficients import needs_solving
from wecscope.cache.green import tabulate_in_background
from wecscope.core import Case, Feasibility, assess_feasibility


class NotReadyError(Exception):
    """The case needs a new hull while the Green function is still being tabulated."""


@lru_cache(maxsize=16)
def result_for(case: Case) -> Feasibility:
    if needs_solving(case) and not tabulate_in_background():
        raise NotReadyError
    return assess_feasibility(case, hydrodynamics(case))
