"""The whole answer for a case: the verdict, the optimal control, and the controllers that it is compared with."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from wecscope.core.analysis.baselines import best_gains, unstable_gains
from wecscope.core.analysis.bases import control_words, sample_words
from wecscope.core.analysis.controllers import controllers_of
from wecscope.core.analysis.further import best_passive, without_limits
from wecscope.core.analysis.plant_validity import own_gains_warnings
from wecscope.core.analysis.real_pressure import pressure_loss
from wecscope.core.analysis.validity import model_warnings, outcome_warnings, pressure_warnings
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.case import Case
from wecscope.core.case.building import own_gains
from wecscope.core.case.details import details_of
from wecscope.core.control.gains import Gains
from wecscope.core.control.outcomes import ACCURACY, Optimum, Status
from wecscope.core.control.overrun import closest
from wecscope.core.control.problem import Problem
from wecscope.core.control.referee import Referee
from wecscope.core.control.response import Response
from wecscope.core.control.time_series import TimeSeries
from wecscope.core.control.utilisation import utilisation
from wecscope.core.model.terms import Terms
from wecscope.core.plant.plant import UnstableError


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Labelled):
    """The optimal control of a case and the controllers that it is compared with. `solve` gives it.

    Values are in SI units. One that does not exist, such as the power of an infeasible case, is None.
    """

    case: Case = field(repr=False)
    problem: Problem = field(repr=False)
    outcome: Optimum = field(repr=False)
    """Of one search for all take-offs together."""
    most_needed: float = field(repr=False)
    """The least share of the limits that a control on the way to it needed."""
    sought_accuracy: float = field(default=ACCURACY, repr=False, kw_only=True)
    """The share to which its searches are run."""
    known_needed: float | None = field(default=None, repr=False, kw_only=True)
    known_unconstrained: Response | None = field(default=None, repr=False, kw_only=True)
    known_passive: Optimum | None = field(default=None, repr=False, kw_only=True)
    known_closest: Response | None = field(default=None, repr=False, kw_only=True)
    known_gains: dict[str, Gains] | None = field(default=None, repr=False, kw_only=True)
    """These five are given where they have been found. Otherwise they are found when they are first asked for."""

    @property
    def terms(self) -> Terms:
        return self.case.terms

    @property
    def basis(self) -> Basis:
        return self.basis_of("optimum")

    def basis_of(self, controller: str) -> Basis:
        """Give the basis of one of its `responses`."""
        error = self.accuracy if controller == "optimum" and self.optimum else None
        control = control_words(self.case, controller)
        if (
            self.case.device.hulls
            and self.problem.system.hydrodynamics.mesh_refinement < self.case.numerics.mesh_refinement
        ):
            control += ", coarse mesh"
        return Basis(control, sample_words(self.case, self.problem.waves), error)

    @property
    def global_control(self) -> Response | None:
        """One optimum for all take-offs. It is the `optimum`, unless the case asks for independent control."""
        return self.outcome.control

    @property
    def optimum(self) -> Response | None:
        """The `Response` under the optimal control."""
        return self.global_control

    @property
    def waits_for_a_pause(self) -> bool:
        """Whether it follows a slider, and its utilisation and unconstrained optimum would each take as long again."""
        return self.sought_accuracy > ACCURACY and not (self.problem.is_linear and self.problem.is_convex)

    @cached_property
    def needed(self) -> float:
        """The least share of the limits that any control was found to need."""
        return self._find_needed()

    @cached_property
    def unconstrained(self) -> Response:
        """The `Response` under the optimal control without any limits."""
        return self._find_unconstrained()

    def completed(self) -> Self:
        """Give the same with those two known. In Python 3.11, threads would otherwise wait in turn to find them."""
        return replace(self, known_needed=self._find_needed(), known_unconstrained=self._find_unconstrained())

    def _find_needed(self) -> float:
        if self.known_needed is not None:
            return self.known_needed
        return min(utilisation(self.problem, accuracy=self.sought_accuracy).value, self.most_needed)

    def _find_unconstrained(self) -> Response:
        return self.known_unconstrained or without_limits(self.problem, self.outcome, self.sought_accuracy)

    @property
    def utilisation(self) -> float | None:
        """How much of its limits the case needs: at 0.8, all could be cut to 80%. Above 1, it is infeasible.

        Limits on power stay as they are. It is None if the status is "not_found".
        """
        return None if self.status == "not_found" else self.needed

    @property
    def accuracy(self) -> float | None:
        """About the share of the mean power that a better control could add."""
        return self.outcome.accuracy

    @property
    def power_bound(self) -> float | None:
        """A mean power (W) that no control within the limits exceeds. None with force laws."""
        return self.outcome.bound

    @property
    def power_per_limit(self) -> dict[str, float]:
        """For each limit, the mean power (W) gained by raising it by one SI unit."""
        return self.outcome.power_per_limit

    @cached_property
    def passive_outcome(self) -> Optimum:
        return self.known_passive or best_passive(self.problem, self.outcome)

    @property
    def has_passive(self) -> bool:
        """Whether the best passive control has been sought already."""
        return bool(self.known_passive) or "passive_outcome" in self.__dict__

    @property
    def passive(self) -> Response | None:
        """The `Response` under the best control that never returns power.

        It is a local optimum, and is solved when it is first asked for.
        """
        return self.passive_outcome.control

    @cached_property
    def referee(self) -> Referee:
        return Referee(self.problem, details_of(self.case))

    @cached_property
    def best_gains(self) -> dict[str, Gains]:
        return self.known_gains or best_gains(self.case, self.problem)

    @property
    def has_best_gains(self) -> bool:
        """Whether they have been tuned already."""
        return bool(self.known_gains) or "best_gains" in self.__dict__

    @cached_property
    def pi(self) -> Response:
        """The `Response` of the plant under the best PI controller, which is tuned when it is first asked for."""
        return self.referee.response_to_tuned(self.best_gains["pi"])

    @cached_property
    def damper(self) -> Response:
        """The `Response` of the plant under the best damper. Gains are cut off at the limits, and may overrun."""
        return self.referee.response(self.best_gains["damper"])

    @cached_property
    def fixed(self) -> Response | None:
        """The `Response` of the plant under the case's own gains."""
        gains = own_gains(self.case, self.problem.system)
        try:
            return self.referee.response(gains) if gains else None
        except UnstableError as error:
            raise unstable_gains(self.case, error) from error

    @cached_property
    def pressure_loss(self) -> float | None:
        """The share of the mean power that the optimum's motion loses under the real pressure on the hull."""
        return pressure_loss(self.optimum, self.referee.details) if self.optimum else None

    @property
    def responses(self) -> dict[str, Response | None]:
        """The responses, by name, of the controllers that every kind of case has."""
        return {name: getattr(self, name) for name in controllers_of(self.case)}

    @property
    def controllers(self) -> dict[str, Response | None]:
        """The `responses`, and those of any controller that only this kind of case has."""
        return self.responses

    @property
    def status(self) -> Status:
        """One of "optimal", "infeasible" (which is proved), "not_converged" and "not_found".

        With "not_converged" the control meets every limit, and its power is a lower bound. With "not_found" no control
        was found, but one may exist.
        """
        return self.outcome.status

    @property
    def mean_power(self) -> float | None:
        """The mean power (W) that the optimum delivers, after all losses."""
        return self.optimum.mean_power if self.optimum else None

    @property
    def mechanical_power(self) -> float | None:
        """The mean of the force times the velocity (W), before the losses of the take-off."""
        return self.optimum.mechanical_power if self.optimum else None

    @property
    def ceiling_power(self) -> float | None:
        """An upper bound (W) on the power of any control. None unless a converter makes the optimum only local."""
        return None if self.problem.is_convex else self.power_bound

    @property
    def passive_power(self) -> float | None:
        return self.passive.mean_power if self.passive else None

    @property
    def global_power(self) -> float | None:
        """The mean power (W) when all take-offs are optimised together."""
        return self.global_control.mean_power if self.global_control else None

    @property
    def peak_force(self) -> float | None:
        """The optimum's largest force (N). None if it stops the hull with impulses, as under a stroke limit alone."""
        return self.optimum.rated_peaks["force"] if self.optimum else None

    @property
    def peak_stroke(self) -> float | None:
        """The optimum's largest travel from rest (m)."""
        return self.optimum.peaks["stroke"] if self.optimum else None

    @property
    def unconstrained_power(self) -> float:
        return self.unconstrained.mean_power

    @property
    def pi_power(self) -> float:
        return self.pi.mean_power

    @property
    def damper_power(self) -> float:
        return self.damper.mean_power

    @property
    def fixed_power(self) -> float | None:
        return self.fixed.mean_power if self.fixed else None

    @property
    def wave_power(self) -> float | None:
        """The power of the incident waves per metre of crest (W/m)."""
        return self.problem.waves.power

    @property
    def capture_width(self) -> float | None:
        """The mean power divided by the wave power per metre of crest (m)."""
        return self.optimum.mean_power / self.wave_power if self.optimum and self.wave_power else None

    @property
    def equivalent_damping(self) -> float | None:
        """The linear damping (N s/m) that dissipates as much power as the device's drag."""
        return self.equivalent_problem.system.drag_damping or None

    @property
    def limits_reached(self) -> list[str]:
        """The names of the limits that the optimum reaches."""
        return self.optimum.limits_reached if self.optimum else []

    @cached_property
    def closest(self) -> Response:
        """Where the limits are not met, the control with the least overrun, and then the most power."""
        return self.known_closest or closest(self.problem)

    @property
    def shown(self) -> Response:
        """The optimum, or else the best that there is to look at."""
        return self.optimum or self.global_control or self.closest

    @cached_property
    def equivalent_problem(self) -> Problem:
        """With each force law as the damping or spring that is equivalent in the control on show."""
        if self.problem.is_linear:
            return self.problem
        shown = self.shown
        return self.problem.linearised(shown.problem.equivalent(shown.pto_velocity).system.equivalent_values)

    @property
    def linear(self) -> Problem:
        """The same for one device on its own."""
        return self.equivalent_problem.alone

    def at_takeoff(self, takeoff: int) -> Problem:
        """What the force plane and the other pictures are drawn from: one take-off, without limits on the modes.

        The others act as the dampers that push as hard as they do in the control on show.
        """
        linear = self.linear
        if linear.takeoffs == 1:
            own_limits = linear.limits_of(0)
            return linear if own_limits.keys() == linear.limits.keys() else linear.with_limits(own_limits)
        shown = self.shown
        efforts = np.linalg.norm(shown.problem.channels["effort"](shown.pto_velocity), axis=1)
        speeds = np.linalg.norm(shown.pto_velocity, axis=1)
        return linear.through(takeoff, efforts / speeds.clip(1e-9 * speeds.max() + 1e-300))

    @cached_property
    def warnings(self) -> list[ModelWarning]:
        """The ways in which this case strains the model, each with a `title` and a `detail`."""
        return [*model_warnings(self.case, self.problem, self.optimum), *self._of_controllers()]

    def time_series(self, samples: int | None = None) -> TimeSeries:
        """The optimum's `TimeSeries` over one repeat period, with this many samples."""
        if not self.optimum:
            raise ValueError("No control was found that meets the limits, so there is no time series.")
        return self.optimum.time_series(samples)

    def summary(self) -> dict[str, Any]:
        """What `wecscope solve --json` prints."""
        names = ["status", "mean_power", "peak_force", "peak_stroke", "utilisation", "limits_reached"]
        names += ["unconstrained_power", "pi_power", "damper_power", "fixed_power", "wave_power", "capture_width"]
        names += ["mechanical_power", "passive_power", "ceiling_power", "accuracy", "power_bound", "pressure_loss"]
        waves = self.problem.waves
        return {name: getattr(self, name) for name in names} | {
            "basis": str(self.basis),
            "equivalent_damping": self.equivalent_damping,
            "harmonics": len(waves.omega),
            "repeat_period": waves.repeat_period,
            "variance_share": waves.variance_share,
            "controllers": {name: item.summary() if item else None for name, item in self.controllers.items()},
            "modes": self.mode_peaks(),
            "warnings": [str(caveat) for caveat in (*self.warnings, *self.plant_warnings)],
        }

    def mode_peaks(self) -> list[dict[str, Any]]:
        """The largest motion of each mode under the optimum, in m or rad."""
        modes = self.problem.system.modes
        peaks = self.optimum.peak_motions if self.optimum else [None] * len(modes)
        return [{"name": mode.name, "peak_motion": peak} for mode, peak in zip(modes, peaks, strict=True)]

    def _of_controllers(self) -> list[ModelWarning]:
        return outcome_warnings(self.problem, self.outcome) + pressure_warnings(self.pressure_loss, self.mean_power)

    @property
    def plant_warnings(self) -> list[ModelWarning]:
        """Those about the case's own gains. Asking for them runs the plant."""
        return own_gains_warnings(self.case, self.fixed) if self.fixed else []

    def contents(self) -> Contents:
        force, stroke = self.case.terms.of("force"), self.case.terms.of("stroke")
        units = {"status": "", "mean_power": "W", "peak_force": force, "peak_stroke": stroke, "utilisation": ""}
        units |= {
            "accuracy": "",
            "capture_width": "m",
            "unconstrained_power": "W",
            "pi_power": "W",
            "damper_power": "W",
        }
        arrays = self.time_series().contents().arrays if self.optimum else {}
        return Contents(
            {name: (getattr(self, name), unit) for name, unit in units.items()},
            arrays,
            self.warnings + self.plant_warnings,
        )
