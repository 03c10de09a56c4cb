"""The result for a case, if it can be had within a request. What would take longer is left to a long job."""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import Any

from wecscope.cache import hydrodynamics
from wecscope.cache.jobs import Job, as_built_tasks, extremes_tasks, solve_tasks, tasks
from wecscope.cache.jobs.record import read_status
from wecscope.cache.store import disk
from wecscope.cache.store.coefficients import coarse_hydrodynamics, needs_solving, refinements
from wecscope.cache.store.green import is_tabulated, tabulate_in_background
from wecscope.core import AsBuilt, Case, Feasibility, assess_feasibility
from wecscope.core.analysis.results import AS_BUILT_SOURCES, OF_EXTREMES, OF_RELIABILITY
from wecscope.core.analysis.solving import solve_roughly
from wecscope.core.base.deadline import OutOfTimeError, time_limit
from wecscope.core.case.building import count_harmonics
from wecscope.core.case.effort import Part, check_size, seconds_for, seconds_for_hull
from wecscope.core.case.hydrodynamics import check_answered, hulls_to_solve
from wecscope.core.case.refinement import with_mesh
from wecscope.core.control.gains import Gains
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.table import Hull
from wecscope.core.plant.plant import is_compiled

LONGEST_SECONDS = 1.2
"""Of estimated work in a request. It cannot be cancelled, and other users wait for its thread."""
ALLOWED_SECONDS = 2.0
"""Of processor time. Work that the estimate let into a request is given up after this, and becomes a long job."""
_SLOW_FOR_SECONDS = 3600


class NotReadyError(Exception):
    """A result needs a long `job` first. Without one, it is enough to ask again a moment later."""

    def __init__(self, reason: str, job: Job | None = None, doing: str = "") -> None:
        super().__init__(reason)
        self.job, self.doing = job, doing


@lru_cache(maxsize=32)
def result_for(case: Case, rough: bool = False, coarse: bool = False) -> Feasibility:
    """The last few are kept, so that a change of view needs no new solve.

    One that follows a slider may be `rough`, and if that moves the hull, it may also be on a `coarse` mesh.
    """
    check_answered(case)
    check_size(case)
    coefficients = (coarse and _on_a_coarse_mesh(case)) or _on_its_own_mesh(case)
    if seconds_for(case, count_harmonics(case, coefficients), "solution") <= LONGEST_SECONDS:
        with _unless_too_slow(case, "solution") as is_worth_trying:
            if is_worth_trying:
                return _completed(Feasibility(solve_roughly(case, coefficients)) if rough else solved_now(case))
    reason = "This case takes a while to solve. Fewer harmonics are quicker."
    stored = _finished(solve_tasks.part_job(case, "solution"), reason, "Solving the case")
    return Feasibility(solve_tasks.read_solution(case, stored))


def _on_its_own_mesh(case: Case) -> Hydrodynamics:
    for refinement in refinements(case) if hulls_to_solve(case) else ():
        _require_hull(with_mesh(case, refinement))
    return hydrodynamics(case)


def _on_a_coarse_mesh(case: Case) -> Hydrodynamics | None:
    return coarse_hydrodynamics(case) if is_tabulated() else None


def _completed(result: Feasibility) -> Feasibility:
    """Find what every page shows of a result now, while the request's time is still watched."""
    solution = result.solution
    return result if solution.waits_for_a_pause else Feasibility(solution.completed())


def require(result: Feasibility, part: Part, longest: float = LONGEST_SECONDS) -> Feasibility:
    """Give the result with its remedies or its least limits known, if that needs no long wait."""
    solution = result.solution
    if getattr(result.known, part) is not None or (part == "remedies" and solution.most_needed <= 1):
        return result
    seconds = seconds_for(solution.case, solution.problem.harmonics, part)
    doing = "Finding the ways out" if part == "remedies" else "Finding the least limits"
    if longest < seconds <= LONGEST_SECONDS:
        raise NotReadyError(f"{doing}…")
    if seconds <= longest:
        with _unless_too_slow(solution.case, part) as is_worth_trying:
            if is_worth_trying:
                return result.knowing(**{part: getattr(result, part)})
    stored = _finished(solve_tasks.part_job(solution.case, part), f"{doing}…", doing)
    return result.knowing(**{part: solve_tasks.read_part(part, stored)})


