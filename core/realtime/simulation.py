"""One controller, run against the plant and set beside the periodic optimum."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

import numpy as np

from wecscope.core.analysis.solving import solve
from wecscope.core.base.errors import CaseError, ModelWarning
from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import format_quantity, format_share
from wecscope.core.case import Case
from wecscope.core.control.time_series import TimeSeries
from wecscope.core.hydro.coefficients import MAX_DOUBT, Hydrodynamics
from wecscope.core.model.channels import SIDES
from wecscope.core.model.signals import LIMITS, SIGNALS
from wecscope.core.realtime import passive
from wecscope.core.realtime.benchmark import Benchmark
from wecscope.core.realtime.controller import ControllerFactory
from wecscope.core.realtime.dynamic import DynamicProgramming
from wecscope.core.realtime.forecast import Incident
from wecscope.core.realtime.loop import Trace, close_loop
from wecscope.core.realtime.model import Model
from wecscope.core.realtime.plant import Plant, force_of_law, piecewise_buoyancy
from wecscope.core.realtime.receding import PiecewiseForce, ShapeBased
from wecscope.core.realtime.setup import SimulationSetup

CONTROLLERS: dict[str, Callable[[SimulationSetup], ControllerFactory]] = {
    "shape": lambda setup: ShapeBased,
    "mpc": lambda setup: PiecewiseForce,
    "dp": lambda setup: DynamicProgramming,
    "latching": passive.best_latching,
    "damper": passive.best_damper,
    "fixed": passive.own_controller,
}
_NEEDS = {
    "dp": "Dynamic programming needs the two states of a lumped oscillator.",
    "latching": "Latching holds and releases one take-off, and this device has several.",
    "fixed": "Give your own gains first: pto.damping, pto.stiffness or both.",
}
NOTABLE_OVERSHOOT = NOTABLE_SATURATION = 0.005
_NOTABLE_DRIFT = 0.03

benchmark_of = lru_cache(maxsize=1)(Benchmark.of)
"""All runs of one setup share it."""


@dataclass(frozen=True, eq=False, repr=False)
class Run(Labelled):
    """One real-time controller's run in the time domain. `simulate` gives it."""

    controller: str
    setup: SimulationSetup = field(repr=False)
    trace: Trace = field(repr=False)
    failed_steps: int
    seconds: float
    """That the whole run took, the controller's design included."""

    @property
    def mean_power(self) -> float:
        """The mean power (W) after the device has settled."""
        return self.setup.mean_power(self.trace.energy)

    @property
    def share_of_optimum(self) -> float | None:
        """The mean power divided by that of the optimum in the same waves."""
        best = benchmark_of(self.setup)
        return self.mean_power / best.mean_power if best and best.mean_power > 0 else None

    @property
    def saturated(self) -> float:
        """The share of the measured time for which the force, the torque or the current is at its limit."""
        problem, at_limit = self.setup.problem, np.zeros_like(self.trace.work, dtype=bool)
        for name, limit in problem.limits.items():
            if LIMITS[name].is_cut:
                signal, side = self.trace.weighted(name, problem), SIDES[problem.measure(name)]
                at_limit |= (side * signal if side else np.abs(signal)) >= (1 - 1e-6) * limit
        return float(at_limit[:, self.setup.measured_from :].mean())

    @property
    def roughness(self) -> float:
        """How far the force travels, over a sinusoid of the same peak at the peak period. Less is smoother."""
        force = self.trace.signals["force"][:, self.setup.measured_from :]
        return float(np.abs(np.diff(force)).sum() / (4 * np.abs(force).max() * force.size / self.setup.period or 1))

    @property
    def warnings(self) -> list[ModelWarning]:
        return [*self.own_warnings, *shared_warnings(self.setup), *self.setup.solution.warnings]

    @property
    def own_warnings(self) -> list[ModelWarning]:
        """Those of this controller alone."""
        setup, found = self.setup, []
        for name, share in self.trace.overshoots(setup.problem).items():
            if share > NOTABLE_OVERSHOOT:
                detail = f"It was exceeded by {format_share(share)}, so this power is not within the limits."
                found.append(ModelWarning(f"The {setup.case.terms.word(name)} limit was not held", detail))
        if self.controller == "damper" and self.saturated > NOTABLE_SATURATION:
            detail = f"It is cut off at the limit for {format_share(self.saturated)} of the time."
            found.append(ModelWarning("The damper saturates", f"{detail} The best damper in Explore may not do that."))
        if self.failed_steps:
            detail = f"In {self.failed_steps} updates the solver failed, so the last plan or a damper was used."
            found.append(ModelWarning("Some plans failed", detail))
        if setup.covers_whole_periods and (drift := self._drift) > _NOTABLE_DRIFT:
            detail = f"The energy stored in the device changed by {format_share(drift)} of that absorbed."
            found.append(ModelWarning("The motion has not settled", f"{detail} Use a longer duration."))
        return found

    @property
    def _drift(self) -> float:
        """Over whole repeat periods, a settled device ends with the energy that it began with."""
        stored, absorbed = (
            each[-1] - each[self.setup.measured_from] for each in (self.trace.stored, self.trace.energy)
        )
        return float(abs(stored) / (abs(absorbed) or np.inf))

    def summary(self) -> dict[str, Any]:
        """What `wecscope simulate --json` prints."""
        setup, simulated = self.setup, self.setup.duration * self.setup.step
        return {
            "controller": self.controller,
            "mean_power": self.mean_power,
            "share_of_optimum": self.share_of_optimum,
            "optimum_power": setup.solution.mean_power,
            "benchmark": best.summary() if (best := benchmark_of(setup)) else None,
            **{f"peak_{name}": self.trace.peak(name) for name in self.trace.signals if name != "motion"},
            "overshoot": self.trace.overshoots(setup.problem),
            "saturated": self.saturated,
            "roughness": self.roughness,
            "failed_steps": self.failed_steps,
            "realtime_factor": simulated / self.seconds,
            "computing_time": self.trace.thinking / simulated,
            "duration": simulated,
            "repeat_period": setup.repeat * setup.step,
            "measured_from": setup.measured_from * setup.step,
            "settling_time": setup.settling * setup.step,
            "horizon": setup.horizon * setup.step,
            "terms": setup.terms,
            "radiation_order": setup.radiation.order,
            "radiation_error": setup.radiation_error,
            "warnings": list(map(str, self.warnings)),
        }

    def time_series(self) -> TimeSeries:
        """The `TimeSeries` of the whole run from rest, sampled at the middle of each step."""
        setup, signals, count = self.setup, self.trace.signals, self.setup.duration

        def middles(values: Real) -> Real:
            return (values[:, 1 : count + 1] + values[:, :count]) / 2

        mainly = np.abs(setup.model.kinematics).argmax(axis=1)
        velocity = np.diff(signals["stroke"]) / setup.step
        more: dict[str, Real] = {"mechanical_power": signals["force"] * velocity} if setup.problem.is_electrical else {}
        more |= {name: signal for name, signal in signals.items() if SIGNALS[name].needs_drivetrain}
        columns = [
            middles(np.array([waves.elevation for waves in self.trace.waves for _ in mainly])),
            np.array([waves.excitation[:count, mode] for waves in self.trace.waves for mode in mainly]),
            middles(signals["stroke"]),
            velocity,
            signals["force"],
            self.trace.work / setup.step,
        ]
        terms = tuple(takeoff.terms for takeoff in setup.problem.system.takeoffs)
        return TimeSeries.of((np.arange(count) + 0.5) * setup.step, columns, more, terms)

    def contents(self) -> Contents:
        units = {"controller": "", "mean_power": "W", "share_of_optimum": "", "saturated": "", "roughness": ""}
        numbers = {name: (getattr(self, name), unit) for name, unit in units.items()}
        return Contents(numbers, self.time_series().contents().arrays, self.warnings)


