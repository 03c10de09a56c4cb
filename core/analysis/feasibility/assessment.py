"""Why the limits can or cannot be met: the verdict with the pictures that explain it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from wecscope.core.analysis.as_built.assessment import judge_as_built, rating_steps
from wecscope.core.analysis.as_built.verdict import AsBuilt
from wecscope.core.analysis.extremes.assessment import Extremes, ideal_extremes
from wecscope.core.analysis.extremes.reliability import Reliability, assess_reliability
from wecscope.core.analysis.feasibility.certificate import Bounds, Certificate, norm_bounds
from wecscope.core.analysis.feasibility.own_record import OwnRecord
from wecscope.core.analysis.feasibility.ratio import RatioCurve, ratio_curve
from wecscope.core.analysis.feasibility.remedies import Remedy, least_limit, remedies
from wecscope.core.analysis.feasibility.two_frequencies import TwoFrequencies, two_frequencies
from wecscope.core.analysis.solution import Solution
from wecscope.core.analysis.solving import solve
from wecscope.core.base.basis import Basis
from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.case import Case
from wecscope.core.control.force_plane import ForcePlane, force_plane
from wecscope.core.control.problem import Problem
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.signals import LIMITS


@dataclass(frozen=True)
class Known:
    """The parts of a `Feasibility` that were found elsewhere, such as in a long job."""

    least_limits: dict[str, float | None] | None = None
    remedies: list[Remedy] | None = None
    reliability: Reliability | None = None
    extremes: Extremes | None = None
    as_built: tuple[AsBuilt, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Feasibility(Labelled):
    """Why a solution's limits can or cannot be met. Each part is computed when it is first asked for."""

    solution: Solution = field(repr=False)
    takeoff: int = 0
    """Of several in one device, that which the pictures are of, counted from 0."""
    known: Known = field(default=Known(), repr=False)

    def knowing(self, **parts: Any) -> "Feasibility":
        """Give the same with more parts that are `Known`."""
        return replace(self, known=replace(self.known, **parts))

    @cached_property
    def pictured(self) -> Problem:
        return self.solution.at_takeoff(self.takeoff)

    def at(self, takeoff: int) -> "Feasibility":
        """The same, with the force plane and the ratio of another take-off, counted from 0."""
        return self if takeoff == self.takeoff or self.solution.linear.takeoffs == 1 else replace(self, takeoff=takeoff)

    @property
    def utilisation(self) -> float | None:
        return self.solution.utilisation

    @property
    def basis(self) -> Basis:
        return self.solution.basis

    @property
    def own_record(self) -> OwnRecord:
        return OwnRecord(self.solution.case, self.solution.problem, self.solution.needed)

    @cached_property
    def min_force(self) -> float | None:
        """The least force limit (N) that works with the other limits as they are."""
        return self.known.least_limits["force"] if self.known.least_limits else least_limit(self.own_record, "force")

    @cached_property
    def min_stroke(self) -> float | None:
        """The least stroke limit (m) that works with the other limits as they are."""
        return self.known.least_limits["stroke"] if self.known.least_limits else least_limit(self.own_record, "stroke")

    @property
    def least_limits(self) -> dict[str, float | None]:
        return {"force": self.min_force, "stroke": self.min_stroke}

    @cached_property
    def remedies(self) -> list[Remedy]:
        """Changes of a single value, each of which gives a control to a case that has none."""
        return list(remedies(self.own_record)) if self.known.remedies is None else self.known.remedies

    @cached_property
    def reliability(self) -> Reliability:
        """The `Reliability` over the sea's whole duration. The other members cover only the case's own record."""
        hydrodynamics = self.solution.problem.system.hydrodynamics
        return self.known.reliability or assess_reliability(self.solution.case, hydrodynamics)

    @cached_property
    def extremes(self) -> Extremes:
        hydrodynamics = self.solution.problem.system.hydrodynamics
        return self.known.extremes or ideal_extremes(self.solution.case, hydrodynamics, self.reliability)

    def under(self, controller: str, with_ratings: bool = False) -> AsBuilt:
        """Give the verdict as built, were this the machine's own controller."""
        case = self.solution.case.replace({"pto.controller": controller})
        hydrodynamics = self.solution.problem.system.hydrodynamics
        verdict = self._verdicts.get(controller) or judge_as_built(case, hydrodynamics)
        if with_ratings and not verdict.is_rated:
            *_, (_, verdict) = rating_steps(case, hydrodynamics, verdict, map, in_full=True)
        self._verdicts[controller] = verdict
        return verdict

    @cached_property
    def _verdicts(self) -> dict[str, AsBuilt]:
        return {verdict.controller: verdict for verdict in self.known.as_built}

    @cached_property
    def ratio(self) -> RatioCurve:
        return ratio_curve(self.pictured, self.solution.case.sea)

    def plane(self, omega: float | None = None) -> ForcePlane:
        """The force plane at `omega` (rad/s): by default a regular wave's frequency, else that of the peak ratio."""
        if omega is not None and not 1e-4 <= omega <= 1e4:
            raise ValueError(f"The frequency must lie between 0.0001 and 10000 rad/s, not {omega}.")
        omega = omega or self.ratio.focus
        amplitude = self.solution.case.sea.design_amplitude(np.array([omega]))[0]
        return force_plane(self.pictured, omega, amplitude)

    @cached_property
    def two_frequencies(self) -> TwoFrequencies:
        return two_frequencies(self.pictured)

    @cached_property
    def bounds(self) -> Bounds | None:
        """Bounds on the utilisation from RMS values alone. Their `utilisation` is the lower and the upper one.

        They are known only for one linear take-off, with no limit on power, on a mode or on a line. Otherwise None.
        """
        problem = self.solution.problem
        if not (problem.takeoffs == 1 and self.pictured is problem and not problem.converter.has_limits):
            return None
        return norm_bounds(problem.port, problem.waves.elevation, problem.limits)

    @property
    def certificate(self) -> Certificate:
        """What the `bounds` prove: "feasible", "infeasible" or "undecided"."""
        return self.bounds.certificate if self.bounds else "undecided"

    def summary(self, omega: float | None = None) -> dict[str, Any]:
        """What `wecscope feasibility --json` prints."""
        two, gains = self.two_frequencies, self.solution.power_per_limit
        return {
            "status": self.solution.status,
            "basis": str(self.basis),
            "utilisation": self.utilisation,
            "min_force": self.min_force,
            "min_stroke": self.min_stroke,
            "certificate": self.certificate,
            "utilisation_bounds": list(self.bounds.utilisation) if self.bounds else None,
            **{f"power_per_{name}": gains.get(name, 0.0) if self.solution.optimum else None for name in LIMITS},
            "remedies": [vars(remedy) for remedy in self.remedies],
            "peak_ratio": self.ratio.peak,
            "peak_ratio_omega": self.ratio.peak_omega,
            "plane": self.plane(omega).summary(),
            "two_frequencies": {
                "omega": two.omega.tolist(),
                "blocked_force": two.blocked_force.tolist(),
                "stroke_axes": None if two.stroke_axes is None else two.stroke_axes.tolist(),
                "certificate": two.bounds.certificate,
            },
            "warnings": [str(caveat) for caveat in self.solution.warnings],
        }

    def contents(self) -> Contents:
        terms, ratio = self.solution.case.terms, self.ratio
        numbers = {"status": (self.solution.status, ""), "utilisation": (self.utilisation, "")}
        least = {f"min_{name}": (getattr(self, f"min_{name}"), terms.of(name)) for name in ("force", "stroke")}
        arrays = {"omega": ("omega", ratio.omega, "rad/s"), "ratio": ("omega", ratio.ratio, "")}
        return Contents({**numbers, **least}, arrays, self.solution.warnings)


def assess_feasibility(case: Case, hydrodynamics: Hydrodynamics) -> Feasibility:
    """Explain whether the limits can be met in the case's own record.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.

    Returns:
        A `Feasibility`, with the least limits `min_force` (N) and `min_stroke` (m), the `remedies` and the force
        `plane`.
    """
    return Feasibility(solve(case, hydrodynamics))
