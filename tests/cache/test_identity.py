"""A job's identity covers all that its result depends on: with any key changed, a cached result equals a fresh one."""

import json
from dataclasses import asdict

import pytest
from pytest import approx
from support.changes import CASE, CHANGES, NOT_ALONE

from wecscope.cache import hydrodynamics
from wecscope.cache.jobs import (
    as_built_tasks,
    extremes_tasks,
    simulation_tasks,
    site_tasks,
    solve_tasks,
    study_tasks,
    tasks,
)
from wecscope.core import assess_as_built, assess_reliability, assess_site, run_study, simulate, size_limit, solve
from wecscope.core.analysis.extremes.assessment import ideal_extremes
from wecscope.core.studies.codesign.outcome import Outcome
from wecscope.core.studies.codesign.plan import Plan
from wecscope.core.studies.site.energy import SiteEnergy
from wecscope.core.studies.sizing import DEFAULT_SHARE

pytestmark = pytest.mark.usefixtures("few_waves")
JOBS = {
    "solution": (
        lambda case: solve_tasks.part_job(case, "solution"),
        lambda case, result: solve_tasks.read_solution(case, result).summary(),
        lambda case: solve(case, hydrodynamics(case)).summary(),
    ),
    "reliability": (
        extremes_tasks.reliability_job,
        lambda case, result: asdict(extremes_tasks.read_reliability(result)),
        lambda case: asdict(assess_reliability(case, hydrodynamics(case))),
    ),
    "extremes": (
        extremes_tasks.extremes_job,
        lambda case, result: extremes_tasks.read_extremes(result).summary(),
        lambda case: ideal_extremes(case, hydrodynamics(case)).summary(),
    ),
    "as built": (
        as_built_tasks.ratings_job,
        lambda case, result: as_built_tasks.read_as_built(result).summary(),
        lambda case: assess_as_built(case, hydrodynamics(case)).summary(),
    ),
    "curve": (
        lambda case: tasks.curve_job(case, "force", DEFAULT_SHARE),
        lambda case, result: tasks.read_curve(result).summary(),
        lambda case: size_limit(case, hydrodynamics(case), "force").summary(),
    ),
    "site": (
        site_tasks.site_job,
        lambda case, result: SiteEnergy(case, result).summary(),
        lambda case: assess_site(case, hydrodynamics(case)).summary(),
    ),
    "study": (
        lambda case: study_tasks.study_job(Plan.of(case)),
        lambda case, result: Outcome(Plan.of(case), result).summary(),
        lambda case: run_study(case, hydrodynamics).summary(),
    ),
    "simulation": (
        simulation_tasks.series_job,
        lambda case, result: result,
        lambda case: simulate(case, hydrodynamics(case)).time_series().to_csv(),
    ),
}
"""For each: the job, what a user reads from its result, and the same without any job."""
APART = ("cost.capital", "site.file", "site.spectrum", "site.period")
"""These exclude others of their table."""


def rounded(summary):
    return json.loads(json.dumps(summary), parse_float=lambda text: f"{float(text):.6g}")


def test_every_key_is_changed():
    tables = [name for name in type(CASE).model_fields if name != "name" and hasattr(getattr(CASE, name), "parameters")]
    keys = {f"{table}.{key}" for table in tables for key in getattr(CASE, table).parameters()}
    assert keys - NOT_ALONE == CHANGES.keys() - {"name"}
    assert all(CASE.replace({key: value}) != CASE for key, value in CHANGES.items())


@pytest.mark.slow
@pytest.mark.parametrize("name", JOBS)
def test_a_result_that_outlasts_a_change_is_still_right(name):
    job_of, read, afresh = JOBS[name]
    cached = json.loads(json.dumps(job_of(CASE).run()))
    changed = {key: CASE.replace({key: value}) for key, value in CHANGES.items()}
    outlasted = {key: case for key, case in changed.items() if job_of(case).key == job_of(CASE).key}
    assert "name" in outlasted
    # The keys of one table are changed together, which saves solving the case for each.
    for table in ("cost", "simulation", "site"):
        together = {key: CHANGES[key] for key in outlasted if key.startswith(f"{table}.") and key not in APART}
        outlasted = {key: case for key, case in outlasted.items() if key not in together}
        outlasted |= {table: CASE.replace(together)} if together else {}
    for key, case in outlasted.items():
        assert rounded(read(case, cached)) == rounded(afresh(case)), key


@pytest.mark.slow
def test_a_sweep_gives_the_quantity_that_its_objective_names():
    job_of = JOBS["study"][0]
    for objective in ("expected_power", "equivalent_force_range"):
        case = CASE.replace({"study.maximise": objective, "study.method": "sweep"})
        outcome = Outcome(Plan.of(case), job_of(case).run())
        assert outcome.objectives == approx(run_study(case, hydrodynamics).objectives)