def simulate(case: Case, hydrodynamics: Hydrodynamics) -> Run:
    """Run the real-time controller that the case's `simulation` table names, in the time domain.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.

    Returns:
        The run, with its `mean_power` (W), `share_of_optimum` and `time_series()`.
    """
    setup = SimulationSetup.of(solve(case, hydrodynamics))
    return run_controller(setup, chosen_controller(setup))


def controllers_for(setup: SimulationSetup) -> list[str]:
    applies = {
        "dp": setup.is_one_oscillator,
        "latching": len(setup.case.device.ptos) == 1,
        "fixed": setup.case.pto.has_gains,
    }
    return [name for name in CONTROLLERS if applies.get(name, True)]


def chosen_controller(setup: SimulationSetup) -> str:
    if (name := setup.case.simulation.controller or "shape") not in controllers_for(setup):
        raise CaseError({"simulation.controller": _NEEDS[name]})
    return name


def run_controller(setup: SimulationSetup, name: str) -> Run:
    start = time.perf_counter()
    trace = close_loop(setup, plant_for(setup), CONTROLLERS[name](setup), setup.duration)
    return Run(name, setup, trace, trace.failures, time.perf_counter() - start)


def plant_for(setup: SimulationSetup) -> Callable[[Incident], Plant]:
    device = setup.solution.problem.alone.system
    nonlinearities = [force_of_law(law, len(device.modes)) for law in device.laws]
    if softening := setup.case.simulation.nonlinearity:
        stiffness = float(device.hydrodynamics.hydrostatic_stiffness[0])
        nonlinearities.append(piecewise_buoyancy(stiffness, setup.limits["submergence"], softening))
    return partial(Plant, Model.of(device, setup.radiation, setup.step), nonlinearities)


