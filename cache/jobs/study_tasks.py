"""A study as a long job. Its key leaves out the varied values, so that loading one of its designs keeps it."""

from collections.abc import Callable
from typing import Any

from wecscope.cache.jobs.executing import executor
from wecscope.cache.jobs.record import Job, Steps, gathered
from wecscope.cache.store.coefficients import hydrodynamics
from wecscope.cache.store.uploads import case_of
from wecscope.core.studies.codesign.checking import check_designs
from wecscope.core.studies.codesign.outcome import Check, Outcome
from wecscope.core.studies.codesign.plan import Plan
from wecscope.core.studies.codesign.running import solve_designs


def study_job(plan: Plan) -> Job:
    inputs = plan.inputs()
    if plan.sweeps:  # Its formulas matter only through the results that they have it record.
        inputs = plan.design_inputs()
        inputs |= {"study.vary": plan.inputs()["study.vary"], "study.steps": plan.steps, "over_site": plan.over_site}
        inputs["recorded"] = plan.recorded
    return Job(f"{__name__}:run_designs", {"case": plan.case.values()}, identity=inputs)


def run_designs(inputs: dict[str, Any], saved: Any) -> Steps:
    plan, done = Plan.of(case_of(inputs["case"])), saved or []
    with executor() as run:
        for progress, designs in gathered(done, solve_designs(plan, hydrodynamics, run, done), plan.budget):
            yield min(progress or 0, 1), designs


def checks_job(plan: Plan) -> Job:
    """It checks the best designs of `study_job` as built."""
    return Job(f"{__name__}:check_best", {"case": plan.case.values()}, identity=plan.inputs())


def check_best(inputs: dict[str, Any], saved: Any) -> Steps:
    plan = Plan.of(case_of(inputs["case"]))
    outcome = Outcome(plan, study_job(plan).run())
    checks: list[Check] = []
    yield None, checks
    with executor() as run:
        for check in check_designs(outcome, hydrodynamics, run):
            checks = [*checks, check]
            yield None, checks


def finished_study(plan: Plan, finish: Callable[[Job], Any]) -> Outcome:
    designs = finish(study_job(plan))
    return Outcome(plan, designs, finish(checks_job(plan)) if plan.objectives else [])
