"""Why the limits can or cannot be met: the verdict with the pictures that explain it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wecscope.core.control.channels import CHANNELS
from wecscope.core.control.utilisation import smallest_limit
from wecscope.core.feasibility.certificate import Bounds, Certificate, norm_bounds
from wecscope.core.feasibility.plane import ForcePlane, force_plane
from wecscope.core.feasibility.ratio import RatioCurve, ratio_curve
from wecscope.core.feasibility.remedies import Remedy, remedies
from wecscope.core.feasibility.two_frequencies import TwoFrequencies, two_frequencies
from wecscope.core.solution import Solution


@dataclass(frozen=True, eq=False)
class Feasibility:
    """Each part is computed when it is first asked for."""

    solution: Solution = field(repr=False)

    @property
    def utilisation(self) -> float:
        return self.solution.utilisation

    @cached_property
    def min_force(self) -> float | None:
        """The smallest force limit (N) that works with the other limits as they are."""
        return smallest_limit(self.solution.problem, "force")

    @cached_property
    def min_stroke(self) -> float | None:
        """The smallest stroke limit (m) that works with the other limits as they are."""
        return smallest_limit(self.solution.problem, "stroke")

    @cached_property
    def remedies(self) -> list[Remedy]:
        """Single changes that make an infeasible case feasible."""
        return remedies(self.solution.case, self.solution.problem, self.utilisation)

    @cached_property
    def ratio(self) -> RatioCurve:
        return ratio_curve(self.solution.linear, self.solution.case.sea)

    def plane(self, omega: float | None = None) -> ForcePlane:
        """The force plane at `omega` (rad/s): by default a regular wave's frequency, else that of the peak ratio."""
        if omega is not None and not 1e-4 <= omega <= 1e4:
            raise ValueError(f"The frequency must lie between 0.0001 and 10000 rad/s, not {omega}.")
        omega = omega or self.ratio.focus
        amplitude = self.solution.case.sea.design_amplitude(np.array([omega]))[0]
        return force_plane(self.solution.linear, omega, amplitude)

    @cached_property
    def two_frequencies(self) -> TwoFrequencies:
        return two_frequencies(self.solution.linear)

    @cached_property
    def bounds(self) -> Bounds:
        """The sphere-and-ellipsoid certificate over all frequencies."""
        problem = self.solution.linear
        return norm_bounds(problem.port, problem.waves.elevation, problem.limits)

    @property
    def certificate(self) -> Certificate:
        """With drag or in an array the bounds are a stand-in's, so they prove nothing against the verdict."""
        exact = "feasible" if self.utilisation <= 1 else "infeasible"
        return (
            self.bounds.certificate
            if self.solution.linear is self.solution.problem or self.bounds.certificate == exact
            else "undecided"
        )

    def summary(self, omega: float | None = None) -> dict[str, Any]:
        """What `wecscope feasibility --json` prints."""
        two, gains = self.two_frequencies, self.solution.power_per_limit
        return {
            "status": self.solution.status,
            "utilisation": self.utilisation,
            "min_force": self.min_force,
            "min_stroke": self.min_stroke,
            "certificate": self.certificate,
            "utilisation_bounds": list(self.bounds.utilisation),
            **{f"power_per_{name}": gains.get(name, 0.0) if self.solution.optimum else None for name in CHANNELS},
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