def shared_warnings(setup: SimulationSetup) -> list[ModelWarning]:
    """Those that hold for every controller."""

    def seconds(steps: int) -> str:
        return format_quantity(steps * setup.step, "s")

    found, best = [], benchmark_of(setup)
    if setup.duration - setup.measured_from > 1.5 * setup.repeat and setup.case.sea.is_excerpt:
        why = "Clear numerics.repeat_period for new waves." if setup.case.sea.is_random else "No more was measured."
        detail = (
            f"The same {seconds(setup.repeat)} are played again and again, "
            "so the peaks are not those of the run's length."
        )
        found.append(ModelWarning("The sea repeats", f"{detail} {why}"))
    if not (setup.covers_whole_periods or setup.has_own_waves):
        detail = (
            f"Its means cover {seconds(setup.duration - setup.measured_from)} of a sea that repeats after "
            f"{seconds(setup.repeat)}, so they differ from the sea's. Leave the duration automatic."
        )
        found.append(ModelWarning("The run is short", detail))
    if setup.measured_from < 0.9 * setup.settling:
        detail = (
            f"This device needs about {seconds(setup.settling)} to settle, and the means begin at "
            f"{seconds(setup.measured_from)}. Leave the duration automatic."
        )
        found.append(ModelWarning("The start from rest has not died away", detail))
    with_own_harmonics = (
        setup.solution.global_power if setup.problem.is_bandlimited and not setup.has_own_waves else None
    )
    if (
        best
        and with_own_harmonics
        and best.response.mean_power > with_own_harmonics + MAX_DOUBT * abs(with_own_harmonics)
    ):
        detail = (
            f"It gives {format_quantity(with_own_harmonics, 'W')} with the case's {setup.problem.harmonics}, and "
            f"{format_quantity(best.response.mean_power, 'W')} with any number. Shares refer to the latter."
        )
        found.append(ModelWarning("The optimum gains from more harmonics", detail))
    if not setup.problem.is_convex:
        detail = "They only use less force to allow for it. The drive then clips any power beyond its limit."
        found.append(ModelWarning("Plans do not model the converter", detail))
    if setup.radiation_error > MAX_DOUBT:
        detail = f"It is {format_share(setup.radiation_error)} off, so the plant differs from the frequency domain."
        found.append(ModelWarning("The model of radiation fits poorly", detail))
    return found
