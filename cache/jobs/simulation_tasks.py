"""The long jobs of the time domain."""

import math
from typing import Any

import numpy as np

from wecscope.cache.jobs.executing import executor
from wecscope.cache.jobs.record import Job, Steps, gathered
from wecscope.cache.jobs.solve_tasks import stored_solution
from wecscope.cache.store.coefficients import hydrodynamics
from wecscope.cache.store.uploads import case_of
from wecscope.core import Case, simulate
from wecscope.core.base.numeric import Real
from wecscope.core.case.affects import Affects
from wecscope.core.realtime.sensitivity import solve_trials, trials
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import Run, benchmark_of, controllers_for, run_controller, shared_warnings

_MAX_POINTS = 12_000


def _inputs(case: Case) -> dict[str, Any]:
    return case.inputs(
        Affects.SOLUTION | Affects.GAINS | Affects.COUNTING | Affects.SIMULATION, "simulation.controller"
    )


def controllers_job(case: Case) -> Job:
    return Job(f"{__name__}:run_controllers", {"case": _inputs(case)})


def run_controllers(inputs: dict[str, Any], saved: Any) -> Steps:
    """What all controllers share, then their runs one after the other, so that computing times can be compared."""
    setup = SimulationSetup.of(stored_solution(case_of(inputs["case"])))
    names, done = controllers_for(setup), saved["runs"] if saved else []
    shared = _shared(setup)
    for progress, runs in gathered(
        done, (_record(run_controller(setup, name)) for name in names[len(done) :]), len(names)
    ):
        yield progress, shared | {"runs": runs}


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


def _shared(setup: SimulationSetup) -> dict[str, Any]:
    """The optimum that they are measured against, the model of radiation in its first mode, and their warnings."""
    best, model = benchmark_of(setup), setup.radiation
    fitted = model.impedance(model.omega)[:, 0, 0]
    return {
        "benchmark": best and best.summary() | _signals(setup, {"energy": best.energy}),
        "radiation": {
            "order": model.order,
            "error": setup.radiation_error,
            "added_mass": float(model.added_mass[0, 0]),
            **{
                name: part.tolist()
                for name, part in (("omega", model.omega), ("resistance", fitted.real), ("reactance", fitted.imag))
            },
        },
        "warnings": [vars(caveat) for caveat in shared_warnings(setup)],
    }


def _record(run: Run) -> dict[str, Any]:
    """Its summary, and enough of the first device's signals to draw them."""
    setup, trace = run.setup, run.trace
    signals = {name: trace.signals[name][0] for name in ("stroke", "force")}
    signals |= {"power": trace.work[0] / setup.step, "energy": trace.energy}
    return (
        run.summary()
        | _signals(setup, signals)
        | {
            "plans": {str(step): [_thinned(setup, part) for part in plan] for step, plan in trace.plans.items()},
            "own_warnings": [vars(caveat) for caveat in run.own_warnings],
        }
    )


def _signals(setup: SimulationSetup, signals: dict[str, Real]) -> dict[str, Any]:
    return {"every": _every(setup), "signals": {name: _thinned(setup, values) for name, values in signals.items()}}


def _every(setup: SimulationSetup) -> int:
    return math.ceil(setup.duration / _MAX_POINTS)


def _thinned(setup: SimulationSetup, values: Real) -> list[float]:
    return np.round(values[:: _every(setup)], 5 - math.floor(math.log10(np.abs(values).max() or 1))).tolist()
