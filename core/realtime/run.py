"""One controller's run in the plant."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.base.numeric import Real
from wecscope.core.case.details import is_nonlinear
from wecscope.core.case.simulation import CONTROLLERS
from wecscope.core.causal.controller import Causal
from wecscope.core.control.time_series import TimeSeries
from wecscope.core.model.signals import SIGNALS
from wecscope.core.plant.trace import Trace
from wecscope.core.realtime import run_warnings
from wecscope.core.realtime.benchmark import benchmark_of
from wecscope.core.realtime.free_decay import Decay
from wecscope.core.realtime.loop import Constant, Control
from wecscope.core.realtime.run_warnings import NOTABLE_OVERSHOOT
from wecscope.core.realtime.settling import Outcome, run_until_settled
from wecscope.core.realtime.setup import SimulationSetup

_LOOSEST_BENCHMARK = 1.25
"""An optimum that needs more of the limits than this spends its force on holding them, and is no measure of power."""
_BEYOND_DOUBT = 1.03
"""A share above this was won by the overruns that came with it."""


@dataclass(frozen=True, eq=False, repr=False)
class Run(Labelled):
    """One controller's run in the plant. `simulate` gives it.

    Its powers, peaks and overruns are those after the start from rest has died away.
    """

    controller: str
    setup: SimulationSetup = field(repr=False)
    control: Control = field(repr=False)
    outcome: Outcome = field(repr=False)
    seconds: float
    """That the whole run took, the controller's design included."""

    @property
    def basis(self) -> Basis:
        return self.setup.basis_of(CONTROLLERS[self.controller])

    @property
    def measured_from(self) -> int:
        return self.outcome.start.steps if self.outcome.start else 0

    @property
    def steps(self) -> int:
        return self.measured_from + self.outcome.settled.steps

    @property
    def mean_power(self) -> float:
        """The mean power (W) that is delivered."""
        return self.outcome.settled.mean_power

    @property
    def peaks(self) -> dict[str, float]:
        """The largest magnitude of each signal, such as the "force" (N) and the "stroke" (m)."""
        return self.outcome.settled.peaks

    @property
    def overshoot(self) -> dict[str, float]:
        """By what share each limit was exceeded."""
        return self.outcome.settled.overshoots

    @property
    def overruns_per_hour(self) -> float:
        """The crests and troughs an hour that pass a limit on the motion."""
        return self.outcome.settled.overruns_per_hour

    @property
    def end_stop_force(self) -> float | None:
        """The largest force (N) of an end stop. None if the case has none."""
        return self.outcome.settled.end_stop_force

    @property
    def share_of_optimum(self) -> float | None:
        """The mean power divided by that of the optimum in the same waves. None where that would mean nothing."""
        benchmark = benchmark_of(self.setup)
        if self.controller == "locked" or not benchmark.response or benchmark.response.usage > _LOOSEST_BENCHMARK:
            return None
        best = benchmark.mean_power(self.measured_from, self.outcome.settled.steps)
        if best <= 0:
            return None
        has_overrun = max(self.overshoot.values(), default=0) > NOTABLE_OVERSHOOT
        return None if has_overrun and self.mean_power > _BEYOND_DOUBT * best else self.mean_power / best

    @property
    def saturated(self) -> float:
        """The share of the measured time for which the force, the torque or the current is at its limit."""
        return self.outcome.settled.saturated_steps / self.outcome.settled.steps

    @property
    def roughness(self) -> float:
        """How far the force travels, over a sinusoid of the same peak at the peak period. Less is smoother."""
        tally = self.outcome.settled
        return tally.force_travel / (4 * tally.peaks["force"] * tally.steps / self.setup.period or 1)

    @property
    def failed_steps(self) -> int:
        return self.outcome.loop.failures

    @cached_property
    def trace(self) -> Trace:
        """The whole run. A long one did not keep its signals, and is run again."""
        trace = self.outcome.trace or run_until_settled(self.setup, self.control, keep=True).trace
        assert trace
        return trace

    @cached_property
    def decay(self) -> Decay | None:
        """In still water, the turning points' `times` and `peaks`, and the `period` and `damping_ratio`."""
        if not self.setup.is_still:
            return None
        mode = self.setup.record.system.device.main_mode
        return Decay.of(self.setup.release, self.setup.step, self.trace.positions[mode], self.trace.velocities[mode])

    @property
    def own_warnings(self) -> list[ModelWarning]:
        """Those of this controller alone."""
        return list(run_warnings.own_warnings(self.setup, self.outcome, self.control))

    @property
    def warnings(self) -> list[ModelWarning]:
        """The ways in which this run strains the model, with a swamped or a dry hull first."""
        return [*self.own_warnings, *run_warnings.shared_warnings(self.setup), *run_warnings.case_warnings(self.setup)]

    def summary(self) -> dict[str, Any]:
        """What `wecscope simulate --json` prints."""
        setup = self.setup
        simulated = self.steps * setup.step
        benchmark = benchmark_of(setup)
        start = self.outcome.start
        return {
            "controller": self.controller,
            "hydrodynamics": "nonlinear" if is_nonlinear(setup.case) else "linear",
            "gains": vars(self.control.gains) if isinstance(self.control, Constant) else None,
            "force_reserve": self.control.tuning.reserve if isinstance(self.control, Causal) else None,
            "mean_power": self.mean_power,
            "share_of_optimum": self.share_of_optimum,
            "optimum_power": benchmark.own_power,
            "benchmark": benchmark.summary(self.measured_from, self.outcome.settled.steps),
            **{f"peak_{name}": peak for name, peak in self.peaks.items()},
            "overshoot": self.overshoot,
            "overruns_per_hour": self.overruns_per_hour,
            "end_stop_force": self.end_stop_force,
            "start_overshoot": start.overshoots if start else {},
            "decay": self.decay.summary() if self.decay else None,
            "saturated": self.saturated,
            "roughness": self.roughness,
            "failed_steps": self.failed_steps,
            "realtime_factor": simulated / self.seconds,
            "computing_time": self.outcome.loop.thinking / simulated,
            "duration": simulated,
            "step": setup.step,
            "repeat_period": simulated if setup.has_endless_waves else setup.repeat * setup.step,
            "measured_from": self.measured_from * setup.step,
            "settling_time": self.measured_from * setup.step,
            "horizon": setup.horizon * setup.step,
            "terms": setup.terms,
            "radiation_order": setup.plant.radiation.order,
            "radiation_error": setup.plant.radiation_error,
            "warnings": list(map(str, [*self.warnings, *run_warnings.benchmark_warnings(setup)])),
        }

    def time_series(self) -> TimeSeries:
        """The `TimeSeries` of the whole run from rest, sampled at the middle of each step."""
        trace = self.trace
        problem = self.setup.record
        mainly = np.abs(problem.system.kinematics).argmax(axis=1)
        velocity = trace.signal("velocity")
        force = trace.signal("force")
        more: dict[str, Real] = {"mechanical_power": force * velocity} if problem.is_electrical else {}
        more |= {name: trace.signal(name) for name in problem.signals if SIGNALS[name].needs_drivetrain}
        elevation = np.repeat(trace.elevations, len(problem.system.device.takeoffs), axis=0)
        columns = [elevation, trace.excitations[mainly], trace.signal("stroke"), velocity, force, trace.power]
        # In waves the clock is theirs, and in still water that of the release.
        time = (np.arange(trace.steps) + self.setup.is_still / 2) * trace.step
        return TimeSeries.of(time, columns, more, tuple(takeoff.terms for takeoff in problem.system.takeoffs))

    def contents(self) -> Contents:
        terms = self.setup.case.terms
        numbers: dict[str, tuple[Any, str]] = {
            "controller": (self.controller, ""),
            "mean_power": (self.mean_power, "W"),
            "share_of_optimum": (self.share_of_optimum, ""),
            "peak_stroke": (self.peaks["stroke"], terms.of("stroke")),
            "overruns_per_hour": (self.overruns_per_hour, ""),
            "saturated": (self.saturated, ""),
            "roughness": (self.roughness, ""),
        }
        if self.decay:
            numbers |= {"period": (self.decay.period, "s"), "damping_ratio": (self.decay.damping_ratio, "")}
        return Contents(numbers, self.time_series().contents().arrays, self.warnings)
