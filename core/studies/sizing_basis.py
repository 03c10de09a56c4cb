"""What limits are sized on: the case's own record, or the whole duration of its sea at the confidence."""

from dataclasses import dataclass, replace

from wecscope.core.analysis.bases import IDEAL, sample_words
from wecscope.core.analysis.extremes.records import AtConfidence, Records
from wecscope.core.analysis.feasibility.remedies import least_limit
from wecscope.core.analysis.solving import chosen_control
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.units import format_duration
from wecscope.core.case import Case
from wecscope.core.case.building import build_device, build_problem
from wecscope.core.case.realisation import lasting
from wecscope.core.control.grids import shortened
from wecscope.core.control.optimum import optimise
from wecscope.core.control.outcomes import ACCURACY, Optimum, Utilisation
from wecscope.core.control.overrun import at_a_price, best_effort
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.smallest_limit import smallest_limit
from wecscope.core.control.utilisation import utilisation
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.signals import KEYED_LIMITS
from wecscope.core.waves.harmonics import Waves

POWER_PERIODS = 400
"""Peak periods in the record from which powers are taken. They are then within about 1% of the sea's."""
_POWER_ERROR = 0.02
"""The share by which such a power may be off: 1% for its waves, and 1% for its search."""
_NEAR = 0.08
_RATING_ACCURACY = 0.02
_NEAR_THE_EDGE, _OVERRUN_PRICE = 0.97, 60.0
"""Beyond this utilisation the worst group may overrun, at a price that leaves the power within about 1%."""
_HIGHER_GROUPS = (1.4, 1.7, 2.0)
"""About how much higher the worst wave group of hours is than that of a short record."""


@dataclass(frozen=True, eq=False)
class OneRecord:
    problem: Problem
    case: Case
    tolerance = 3e-3
    """The share of the power to which its optima can be told apart."""
    boundary_stride = 1
    """A map finds the smallest force at every so many strokes."""

    def best(self, limits: dict[str, float]) -> Optimum:
        return self._as_stated(self.problem.with_limits(limits))

    def rated(self, problem: Problem) -> Response | None:
        """Give the best control of the same record under other limits on power."""
        return self._as_stated(problem).control

    def _as_stated(self, problem: Problem, verdict: Utilisation | None = None) -> Optimum:
        """Under independent control, the power that a limit gains is taken to be that under global control."""
        optimum = optimise(problem, verdict=verdict)
        return replace(optimum, control=chosen_control(self.case, problem, optimum.control))

    def least(self, limits: dict[str, float], name: str, is_rough: bool = False) -> float | None:
        """The smallest limit on one channel that works with these others. None if they already clash."""
        return smallest_limit(self.problem.with_limits(limits), name)

    def summary(self) -> dict[str, float | None]:
        return {"duration": self.problem.waves.repeat_period, "confidence": None}


@dataclass(frozen=True, eq=False)
class WholeSea(OneRecord):
    """Its `problem` gives the powers. Whether limits work is decided by many records of the sea's duration."""

    tolerance = 6e-3
    boundary_stride = 3

    def best(self, limits: dict[str, float]) -> Optimum:
        """Limits that hold at the confidence may fail in a wave group of this one record, which then overruns them."""
        problem = self.problem.with_limits(limits)
        verdict = utilisation(problem, 0.8, 3 * ACCURACY, decide=False)
        if verdict.value < _NEAR_THE_EDGE:
            return self._as_stated(problem, verdict)
        control, slopes = at_a_price(problem, _OVERRUN_PRICE, ACCURACY, self.case.is_independent)
        return Optimum("not_converged", control, power_per_limit=slopes)

    def rated(self, problem: Problem) -> Response | None:
        return best_effort(problem, _RATING_ACCURACY, self.case.is_independent)

    def least(self, limits: dict[str, float], name: str, is_rough: bool = False) -> float | None:
        """A short record's answer, scaled for the higher groups, is the start. If it `is_rough`, that will do."""
        short = shortened(self.problem, 64)
        short = short.equivalent(short.matched_velocity).with_limits(limits)

        def scaled(factor: float) -> float | None:
            least = smallest_limit(short.with_limits_times(1 / factor), name, 2 * ACCURACY)
            return max(factor * least, 1e-4) if least else None

        for factor in _HIGHER_GROUPS:
            if start := scaled(factor):
                break
        for _ in range(3):
            changes = dict.fromkeys(self.problem.limits) | limits | {name: start}
            case = self.case.with_limits({key: limit for key, limit in changes.items() if key in KEYED_LIMITS})
            basis = AtConfidence.of(Records.of(case, self.problem.system.hydrodynamics))
            if not (start and is_rough):
                break
            factor *= basis.utilisation
            start = scaled(factor)
            if not start:
                break
            if abs(basis.utilisation - 1) < _NEAR:
                return start
        return least_limit(basis, name)

    def summary(self) -> dict[str, float | None]:
        records = Records.of(self.case, self.problem.system.hydrodynamics)
        confidence = self.case.extremes.wanted_chance if records.count > 1 else None
        return {"duration": records.duration, "confidence": confidence}


def sizing_basis(case: Case, hydrodynamics: Hydrodynamics, one_record: bool = False) -> OneRecord:
    if one_record or not case.sea.is_excerpt:
        return OneRecord(build_problem(case, hydrodynamics), case)
    natural_frequency = build_device(case, hydrodynamics).natural_frequency
    record = lasting(case, natural_frequency, POWER_PERIODS * case.sea.peak_period)
    return WholeSea(build_problem(record, hydrodynamics), case)


def basis_of_sizing(case: Case, waves: Waves) -> Basis:
    """Give that of the powers in a curve or a map that is not of `one_record`. The `waves` are the case's own."""
    if not case.sea.is_excerpt:
        return Basis(IDEAL, sample_words(case, waves), ACCURACY)
    seconds = case.sea.whole.own_repeat_period or POWER_PERIODS * case.sea.peak_period
    return Basis(IDEAL, f"long sample of {format_duration(60 * round(seconds / 60) or seconds)}", _POWER_ERROR)


def sizing_warnings(case: Case) -> list[ModelWarning]:
    """Say where the power against a limit stands on another basis than the case's own."""
    warnings = []
    if case.pto.converter.has_limits and case.sea.is_excerpt:
        detail = "They cannot be judged over hours, so a limit near the start of a curve may be too small."
        warnings.append(ModelWarning("The least limits leave out the limits on power", detail))
    if case.devices > 1 and case.has_laws:
        detail = "In an array they are linearised once, at the present limits. Solve the case with your new limits."
        warnings.append(ModelWarning("The nonlinear forces are approximate along these curves", detail))
    return warnings
