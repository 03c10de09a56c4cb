"""The long jobs: for each, how to ask for it, the task that does it, and how to read its result.

A job's inputs leave out what it does not depend on, so that changing those does not start it again.
"""

from typing import Any

import numpy as np

from wecscope.cache.coefficients import hydrodynamics, solve_steps
from wecscope.cache.executing import executor
from wecscope.cache.jobs.record import Job, Steps, gathered
from wecscope.cache.uploads import case_of
from wecscope.core import Case, Solution, size_limit
from wecscope.core.control.posing import pose
from wecscope.core.hydro.sources import hull_of, hydrodynamic_inputs
from wecscope.core.studies.limit_map import LimitMap, blank_map, map_extent, refine_map
from wecscope.core.studies.sizing import LimitCurve
from wecscope.core.studies.spread import run_trials, variations


def map_job(solution: Solution) -> Job:
    case = solve_inputs(solution.case, "pto.force_max", "pto.stroke_max")
    return Job(f"{__name__}:fill_map", {"case": case, "extent": map_extent(solution)})


def fill_map(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    problem = pose(case, hydrodynamics(case))
    with executor() as run:
        for state in refine_map(problem, read_map(saved) if saved else blank_map(problem, inputs["extent"]), run):
            yield state.progress, _as_lists(state)


def read_map(result: dict[str, Any]) -> LimitMap:
    return LimitMap(**_as_arrays(result | {"solves": np.reshape(result["solves"], (-1, 7))}))


def curve_job(case: Case, name: str, share: float) -> Job:
    return Job(f"{__name__}:draw_curve", {"case": solve_inputs(case, f"pto.{name}_max"), "name": name, "share": share})


def draw_curve(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    yield 1.0, _as_lists(size_limit(case, hydrodynamics(case), inputs["name"], inputs["share"]))


def read_curve(result: dict[str, Any]) -> LimitCurve:
    return LimitCurve(**_as_arrays(result))


def spread_job(case: Case) -> Job:
    return Job(f"{__name__}:try_variations", {"case": solve_inputs(case)})


def try_variations(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    hydro, trials = hydrodynamics(case), saved or []
    cases = variations(case, hydro)
    yield from gathered(trials, run_trials(cases[len(trials) :], hydro), len(cases))


def hull_job(case: Case) -> Job:
    """Its result is only that the coefficients are then in the cache."""
    kept = {key: value for key, value in hydrodynamic_inputs(case).items() if key != "sea.heading"}
    return Job(f"{__name__}:solve_hull", {"case": kept})


def solve_hull(inputs: dict[str, Any], saved: Any) -> Steps:
    if hull := hull_of(case_of(inputs["case"])):
        yield from ((progress, True) for progress, _ in solve_steps(hull))


def solve_inputs(case: Case, *keys: str) -> dict[str, Any]:
    """The keys that one solve depends on, but for those that start with these."""
    wanted = ("water.", "device.", "sea.", "pto.", "numerics.", "array.")
    return {key: value for key, value in case.values().items() if key.startswith(wanted) and not key.startswith(keys)}


def _as_lists(result: object) -> dict[str, Any]:
    return {name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in vars(result).items()}


def _as_arrays(result: dict[str, Any]) -> dict[str, Any]:
    return {name: np.array(value, dtype=float) if isinstance(value, list) else value for name, value in result.items()}
