"""One controller, run against the plant and set beside the periodic optimum."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wecscope.core.case import Case
from wecscope.core.case.devices import Lumped
from wecscope.core.control.response import TimeSeries
from wecscope.core.errors import CaseError, Caveat
from wecscope.core.hydro.coefficients import MOST_DOUBT, Hydrodynamics
from wecscope.core.numeric import Real
from wecscope.core.realtime import passive
from wecscope.core.realtime.controller import Controller
from wecscope.core.realtime.dynamic import DynamicProgramming
from wecscope.core.realtime.loop import Trace, close_loop
from wecscope.core.realtime.model import Model
from wecscope.core.realtime.plant import Plant, piecewise_buoyancy, quadratic_drag
from wecscope.core.realtime.receding import PiecewiseForce, ShapeBased
from wecscope.core.realtime.setting import Setting
from wecscope.core.solution import solve_device
from wecscope.core.units import format_share

CONTROLLERS: dict[str, Callable[[Setting], Controller]] = {
    "shape": ShapeBased,
    "mpc": PiecewiseForce,
    "dp": DynamicProgramming,
    "latching": passive.best_latching,
    "damper": passive.best_damper,
}


@dataclass(frozen=True, eq=False)
class Run:
    controller: str
    setting: Setting = field(repr=False)
    trace: Trace = field(repr=False)
    failed_steps: int
    seconds: float
    """That the whole run took, the controller's design included."""

    @property
    def mean_power(self) -> float:
        """W, after the waves have ramped in."""
        return _mean_power(self.trace.energy, self.setting)

    @property
    def share_of_optimum(self) -> float | None:
        best = optimum_energy(self.setting)
        return self.mean_power / power if best is not None and (power := _mean_power(best, self.setting)) > 0 else None

    @property
    def roughness(self) -> float:
        """How far the force travels, over a sinusoid of the same peak at the peak period. Less is smoother."""
        force = self.trace.signals["force"][self.setting.measured_from :]
        return float(np.abs(np.diff(force)).sum() / (4 * np.abs(force).max() * len(force) / self.setting.period or 1))

    @property
    def warnings(self) -> list[Caveat]:
        setting, found = self.setting, []
        for name, share in self.trace.overshoots(setting.limits).items():
            if share > 0.005:
                found.append(Caveat(f"The {name} limit was not held", f"It was exceeded by {format_share(share)}."))
        if self.failed_steps:
            found.append(
                Caveat("Some plans failed", f"In {self.failed_steps} updates, the last plan or a damper stood in.")
            )
        if (setting.duration - setting.measured_from) % setting.repeat:
            found.append(Caveat("The run is short", "Its mean covers only part of the sea's repeat period."))
        if setting.radiation.error > MOST_DOUBT:
            detail = (
                f"It is {format_share(setting.radiation.error)} off, so the plant differs from the frequency domain."
            )
            found.append(Caveat("The model of radiation fits poorly", detail))
        return found

    def summary(self) -> dict[str, Any]:
        """What `wecscope simulate --json` prints."""
        setting, simulated = self.setting, self.setting.duration * self.setting.step
        return {
            "controller": self.controller,
            "mean_power": self.mean_power,
            "share_of_optimum": self.share_of_optimum,
            "optimum_power": setting.solution.mean_power,
            **{f"peak_{name}": self.trace.peak(name) for name in self.trace.signals},
            "overshoot": self.trace.overshoots(setting.limits),
            "roughness": self.roughness,
            "failed_steps": self.failed_steps,
            "realtime_factor": simulated / self.seconds,
            "computing_time": self.trace.thinking / simulated,
            "duration": simulated,
            "horizon": setting.horizon * setting.step,
            "terms": setting.terms,
            "radiation_order": setting.radiation.order,
            "radiation_error": setting.radiation.error,
            "warnings": list(map(str, self.warnings)),
        }

    def time_series(self) -> TimeSeries:
        """At the middle of each step, from rest."""
        setting, signals, count = self.setting, self.trace.signals, self.setting.duration

        def middles(values: Real) -> Real:
            return (values[1 : count + 1] + values[:count]) / 2

        return TimeSeries(
            (np.arange(count) + 0.5) * setting.step,
            middles(setting.waves.elevation),
            setting.waves.excitation[:count, 0],
            middles(signals["stroke"]),
            np.diff(signals["stroke"]) / setting.step,
            signals["force"],
            np.diff(self.trace.energy) / setting.step,
        )


def simulate(case: Case, hydrodynamics: Hydrodynamics) -> Run:
    """Run the controller that the case's `simulation` table names."""
    setting = Setting.of(solve_device(case, hydrodynamics))
    return run_controller(setting, chosen_controller(setting))


def controllers_for(setting: Setting) -> list[str]:
    return [name for name in CONTROLLERS if name != "dp" or isinstance(setting.case.device, Lumped)]


def chosen_controller(setting: Setting) -> str:
    if (name := setting.case.simulation.controller or "shape") not in controllers_for(setting):
        raise CaseError({"simulation.controller": "Dynamic programming needs the two states of a lumped oscillator."})
    return name


def run_controller(setting: Setting, name: str) -> Run:
    start = time.perf_counter()
    controller = CONTROLLERS[name](setting)
    trace = close_loop(setting, plant_for(setting), controller, setting.duration)
    return Run(name, setting, trace, controller.failures, time.perf_counter() - start)


def plant_for(setting: Setting) -> Plant:
    dynamics, extras = setting.solution.problem.dynamics, []
    if softening := setting.case.simulation.nonlinearity:
        extras.append(
            piecewise_buoyancy(
                float(dynamics.hydrodynamics.hydrostatic_stiffness[0]), setting.limits["submergence"], softening
            )
        )
    if dynamics.drag:
        extras.append(quadratic_drag(dynamics.drag))
    return Plant(Model.of(dynamics, setting.radiation, setting.step), setting.waves, extras)


def optimum_energy(setting: Setting) -> Real | None:
    """What the periodic optimum absorbs up to each instant, had the waves always been there."""
    if not (best := setting.solution.optimum):
        return None
    finer = math.ceil(4.1 * len(best.velocity) / setting.repeat)  # The power has twice the harmonics.
    power = best.time_series(finer * setting.repeat).power.reshape(-1, finer).mean(axis=1)
    return np.append(0, np.cumsum(np.resize(power, setting.duration))) * setting.step


def _mean_power(energy: Real, setting: Setting) -> float:
    return float(energy[-1] - energy[setting.measured_from]) / (
        (setting.duration - setting.measured_from) * setting.step
    )
