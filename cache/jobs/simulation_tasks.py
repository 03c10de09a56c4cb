"""The long jobs of the time domain."""

from typing import Any

from wecscope.cache.jobs.executing import executor
from wecscope.cache.jobs.record import Job, Steps, gathered
from wecscope.cache.store.coefficients import hydrodynamics
from wecscope.cache.store.uploads import case_of
from wecscope.core import Case, simulate
from wecscope.core.case.affects import Affects
from wecscope.core.case.details import can_be_nonlinear
from wecscope.core.realtime.records import record_of, shared_record
from wecscope.core.realtime.sensitivity import solve_trials, trials
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import controllers_for, on_both_hulls, run_controller


def _inputs(case: Case, *but: str) -> dict[str, Any]:
    return {"case": case.inputs(Affects.EXTREMES | Affects.SIMULATION, "pto.controller", *but)}


def controllers_job(case: Case) -> Job:
    is_among_them = case.simulation.controller != "locked"
    return Job(f"{__name__}:run_controllers", _inputs(case, "simulation.controller" if is_among_them else ""))


def run_controllers(inputs: dict[str, Any], saved: Any) -> Steps:
    """What all controllers share, then their runs one after the other, so that computing times can be compared."""
    case = case_of(inputs["case"])
    setup = SimulationSetup.of(case, hydrodynamics(case))
    names = controllers_for(setup)
    done = saved["runs"] if saved else []
    shared = shared_record(setup)
    records = (record_of(run_controller(setup, name, keep=True)) for name in names[len(done) :])
    for progress, runs in gathered(done, records, len(names)):
        yield progress, shared | {"runs": runs}


def hulls_job(case: Case) -> Job:
    return Job(f"{__name__}:compare_hulls", _inputs(case, "simulation.hydrodynamics"))


def compare_hulls(inputs: dict[str, Any], saved: Any) -> Steps:
    """The chosen controller on the linear hull, and then on any nonlinear one."""
    case = case_of(inputs["case"])
    records: list[dict[str, Any]] = []
    for run in on_both_hulls(case, hydrodynamics(case)):
        records = [*records, record_of(run)]
        yield len(records) / (1 + can_be_nonlinear(case.device)), shared_record(run.setup) | {"runs": records}


def sensitivity_job(case: Case) -> Job:
    return Job(f"{__name__}:try_settings", _inputs(case, "simulation.controller"))


def try_settings(inputs: dict[str, Any], saved: Any) -> Steps:
    case, done = case_of(inputs["case"]), saved or []
    wanted = trials(case)
    with executor() as run:
        yield from gathered(done, solve_trials(wanted[len(done) :], hydrodynamics(case), run), len(wanted))


def series_job(case: Case) -> Job:
    return Job(f"{__name__}:write_series", _inputs(case))


def write_series(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    yield 1.0, simulate(case, hydrodynamics(case)).time_series().to_csv()
