"""The parts of one case's answer, as long jobs, for a case that is too large to solve within a request."""

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from wecscope.cache.jobs.record import Job, Steps
from wecscope.cache.jobs.tasks import solve_inputs
from wecscope.cache.store.coefficients import hydrodynamics
from wecscope.cache.store.uploads import case_of
from wecscope.core import Case, Feasibility, Solution
from wecscope.core.analysis.baselines import best_gains
from wecscope.core.analysis.feasibility.remedies import Remedy, remedies
from wecscope.core.analysis.solving import solve
from wecscope.core.analysis.storing import dump_solution, load_solution
from wecscope.core.case.building import build_for_plant, own_gains
from wecscope.core.case.details import details_of
from wecscope.core.case.effort import Part
from wecscope.core.control.referee import Referee
from wecscope.core.plant.plant import UnstableError


def part_job(case: Case, part: Part) -> Job:
    return Job(f"{__name__}:find_{part}", {"case": solve_inputs(case)})


def read_solution(case: Case, result: dict[str, Any]) -> Solution:
    return load_solution(case, hydrodynamics(case), result)


def read_part(part: Part, result: Any) -> Any:
    """Give a job's result as the part of a `Feasibility` that it is."""
    return [Remedy(**remedy) for remedy in result] if part == "remedies" else result


def stored_solution(case: Case) -> Solution:
    """For other jobs: as a page has already had it solved, or else solved now."""
    return read_solution(case, part_job(case, "solution").run())


def find_solution(inputs: dict[str, Any], saved: Any) -> Steps:
    case, shares = case_of(inputs["case"]), [0.0]
    with ThreadPoolExecutor(1) as thread:  # So that its progress can be passed on while it works.
        work = thread.submit(lambda: dump_solution(solve(case, hydrodynamics(case), shares.append)))
        while wait([work], timeout=0.3).not_done:
            yield shares[-1], None
    yield 1.0, work.result()


def find_gains(inputs: dict[str, Any], saved: Any) -> Steps:
    """It also runs the user's own gains, so that the plant is compiled here and not in a request."""
    case = case_of(inputs["case"])
    problem = build_for_plant(case, hydrodynamics(case))
    own = own_gains(case, problem.system)
    with suppress(UnstableError):
        if own:
            Referee(problem, details_of(case)).response(own)
    yield 1.0, {name: vars(gains) for name, gains in best_gains(case, problem).items()}


def find_remedies(inputs: dict[str, Any], saved: Any) -> Steps:
    judge = Feasibility(stored_solution(case_of(inputs["case"]))).own_record
    listed: list[dict[str, Any]] = []
    yield 0.0, listed
    for remedy in remedies(judge):
        listed = [*listed, asdict(remedy)]
        yield len(listed) / (len(judge.problem.limits) + 3), listed
    yield 1.0, listed


def find_least_limits(inputs: dict[str, Any], saved: Any) -> Steps:
    feasibility = Feasibility(stored_solution(case_of(inputs["case"])))
    yield 0.5, {"force": feasibility.min_force}
    yield 1.0, feasibility.least_limits
