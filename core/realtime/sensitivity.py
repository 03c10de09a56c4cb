"""Mean power against the number of Fourier terms, against the horizon, and over the sea states of the paper."""

from collections.abc import Iterator
from typing import Any

from wecscope.core.base.errors import CaseError
from wecscope.core.base.mapping import Mapper
from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.realtime.benchmark import benchmark_of
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import run_controller

SEA_STATES = {
    "RS06": (2.5, 0.194),
    "RS07": (3, 0.278),
    "RS08": (3.5, 0.37),
    "RS09": (4, 0.464),
    "RS10": (4.5, 0.556),
    "RS11": (5, 0.646),
    "RS12": (6, 0.8222),
    "RS13": (7, 0.992),
    "RS14": (8, 1.158),
}
"""Tp (s) and Hs (m), from table 1 of Abdelkhalik et al., 2016. They belong to the WaveBot."""
_WAVEBOT_RADIUS = 0.88
_TERMS = (1, 2, 3, 5, 7, 9, 11, 15, 20, 30)
_HORIZONS = (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5)

Trial = tuple[str, Any, tuple[str, ...], Case]
Point = dict[str, Any]
"""Its `group`, the value `at` which it lies, and `powers` (W) and `overshoots` by controller."""


def sea_scale(case: Case) -> float:
    """The length scale of the sea states: one for a tank model, else the device's size over the WaveBot's."""
    ratio = case.device.size / _WAVEBOT_RADIUS
    return 1.0 if 0.5 <= ratio <= 2 else float(f"{ratio:.2g}")


def trials(case: Case) -> list[Trial]:
    period, scale = case.sea.peak_period, sea_scale(case)
    found: list[Trial] = [("terms", n, ("shape",), case.replace({"simulation.terms": n})) for n in _TERMS]
    for periods in _HORIZONS:
        found.append(
            ("horizon", periods * period, ("shape", "mpc"), case.replace({"simulation.horizon": periods * period}))
        )
    automatic = dict.fromkeys(["numerics.harmonics", "numerics.repeat_period", "simulation.duration"])
    for name, (tp, hs) in SEA_STATES.items():
        sea = {"sea.kind": "bretschneider", "sea.hs": hs * scale, "sea.tp": tp * scale**0.5}
        horizon = case.simulation.horizon and case.simulation.horizon * tp * scale**0.5 / period
        found.append(
            ("sea", name, ("shape", "mpc", "damper"), case.replace(sea | automatic | {"simulation.horizon": horizon}))
        )
    return found


def simulation_sensitivity(case: Case, hydrodynamics: Hydrodynamics, run: Mapper = map) -> list[Point]:
    """Run the real-time controllers with other numbers of terms, other horizons and other sea states.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        run: A function like `map` that runs the solves, as `executor` gives.

    Returns:
        A list of points, each with its `group`, the value `at` which it lies, and `powers` (W) and `overshoots` by
        controller. `pandas.json_normalize` makes a table of it.
    """
    return list(solve_trials(trials(case), hydrodynamics, run))


def solve_trials(wanted: list[Trial], hydrodynamics: Hydrodynamics, run: Mapper) -> Iterator[Point]:
    return run(_solve_trial, ((trial, hydrodynamics) for trial in wanted))


def _solve_trial(item: tuple[Trial, Hydrodynamics]) -> Point:
    (group, at, controllers, case), hydrodynamics = item
    try:
        setup = SimulationSetup.of(case, hydrodynamics)
        runs = {name: run_controller(setup, name) for name in controllers}
    except CaseError:  # Such as a horizon shorter than a plan's life.
        return {"group": group, "at": at, "powers": {}, "overshoots": {}}
    benchmark = benchmark_of(setup)
    measured = setup.measured_from, setup.duration - setup.measured_from
    best = benchmark.mean_power(*measured) if benchmark.response else None
    return {
        "group": group,
        "at": at,
        "powers": {"optimum": best} | {name: run.mean_power for name, run in runs.items()},
        "overshoots": {name: max(run.overshoot.values(), default=0.0) for name, run in runs.items()},
    }
