"""Runs as plain numbers, with enough of their signals to draw them. Times are counted in the plant's steps."""

import math
from typing import Any

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.realtime.benchmark import benchmark_of
from wecscope.core.realtime.run import Run
from wecscope.core.realtime.run_warnings import benchmark_warnings, shared_warnings
from wecscope.core.realtime.setup import SimulationSetup

Record = dict[str, Any]
NOTHING_YET: Record = {"energy": None, "radiation": None, "warnings": [], "runs": []}
"""A shared record with its runs, before any is known."""
_MOST_POINTS = 12_000
_ENERGY_POINTS = 400
_FILM_PERIODS, _FRAMES_A_PERIOD = 20, 24


def shared_record(setup: SimulationSetup) -> Record:
    """Give the optimum's energy, the model of radiation in its first mode, and the warnings that all runs have."""
    benchmark = benchmark_of(setup)
    model = setup.plant.radiation
    fitted = model.impedance(model.omega)[:, 0, 0]
    energy = benchmark.energy(setup.measured_from, setup.duration - setup.measured_from, setup.step)
    return {
        "energy": _energy(energy) if benchmark.response else None,
        "radiation": {
            "order": model.order,
            "error": setup.plant.radiation_error,
            "power_error": setup.plant.power_error,
            "added_mass": float(model.added_mass[0, 0]),
            "omega": model.omega.tolist(),
            "resistance": fitted.real.tolist(),
            "reactance": fitted.imag.tolist(),
        },
        "warnings": [vars(warning) for warning in (*shared_warnings(setup), *benchmark_warnings(setup))],
    }


def record_of(run: Run) -> Record:
    """Give its summary, and the first device's signals."""
    setup = run.setup
    trace = run.trace
    # A run that went on for long is drawn as if it had settled in the usual time. The waves are the same then.
    skipped = run.steps - setup.duration
    drawn = trace.during(slice(skipped, None))
    every = math.ceil(setup.duration / _MOST_POINTS)
    signals = {
        "elevation": drawn.elevations[0],
        "stroke": drawn.signal("stroke")[0],
        "force": drawn.signal("force")[0],
        "power": drawn.power[0],
        "excitation": drawn.excitations[setup.record.system.device.main_mode],
        "released": drawn.positions[setup.record.system.device.main_mode],
    }

    def kept(outlooks: dict[int, tuple[Real, Real]]) -> Record:
        later = {step - skipped: parts for step, parts in outlooks.items() if step >= skipped}
        return {str(step): [_rounded(part[::every]) for part in parts] for step, parts in later.items()}

    return run.summary() | {
        "skipped": skipped,
        "every": every,
        "signals": {name: _rounded(values[::every]) for name, values in signals.items()},
        "energy": _energy(np.cumsum(drawn.power[:, setup.measured_from :].sum(axis=0)) * setup.step),
        "plans": kept(run.outcome.loop.plans),
        "forecasts": kept(run.outcome.loop.forecasts),
        "film": _film(run),
        "own_warnings": [vars(warning) for warning in run.own_warnings],
    }


def _film(run: Run) -> Record:
    """Give the settled stretch round the longest stroke, from its `first` step."""
    setup = run.setup
    trace = run.trace
    length = min(round(_FILM_PERIODS * setup.period), run.outcome.settled.steps)
    furthest = run.measured_from + int(np.abs(trace.signal("stroke")[0, run.measured_from :]).argmax())
    first = int(np.clip(furthest - length // 2, run.measured_from, run.steps - length))
    every = max(int(setup.period / _FRAMES_A_PERIOD), 1)
    frames = trace.during(slice(first, first + length, every))
    return {
        "first": first,
        "every": every,
        "positions": [_rounded(row) for row in frames.positions[: len(setup.record.system.device.modes)]],
        "stroke": _rounded(frames.signal("stroke")[0]),
        "force": _rounded(frames.signal("force")[0]),
    }


def _energy(energy: Real) -> list[float]:
    """Give it in even steps from the start of the measured time to its end."""
    from_zero = np.append(0, energy)
    return _rounded(np.interp(np.linspace(0, len(energy), _ENERGY_POINTS), np.arange(len(from_zero)), from_zero))


def _rounded(values: Real) -> list[float]:
    return np.round(values, 5 - math.floor(math.log10(np.abs(values).max() or 1))).tolist()
