"""The long jobs of the time domain."""

import math
from typing import Any

import numpy as np

from wecscope.cache.coefficients import hydrodynamics
from wecscope.cache.executing import executor
from wecscope.cache.jobs.record import Job, Steps, gathered
from wecscope.cache.jobs.tasks import solve_inputs
from wecscope.cache.uploads import case_of
from wecscope.core import Case, simulate, solve
from wecscope.core.numeric import Real
from wecscope.core.realtime.sensitivity import solve_trials, trials
from wecscope.core.realtime.setting import Setting
from wecscope.core.realtime.simulation import Run, controllers_for, run_controller

_MOST_POINTS = 6000


def _inputs(case: Case) -> dict[str, Any]:
    own = {key: value for key, value in case.values().items() if key.startswith("simulation.")}
    return solve_inputs(case) | own | {"simulation.controller": None}


def controllers_job(case: Case) -> Job:
    return Job(f"{__name__}:run_controllers", {"case": _inputs(case)})


def run_controllers(inputs: dict[str, Any], saved: Any) -> Steps:
    """One after the other, so that their computing times can be compared."""
    case, done = case_of(inputs["case"]), saved or []
    setting = Setting.of(solve(case, hydrodynamics(case)))
    names = controllers_for(setting)
    yield from gathered(done, (_record(run_controller(setting, name)) for name in names[len(done) :]), len(names))


def sensitivity_job(case: Case) -> Job:
    return Job(f"{__name__}:try_settings", {"case": _inputs(case)})


def try_settings(inputs: dict[str, Any], saved: Any) -> Steps:
    case, done = case_of(inputs["case"]), saved or []
    wanted = trials(case)
    with executor() as run:
        yield from gathered(done, solve_trials(wanted[len(done) :], hydrodynamics(case), run), len(wanted))


def series_job(case: Case) -> Job:
    return Job(
        f"{__name__}:write_series", {"case": _inputs(case) | {"simulation.controller": case.simulation.controller}}
    )


def write_series(inputs: dict[str, Any], saved: Any) -> Steps:
    case = case_of(inputs["case"])
    yield 1.0, simulate(case, hydrodynamics(case)).time_series().to_csv()


def _record(run: Run) -> dict[str, Any]:
    """Its summary, and enough of its signals to draw them: one value in each `every` steps."""
    trace, every = run.trace, math.ceil(run.setting.duration / _MOST_POINTS)

    def thinned(values: Real) -> list[float]:
        return np.round(values[::every], 4 - math.floor(math.log10(np.abs(values).max() or 1))).tolist()

    signals = {
        "stroke": trace.signals["stroke"],
        "force": trace.signals["force"],
        "power": np.diff(trace.energy) / run.setting.step,
    }
    return run.summary() | {
        "every": every,
        "signals": {name: thinned(values) for name, values in (signals | {"energy": trace.energy}).items()},
        "plans": {str(step): [thinned(part) for part in plan] for step, plan in trace.plans.items()},
    }
