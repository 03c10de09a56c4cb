"""A case's simulation table, checked and made definite, and its plant. No optimum enters either."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wecscope.core.analysis.as_built.designing import linear_device, quickest_period
from wecscope.core.analysis.bases import EACH_CONTROLLER, hull_model
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import CaseError
from wecscope.core.base.units import format_duration, format_quantity, round_to_digits
from wecscope.core.case import Case
from wecscope.core.case.building import build_device, build_for_plant
from wecscope.core.case.details import details_of
from wecscope.core.case.realisation import lasting
from wecscope.core.case.still_water import in_small_waves, is_still, usual_release
from wecscope.core.control.problem import Problem
from wecscope.core.control.referee import plant_of
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.modes import Mode
from wecscope.core.plant.decay import decay_time
from wecscope.core.plant.plant import RAMP_PERIODS, Plant

MOST_STEPS = 4_000_000
MOST_PLANNED_STEPS = 400_000
"""For a controller that acts at every step. Gains run within the compiled loop, and are far quicker."""
_STEPS_A_RECORD = 2**16
_FEWEST_SETTLING_PERIODS = 5
_FIRST_LOOK_PERIODS = 20
"""A run whose waves repeat is first measured after so many peak periods at most."""
_WINDOW_PERIODS = 10
_DECAY_PERIODS, _STEPS_A_DECAY_PERIOD = 10, 200
_HORIZON_PERIODS = 3, 8
_MAX_HORIZON_STEPS = 1500


@dataclass(frozen=True, eq=False)
class SimulationSetup:
    """Times are counted in the plant's steps, of which several make one control step."""

    case: Case
    hydrodynamics: Hydrodynamics
    record: Problem
    """In the case's own record. In still water it has no waves, and repeats after the natural period."""
    linear: Problem
    """One device on its own, with the linear equivalents that its force laws have under a matched damper."""
    peak_period: float
    """s. In still water, it is the natural period."""
    updates: int
    control_step: int
    step: float
    """s"""

    @classmethod
    def of(cls, case: Case, hydrodynamics: Hydrodynamics) -> Self:
        """Raises `CaseError`, at a key of the simulation table, if it does not suit the case."""
        if case.simulation.nonlinearity and not details_of(case).softening:
            fault = "This needs a lumped oscillator of one mode, with a submergence limit."
            raise CaseError({"simulation.nonlinearity": fault})
        if is_still(case):
            period = _natural_period(case, hydrodynamics)
            waves_of = build_for_plant(in_small_waves(case, period), hydrodynamics)
            record = waves_of.with_waves(0 * waves_of.waves.elevation)
            step = period / _STEPS_A_DECAY_PERIOD
            setup = cls(case, hydrodynamics, record, linear_device(waves_of), period, 1, 1, step)
        else:
            setup = cls._in_waves(case, hydrodynamics)
        setup.check_duration(MOST_STEPS)
        return setup

    @classmethod
    def _in_waves(cls, case: Case, hydrodynamics: Hydrodynamics) -> Self:
        record = build_for_plant(case, hydrodynamics)
        waves = record.waves
        period = case.sea.peak_period
        quickest = quickest_period(record, period)
        updates = case.simulation.updates or max(20, round(8 * period / quickest))
        finest = min(period / 80, quickest / 32, waves.repeat_period / (2.5 * len(waves.omega)))
        control_step = max(math.ceil(period / updates / finest - 1e-9), 1)
        # A whole number of steps makes one repeat period.
        step = waves.repeat_period / math.ceil(waves.repeat_period * updates * control_step / period - 1e-9)
        return cls(case, hydrodynamics, record, linear_device(record), period, updates, control_step, step)

    @property
    def limits(self) -> dict[str, float]:
        return self.record.limits

    def basis_of(self, title: str = EACH_CONTROLLER, hull: str = "") -> Basis:
        """Give the basis of a run under the controller with this title, on the case's hull unless another is named."""
        measured = format_duration((self.duration - self.measured_from) * self.step)
        waves = "still water" if self.is_still else f"one run, {measured} after settling"
        return Basis(f"{title}, {hull or hull_model(self.case)}", waves)

    @property
    def is_still(self) -> bool:
        return is_still(self.case)

    @property
    def period(self) -> float:
        """The peak period, in steps."""
        return self.peak_period / self.step

    @property
    def release(self) -> float:
        """The position (m or rad) of the main mode at the start."""
        given = self.case.simulation.initial_position
        if given is not None or not self.is_still:
            return given or 0.0
        return usual_release(self.case, self.released_mode.terms.rotates)

    @property
    def released_mode(self) -> Mode:
        device = self.record.system.device
        return device.modes[device.main_mode]

    @cached_property
    def plant(self) -> Plant:
        plant = plant_of(self.problem, details_of(self.case), self.repeat, self.release)
        return plant.in_endless_waves() if self.has_endless_waves else plant

    # The waves of the run.

    @property
    def has_own_waves(self) -> bool:
        """Whether the run outlasts the case's record. It then gets a longer one, unless a repeat period is given."""
        case = self.case
        if case.numerics.repeat_period or not (case.sea.is_excerpt and case.simulation.duration):
            return False
        return case.simulation.duration > 1.001 * self.record.waves.repeat_period

    @property
    def has_endless_waves(self) -> bool:
        """Whether one record follows another with new phases. One record of this length would fill the memory."""
        return self.has_own_waves and self.case.sea.is_random and self.duration > MOST_PLANNED_STEPS

    @cached_property
    def problem(self) -> Problem:
        """In the waves of the run."""
        if not self.has_own_waves:
            return self.record
        try:
            longer = lasting(self.case, self.record.system.natural_frequency, self.repeat * self.step)
        except CaseError as error:
            raise CaseError({"simulation.duration": next(iter(error.faults.values()))}) from None
        return build_for_plant(longer, self.hydrodynamics)

    @property
    def repeat(self) -> int:
        if self.has_endless_waves:
            return _STEPS_A_RECORD
        if self.has_own_waves:
            seconds = self.case.sea.whole.own_repeat_period
            return round(seconds / self.step) if seconds else self.duration
        return round(self.record.waves.repeat_period / self.step)

    # When it is measured.

    @property
    def goes_on(self) -> bool:
        """Whether a run goes on beyond the `duration`, a window at a time, until it has settled."""
        return not (self.case.simulation.duration or self.is_still)

    @property
    def window(self) -> int:
        """The whole repeat periods over which a run that goes on is measured."""
        return self.repeat * math.ceil(_WINDOW_PERIODS * self.period / self.repeat - 1e-9)

    @cached_property
    def duration(self) -> int:
        given = self.case.simulation.duration
        if given:
            return math.ceil(given / self.step - 1e-6)
        return round(_DECAY_PERIODS * self.period) if self.is_still else self.measured_from + self.window

    @cached_property
    def measured_from(self) -> int:
        """The step at which the means and the peaks begin. Where the waves repeat, whole periods of them follow."""
        if self.is_still:
            return 0
        earliest = math.floor(_FEWEST_SETTLING_PERIODS * self.period + 1e-6) - 2
        if self.goes_on:
            settling = min(self._settling(self.window) / 2, _FIRST_LOOK_PERIODS * self.period)
            return max(round(settling), earliest + 2)
        longest = min(max(self.duration / 10, _FIRST_LOOK_PERIODS * self.period), self.duration / 2)
        if self.has_endless_waves or (self.has_own_waves and self.repeat >= self.duration - longest):
            return max(round(min(self._settling(self.duration), longest)), earliest)
        settled = self.duration - round(min(self._settling(self.repeat), self.duration / 2))
        return max(self.duration - max((settled + 2) // self.repeat, 1) * self.repeat, earliest)

    @property
    def covers_whole_periods(self) -> bool:
        return not (self.is_still or self.has_endless_waves) and (self.duration - self.measured_from) % self.repeat == 0

    @cached_property
    def decay(self) -> float:
        """The steps in which the slowest free oscillation falls to 1 / e, with the take-offs idle or locked."""
        return max(self._decay_time(0.0), self._locked_decay) / self.step

    def _settling(self, window: int) -> float:
        """Give the steps until what is left of the start, averaged over this window, is under half a percent."""
        return RAMP_PERIODS * self.period + self.decay * math.log(max(200 * min(self.decay / window, 1), 1))

    def _decay_time(self, damping: float) -> float:
        return decay_time(self.linear.system, damping, 2 * math.pi / self.peak_period)

    @cached_property
    def _locked_decay(self) -> float:
        return self._decay_time(1e4 * usual_damping(self.linear))

    # What a controller that plans is given.

    @cached_property
    def horizon(self) -> int:
        return round(self._horizon_seconds / self.step / self.control_step) * self.control_step

    @property
    def _horizon_seconds(self) -> float:
        """Two bodies go on swinging together whatever the take-off does, so a plan must also see that die away."""
        periods = min(_HORIZON_PERIODS[0] + round(self._locked_decay / self.peak_period), _HORIZON_PERIODS[1])
        return self.case.simulation.horizon or min(periods * self.peak_period, 0.99 * _MAX_HORIZON_STEPS * self.step)

    @property
    def terms(self) -> int:
        per_second = max(4.4 / self.peak_period, 2.2 / quickest_period(self.record, self.peak_period))
        return self.case.simulation.terms or int(np.clip(math.ceil(self._horizon_seconds * per_second), 4, 40))

    @property
    def plan_life(self) -> int:
        return (self.case.simulation.reuse or 1) * self.control_step

    def check_plans(self) -> None:
        """Raises `CaseError` unless a controller that looks ahead can run."""
        self.check_duration(MOST_PLANNED_STEPS)
        if not 2 * self.control_step <= self.horizon <= _MAX_HORIZON_STEPS:
            least, most = (
                format_quantity(steps * self.step, "s") for steps in (2 * self.control_step, _MAX_HORIZON_STEPS)
            )
            raise CaseError({"simulation.horizon": f"Here it must lie between {least} and {most}."})
        if self.plan_life >= self.horizon:
            fault = f"A plan lasts {self.horizon // self.control_step} steps, so use it for fewer."
            raise CaseError({"simulation.reuse": fault})

    def check_duration(self, most: int) -> None:
        fewest = self.period * (1 if self.is_still else _FEWEST_SETTLING_PERIODS + 1)
        if fewest <= self.duration <= most:
            return
        shortest = format_quantity(1.005 * fewest * self.step, "s")
        longest = format_duration(round_to_digits(most * self.step, math.floor))
        fault = f"Here it must lie between {shortest} and {longest}."
        if self.duration > most == MOST_PLANNED_STEPS:
            fault += " Only gains can run for longer."
        raise CaseError({"simulation.duration": fault})


def usual_damping(linear: Problem) -> float:
    """Give that of a damper which suits a linear device in its sea, whatever the limits (N s/m)."""
    weights = np.abs(linear.blocked_force[0]) ** 2 + 1e-300
    return float(np.average(np.abs(linear.port.impedance[:, 0, 0]), weights=weights))


def _natural_period(case: Case, hydrodynamics: Hydrodynamics) -> float:
    period = build_device(case, hydrodynamics).loaded.natural_period
    if not period:
        raise CaseError({"sea.kind": "Nothing pulls this device back to rest, so it has no decay in still water."})
    return period