def with_gains(result: Feasibility, longest: float = LONGEST_SECONDS) -> Feasibility:
    """Give the result with its best damper and PI controller tuned, if that needs no long wait and no compiler."""
    solution = result.solution
    if solution.has_best_gains:
        return result
    job = solve_tasks.part_job(solution.case, "gains")
    if is_compiled() and seconds_for(solution.case, solution.problem.harmonics, "gains") <= longest:
        with _unless_too_slow(solution.case, "gains") as is_worth_trying:
            if is_worth_trying and solution.best_gains:
                return result
    stored = _finished(job, "Tuning the gains…", "Tuning the gains")
    return _knowing_gains(result, *(Gains.of(**stored[name]) for name in ("pi", "damper")))


@lru_cache(maxsize=32)
def _knowing_gains(result: Feasibility, pi: Gains, damper: Gains) -> Feasibility:
    solution = result.solution
    passive = solution.passive_outcome if solution.has_passive else None
    return replace(result, solution=replace(solution, known_gains={"pi": pi, "damper": damper}, known_passive=passive))


@contextmanager
def _unless_too_slow(case: Case, part: Part) -> Iterator[bool]:
    """Say whether this part is worth trying within a request, and give up the work inside once its time is over."""
    mark = f"slow/{solve_tasks.part_job(case, part).key}"
    try:
        with time_limit(ALLOWED_SECONDS):
            yield not disk.read(mark)
    except OutOfTimeError:
        disk.write(mark, b"slow", _SLOW_FOR_SECONDS)


def when_ready(attempt: Callable[[], Feasibility], finish: Callable[[NotReadyError, Job], bool]) -> Feasibility:
    """The attempt's result, after each job that it needs. `finish` sees to a job, and says whether it is done."""
    for _ in range(9):  # The hull, the solution and further parts.
        try:
            return attempt()
        except NotReadyError as error:
            if not (error.job and finish(error, error.job)):
                raise
    return attempt()


def over_the_duration(result: Feasibility, names: Collection[str]) -> Feasibility:
    """The result, once these of its named results can be read without a long wait."""
    case, doing = result.solution.case, "Trying hours of sea"
    if (OF_RELIABILITY | OF_EXTREMES).keys() & names:
        stored = _finished(extremes_tasks.reliability_job(case), f"{doing}…", doing)
        result = result.knowing(reliability=extremes_tasks.read_reliability(stored))
    if OF_EXTREMES.keys() & names:
        stored = _finished(extremes_tasks.extremes_job(case), f"{doing}…", doing)
        result = result.knowing(extremes=extremes_tasks.read_extremes(stored))
    sources = [AS_BUILT_SOURCES[name] for name in AS_BUILT_SOURCES.keys() & names]
    for source in sorted(sources, key=lambda source: source.is_rating):
        built = case.replace({"pto.controller": source.controller(case)})
        job = as_built_tasks.ratings_job(built) if source.is_rating else as_built_tasks.verdict_job(built)
        status = read_status(job.key)
        if source.is_rating or not as_built_tasks.is_judged(status):
            _finished(job, "Running it as built…", "Running it as built")
        verdict = AsBuilt.from_json(read_status(job.key).result)
        result = result.knowing(as_built=(*result.known.as_built, verdict))
    return result


@lru_cache(maxsize=32)
def solved_now(case: Case) -> Feasibility:
    """However long that takes."""
    check_size(case)
    return assess_feasibility(case, hydrodynamics(case))


def forget_results() -> None:
    result_for.cache_clear()
    solved_now.cache_clear()


def _require_hull(case: Case) -> None:
    if not needs_solving(case):
        return
    if not is_tabulated() and not tabulate_in_background():
        once = "This happens once on this machine and takes about half a minute."
        raise NotReadyError(f"Preparing the wave solver for new hulls. {once}")
    if (
        sum(seconds_for_hull(hull) if isinstance(hull, Hull) else math.inf for hull in hulls_to_solve(case))
        > LONGEST_SECONDS
    ):
        doing = "Solving the array" if case.positions else "Solving the hull"
        _finished(tasks.hull_job(case), "The waves round this device have not been solved yet.", doing)


def _finished(job: Job, reason: str, doing: str) -> Any:
    if (status := read_status(job.key)).state != "done":
        raise NotReadyError(reason, job, doing)
    return status.result
